#include <libevdev/libevdev.h>

#include <map>
#include <string>

#include "devices/recordings/fields.h"
#include "devices/recordings/readers.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kNotFound = std::string_view::npos;

std::optional<std::uint16_t> Found(int result) {
  return result < 0 ? std::nullopt : std::optional(static_cast<std::uint16_t>(result));
}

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
  // getevent calls the first code of a group by the group's name.
  static constexpr std::pair<std::string_view, std::uint16_t> kGroups[] = {
      {"BTN_MISC", BTN_MISC},
      {"BTN_MOUSE", BTN_MOUSE},
      {"BTN_JOYSTICK", BTN_JOYSTICK},
      {"BTN_GAMEPAD", BTN_GAMEPAD},
      {"BTN_DIGI", BTN_DIGI},
      {"BTN_WHEEL", BTN_WHEEL},
      {"BTN_TRIGGER_HAPPY", BTN_TRIGGER_HAPPY}};
  for (const auto& [name, code] : kGroups) {
    if (type == EV_KEY && word == name) return code;
  }
  // It also cuts names off at the width of their column.
  constexpr std::size_t kColumn = 20;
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
  // A prompt may start with a bracket too, and even with the time of day.
  const std::size_t after = text.find_first_not_of("0123456789 ", 1);
  return after == kNotFound || text[after] == '.';
}

bool LooksUntimed(std::string_view text) {
  std::string_view word = TakeWord(text);
  if (word.starts_with("/dev/")) word = TakeWord(text);
  const auto type = ToType(word);
  const auto code = type ? ToCode(*type, TakeWord(text)) : std::nullopt;
  return code && ToValue(*type, *code, TakeWord(text));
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

class GeteventParser {
 public:
  explicit GeteventParser(Tape& tape) : tape_(tape) {}

  Problem Parse(std::string_view line, std::string_view text) {
    if (text.empty() || text.starts_with('#') || IsNotice(text)) return nullptr;
    if (LooksTimed(text)) return ParseEvent(text);
    if (LooksUntimed(text)) return "the event has no time: record with getevent -t or -lt";
    if (text.starts_with("add device ")) return ParseDevice(text);
    if (described_ != nullptr && (line != text || text.starts_with("name:"))) {
      return ParseDetail(text);
    }
    return "this is not a line of getevent's output";
  }

 private:
  Problem ParseDevice(std::string_view text) {
    constexpr std::size_t kMaxListed = 1024;
    if (listed_.size() == kMaxListed) return "more than 1024 devices are listed";
    described_ = &listed_[std::string(text.substr(text.find_last_of(" \t") + 1))];
    return nullptr;
  }

  // The name, and the ranges that `getevent -p` prints. The other details are not needed.
  Problem ParseDetail(std::string_view text) {
    constexpr std::size_t kMaxName = 256;
    if (text.starts_with("name:") && text.find('"') != kNotFound) {
      described_->name = text.substr(text.find('"'), kMaxName);
    }
    if (text == "INPUT_PROP_POINTER") described_->SetProperty(INPUT_PROP_POINTER);
    const std::size_t colon = text.find(": value ");
    if (colon == kNotFound) return nullptr;
    std::string_view label;
    for (std::string_view head = text.substr(0, colon); head.find_first_not_of(' ') != kNotFound;) {
      label = TakeWord(head);
    }
    const auto code = ToCode(EV_ABS, label);
    const auto min = NumberAfter(text, " min ");
    const auto max = NumberAfter(text, " max ");
    if (!code || !min || !max) return "the axis's range is unreadable";
    described_->SetRange(*code, {*min, *max, NumberAfter(text, " resolution ").value_or(0)});
    return nullptr;
  }

  Problem ParseEvent(std::string_view text) {
    described_ = nullptr;
    const auto time = TakeTime(text);
    if (!time) return "the time is not [seconds.microseconds], up to 4000000000";
    std::string_view path;
    std::string_view word = TakeWord(text);
    if (word.ends_with(':')) {
      path = word.substr(0, word.size() - 1);
      word = TakeWord(text);
    }
    const auto type = ToType(word);
    if (!type) return "the type is neither hexadecimal nor a known name";
    const auto code = ToCode(*type, TakeWord(text));
    if (!code) return "the code is neither hexadecimal nor a known name";
    const auto value = ToValue(*type, *code, TakeWord(text));
    if (!value) return "the value is neither eight hexadecimal digits nor a known name";
    word = TakeWord(text);
    if (!word.empty() && word != "rate") return "something follows the value";
    if (Track* track = TrackOf(path)) tape_.Add(*track, {*time, *type, *code, *value});
    return nullptr;
  }

  // Devices are numbered as they first speak, since most of those listed never do.
  Track* TrackOf(std::string_view path) {
    if (const auto known = tracks_.find(path); known != tracks_.end()) return known->second;
    Track* track = tape_.AddTrack();
    if (track == nullptr) return nullptr;
    const auto listed = path.empty() && listed_.size() == 1 ? listed_.begin() : listed_.find(path);
    if (listed != listed_.end()) track->description = listed->second;
    // Phones' screens report BTN_TOOL_FINGER, which would otherwise mark a touchpad.
    track->description.properties[INPUT_PROP_DIRECT] =
        !track->description.properties[INPUT_PROP_POINTER];
    tracks_.emplace(path, track);
    return track;
  }

  Tape& tape_;
  std::map<std::string, Description, std::less<>> listed_;
  std::map<std::string, Track*, std::less<>> tracks_;
  Description* described_ = nullptr;
};

}  // namespace

bool StartsGetevent(std::string_view text) {
  return text.starts_with("add device ") || LooksTimed(text) || LooksUntimed(text);
}

void ReadGetevent(LineReader& lines, Tape& tape) {
  GeteventParser parser(tape);
  while (lines.Next()) {
    if (const Problem problem = parser.Parse(lines.line(), lines.text())) lines.Reject(problem);
  }
  // Only what touches can be a screen.
  for (Track& track : tape.tracks()) {
    Description& device = track.description;
    if (!IsMultiTouch(device) && !device.keys[BTN_TOUCH])
      device.properties.reset(INPUT_PROP_DIRECT);
  }
}

}  // namespace inputwire::internal
