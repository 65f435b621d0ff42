#include "consumer/estimator.h"

#include <algorithm>

#include "consumer/resampling/carry.h"
#include "transport/events/motion.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {
namespace {

// A frame that is timed further than this before the last estimate shows that the estimate's frame
// was timed wrongly.
constexpr Duration kMaxFrameJitter = std::chrono::milliseconds(25);

void CarryAll(const Transform& from, const Transform& to, std::span<Pointer> pointers) {
  if (from == to) return;
  for (Pointer& pointer : pointers) {
    const Point carried = Carry(from, to, pointer.position());
    pointer.x = carried.x;
    pointer.y = carried.y;
  }
}

}  // namespace

void Estimator::Observe(const MotionBatch& motion, std::span<const Sample> reports) {
  const bool begins =
      motion.action == MotionAction::kDown || motion.action == MotionAction::kHoverEnter;
  const bool stayed = IsSame(motion.window_transform, frame_);
  const bool jumped = motion.flags.Has(EventFlag::kWarped) ||
                      !IsSame(motion.display_transform, display_) ||
                      (!stayed && !CanCarry(motion.window_transform, frame_));
  left_a_guess_ = false;
  window_ = motion.window_transform;
  if (begins || jumped) {
    frame_ = window_;
    display_ = motion.display_transform;
    if (IsMove(motion.action)) return Restart(motion);
  }
  if ((stayed || window_ == frame_) && reports.size() == motion.samples().size()) {
    return resampler_->Observe(motion);
  }
  ObserveCarried(motion, reports);
}

[[gnu::noinline]] void Estimator::ObserveCarried(const MotionBatch& motion,
                                                 std::span<const Sample> reports) {
  seen_pointers_.clear();
  for (const Sample& sample : reports) {
    seen_pointers_.insert(seen_pointers_.end(), sample.pointers.begin(), sample.pointers.end());
  }
  CarryAll(window_, frame_, seen_pointers_);
  seen_samples_.assign(reports.begin(), reports.end());
  const std::size_t width = motion.pointers.size();
  for (std::size_t i = 0; i < reports.size(); ++i) {
    seen_samples_[i].pointers = {&seen_pointers_[i * width], width};
  }
  seen_.Assign(motion, seen_samples_);
  seen_.window_transform = frame_;
  resampler_->Observe(seen_);
}

// As if the stream had ended, and begun again where it is now.
[[gnu::noinline]] void Estimator::Restart(const MotionBatch& motion) {
  const bool hovers = motion.action == MotionAction::kHoverMove;
  MotionEvent step = Restate(motion, hovers ? MotionAction::kHoverExit : MotionAction::kCancel);
  const auto show = [&] {
    seen_.Assign(step);
    resampler_->Observe(seen_);
  };
  show();
  const PointerList all = step.pointers;
  step.pointers.clear();
  step.action = hovers ? MotionAction::kHoverEnter : MotionAction::kDown;
  for (const Pointer& pointer : all) {
    step.pointers.push_back(pointer);
    step.action_pointer = pointer.id;
    show();
    step.action = MotionAction::kPointerDown;
  }
}

std::optional<Timestamp> Estimator::Estimate(ResampleRequest request,
                                             const MotionEvent& next_motion,
                                             PointerList& pointers) {
  Sample next;
  PointerList next_pointers;
  if (request.next != nullptr && next_motion.window_transform != frame_) {
    if (!CanCarry(next_motion.window_transform, frame_)) return std::nullopt;
    next = *request.next;
    next_pointers.assign(next.pointers);
    CarryAll(next_motion.window_transform, frame_, next_pointers);
    next.pointers = next_pointers;
    request.next = &next;
  }
  if (request.next != nullptr && next_motion.display_transform != display_) return std::nullopt;

  if (request.has_new_samples && request.target + kMaxFrameJitter < last_estimate_) {
    last_estimate_ = Timestamp::min();
  }
  PointerList seen = pointers;
  CarryAll(window_, frame_, seen);
  PointerList guess = seen;
  const std::optional<Timestamp> time = resampler_->Resample(request, guess);
  const auto is_number = [](const Pointer& pointer) { return InRange(pointer.position()); };
  if (!time || *time <= last_estimate_ || !std::all_of(guess.begin(), guess.end(), is_number)) {
    return std::nullopt;
  }
  last_estimate_ = *time;
  left_a_guess_ = guess != seen;
  if (left_a_guess_) {
    CarryAll(frame_, window_, guess);
    pointers = guess;
  }
  return time;
}

Timestamp Estimator::TakeBackGuess() {
  left_a_guess_ = false;
  return last_estimate_ += Duration(1);
}

}  // namespace inputwire::internal
