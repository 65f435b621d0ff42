#include <libevdev/libevdev.h>

#include <map>
#include <set>
#include <string>
#include <utility>

#include "devices/recordings/fields.h"
#include "devices/recordings/formats/getevent_names.h"
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/stray_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kNotFound = std::string_view::npos;

// From one frame to the next, where the lines have no times. Most screens are near it.
constexpr Duration kAssumedPace = std::chrono::milliseconds(10);

// "[  12.000345]", or "12-345:" from old versions.
std::optional<Timestamp> TakeTime(std::string_view& text) {
  if (text.starts_with('[')) {
    const std::size_t close = text.find(']');
    if (close == kNotFound) return std::nullopt;
    std::string_view inside = text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    const auto time = ToTime(TakeWord(inside));
    return TakeWord(inside).empty() ? time : std::nullopt;
  }
  const std::string_view word = TakeWord(text);
  const std::size_t dash = word.find('-');
  if (dash == kNotFound || !word.ends_with(':')) return std::nullopt;
  return ToTime(ToNumber<std::int64_t>(word.substr(0, dash)),
                ToNumber<std::int64_t>(word.substr(dash + 1, word.size() - dash - 2)));
}

bool LooksTimed(std::string_view text) {
  if (!text.starts_with('[')) return TakeTime(text).has_value();
  if (IsEllipsis(text) || ResemblesProse(text)) return false;  // As the kernel's log does.
  // A prompt may start with a bracket too, and even with the time of day.
  const std::size_t after = text.find_first_not_of("0123456789 ", 1);
  return after == kNotFound || text[after] == '.';
}

// The event may be damaged after its type.
bool StartsUntimed(std::string_view text) {
  std::string_view word = TakeWord(text);
  if (word.starts_with("/dev/")) word = TakeWord(text);
  return (word.size() == 4 || word.starts_with("EV_")) && ToType(word).value_or(EV_CNT) <= EV_MAX;
}

bool IsUntimedEvent(std::string_view text) {
  std::string_view word = TakeWord(text);
  if (word.starts_with("/dev/")) word = TakeWord(text);
  const auto type = ToType(word);
  if (!type) return false;
  word = TakeWord(text);
  const auto code = ToCode(*type, word);
  return (code || MayBeNewName(*type, word)) && ToValue(*type, code.value_or(0), TakeWord(text));
}

bool IsNotice(std::string_view text) {
  return text.starts_with("could not ") || text.starts_with("remove device ");
}

std::optional<std::int32_t> NumberAfter(std::string_view text, std::string_view label) {
  const std::size_t start = text.find(label);
  if (start == kNotFound) return std::nullopt;
  text.remove_prefix(start + label.size());
  return ToNumber<std::int32_t>(text.substr(0, text.find_first_of(", ")));
}

// What getevent prints under "add device": the name, and with -p or -i all that it can report.
class DeviceDetails {
 public:
  explicit DeviceDetails(Description& device) : device_(device) {}

  // Details that are not needed are passed over.
  Problem Parse(const LineReader& lines) {
    std::string_view text = lines.text();
    if (TakePrefix(text, "name:")) {
      device_.name = lines.Original(Unquoted(text));
    } else if (TakePrefix(text, "id:")) {
      device_.serial = Unquoted(text);
    } else if (TakePrefix(text, "location:")) {
      device_.port = Unquoted(text);
    } else if (text == "events:") {
      device_.complete = true;
    } else if (text.starts_with("INPUT_PROP_")) {
      const int property = libevdev_property_from_name_n(text.data(), text.size());
      if (property >= 0) device_.SetProperty(static_cast<unsigned>(property));
    } else if (Contains(text, ": value ")) {
      return ParseAxis(text);
    } else if (!ParseId(text)) {
      ParseCodes(text);
    }
    return nullptr;
  }

 private:
  bool ParseId(std::string_view text) {
    const std::string_view name = TakeWord(text);
    const auto number = ToNumber<std::uint16_t>(TakeWord(text), 16);
    HardwareId& id = device_.id;
    for (const auto& [label, field] :
         {std::pair("bus:", &id.bus), std::pair("vendor", &id.vendor),
          std::pair("product", &id.product), std::pair("version", &id.version)}) {
      if (name != label || !number) continue;
      *field = *number;
      return true;
    }
    return false;
  }

  // "KEY (0001): 0072  0073*", which goes on over the lines below. A star marks a key that is down.
  void ParseCodes(std::string_view text) {
    if (Contains(text, ":")) {
      std::string_view head = TakeUpTo(text, ":");
      TakeUpTo(head, "(");
      type_ = ToNumber<std::uint16_t>(TakeUpTo(head, ")"), 16).value_or(EV_SYN);
    }
    for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text)) {
      if (const auto code = ToCode(type_, TakeUpTo(word, "*"))) device_.Declare(type_, *code);
    }
  }

  Problem ParseAxis(std::string_view text) {
    type_ = EV_ABS;
    std::string_view label;
    for (std::string_view head = text.substr(0, text.find(": value ")); !Trimmed(head).empty();) {
      label = TakeWord(head);
    }
    const auto code = ToCode(EV_ABS, label);
    if (!code && MayBeNewName(EV_ABS, label)) return nullptr;
    const auto min = NumberAfter(text, " min ");
    const auto max = NumberAfter(text, " max ");
    if (!code || !min || !max) return "the axis's range is unreadable";
    const bool noisy = NumberAfter(text, " fuzz ").value_or(0) != 0 ||
                       NumberAfter(text, " flat ").value_or(0) != 0;
    device_.SetRange(*code, {*min, *max, NumberAfter(text, " resolution ").value_or(0), noisy});
    if (const auto value = NumberAfter(text, " value ")) device_.SetStart(*code, *value);
    return nullptr;
  }

  Description& device_;
  unsigned type_ = EV_SYN;
};

