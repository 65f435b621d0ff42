#include "devices/gamepads/sdl_numbering.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_format.h"
#include "inputwire/extra_events.h"

namespace inputwire::internal {
namespace {

// The version under which SDL looks a device up.
std::uint16_t VersionOf(const Description& device) {
  const auto [bus, vendor, product, version] = device.id;
  // The Xbox Elite 2's first firmware has the next one's number, but sends each button twice.
  if (vendor == 0x045e && product == 0x0b05 && version == 0x0903 &&
      device.keys[BTN_TRIGGER_HAPPY1]) {
    return 0x0902;
  }
  // The Atari VCS's pads have one layout in every firmware.
  return vendor == 0x3250 && (product == 0x1001 || product == 0x1002) ? 0 : version;
}

// Some drivers put analogue triggers on a hat's codes.
bool IsHat(const Description& device, unsigned x) {
  bool three_values = true;
  bool exact = true;
  for (const unsigned code : {x, x + 1}) {
    if (!device.absolute[code]) continue;
    const Range range = device.RangeOf(code);
    three_values = three_values && range.min == -1 && range.max == 1;
    exact = exact && !range.noisy && range.resolution == 0;
  }
  return (device.absolute[x] || device.absolute[x + 1]) && (three_values || exact);
}

std::optional<unsigned> PlaceOf(unsigned code, const std::vector<std::uint16_t>& codes) {
  const auto found = std::ranges::find(codes, code);
  if (found == codes.end()) return std::nullopt;
  return static_cast<unsigned>(found - codes.begin());
}

}  // namespace

// CRC-16/ARC.
std::uint16_t SdlChecksum(std::string_view name) {
  unsigned sum = 0;
  for (const char c : name) {
    sum ^= static_cast<unsigned char>(c);
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ ((sum & 1) != 0 ? 0xa001 : 0);
  }
  return static_cast<std::uint16_t>(sum);
}

SdlGuid SdlGuidOf(const Description& device) {
  SdlGuid guid{};
  const auto put = [&](std::size_t offset, std::uint16_t number) {
    guid[offset] = static_cast<std::uint8_t>(number);
    guid[offset + 1] = static_cast<std::uint8_t>(number >> 8);
  };
  put(0, device.id.bus);
  if (HasIds(device)) {
    put(4, device.id.vendor);
    put(8, device.id.product);
    put(kVersionOffset, VersionOf(device));
  } else {
    std::ranges::copy(device.name.substr(0, 11), guid.begin() + 4);
  }
  return guid;
}

SdlNumbering::SdlNumbering(const Description& device) : device_(device) {
  for (unsigned i = 0; i < KEY_MAX; ++i) {
    const auto code = static_cast<std::uint16_t>((i + BTN_JOYSTICK) % KEY_MAX);
    if (device.keys[code]) buttons_.push_back(code);
  }
  AxisSet analogue = device.absolute;
  for (std::uint16_t x = ABS_HAT0X; x < ABS_HAT3Y; x += 2) {
    if (!IsHat(device, x)) continue;
    hats_.push_back(x);
    analogue.reset(x).reset(x + 1U);
  }
  for (std::uint16_t code = 0; code < ABS_MAX; ++code) {
    if (analogue[code]) axes_.push_back(code);
  }
}

void SdlNumbering::Bind(const SdlElement& element, Layout& layout) const {
  const auto add = [&](const Control& control) {
    layout.bindings.push_back({control, element.meaning});
  };
  const unsigned index = element.index;
  if (element.kind == 'b' && index < buttons_.size()) add({EV_KEY, buttons_[index]});
  if (element.kind == 'a' && index < axes_.size()) {
    add({EV_ABS, axes_[index], element.travel, element.inverted});
  }
  if (element.kind != 'h' || index >= hats_.size()) return;
  const std::uint16_t x = hats_[index];
  const auto y = static_cast<std::uint16_t>(x + 1);
  if ((element.directions & 1) != 0) add({EV_ABS, y, Travel::kNegative});
  if ((element.directions & 2) != 0) add({EV_ABS, x, Travel::kPositive});
  if ((element.directions & 4) != 0) add({EV_ABS, y, Travel::kPositive});
  if ((element.directions & 8) != 0) add({EV_ABS, x, Travel::kNegative});
}

std::string SdlNumbering::MappingOf(const Layout& layout, bool swaps_north_and_west) const {
  SdlGuid guid = SdlGuidOf(device_);
  const std::uint16_t checksum = SdlChecksum(device_.name);
  guid[kChecksumOffset] = static_cast<std::uint8_t>(checksum);
  guid[kChecksumOffset + 1] = static_cast<std::uint8_t>(checksum >> 8);
  std::string mapping;
  for (const std::uint8_t byte : guid) absl::StrAppendFormat(&mapping, "%02x", byte);
  absl::StrAppendFormat(&mapping, ",*,buttons:%d,axes:%d,hats:%d,", buttons_.size(), axes_.size(),
                        hats_.size());

  const auto add = [&](const Binding& binding) {
    const std::string fields = FieldsOf(binding);
    if (mapping.size() + fields.size() <= kMaxSdlMapping) mapping += fields;
  };
  std::ranges::for_each(layout.bindings, add);
  if (layout.binds_buttons) return mapping;
  for (const std::uint16_t code : buttons_) {
    Meaning meaning{code};
    if (swaps_north_and_west && code == BTN_NORTH) meaning.key = BTN_WEST;
    if (swaps_north_and_west && code == BTN_WEST) meaning.key = BTN_NORTH;
    add({{EV_KEY, code}, meaning});
  }
  return mapping;
}

// A mapping has no field for a whole hat or d-pad, only for each direction.
std::string SdlNumbering::FieldsOf(Binding binding) const {
  Control& control = binding.control;
  Meaning& meaning = binding.meaning;
  const bool is_hat = control.type == EV_ABS && !PlaceOf(control.code, axes_);
  if (IsTrigger(meaning.axis)) meaning.travel = Travel::kPositive;
  if (meaning.key != 0 || meaning.travel != Travel::kWhole ||
      !(is_hat || IsHatAxis(meaning.axis))) {
    return FieldOfPart(binding);
  }
  std::string fields;
  for (const Travel half : {Travel::kNegative, Travel::kPositive}) {
    control.travel = meaning.travel = half;
    fields += FieldOfPart(binding);
  }
  return fields;
}

std::string SdlNumbering::FieldOfPart(const Binding& binding) const {
  const auto& [type, code, travel, inverted] = binding.control;
  if (type == EV_KEY) {
    const std::optional<unsigned> button = PlaceOf(code, buttons_);
    return button ? FieldOf({.kind = 'b', .index = *button, .meaning = binding.meaning}) : "";
  }
  if (const std::optional<unsigned> axis = PlaceOf(code, axes_)) {
    return FieldOf({'a', *axis, 0, travel, inverted, binding.meaning});
  }
  const std::optional<unsigned> hat = PlaceOf(code & ~1U, hats_);
  if (!hat) return "";
  const bool is_x = code == hats_[*hat];
  const unsigned negative = is_x ? 8 : 1;
  const unsigned positive = is_x ? 2 : 4;
  return FieldOf({.kind = 'h',
                  .index = *hat,
                  .directions = travel == Travel::kNegative ? negative : positive,
                  .meaning = binding.meaning});
}

}  // namespace inputwire::internal
