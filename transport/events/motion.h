#pragma once

// Small questions about motions that both sides ask.

#include <algorithm>
#include <cstdint>
#include <span>

#include "inputwire/events.h"

namespace inputwire::internal {

// Bit n stands for pointer id n.
using PointerIds = std::uint32_t;

constexpr PointerIds IdBit(PointerId id) { return 1U << static_cast<unsigned>(id); }

inline PointerIds IdsOf(std::span<const Pointer> pointers) {
  PointerIds ids = 0;
  for (const Pointer& pointer : pointers) ids |= IdBit(pointer.id);
  return ids;
}

inline const Pointer* FindPointer(std::span<const Pointer> pointers, PointerId id) {
  for (const Pointer& pointer : pointers) {
    if (pointer.id == id) return &pointer;
  }
  return nullptr;
}

inline void KeepPointers(PointerList& pointers, PointerIds ids) {
  for (std::size_t i = pointers.size(); i-- > 0;) {
    if ((IdBit(pointers[i].id) & ids) == 0) pointers.erase(&pointers[i]);
  }
}

// For an event that restates a position, so that the same motion is not counted twice.
inline void RemoveDeltas(std::span<Pointer> pointers) {
  for (Pointer& pointer : pointers) {
    for (const Axis axis : kDeltaAxes) pointer.axes.Remove(axis);
  }
}

inline MotionEvent Restate(const MotionEvent& event, MotionAction action) {
  MotionEvent copy = event;
  copy.action = action;
  copy.action_pointer = {};
  copy.action_button = Button::kNone;
  copy.merged = 0;
  copy.signature.reset();
  RemoveDeltas(copy.pointers);
  return copy;
}

constexpr bool IsMove(MotionAction action) {
  return action == MotionAction::kMove || action == MotionAction::kHoverMove;
}

constexpr bool FollowsFocus(Source source) {
  return source != Source::kTouchscreen && source != Source::kStylus && source != Source::kMouse;
}

struct StreamId {
  DeviceId device{};
  Source source{};

  friend bool operator==(const StreamId&, const StreamId&) = default;
};

inline StreamId StreamOf(const MotionEvent& event) { return {event.device, event.source}; }

// Whether two motions of a stream differ only in what each sample of a batch keeps for itself.
inline bool AreAlike(const MotionEvent& a, const MotionEvent& b) {
  return a.action == b.action && a.display == b.display && a.down_time == b.down_time &&
         a.buttons == b.buttons && a.flags == b.flags && a.modifiers == b.modifiers &&
         a.classification == b.classification && a.edges == b.edges &&
         a.window_transform == b.window_transform && a.display_transform == b.display_transform &&
         a.precision == b.precision &&
         std::equal(
             a.pointers.begin(), a.pointers.end(), b.pointers.begin(), b.pointers.end(),
             [](const Pointer& p, const Pointer& q) { return p.id == q.id && p.tool == q.tool; });
}

constexpr Sequence Advance(Sequence sequence, std::uint32_t steps = 1) {
  return Sequence{static_cast<std::uint32_t>(sequence) + steps};
}

// How many steps lead from `from` to `to`, across a wrap too.
constexpr std::uint32_t Steps(Sequence from, Sequence to) {
  return static_cast<std::uint32_t>(to) - static_cast<std::uint32_t>(from);
}

}  // namespace inputwire::internal
