#pragma once

#include <functional>
#include <memory>

#include "dispatcher/loop/allowance.h"
#include "dispatcher/loop/context.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// When one client wakes the host: for what it writes and for the room that it makes, but not while
// it has used up its allowance.
class Waking {
 public:
  enum class Cause : bool { kRing, kSocket };

  // `wake` has to read all that there is, or call WakeSoon.
  Waking(Context& context, const MessagePort& port, std::function<void(Cause)> wake);

  // Joins the looper.
  absl::Status Watch();

  void WakeSoon() { resume_timer_->Set(Timestamp()); }

  bool channel_full() const { return channel_full_; }
  void SetChannelFull(bool full) {
    if (std::exchange(channel_full_, full) != full) UpdateWatches();
  }

  // For an event that the host sends, and for whatever the client makes it read besides
  // acknowledgements.
  void Earn() { allowance_.Earn(kAllowancePerEvent, kMaxAllowance); }
  void Spend() { allowance_.Spend(context_.now()); }
  bool is_in_debt() const { return allowance_.debt() > Duration::zero(); }

  // Until the debt is paid. A flood then backs up in the client's own channel.
  void Pause();
  bool paused() const { return paused_; }

 private:
  // One timeline message and one empty wake-up may come for each event.
  static constexpr std::int64_t kAllowancePerEvent = 2;
  static constexpr std::int64_t kMaxAllowance = 4096;

  void Resume();
  void UpdateWatches();

  Context& context_;
  const MessagePort& port_;
  std::function<void(Cause)> wake_;
  Allowance allowance_{256, std::chrono::milliseconds(1)};
  bool channel_full_ = false;
  bool paused_ = false;
  std::unique_ptr<Looper::Watch> socket_watch_;
  std::unique_ptr<Looper::Watch> ring_watch_;
  std::unique_ptr<Looper::Timer> resume_timer_;
};

}  // namespace inputwire::internal
