#pragma once

// Motions. Nearly every event is one, so their code is written for speed.

#include <algorithm>

#include "inputwire/export.h"
#include "inputwire/motion_batch.h"
#include "transport/kinds/kind.h"

namespace inputwire::internal {

template <>
struct Kind<MotionEvent> {
  static constexpr wire::Type kType{0x101};
  static constexpr std::string_view kName = "motion";
  static constexpr auto kAccessor = &InputEvent::motion;
  static constexpr Extras kExtra{};
  static constexpr Role kRole = Role::kInput;
  static constexpr Merging kMerging = Merging::kDeltasAddUp;

  // Followed by the signature, if it has one, and by the pointers.
  struct Body {
    wire::Input input;
    std::uint8_t pointer_count;
    PointerId action_pointer;
    Classification classification;
    std::uint8_t edges;
    Button action_button;
    ScrollSource scroll_source;
    std::uint8_t padding;
    std::uint32_t buttons;
    std::uint32_t merged;
    Transform window_transform;
    Transform display_transform;
    Point precision;
    Point cursor;
  };
  static_assert(sizeof(Body) == 120 && offsetof(Body, pointer_count) == 40 &&
                offsetof(Body, action_button) == 44 && offsetof(Body, scroll_source) == 46 &&
                offsetof(Body, buttons) == 48 && offsetof(Body, window_transform) == 56 &&
                offsetof(Body, display_transform) == 80 && offsetof(Body, precision) == 104 &&
                offsetof(Body, cursor) == 112);

  // Followed by a float for each axis in the mask, lowest first.
  struct PointerHead {
    PointerId id;
    Tool tool;
    std::uint16_t padding;
    std::uint32_t axis_mask;
    Point position;
  };
  static_assert(sizeof(PointerHead) == 16 && offsetof(PointerHead, axis_mask) == 4 &&
                offsetof(PointerHead, position) == 8);

  static void Write(const MotionEvent& event, Writer& writer) {
    // In the order of Body, two runs of which lie just as they do in the event.
    constexpr std::size_t kStart = offsetof(wire::Input, display);
    constexpr std::size_t kEnd = sizeof(Body) - offsetof(Body, window_transform);
    static_assert(offsetof(MotionEvent, source) == kStart &&
                  offsetof(MotionEvent, signature) - offsetof(MotionEvent, window_transform) ==
                      kEnd);
    const auto* bytes = reinterpret_cast<const std::byte*>(&event);
    writer.PutBytes<kStart>(bytes).PutEach(event.display, event.flags, event.modifiers);
    writer.Put(event.source).Put(event.action);
    writer.Put(std::uint16_t{event.signature.has_value()});  // With its padding.
    writer.Put(Byte(event.pointers.size())).Put(event.action_pointer);
    writer.PutEach(event.classification, event.edges).Put(event.action_button);
    writer.Put(event.scroll_source).Put(Byte(0)).Put(event.buttons).Put(event.merged);
    writer.PutBlocks<kEnd>(bytes + offsetof(MotionEvent, window_transform));
    if (event.signature) writer.Put(*event.signature);
    ForEachPointer(event.pointers, [&](const Pointer& pointer) {
      const std::uint32_t mask = pointer.axes.mask();
      writer.PutEach(pointer.id, pointer.tool)
          .Put(std::uint16_t{0})
          .Put(mask)
          .Put(pointer.position());
      ForEachAxis(mask, [&](Axis axis) { writer.Put(pointer.axes.Get(axis)); });
    });
  }

  static Problem Read(Reader& reader, MotionEvent& event);
  INPUTWIRE_API static Problem Validate(const MotionEvent& event);

  static std::optional<StreamId> RunOf(const MotionEvent& event) {
    const bool scrolls =
        event.action == MotionAction::kScroll && !event.flags.Has(EventFlag::kScrollStop);
    return IsMove(event.action) || scrolls ? std::optional(StreamOf(event)) : std::nullopt;
  }

  static bool CanMerge(const MotionEvent& older, const MotionEvent& newer) {
    // A hat is a set of buttons, and its presses must not be lost.
    const auto same_hat = [](const Pointer& a, const Pointer& b) {
      return a.axes.Get(Axis::kHatX) == b.axes.Get(Axis::kHatX) &&
             a.axes.Get(Axis::kHatY) == b.axes.Get(Axis::kHatY);
    };
    return AreAlike(older, newer) && std::equal(older.pointers.begin(), older.pointers.end(),
                                                newer.pointers.begin(), same_hat);
  }

  static void UpdateDeltas(MotionEvent& event, auto update) {
    std::size_t place = 0;
    for (Pointer& pointer : event.pointers) {
      ForEachAxis(kDeltaMask, [&](Axis axis) {
        const float value = update(place++, pointer.axes.Get(axis));
        if (value != 0 || pointer.axes.Has(axis)) pointer.axes.Set(axis, value);
      });
    }
  }
};

template <>
struct Kind<MotionBatch> : Kind<MotionEvent> {};

}  // namespace inputwire::internal
