#pragma once

// One field of an SDL gamepad mapping, such as "a:b0", "leftx:a0" or "dpup:h0.1".

#include <linux/input-event-codes.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "helpers/take_text.h"
#include "inputwire/pointer.h"

namespace inputwire::internal {

// How much of an axis's travel is meant.
enum class Travel : std::uint8_t { kWhole, kPositive, kNegative };

// What a control stands for: `key`, or else a part of `axis`.
struct Meaning {
  std::uint16_t key = 0;
  Axis axis{};
  Travel travel = Travel::kWhole;

  friend bool operator==(const Meaning&, const Meaning&) = default;
};

// SDL names a control by its place among the device's axes, buttons or hats.
struct SdlElement {
  char kind = 0;  // 'a', 'b' or 'h'.
  unsigned index = 0;
  unsigned directions = 0;  // Of a hat: 1 is up, 2 right, 4 down and 8 left.
  Travel travel = Travel::kWhole;
  bool inverted = false;
  Meaning meaning;
};

// Buttons go by their place, as the kernel's codes do. The extra ones have the codes of xpad.
inline constexpr std::pair<std::string_view, Meaning> kSdlMeanings[] = {
    {"a", {BTN_SOUTH}},
    {"b", {BTN_EAST}},
    {"x", {BTN_WEST}},
    {"y", {BTN_NORTH}},
    {"back", {BTN_SELECT}},
    {"guide", {BTN_MODE}},
    {"start", {BTN_START}},
    {"leftstick", {BTN_THUMBL}},
    {"rightstick", {BTN_THUMBR}},
    {"leftshoulder", {BTN_TL}},
    {"rightshoulder", {BTN_TR}},
    {"misc1", {KEY_RECORD}},
    {"paddle1", {BTN_TRIGGER_HAPPY5}},
    {"paddle2", {BTN_TRIGGER_HAPPY6}},
    {"paddle3", {BTN_TRIGGER_HAPPY7}},
    {"paddle4", {BTN_TRIGGER_HAPPY8}},
    {"touchpad", {BTN_TRIGGER_HAPPY9}},
    {"misc2", {BTN_TRIGGER_HAPPY10}},
    {"misc3", {BTN_TRIGGER_HAPPY11}},
    {"misc4", {BTN_TRIGGER_HAPPY12}},
    {"misc5", {BTN_TRIGGER_HAPPY13}},
    {"misc6", {BTN_TRIGGER_HAPPY14}},
    {"dpup", {0, Axis::kHatY, Travel::kNegative}},
    {"dpdown", {0, Axis::kHatY, Travel::kPositive}},
    {"dpleft", {0, Axis::kHatX, Travel::kNegative}},
    {"dpright", {0, Axis::kHatX, Travel::kPositive}},
    {"leftx", {0, Axis::kLeftStickX}},
    {"lefty", {0, Axis::kLeftStickY}},
    {"rightx", {0, Axis::kRightStickX}},
    {"righty", {0, Axis::kRightStickY}},
    {"lefttrigger", {0, Axis::kLeftTrigger, Travel::kPositive}},
    {"righttrigger", {0, Axis::kRightTrigger, Travel::kPositive}},
};

inline bool IsHatAxis(Axis axis) { return axis == Axis::kHatX || axis == Axis::kHatY; }
inline bool IsTrigger(Axis axis) {
  return axis == Axis::kLeftTrigger || axis == Axis::kRightTrigger;
}

inline Travel TakeSign(std::string_view& text) {
  if (TakePrefix(text, "+")) return Travel::kPositive;
  return TakePrefix(text, "-") ? Travel::kNegative : Travel::kWhole;
}

inline std::string SignOf(Travel travel) {
  if (travel == Travel::kWhole) return "";
  return travel == Travel::kPositive ? "+" : "-";
}

// Beside SDL's names there is "key" and a Linux code, for a button that SDL has no name for.
inline std::optional<Meaning> ToMeaning(std::string_view name) {
  const Travel sign = TakeSign(name);
  for (auto [known, meaning] : kSdlMeanings) {
    if (known != name) continue;
    if (meaning.key == 0 && meaning.travel == Travel::kWhole) meaning.travel = sign;
    return meaning;
  }
  const auto key = TakePrefix(name, "key") ? ToNumber<std::uint16_t>(name) : std::nullopt;
  if (!key || *key == 0 || *key >= KEY_CNT) return std::nullopt;
  return Meaning{*key};
}

inline std::string NameOf(const Meaning& meaning) {
  for (const auto& [name, known] : kSdlMeanings) {
    if (known == meaning) return std::string(name);
    if (known == Meaning{0, meaning.axis} && meaning.key == 0) {
      return SignOf(meaning.travel) + std::string(name);
    }
  }
  return "key" + std::to_string(meaning.key);
}

inline std::optional<SdlElement> ToSdlElement(std::string_view name, std::string_view control) {
  const std::optional<Meaning> meaning = ToMeaning(name);
  if (!meaning) return std::nullopt;
  SdlElement element{.travel = TakeSign(control), .meaning = *meaning};
  element.inverted = control.ends_with('~');
  if (element.inverted) control.remove_suffix(1);
  if (control.find_first_of("abh") != 0) return std::nullopt;
  element.kind = control[0];
  control.remove_prefix(1);
  const auto index = ToNumber<unsigned>(TakeUpTo(control, "."));
  const auto directions = ToNumber<unsigned>(control);
  if (!index || (element.kind == 'h' ? !directions : !control.empty())) return std::nullopt;
  element.index = *index;
  element.directions = directions.value_or(0);
  return element;
}

// With the comma that ends a field.
inline std::string FieldOf(const SdlElement& element) {
  std::string field = NameOf(element.meaning) + ':' + SignOf(element.travel) + element.kind;
  field += std::to_string(element.index);
  if (element.kind == 'h') field += '.' + std::to_string(element.directions);
  return field + (element.inverted ? "~," : ",");
}

}  // namespace inputwire::internal
