#pragma once

// Small questions about motions that both sides ask.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "inputwire/extra_events.h"

namespace inputwire::internal {

// Each step has a short way for a plain move. A test builds the core without them, to show that
// they change no result.
#ifdef INPUTWIRE_NO_SHORT_WAYS
inline constexpr bool kShortWays = false;
#else
inline constexpr bool kShortWays = true;
#endif

// Bit n stands for pointer id n.
using PointerIds = std::uint32_t;

constexpr PointerIds IdBit(PointerId id) { return 1U << static_cast<unsigned>(id); }

// Most motions have one pointer, and to set up a loop can cost more than what is done with it.
void ForEachPointer(auto& pointers, auto visit) {
  if (kShortWays && pointers.size() == 1) [[likely]]
    return visit(pointers[0]);
  for (auto& pointer : pointers) visit(pointer);
}

inline PointerIds IdsOf(std::span<const Pointer> pointers) {
  PointerIds ids = 0;
  ForEachPointer(pointers, [&](const Pointer& pointer) { ids |= IdBit(pointer.id); });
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

constexpr std::uint32_t AxisBit(Axis axis) { return 1U << static_cast<unsigned>(axis); }

// The axes of every move that a cursor makes.
inline constexpr std::uint32_t kCursorMask = AxisBit(Axis::kRelativeX) | AxisBit(Axis::kRelativeY) |
                                             AxisBit(Axis::kAcceleratedX) |
                                             AxisBit(Axis::kAcceleratedY);

// Calls `visit` with each axis of the mask, lowest first.
template <typename Visit>
constexpr void ForEachAxis(std::uint32_t mask, Visit visit) {
  if (kShortWays && mask == kCursorMask) {
    // Finding an axis costs several times as much as copying it.
    visit(Axis::kRelativeX);
    visit(Axis::kRelativeY);
    visit(Axis::kAcceleratedX);
    visit(Axis::kAcceleratedY);
    return;
  }
  for (; mask != 0; mask &= mask - 1) visit(static_cast<Axis>(std::countr_zero(mask)));
}

inline constexpr std::uint32_t kDeltaMask = [] {
  std::uint32_t mask = 0;
  for (unsigned slot = 0; slot < Axes::kSlots; ++slot) {
    if (IsDelta(static_cast<Axis>(slot))) mask |= 1U << slot;
  }
  return mask;
}();

// For an event that restates a position, so that the same motion is not counted twice.
inline void RemoveDeltas(std::span<Pointer> pointers) {
  for (Pointer& pointer : pointers) {
    ForEachAxis(pointer.axes.mask() & kDeltaMask, [&](Axis axis) { pointer.axes.Remove(axis); });
  }
}

inline constexpr std::size_t kCopyBlock = 16;

// In whole blocks, and so perhaps more than `kSize` bytes: a block that overlapped another
// would stall the next copy. For a plain memcpy of this size GCC often picks a slow string
// instruction.
template <std::size_t kSize>
void CopyBlocks(const void* from, void* to) {
#pragma GCC unroll 32
  for (std::size_t at = 0; at < kSize; at += kCopyBlock) {
    std::memcpy(static_cast<std::byte*>(to) + at, static_cast<const std::byte*>(from) + at,
                kCopyBlock);
  }
}

// The same as `to = from`, in a third of the instructions: compilers copy its fields one by one.
// It leaves out the unused pointers and nothing else, whatever fields are added.
inline void CopyMotion(const MotionEvent& from, MotionEvent& to) {
  if (!kShortWays) return void(to = from);
  constexpr std::size_t kTail = offsetof(MotionEvent, scroll_source);
  static_assert(offsetof(MotionEvent, pointers) + sizeof(PointerList) == kTail);
  CopyBlocks<kTail - (kMaxPointers - 1) * sizeof(Pointer)>(&from, &to);
  if (from.pointers.size() > 1) [[unlikely]] {
    std::copy(from.pointers.begin() + 1, from.pointers.end(), to.pointers.begin() + 1);
  }
  std::memcpy(reinterpret_cast<std::byte*>(&to) + kTail,
              reinterpret_cast<const std::byte*>(&from) + kTail, sizeof(MotionEvent) - kTail);
}

// Bit for bit, which is quicker. Unlike ==, it tells 0 from -0.
inline bool IsSame(const Transform& a, const Transform& b) {
  const auto pair = [](float first, float second) {
    return std::bit_cast<std::uint64_t>(Point{first, second});
  };
  // From the end, since two transforms most often differ in their shift.
  return pair(a.yy, a.dy) == pair(b.yy, b.dy) && pair(a.dx, a.yx) == pair(b.dx, b.yx) &&
         pair(a.xx, a.xy) == pair(b.xx, b.xy);
}

// Without the care for NaN that == takes.
inline bool IsZero(Point point) {
  return (std::bit_cast<std::uint64_t>(point) & 0x7fffffff'7fffffff) == 0;
}

inline constexpr Transform kIdentity;

// The flags that are about one event, and not about its stream.
inline constexpr EventFlags kPassingFlags{EventFlag::kCanceled,     EventFlag::kWarped,
                                          EventFlag::kPressFollows, EventFlag::kScrollStop,
                                          EventFlag::kPointerLeft,  EventFlag::kRestated};

// Brings an event that was made from an earlier one up to date with its `cause`.
inline void MakeAlongWith(const MotionEvent& cause, MotionEvent& made) {
  made.id = cause.id;
  made.time = cause.time;
  made.modifiers = cause.modifiers;
  made.flags.Set(EventFlag::kTied, cause.flags.Has(EventFlag::kTied));
}

inline MotionEvent Restate(const MotionEvent& event, MotionAction action) {
  MotionEvent copy = event;
  copy.action = action;
  copy.action_pointer = {};
  copy.action_button = Button::kNone;
  copy.flags.Set(kPassingFlags, false);
  copy.scroll_source = ScrollSource::kWheel;
  copy.merged = 0;
  copy.signature.reset();
  RemoveDeltas(copy.pointers);
  return copy;
}

inline MotionEvent ScrollStop(const MotionEvent& event, ScrollSource source) {
  MotionEvent stop = Restate(event, MotionAction::kScroll);
  stop.flags.Set(EventFlag::kScrollStop);
  stop.scroll_source = source;
  return stop;
}

constexpr bool IsMove(MotionAction action) {
  return action == MotionAction::kMove || action == MotionAction::kHoverMove;
}

// Whether a client may keep the message until its next frame.
template <typename Message>
bool MayBeBatched(const Message& message) {
  if constexpr (std::is_same_v<Message, MotionEvent>) {
    return !message.flags.Has(EventFlag::kWarped) && IsMove(message.action);
  }
  return std::is_same_v<Message, SensorEvent>;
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

// Whether two motions of a stream differ only in what each sample of a batch keeps for itself, and
// in where their window is.
inline bool AreAlike(const MotionEvent& a, const MotionEvent& b) {
  return a.action == b.action && a.display == b.display && a.down_time == b.down_time &&
         a.buttons == b.buttons && a.flags == b.flags && a.modifiers == b.modifiers &&
         a.classification == b.classification && a.edges == b.edges &&
         a.scroll_source == b.scroll_source && IsSame(a.display_transform, b.display_transform) &&
         a.precision == b.precision &&
         std::equal(
             a.pointers.begin(), a.pointers.end(), b.pointers.begin(), b.pointers.end(),
             [](const Pointer& p, const Pointer& q) { return p.id == q.id && p.tool == q.tool; });
}

// A host that stamps input with the time of its next frame is no further ahead than this.
inline constexpr Duration kNextFrame = std::chrono::milliseconds(50);

// Every channel wraps early in its life, so that a peer that cannot cope is found at once.
inline constexpr Sequence kFirstSequence{0xffff'ff00};

constexpr Sequence Advance(Sequence sequence, std::uint32_t steps = 1) {
  return Sequence{static_cast<std::uint32_t>(sequence) + steps};
}

// How many steps lead from `from` to `to`, across a wrap too.
constexpr std::uint32_t Steps(Sequence from, Sequence to) {
  return static_cast<std::uint32_t>(to) - static_cast<std::uint32_t>(from);
}

}  // namespace inputwire::internal
