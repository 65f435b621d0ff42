#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"
#include "inputwire/input_event.h"

namespace inputwire {

/// \since 0.2
struct LocalChannelOptions {
  std::string name{};  ///< As `ChannelOptions::name`.
  Extras extras{};     ///< The further kinds of event to get.
  /// Gets each event, unbatched, and returns whether it handled it. The event lasts for the call.
  /// Like a policy's callback, it comes as the outermost dispatcher call or batch ends, may do
  /// anything with the dispatcher but destroy it, and must not throw. It may destroy the channel.
  std::function<bool(const InputEvent&)> on_event{};
};

/// A channel that ends inside the host, with no descriptor and no system call: for the host's own
/// panels, and for bridges to other protocols. Its windows are like any others, and so are its
/// queue and its timeout. The dispatcher must outlive it, and it belongs to that thread. \since 0.2
class INPUTWIRE_API LocalChannel {
 public:
  static absl::StatusOr<LocalChannel> Create(Dispatcher& dispatcher, LocalChannelOptions options);

  LocalChannel(LocalChannel&&) noexcept;
  LocalChannel& operator=(LocalChannel&&) noexcept;

  /// Removes the channel, with no further call.
  ~LocalChannel();

  Token token() const;

  /// While it is paused there are no calls, and it is a client that has fallen behind: its events
  /// wait and merge, and in time the policy hears that it is not responding.
  void SetPaused(bool paused);

 private:
  class Impl;
  explicit LocalChannel(std::shared_ptr<Impl> impl);
  std::shared_ptr<Impl> impl_;
};

}  // namespace inputwire
