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

// The fields that say nothing of the layout.
constexpr std::string_view kRemarks[] = {"type", "face", "sdk>=", "sdk<="};

std::string Variable(const std::string& name) {
  const char* value = secure_getenv(name.c_str());
  return value != nullptr ? value : "";
}

std::optional<SdlGuid> ToGuid(std::string_view text) {
  SdlGuid guid{};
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
  const std::optional<SdlGuid> guid = ToGuid(first);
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
    } else if (const std::optional<SdlElement> element = ToSdlElement(name, value);
               element && !name.starts_with("key")) {
      entry.elements.push_back(*element);
    } else if (!field.empty() && !field.ends_with(':') && name != "platform" &&
               std::ranges::count(kRemarks, name) == 0) {
      lines.Warn("\"" + SafeText(field.substr(0, 40)) + "\" is left out: it is not like \"a:b0\"");
    }
  }
  return entry;
}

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
  const SdlGuid guid = SdlGuidOf(device);
  const std::uint16_t checksum = SdlChecksum(device.name);
  const Entry* best = nullptr;
  int best_fit = 0;
  for (const Entry& entry : entries_) {
    SdlGuid any_version = entry.guid;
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
  const SdlNumbering numbering(device);
  Layout layout{.bindings = {}, .binds_buttons = true};
  for (const SdlElement& element : best->elements) numbering.Bind(element, layout);
  return layout;
}

}  // namespace inputwire::internal
