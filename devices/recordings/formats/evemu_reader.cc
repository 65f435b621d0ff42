#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "devices/recordings/fields.h"
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/stray_text.h"

namespace inputwire::internal {
namespace {

constexpr char kNotEvemu[] = "this is not a line of an evemu file";

std::string_view WithoutComment(std::string_view text) { return text.substr(0, text.find('#')); }

// The resolution came with version 1.2.
Problem ParseAxis(std::string_view text, Description& description) {
  const auto code = ToNumber<std::uint16_t>(TakeWord(text), 16);
  if (!code) return "the axis is not a hexadecimal number";
  std::array<std::int32_t, 5> numbers{};
  std::size_t count = 0;
  for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text)) {
    const auto number = ToNumber<std::int32_t>(word);
    if (!number || count == numbers.size()) return "an axis takes four or five whole numbers";
    numbers[count++] = *number;
  }
  if (count < 4) return "an axis takes four or five whole numbers";
  if (numbers[0] > numbers[1]) return "the axis's minimum is above its maximum";
  description.SetRange(*code,
                       {numbers[0], numbers[1], numbers[4], numbers[2] != 0 || numbers[3] != 0});
  return nullptr;
}

// The ids matter only to a gamepad's mapping, so a line that lacks them is no failure.
HardwareId ParseId(std::string_view text) {
  HardwareId id;
  for (std::uint16_t* field : {&id.bus, &id.vendor, &id.product, &id.version}) {
    *field = ToNumber<std::uint16_t>(TakeWord(text), 16).value_or(0);
  }
  return id;
}

class HeaderParser {
 public:
  explicit HeaderParser(Description& description) : description_(description) {}

  Problem Parse(const LineReader& lines) {
    const std::string_view line = lines.text();
    std::string_view rest = WithoutComment(line.substr(2));
    switch (line[0]) {
      case 'N':
        if (std::exchange(named_, true)) return "a second device begins, but evemu holds only one";
        description_.name = lines.Original(Trimmed(line.substr(2)));
        return nullptr;
      case 'I':
        description_.id = ParseId(rest);
        return nullptr;
      case 'P':
        return ParseMask(rest, properties_, [&](unsigned bit) { description_.SetProperty(bit); });
      case 'B': {
        const auto type = ToNumber<std::uint8_t>(TakeWord(rest), 16);
        if (!type || *type > EV_MAX) return "the type is not a hexadecimal number up to 1f";
        description_.complete = true;
        return ParseMask(rest, codes_[*type],
                         [&](unsigned bit) { description_.Declare(*type, bit); });
      }
      case 'A':
        return ParseAxis(rest, description_);
      default:  // The state of its lights and switches.
        return nullptr;
    }
  }

 private:
  Description& description_;
  bool named_ = false;
  unsigned properties_ = 0;
  std::array<unsigned, EV_CNT> codes_{};
};

class EventParser final : public LineParser {
 public:
  EventParser(LineReader& lines, Tape& tape, bool has_slots)
      : lines_(lines), tape_(tape), has_slots_(has_slots) {}

  void Parse() override {
    const std::string_view text = WithoutComment(lines_.text());
    if (text.empty()) return;
    if (!StartsEvemu(text)) return lines_.Skip(kNotEvemu);
    lines_.Accept();
    const Problem problem =
        text[0] == 'E' ? ParseEvent(text.substr(2)) : "a header line comes after events";
    if (problem != nullptr) lines_.Reject(problem);
  }

 private:
  Problem ParseEvent(std::string_view text) {
    const auto time = ToTime(TakeWord(text));
    const auto type = ToNumber<std::uint16_t>(TakeWord(text), 16);
    const auto code = ToNumber<std::uint16_t>(TakeWord(text), 16);
    const auto value = ToNumber<std::int32_t>(TakeWord(text));
    if (!time) return "the time is not seconds.microseconds, up to 4000000000";
    if (!type) return "the type is not a hexadecimal number";
    if (!code) return "the code is not a hexadecimal number";
    if (!value) return "the value is not a decimal number of 32 bits";
    if (has_slots_) TakeWord(text);
    if (!TakeWord(text).empty()) return "something follows the value";
    tape_.Add(tape_.tracks().front(), {*time, *type, *code, *value});
    return nullptr;
  }

  LineReader& lines_;
  Tape& tape_;
  const bool has_slots_;  // Chromium may add the current slot to each event.
};

}  // namespace

bool StartsEvemu(std::string_view text) {
  if (text.size() < 2 || text[1] != ':' || !Contains("NIPBALSE", text.substr(0, 1))) return false;
  const std::string_view rest = text.substr(2);
  if (rest.starts_with('\\')) return false;  // "E:\logs>" is a prompt.
  if (text[0] == 'N') return true;
  // And not an error of apt's, or "A: this".
  const auto is_writing = [](unsigned char c) { return absl::ascii_isalpha(c) || c == ' '; };
  const bool is_caption = text[0] != 'E' && !rest.empty() && std::ranges::all_of(rest, is_writing);
  return !is_caption && !ResemblesProse(text);
}

bool ReadEvemuHeader(LineReader& lines, CommentHeader& comments, Description& description) {
  HeaderParser parser(description);
  bool found = false;
  while (lines.Next()) {
    const std::string_view text = lines.text();
    if (text.starts_with('#')) comments.Take(lines);
    if (WithoutComment(text).empty()) continue;
    if (!StartsEvemu(text)) {
      lines.Skip(kNotEvemu);
      continue;
    }
    lines.Accept();
    if (text[0] == 'E') {
      lines.Unread();
      break;
    }
    found = true;
    if (const Problem problem = parser.Parse(lines)) lines.Reject(problem);
  }
  const Description& commented = comments.description();
  if (found) {
    description.start = commented.start;
    return true;
  }
  description = commented;
  return commented.absolute.any() || commented.keys.any();
}

std::unique_ptr<LineParser> MakeEvemuParser(LineReader& lines, Tape& tape,
                                            const CommentHeader& comments) {
  return std::make_unique<EventParser>(lines, tape, comments.is_chromium());
}

}  // namespace inputwire::internal