class GeteventParser final : public LineParser {
 public:
  GeteventParser(LineReader& lines, Tape& tape) : lines_(lines), tape_(tape) {}

  void Parse() override {
    const std::string_view text = lines_.text();
    if (text.starts_with('#') || IsNotice(text)) return;
    Problem problem = nullptr;
    if (LooksTimed(text) || IsUntimedEvent(text) || (!details_ && StartsUntimed(text))) {
      lines_.Accept(tracks_.empty() ? LineReader::Strays::kHarmless : LineReader::Strays::kDamage);
      problem = ParseEvent(text);
    } else if (text.starts_with("add device ")) {
      lines_.Accept(LineReader::Strays::kHarmless);
      problem = ParseDevice(text);
    } else if (details_ && IsDetail(text)) {
      problem = details_->Parse(lines_);
    } else {
      lines_.Skip("this is not a line of getevent's output");
    }
    if (problem != nullptr) lines_.Reject(problem);
  }

 private:
  // Pasting may have lost the indentation.
  bool IsDetail(std::string_view text) const {
    return lines_.line() != text || text.starts_with("name:") || Contains(text, ": value ") ||
           text.starts_with("INPUT_PROP_");
  }

  Problem ParseDevice(std::string_view text) {
    constexpr std::size_t kMaxListed = 1024;
    if (listed_.size() == kMaxListed) return "more than 1024 devices are listed";
    details_.emplace(listed_[std::string(text.substr(text.find_last_of(" \t") + 1))]);
    return nullptr;
  }

  Problem ParseEvent(std::string_view text) {
    details_.reset();
    const bool timed = LooksTimed(text);
    const auto time = timed ? TakeTime(text) : time_;
    if (!time) return "the time is not [seconds.microseconds], up to 4000000000";
    std::string_view path;
    std::string_view word = TakeWord(text);
    if (word.ends_with(':')) {
      path = word.substr(0, word.size() - 1);
      word = TakeWord(text);
    }
    const auto type = ToType(word);
    if (!type) return "the type is neither hexadecimal nor a known name";
    const std::string_view name = TakeWord(text);
    const auto code = ToCode(*type, name);
    if (!code && !MayBeNewName(*type, name))
      return "the code is neither hexadecimal nor a known name";
    const auto value = ToValue(*type, code.value_or(0), TakeWord(text));
    if (!value) return "the value is neither eight hexadecimal digits nor a known name";
    word = TakeWord(text);
    if (!word.empty() && word != "rate") return "something follows the value";
    if (!code) {
      LeaveOut(name);
    } else if (Track* track = TrackOf(path)) {
      Add(*track, {*time, *type, *code, *value}, timed);
    }
    return nullptr;
  }

  void Add(Track& track, const RawEvent& event, bool timed) {
    if (!timed && !std::exchange(told_of_pace_, true)) {
      lines_.Warn(
          "the events have no times, so a pace of one frame in 10 ms is assumed: record with "
          "getevent -lt");
    }
    tape_.Add(track, event);
    time_ = event.time + (event.Is(EV_SYN, SYN_REPORT) ? kAssumedPace : Duration());
  }

  void LeaveOut(std::string_view name) {
    constexpr std::size_t kMaxNames = 256;
    if (unknown_names_.size() == kMaxNames || !unknown_names_.emplace(name).second) return;
    lines_.Warn(std::string(name.substr(0, 40)) +
                " is not a known name, so its events are left out: record with getevent -t");
  }

  // Devices are numbered as they first speak, since most of those listed never do.
  Track* TrackOf(std::string_view path) {
    if (const auto known = tracks_.find(path); known != tracks_.end()) return known->second;
    const auto listed = path.empty() && listed_.size() == 1 ? listed_.begin() : listed_.find(path);
    Description device = listed != listed_.end() ? listed->second : Description();
    device.from_phone = true;
    Track* track = tape_.AddTrack(device);
    if (track != nullptr) tracks_.emplace(path, track);
    return track;
  }

  LineReader& lines_;
  Tape& tape_;
  std::map<std::string, Description, std::less<>> listed_;
  std::map<std::string, Track*, std::less<>> tracks_;
  std::optional<DeviceDetails> details_;
  std::set<std::string> unknown_names_;
  Timestamp time_;  // For the next event, if it has none.
  bool told_of_pace_ = false;
};

}  // namespace

bool StartsGetevent(std::string_view text) {
  return text.starts_with("add device ") || LooksTimed(text) || IsUntimedEvent(text);
}

std::unique_ptr<LineParser> MakeGeteventParser(LineReader& lines, Tape& tape) {
  return std::make_unique<GeteventParser>(lines, tape);
}

}  // namespace inputwire::internal
