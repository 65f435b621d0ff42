#include "devices/recordings/formats/getevent_names.h"

#include <libevdev/libevdev.h>

#include "devices/recordings/fields.h"

namespace inputwire::internal {
namespace {

// getevent cuts names off at the width of their column.
constexpr std::size_t kColumn = 20;

constexpr std::pair<std::string_view, std::uint16_t> kOtherKeyNames[] = {
    // getevent calls the first code of a group by the group's name.
    {"BTN_MISC", BTN_MISC},
    {"BTN_MOUSE", BTN_MOUSE},
    {"BTN_JOYSTICK", BTN_JOYSTICK},
    {"BTN_GAMEPAD", BTN_GAMEPAD},
    {"BTN_DIGI", BTN_DIGI},
    {"BTN_WHEEL", BTN_WHEEL},
    {"BTN_TRIGGER_HAPPY", BTN_TRIGGER_HAPPY},
    // Former names.
    {"KEY_DASHBOARD", KEY_DASHBOARD},
    {"KEY_DIRECTION", KEY_DIRECTION},
    {"KEY_SCREEN", KEY_SCREEN},
    {"KEY_ZOOM", KEY_ZOOM},
    // Newer than libevdev 1.13.
    {"KEY_LINK_PHONE", 0x1bf},
    {"BTN_GRIPL", 0x224},
    {"BTN_GRIPR", 0x225},
    {"BTN_GRIPL2", 0x226},
    {"BTN_GRIPR2", 0x227},
    {"KEY_REFRESH_RATE_TOGGLE", 0x232},
    {"KEY_CAMERA_ACCESS_ENABLE", 0x24b},
    {"KEY_CAMERA_ACCESS_DISABLE", 0x24c},
    {"KEY_CAMERA_ACCESS_TOGGLE", 0x24d},
    {"KEY_ACCESSIBILITY", 0x24e},
    {"KEY_DO_NOT_DISTURB", 0x24f},
    {"KEY_PERFORMANCE", 0x2bd},
};

std::optional<std::uint16_t> Found(int result) {
  return result < 0 ? std::nullopt : std::optional(static_cast<std::uint16_t>(result));
}

}  // namespace

std::optional<std::uint16_t> ToType(std::string_view word) {
  if (const auto number = ToNumber<std::uint16_t>(word, 16)) return number;
  return word.empty() ? std::nullopt
                      : Found(libevdev_event_type_from_name_n(word.data(), word.size()));
}

std::optional<std::uint16_t> ToCode(unsigned type, std::string_view word) {
  if (word.empty()) return std::nullopt;
  if (const auto number = ToNumber<std::uint16_t>(word, 16)) return number;
  if (const auto code = Found(libevdev_event_code_from_name_n(type, word.data(), word.size()))) {
    return code;
  }
  for (const auto& [name, code] : kOtherKeyNames) {
    if (type == EV_KEY && (word == name || word == name.substr(0, kColumn))) return code;
  }
  for (std::uint16_t code = 0; word.size() == kColumn && code < KEY_CNT; ++code) {
    const char* name = libevdev_event_code_get_name(type, code);
    if (name != nullptr && std::string_view(name).starts_with(word)) return code;
  }
  return std::nullopt;
}

std::optional<std::int32_t> ToValue(unsigned type, unsigned code, std::string_view word) {
  if (type == EV_KEY && word == "UP") return 0;
  if (type == EV_KEY && word == "DOWN") return 1;
  if (type == EV_KEY && word == "REPEAT") return 2;
  if (word.starts_with("MT_TOOL_")) {
    return Found(libevdev_event_value_from_name_n(type, code, word.data(), word.size()));
  }
  const auto bits = ToNumber<std::uint32_t>(word, 16);
  if (!bits || word.size() != 8) return std::nullopt;
  return static_cast<std::int32_t>(*bits);
}

bool MayBeNewName(unsigned type, std::string_view word) {
  if (word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != std::string_view::npos) {
    return false;
  }
  // The multi-touch codes are all taken, and a stroke would be wrong without one of them.
  if (word.starts_with("ABS_MT_")) return false;
  const char* type_name = libevdev_event_type_get_name(type);
  if (type == EV_SYN || type_name == nullptr) return false;
  const std::string_view prefix = TakeUpTo(word, "_");
  return !word.empty() &&
         (prefix == std::string_view(type_name).substr(3) || (type == EV_KEY && prefix == "BTN"));
}

}  // namespace inputwire::internal
