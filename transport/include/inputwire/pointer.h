#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <utility>

#include "inputwire/flags.h"
#include "inputwire/geometry.h"
#include "inputwire/inline_vector.h"

namespace inputwire {

inline constexpr std::size_t kMaxPointers = 16;

/// Names one finger or tool for as long as it touches: 0 to `kMaxPointerId`.
enum class PointerId : std::uint8_t {};
inline constexpr PointerId kMaxPointerId{31};

enum class Tool : std::uint8_t { kUnknown, kFinger, kStylus, kEraser, kMouse, kPalm };

/// What a pointer can report besides its position.
enum class Axis : std::uint8_t {
  kPressure,      ///< 0 to 1.
  kTouchMajor,    ///< The contact's long diameter, in display pixels.
  kTouchMinor,    ///< The contact's short diameter, in display pixels.
  kOrientation,   ///< Radians clockwise from upright.
  kTiltX,         ///< Radians from the perpendicular; positive leans to the right.
  kTiltY,         ///< Radians from the perpendicular; positive leans towards the user.
  kDistance,      ///< Height above the surface, 0 to 1.
  kRelativeX,     ///< Motion since the sample before, unaccelerated, in the device's counts.
  kRelativeY,     ///< As `kRelativeX`; positive is downwards.
  kScrollX,       ///< In 1/120 of a detent; positive is to the right.
  kScrollY,       ///< In 1/120 of a detent; positive is away from the user, as in evdev.
  kLeftStickX,    ///< -1 to 1; positive is to the right.
  kLeftStickY,    ///< -1 to 1; positive is downwards.
  kRightStickX,   ///< -1 to 1.
  kRightStickY,   ///< -1 to 1.
  kLeftTrigger,   ///< 0 to 1.
  kRightTrigger,  ///< 0 to 1.
  kHatX,          ///< -1, 0 or 1.
  kHatY,          ///< -1, 0 or 1.
  /// Motion since the sample before, in display pixels. It is reported even while the cursor is
  /// stopped at a display's edge. \since 0.2
  kAcceleratedX,
  kAcceleratedY,   ///< As `kAcceleratedX`; positive is downwards. \since 0.2
  kScrollPixelsX,  ///< `kScrollX` in pixels. A detent is 15 unless the host says otherwise.
                   ///< \since 0.2
  kScrollPixelsY,  ///< `kScrollY` in pixels, with its sign. \since 0.2
  kSlider,         ///< An airbrush's finger wheel, -1 to 1. \since 0.2
};

/// Whether the axis reports a change and not a state, and so adds up from sample to sample.
/// \since 0.2
constexpr bool IsDelta(Axis axis) {
  return (axis >= Axis::kRelativeX && axis <= Axis::kScrollY) ||
         (axis >= Axis::kAcceleratedX && axis <= Axis::kScrollPixelsY);
}

/// The delta axes that are in the device's own units. `IsDelta` is also true of the delta axes in
/// pixels.
inline constexpr std::array kDeltaAxes = {Axis::kRelativeX, Axis::kRelativeY, Axis::kScrollX,
                                          Axis::kScrollY};

/// The axes that a pointer has, with their values.
class Axes {
 public:
  /// An `Axis` is below this number, now and in later versions.
  static constexpr std::size_t kSlots = 28;

  constexpr Axes() = default;
  constexpr Axes(std::initializer_list<std::pair<Axis, float>> values) {
    for (const auto& [axis, value] : values) Set(axis, value);
  }

  /// Bit n is set if axis n is present.
  constexpr std::uint32_t mask() const { return mask_; }
  constexpr bool Has(Axis axis) const { return (mask_ >> Slot(axis) & 1) != 0; }

  /// The value, or 0 for an axis that is absent.
  constexpr float Get(Axis axis) const { return values_[Slot(axis)]; }
  constexpr void Set(Axis axis, float value) {
    mask_ |= 1U << Slot(axis);
    values_[Slot(axis)] = value;
  }
  constexpr void Remove(Axis axis) {
    mask_ &= ~(1U << Slot(axis));
    values_[Slot(axis)] = 0;
  }

  friend bool operator==(const Axes&, const Axes&) = default;

 private:
  static constexpr std::size_t Slot(Axis axis) { return static_cast<std::size_t>(axis); }

  std::uint32_t mask_ = 0;
  std::array<float, kSlots> values_{};
};

/// One finger, pen, mouse or gamepad at one moment.
struct Pointer {
  PointerId id{};
  Tool tool = Tool::kUnknown;
  /// In display pixels when a host sends the pointer, and in the window's pixels when a client
  /// receives it.
  float x = 0;
  float y = 0;
  Axes axes{};

  constexpr Point position() const { return {x, y}; }

  friend bool operator==(const Pointer&, const Pointer&) = default;
};

using PointerList = InlineVector<Pointer, kMaxPointers>;

/// A mouse, pen or touchpad button, by its Linux code. Every code from `kLeft` (0x110) to 0x11f is
/// a button, named here or not.
enum class Button : std::uint16_t {
  kNone = 0,
  kLeft = 0x110,
  kRight = 0x111,
  kMiddle = 0x112,
  kSide = 0x113,
  kExtra = 0x114,
  kStylus3 = 0x149,
  kStylus = 0x14b,
  kStylus2 = 0x14c,
};

enum class ButtonBit : std::uint32_t {};

/// The buttons that are held. Ask with `buttons.Has(BitOf(Button::kLeft))`.
using Buttons = Flags<ButtonBit>;

/// The set of just `button`; empty if that is not a button's code.
constexpr Buttons BitOf(Button button) {
  const auto code = static_cast<unsigned>(button);
  if (code >= 0x110 && code <= 0x11f) return ButtonBit{1U << (code - 0x110)};
  if (button == Button::kStylus) return ButtonBit{1U << 16};
  if (button == Button::kStylus2) return ButtonBit{1U << 17};
  if (button == Button::kStylus3) return ButtonBit{1U << 18};
  return {};
}

/// One of `buttons`, or `Button::kNone` if there is none.
constexpr Button FirstOf(Buttons buttons) {
  for (std::uint16_t code = 0x110; code <= 0x14c && !buttons.empty(); ++code) {
    if (!(buttons & BitOf(Button{code})).empty()) return Button{code};
  }
  return Button::kNone;
}

}  // namespace inputwire
