#include <algorithm>

#include "devices/recordings/fields.h"
#include "devices/recordings/formats/readers.h"

namespace inputwire::internal {
namespace {

// The names differ from version to version, and one version gives those of the types. The rules
// around them have not changed.
std::optional<std::uint16_t> ToSyncCode(std::string_view text) {
  if (text.starts_with("+++") && text.ends_with("++++++++++++")) return SYN_MT_REPORT;
  if (text.starts_with(">>>") && text.ends_with("<<<<<<<<<<<<")) return SYN_DROPPED;
  if (!text.starts_with("---") || !text.ends_with(" ------------")) return std::nullopt;
  if (Contains(text, "SYN_DROPPED")) return SYN_DROPPED;
  if (Contains(text, "SYN_CONFIG")) return SYN_CONFIG;
  // Versions from before multi-touch call every other code "Config Sync".
  return Contains(text, "Config Sync") || Contains(text, "SYN_MT_REPORT") ? SYN_MT_REPORT
                                                                          : SYN_REPORT;
}

// "type 3 (EV_ABS),"
std::optional<std::uint16_t> TakeNumbered(std::string_view& text, std::string_view label) {
  std::string_view field = TakeUpTo(text, ",");
  return TakeWords(field, label) ? ToNumber<std::uint16_t>(TakeWord(field)) : std::nullopt;
}

// What follows "Event: time".
Problem ParseEvtestEvent(std::string_view text, RawEvent& event) {
  const auto time = ToTime(Trimmed(TakeUpTo(text, ",")));
  if (!time) return "the time is not seconds.microseconds, up to 4000000000";
  if (const auto code = ToSyncCode(Trimmed(text))) {
    event = {*time, EV_SYN, *code, 0};
    return nullptr;
  }
  const auto type = TakeNumbered(text, "type");
  if (!type) return "neither a report's rule nor \"type N\" follows the time";
  const auto code = TakeNumbered(text, "code");
  if (!code) return "the code is not a decimal number";
  if (!TakeWords(text, "value")) return "the value is missing";
  std::optional<std::int32_t> value = ToNumber<std::int32_t>(text);
  if (*type == EV_MSC && (*code == MSC_SCAN || *code == MSC_RAW)) {
    const auto bits = ToNumber<std::uint32_t>(text, 16);
    if (!bits) return "the scan code is not a hexadecimal number of 32 bits";
    value = static_cast<std::int32_t>(*bits);
  }
  if (!value) return "the value is not a decimal number of 32 bits";
  event = {*time, *type, *code, *value};
  return nullptr;
}

bool StartsHeader(std::string_view text) {
  return TakeWords(text, "Input driver version") || TakeWords(text, "Input device") ||
         TakeWords(text, "Supported events:");
}

class EvtestParser final : public LineParser {
 public:
  EvtestParser(LineReader& lines, Tape& tape) : lines_(lines), tape_(tape) {}

  void Parse() override {
    std::string_view text = lines_.text();
    // The terminal echoes what is typed on the keyboard under test, ahead of the next line.
    std::string_view event = text.substr(std::min(text.find("Event:"), text.size()));
    if (text.starts_with('#') && !text.starts_with("#Event:")) return;
    if (TakeWords(event, "Event: time")) return ParseEvent(event);
    if (text.starts_with("Testing ...") || IsDeviceMenu(text)) return;
    // A report often holds one run for each of several devices.
    const bool first_line = text.starts_with("Input driver version");
    if (first_line || (track_ != nullptr && StartsHeader(text))) {
      lines_.Accept(LineReader::Strays::kHarmless);
      listing_ = {};
      track_ = nullptr;
    }
    if (first_line || (track_ == nullptr && listing_.Take(lines_, text))) return;
    lines_.Skip("this is not a line of evtest's output");
  }

 private:
  void ParseEvent(std::string_view text) {
    // People shorten a header and write in it, and evtest adds notices of its own.
    lines_.Accept(track_ == nullptr ? LineReader::Strays::kHarmless : LineReader::Strays::kDamage);
    RawEvent event;
    if (const Problem problem = ParseEvtestEvent(text, event)) return lines_.Reject(problem);
    if (track_ == nullptr) track_ = tape_.AddTrack(listing_.description());
    if (track_ != nullptr) tape_.Add(*track_, event);
  }

  LineReader& lines_;
  Tape& tape_;
  Listing listing_;
  Track* track_ = nullptr;  // Null until the header has ended.
};

}  // namespace

bool StartsEvtest(std::string_view text) {
  return StartsHeader(text) || text.starts_with("Testing ... (") ||
         TakeWords(text, "Event: time") || TakeWords(text, "Event type");
}

std::unique_ptr<LineParser> MakeEvtestParser(LineReader& lines, Tape& tape) {
  return std::make_unique<EvtestParser>(lines, tape);
}

}  // namespace inputwire::internal
