#include "dispatcher/delivery/waking.h"

#include <algorithm>

namespace inputwire::internal {

Waking::Waking(Context& context, const MessagePort& port, std::function<void(Cause)> wake)
    : context_(context),
      port_(port),
      wake_(std::move(wake)),
      resume_timer_(context.looper().AddTimer([this] { Resume(); })) {}

absl::Status Waking::Watch() {
  const Flags<Interest> interest{Interest::kReadable, Interest::kEdge};
  Looper& looper = context_.looper();
  auto watch = looper.AddWatch(port_.socket(), interest, [this] { wake_(Cause::kSocket); });
  if (!watch.ok()) return watch.status();
  socket_watch_ = std::move(*watch);
  if (port_.wake_fd() < 0 || context_.options().waiting == Waiting::kPoll) return absl::OkStatus();
  watch = looper.AddWatch(port_.wake_fd(), interest, [this] { wake_(Cause::kRing); });
  if (watch.ok()) ring_watch_ = std::move(*watch);
  return watch.status();
}

void Waking::Pause() {
  constexpr Duration kShortestPause = std::chrono::milliseconds(50);
  paused_ = true;
  UpdateWatches();
  resume_timer_->Set(context_.now() + std::max(allowance_.debt(), kShortestPause));
}

void Waking::Resume() {
  const Context::Turn turn(context_);
  allowance_.Refill(context_.now());
  paused_ = false;
  UpdateWatches();
  wake_(Cause::kSocket);
}

[[gnu::noinline]] void Waking::UpdateWatches() {
  Flags<Interest> interest = Interest::kEdge;
  interest.Set(Interest::kReadable, !paused_);
  if (ring_watch_) ring_watch_->SetInterest(interest);
  interest.Set(Interest::kWritable, !paused_ && channel_full_ && port_.lane() == Lane::kSocket);
  if (socket_watch_) socket_watch_->SetInterest(interest);
}

}  // namespace inputwire::internal
