#include "dispatcher/delivery/outbound_queue.h"

#include <algorithm>
#include <cmath>

namespace inputwire::internal {
namespace {

// A float holds every whole number up to this.
constexpr double kLargestExactSum = 1 << 24;

}  // namespace

std::optional<EventId> OutboundQueue::PushMotion(const MotionEvent& event) {
  if (!IsMove(event.action) && event.action != MotionAction::kScroll) {
    Push(event);
    return std::nullopt;
  }
  const auto open = std::find_if(open_.begin(), open_.end(), [&](const OpenMove& each) {
    return StreamOf(each.event) == StreamOf(event);
  });
  if (open != open_.end() && CanMerge(*open, event)) {
    const EventId replaced = open->event.id;
    const std::uint32_t merged = open->event.merged + 1;
    Absorb(*open, event);
    open->event.merged = merged;
    open_.splice(open_.end(), open_, open);
    return replaced;
  }
  if (open != open_.end() || open_.size() == kMaxOpenMoves) SealMoves();
  Absorb(open_.emplace_back(), event);
  return std::nullopt;
}

bool OutboundQueue::CanMerge(const OpenMove& open, const MotionEvent& event) {
  if (!AreAlike(open.event, event) || open.event.merged == UINT32_MAX) return false;
  for (std::size_t i = 0; i < event.pointers.size(); ++i) {
    const Axes& axes = event.pointers[i].axes;
    // A hat is a set of buttons, and its presses must not be lost.
    for (const Axis hat : {Axis::kHatX, Axis::kHatY}) {
      if (axes.Get(hat) != open.event.pointers[i].axes.Get(hat)) return false;
    }
    for (std::size_t a = 0; a < kDeltaAxes.size(); ++a) {
      if (std::abs(open.sums[i][a] + axes.Get(kDeltaAxes[a])) > kLargestExactSum) return false;
    }
  }
  return true;
}

void OutboundQueue::Absorb(OpenMove& open, const MotionEvent& event) {
  open.event = event;
  for (std::size_t i = 0; i < event.pointers.size(); ++i) {
    Axes& axes = open.event.pointers[i].axes;
    for (std::size_t a = 0; a < kDeltaAxes.size(); ++a) {
      const double sum = open.sums[i][a] += axes.Get(kDeltaAxes[a]);
      if (sum != 0 || axes.Has(kDeltaAxes[a])) axes.Set(kDeltaAxes[a], static_cast<float>(sum));
    }
  }
}

void OutboundQueue::SealMoves() {
  for (const OpenMove& open : open_) Seal(open.event);
  open_.clear();
}

const Cancellation* OutboundQueue::Front(InputMessage& message) const {
  if (sealed_.empty()) {
    message = open_.front().event;
    return nullptr;
  }
  if (const auto* bytes = std::get_if<std::vector<std::byte>>(&sealed_.front().content)) {
    wire::Header header{};
    Decode(*bytes, Side::kClient, header, message);
  }
  return std::get_if<Cancellation>(&sealed_.front().content);
}

void OutboundQueue::Pop() {
  if (sealed_.empty()) {
    open_.pop_front();
  } else {
    sealed_bytes_ -= Cost(sealed_.front());
    sealed_.pop_front();
  }
}

std::vector<EventId> OutboundQueue::Clear() {
  std::vector<EventId> events;
  for (; !empty(); Pop()) {
    if (sealed_.empty() || !std::holds_alternative<Cancellation>(sealed_.front().content)) {
      events.push_back(oldest_id());
    }
  }
  return events;
}

std::size_t OutboundQueue::Cost(const Entry& entry) {
  const auto* bytes = std::get_if<std::vector<std::byte>>(&entry.content);
  return sizeof entry + kOverhead + (bytes != nullptr ? bytes->size() : 0);
}

}  // namespace inputwire::internal
