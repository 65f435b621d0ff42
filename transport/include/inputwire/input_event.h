#pragma once

#include <optional>
#include <type_traits>
#include <variant>

#include "inputwire/events.h"
#include "inputwire/extra_events.h"
#include "inputwire/motion_batch.h"

namespace inputwire {

namespace internal {

/// Lists every kind of event that has the same type in an `InputEvent` as on the wire. When the
/// host sends a window's states again, as after an overflow, it goes by this order.
template <template <typename...> class List, typename... Others>
using WithPlainEvents = List<Others..., KeyEvent, GestureEvent, TextEvent, DroppedEvent,
                             DeviceEvent, GeometryEvent, FocusEvent, KeyboardEvent, CaptureEvent,
                             DragEvent, TouchModeEvent, GamepadFocusEvent, SensorEvent>;

}  // namespace internal

/// What a client passes to `InputConsumer::Finish` when it is done with an event. The receipt may
/// outlive the event.
struct Receipt {
  /// Empty if the host awaits no answer, as for a cancel that the client's library made.
  std::optional<Sequence> sequence{};
};

/// Any event that a client can receive. Each accessor returns null unless the event is of the
/// accessor's kind.
class InputEvent {
 public:
  InputEvent() = default;
  InputEvent(const InputEvent& other) { *this = other; }
  InputEvent& operator=(const InputEvent& other) {
    if (this == &other) return *this;
    receipt_ = other.receipt_;
    payload_ = other.payload_;
    if (other.motion() != nullptr) motion_ = other.motion_;
    return *this;
  }

  const KeyEvent* key() const { return std::get_if<KeyEvent>(&payload_); }
  const MotionBatch* motion() const {
    return std::holds_alternative<IsMotion>(payload_) ? &motion_ : nullptr;
  }
  const FocusEvent* focus() const { return std::get_if<FocusEvent>(&payload_); }
  const CaptureEvent* capture() const { return std::get_if<CaptureEvent>(&payload_); }
  const DragEvent* drag() const { return std::get_if<DragEvent>(&payload_); }
  const TouchModeEvent* touch_mode() const { return std::get_if<TouchModeEvent>(&payload_); }
  const DroppedEvent* dropped() const { return std::get_if<DroppedEvent>(&payload_); }
  /// \since 0.2
  const GestureEvent* gesture() const { return std::get_if<GestureEvent>(&payload_); }
  /// \since 0.2
  const TextEvent* text() const { return std::get_if<TextEvent>(&payload_); }
  /// \since 0.2
  const KeyboardEvent* keyboard() const { return std::get_if<KeyboardEvent>(&payload_); }
  /// \since 0.2
  const KeymapEvent* keymap() const { return std::get_if<KeymapEvent>(&payload_); }
  /// \since 0.2
  const DeviceEvent* device() const { return std::get_if<DeviceEvent>(&payload_); }
  /// \since 0.2
  const GeometryEvent* geometry() const { return std::get_if<GeometryEvent>(&payload_); }
  /// \since 0.3
  const GamepadFocusEvent* gamepad_focus() const {
    return std::get_if<GamepadFocusEvent>(&payload_);
  }
  /// \since 0.3
  const SensorEvent* sensor() const { return std::get_if<SensorEvent>(&payload_); }

  Receipt receipt() const { return receipt_; }

  /// Replaces the contents with `event`, which may be any of the event structs.
  template <typename Event>
  void Assign(const Event& event, Receipt receipt = {}) {
    if constexpr (std::is_same_v<Event, MotionEvent>) {
      AssignMotion(receipt).Assign(event);
    } else {
      receipt_ = receipt;
      payload_ = event;
    }
  }

  /// Makes this event a motion, and returns the motion for the caller to fill in.
  MotionBatch& AssignMotion(Receipt receipt = {}) {
    receipt_ = receipt;
    payload_ = IsMotion{};
    return motion_;
  }

 private:
  struct IsMotion {};

  Receipt receipt_;
  internal::WithPlainEvents<std::variant, std::monostate, IsMotion, KeymapEvent> payload_;
  MotionBatch motion_;  // Outside the variant, so that its memory outlasts a key between two moves.
};

}  // namespace inputwire
