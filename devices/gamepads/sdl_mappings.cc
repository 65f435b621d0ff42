#include "devices/gamepads/sdl_mappings.h"

#include <fcntl.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "devices/recordings/fields.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

using Element = SdlMappings::Element;
using Guid = SdlMappings::Guid;

constexpr std::size_t kChecksumOffset = 2;
constexpr std::size_t kVersionOffset = 12;

// Buttons go by their place, as the kernel's codes do. The extra ones have the codes of xpad.
constexpr std::pair<std::string_view, Meaning> kMeanings[] = {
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

// The fields that say nothing of the layout.
constexpr std::string_view kRemarks[] = {"type", "face", "sdk>=", "sdk<="};

std::string Variable(const std::string& name) {
  const char* value = secure_getenv(name.c_str());
  return value != nullptr ? value : "";
}

Travel TakeSign(std::string_view& text) {
  if (TakePrefix(text, "+")) return Travel::kPositive;
  return TakePrefix(text, "-") ? Travel::kNegative : Travel::kWhole;
}

std::optional<Element> ToElement(std::string_view name, std::string_view control) {
  const Travel sign = TakeSign(name);
  const auto* known =
      std::ranges::find(kMeanings, name, [](const auto& each) { return each.first; });
  if (known == std::end(kMeanings)) return std::nullopt;
  Element element{.travel = TakeSign(control), .meaning = known->second};
  if (element.meaning.travel == Travel::kWhole) element.meaning.travel = sign;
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

std::optional<Guid> ToGuid(std::string_view text) {
  Guid guid{};
  if (text.size() != 2 * guid.size()) return std::nullopt;
  for (std::size_t i = 0; i < guid.size(); ++i) {
    const auto byte = ToNumber<std::uint8_t>(text.substr(2 * i, 2), 16);
    if (!byte) return std::nullopt;
    guid[i] = *byte;
  }
  return guid;
}

// "NAME:=1", or "!NAME:=1": a variable, and what to take if it is not set.
bool HintHolds(std::string_view hint) {
  const bool negated = TakePrefix(hint, "!");
  std::string value = Variable(absl::AsciiStrToUpper(std::string(TakeUpTo(hint, ":="))));
  if (value.empty()) value = hint;
  return negated != (!value.empty() && value != "0" && absl::AsciiStrToLower(value) != "false");
}

// None for a line that is unreadable, or meant for other circumstances.
std::optional<SdlMappings::Entry> ToEntry(const LineReader& lines) {
  std::string line = absl::AsciiStrToLower(std::string(lines.text()));
  std::erase_if(line, [](char c) { return c == ' ' || c == '\t'; });
  if (line.find(",platform:") != std::string::npos &&
      line.find(",platform:linux") == std::string::npos) {
    return std::nullopt;
  }
  std::string_view rest = line;
  const std::string_view first = TakeUpTo(rest, ",");
  if (first == "xinput" || first == "hidapi" || first == "default") return std::nullopt;
  const std::optional<Guid> guid = ToGuid(first);
  TakeUpTo(rest, ",");
  if (!guid || rest.empty()) {
    lines.Warn("the line is left out: a mapping is 32 hexadecimal digits, a name, and controls");
    return std::nullopt;
  }
  SdlMappings::Entry entry{.guid = *guid, .elements = {}};
  entry.name_checksum =
      static_cast<std::uint16_t>(std::exchange(entry.guid[kChecksumOffset], 0) |
                                 std::exchange(entry.guid[kChecksumOffset + 1], 0) << 8);
  while (!rest.empty()) {
    const std::string_view field = TakeUpTo(rest, ",");
    std::string_view value = field;
    const std::string_view name = TakeUpTo(value, ":");
    if (name == "hint") {
      if (!HintHolds(value)) return std::nullopt;
    } else if (name == "crc") {
      entry.name_checksum = ToNumber<std::uint16_t>(value, 16).value_or(0);
    } else if (const std::optional<Element> element = ToElement(name, value)) {
      entry.elements.push_back(*element);
    } else if (!field.empty() && !field.ends_with(':') && name != "platform" &&
               std::ranges::count(kRemarks, name) == 0) {
      lines.Warn("\"" + SafeText(field.substr(0, 40)) + "\" is left out: it is not like \"a:b0\"");
    }
  }
  return entry;
}

// CRC-16/ARC.
std::uint16_t Checksum(std::string_view name) {
  unsigned sum = 0;
  for (const char c : name) {
    sum ^= static_cast<unsigned char>(c);
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ ((sum & 1) != 0 ? 0xa001 : 0);
  }
  return static_cast<std::uint16_t>(sum);
}

bool HasIds(const Description& device) { return device.id.vendor != 0 && device.id.product != 0; }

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

Guid GuidOf(const Description& device) {
  Guid guid{};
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

// A device's controls, in the order in which SDL counts them.
class Numbering {
 public:
  explicit Numbering(const Description& device) {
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

  // Mappings often list more than one revision of a model has, and SDL passes over those too.
  void Bind(const Element& element, Layout& layout) const {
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

 private:
  // Some drivers put analogue triggers on a hat's codes.
  static bool IsHat(const Description& device, unsigned x) {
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

  std::vector<std::uint16_t> buttons_;
  std::vector<std::uint16_t> axes_;
  std::vector<std::uint16_t> hats_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<const SdlMappings>> SdlMappings::Load(
    const std::string& path, const DiagnosticCallback& on_diagnostic) {
  auto mappings = std::make_shared<SdlMappings>();
  if (absl::Status status = mappings->ReadFile(path, on_diagnostic); !status.ok()) return status;
  // The variables may have been set for another program, so their faults stop nothing.
  absl::Status status =
      mappings->ReadFile(Variable("SDL_GAMECONTROLLERCONFIG_FILE"), on_diagnostic);
  const std::string name = "SDL_GAMECONTROLLERCONFIG";
  LineReader lines(name, Variable(name), {.on_diagnostic = on_diagnostic});
  status.Update(mappings->Read(lines));
  if (!status.ok() && on_diagnostic)
    on_diagnostic({Culprit::kSystem, std::string(status.message())});
  return mappings;
}

absl::Status SdlMappings::ReadFile(const std::string& path,
                                   const DiagnosticCallback& on_diagnostic) {
  if (path.empty()) return absl::OkStatus();
  UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!fd) return SystemError(path);
  LineReader lines(path, std::move(fd), {.on_diagnostic = on_diagnostic});
  return Read(lines);
}

absl::Status SdlMappings::Read(LineReader& lines) {
  while (lines.Next()) {
    if (lines.text().empty() || lines.text().starts_with('#')) continue;
    if (std::optional<Entry> entry = ToEntry(lines)) entries_.push_back(std::move(*entry));
  }
  return lines.status();
}

std::optional<Layout> SdlMappings::Find(const Description& device) const {
  // Without the whole list of controls, their numbers are unknown.
  if (!device.complete) return std::nullopt;
  const Guid guid = GuidOf(device);
  const std::uint16_t checksum = Checksum(device.name);
  const Entry* best = nullptr;
  int best_fit = 0;
  for (const Entry& entry : entries_) {
    Guid any_version = entry.guid;
    if (HasIds(device)) std::copy_n(&guid[kVersionOffset], 2, &any_version[kVersionOffset]);
    if (any_version != guid || (entry.name_checksum != 0 && entry.name_checksum != checksum))
      continue;
    const int fit = (entry.guid == guid ? 2 : 0) + (entry.name_checksum != 0 ? 1 : 0);
    // A later line replaces an earlier one for the same version, and otherwise the first wins.
    if (best != nullptr && (fit < best_fit || (fit == best_fit && entry.guid != best->guid)))
      continue;
    best = &entry;
    best_fit = fit;
  }
  if (best == nullptr) return std::nullopt;
  const Numbering numbering(device);
  Layout layout{.bindings = {}, .binds_buttons = true};
  for (const Element& element : best->elements) numbering.Bind(element, layout);
  return layout;
}

}  // namespace inputwire::internal
