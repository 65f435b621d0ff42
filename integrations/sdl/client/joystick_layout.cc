#include "integrations/sdl/client/joystick_layout.h"

#include <linux/input.h>

#include <algorithm>
#include <cmath>

#include "integrations/sdl/api.h"

namespace inputwire::sdl {
namespace {

using internal::Meaning;
using internal::SdlElement;
using internal::Travel;

// SDL's events number a control with a byte.
constexpr unsigned kMaxControls = 255;
constexpr float kPressed = 0.5F;

// Buttons that stand in for a control that has a name.
constexpr std::pair<std::uint16_t, std::string_view> kStandIns[] = {
    {BTN_TL2, "lefttrigger"},
    {BTN_TR2, "righttrigger"},
    {BTN_DPAD_UP, "dpup"},
    {BTN_DPAD_DOWN, "dpdown"},
    {BTN_DPAD_LEFT, "dpleft"},
    {BTN_DPAD_RIGHT, "dpright"},
    // Wireless Xbox 360 pads.
    {BTN_TRIGGER_HAPPY1, "dpleft"},
    {BTN_TRIGGER_HAPPY2, "dpright"},
    {BTN_TRIGGER_HAPPY3, "dpup"},
    {BTN_TRIGGER_HAPPY4, "dpdown"},
    // A joystick that the host has no mapping for: a guess, in the order of its buttons.
    {BTN_TRIGGER, "a"},
    {BTN_THUMB, "b"},
    {BTN_THUMB2, "x"},
    {BTN_TOP, "y"},
    {BTN_TOP2, "leftshoulder"},
    {BTN_PINKIE, "rightshoulder"},
    {BTN_BASE3, "back"},
    {BTN_BASE4, "start"},
};

bool IsWholeAxis(const Meaning& meaning) {
  return meaning.key == 0 && meaning.travel == Travel::kWhole;
}

// A mapping as SDL lists it for a model, whatever its firmware.
std::string ListedMapping(const DeviceInfo& info, std::uint8_t bus) {
  SDL_GUID guid{{bus}};
  for (const auto& [offset, id] : {std::pair{4, info.vendor}, {8, info.product}}) {
    guid.data[offset] = static_cast<Uint8>(id);
    guid.data[offset + 1] = static_cast<Uint8>(id >> 8);
  }
  return TakeString(SDL_GameControllerMappingForGUID(guid));
}

}  // namespace

JoystickLayout::JoystickLayout(std::string_view mapping) {
  const std::string_view guid = internal::TakeUpTo(mapping, ",");
  if (guid.size() == 2 * sizeof(SDL_GUID)) guid_ = guid;
  internal::TakeUpTo(mapping, ",");
  while (!mapping.empty()) {
    std::string_view value = internal::TakeUpTo(mapping, ",");
    const std::string_view name = internal::TakeUpTo(value, ":");
    if (name == "axes" || name == "buttons" || name == "hats") {
      Grow(name[0], internal::ToNumber<unsigned>(value).value_or(0));
    } else if (const std::optional<SdlElement> element = internal::ToSdlElement(name, value)) {
      Add(*element);
    }
  }
}

JoystickLayout JoystickLayout::Standard() {
  std::string mapping = ",,";
  for (int button = 0; button < SDL_CONTROLLER_BUTTON_MAX; ++button) {
    mapping += SDL_GameControllerGetStringForButton(static_cast<SDL_GameControllerButton>(button));
    mapping += ":b" + std::to_string(button) + ",";
  }
  for (int axis = 0; axis < SDL_CONTROLLER_AXIS_MAX; ++axis) {
    mapping += SDL_GameControllerGetStringForAxis(static_cast<SDL_GameControllerAxis>(axis));
    mapping += ":a" + std::to_string(axis) + ",";
  }
  return JoystickLayout(mapping + "dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8");
}

JoystickLayout JoystickLayout::Real(const DeviceInfo& info) {
  if (JoystickLayout given(info.sdl_mapping); !given.elements_.empty()) return given;
  if (info.vendor == 0) return Standard();
  for (const std::uint8_t bus : {BUS_USB, BUS_BLUETOOTH}) {
    JoystickLayout listed(ListedMapping(info, bus));
    listed.guid_.clear();  // Its bus and version are guesses.
    if (!listed.elements_.empty()) return listed;
  }
  return Standard();
}

void JoystickLayout::Add(const SdlElement& element) {
  if (element.index >= kMaxControls) return;
  Grow(element.kind, element.index + 1);
  own_keys_.set(element.meaning.key);
  elements_.push_back(element);
}

void JoystickLayout::Grow(char kind, unsigned count) {
  unsigned& size = kind == 'a' ? axes_ : (kind == 'b' ? buttons_ : hats_);
  size = std::clamp(count, size, kMaxControls);
}

// From 0 to 1, or from -1 for a whole axis.
float JoystickLayout::Amount(const Meaning& meaning, const PadState& pad) const {
  const bool is_analogue = internal::IsTrigger(meaning.axis) && pad.has_analogue_triggers;
  for (const auto& [key, name] : kStandIns) {
    if (pad.keys[key] && !own_keys_[key] && !is_analogue && internal::ToMeaning(name) == meaning)
      return 1;
  }
  if (meaning.key != 0) return pad.keys[meaning.key] ? 1 : 0;
  const float value = pad.axes.Get(meaning.axis);
  if (meaning.travel == Travel::kWhole) return value;
  return std::max(meaning.travel == Travel::kNegative ? -value : value, 0.F);
}

JoystickState JoystickLayout::Show(const PadState& pad) const {
  JoystickState state{{}, std::vector<bool>(buttons_), std::vector<std::uint8_t>(hats_)};
  std::vector<float> axes(axes_);
  for (const auto& [kind, index, directions, travel, inverted, meaning] : elements_) {
    const float amount = Amount(meaning, pad);
    if (kind == 'b') {
      if (amount >= kPressed) state.buttons[index] = true;
    } else if (kind == 'h') {
      if (amount >= kPressed) state.hats[index] |= directions;
    } else if (travel == Travel::kWhole) {
      const float value = IsWholeAxis(meaning) ? amount : 2 * amount - 1;
      axes[index] = inverted ? -value : value;
    } else {
      const float part = IsWholeAxis(meaning) ? (amount + 1) / 2 : amount;
      axes[index] += (inverted ? 1 - part : part) * (travel == Travel::kNegative ? -1.F : 1.F);
    }
  }
  for (const float value : axes) {
    state.axes.push_back(
        static_cast<std::int16_t>(std::lround(std::clamp(value, -1.F, 1.F) * kFullAxis)));
  }
  return state;
}

std::string JoystickLayout::ControllerFields() const {
  std::string fields;
  std::vector<Meaning> bound;
  // SDL would send an event for each of a control's fields.
  const auto bind_once = [&](const SdlElement& element) {
    if (std::ranges::count(bound, element.meaning) != 0) return;
    bound.push_back(element.meaning);
    if (!internal::NameOf(element.meaning).starts_with("key")) fields += internal::FieldOf(element);
  };
  std::ranges::for_each(elements_, bind_once);
  for (const auto& [key, name] : kStandIns) {
    for (SdlElement element : elements_) {
      if (element.meaning.key != key) continue;
      element.meaning = internal::ToMeaning(name).value_or(element.meaning);
      bind_once(element);
    }
  }
  return fields;
}

}  // namespace inputwire::sdl
