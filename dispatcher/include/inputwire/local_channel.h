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
  Extras extras{};     ///< The optional kinds of event to get.
  /// Gets each event, with no batching of moves, and returns whether it handled the event. The
  /// event is valid only during the call. The call comes as the outermost dispatcher call or
  /// `EventSink::Batch` ends. The callback may do anything with the dispatcher but destroy it, may
  /// destroy the `LocalChannel`, and must not throw.
  std::function<bool(const InputEvent&)> on_event{};
};

/// A channel that ends inside the host, with no descriptor and no system call: for the host's own
/// panels, and for bridges to other protocols. Its windows are like any others, and so are its
/// queue and its timeout. The dispatcher must outlive the channel, which belongs to the
/// dispatcher's thread. \since 0.2
class INPUTWIRE_API LocalChannel {
 public:
  static absl::StatusOr<LocalChannel> Create(Dispatcher& dispatcher, LocalChannelOptions options);

  LocalChannel(LocalChannel&&) noexcept;
  LocalChannel& operator=(LocalChannel&&) noexcept;

  /// Removes the channel. `on_event` is not called again.
  ~LocalChannel();

  Token token() const;

  /// While the channel is paused, `on_event` is not called, and the dispatcher treats the channel
  /// as a client that has fallen behind: its events wait and merge, and after the window's timeout
  /// the policy gets `OnNotResponding`.
  void SetPaused(bool paused);

 private:
  class Impl;
  explicit LocalChannel(std::shared_ptr<Impl> impl);
  std::shared_ptr<Impl> impl_;
};

}  // namespace inputwire
