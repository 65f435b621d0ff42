#include <array>

#include "devices/recordings/fields.h"
#include "devices/recordings/readers.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

std::string_view WithoutComment(std::string_view text) { return text.substr(0, text.find('#')); }

// A bit mask goes on from one line to the next, and `offset` keeps the place.
template <typename SetBit>
Problem ParseMask(std::string_view text, unsigned& offset, SetBit set_bit) {
  constexpr unsigned kMaxBits = 65536;
  for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text)) {
    const auto byte = ToNumber<std::uint8_t>(word, 16);
    if (!byte) return "a mask is not bytes in hexadecimal";
    if (offset == kMaxBits) return "a mask is longer than 65536 bits";
    for (unsigned bit = 0; bit < 8; ++bit, ++offset) {
      if ((*byte >> bit & 1) != 0) set_bit(offset);
    }
  }
  return nullptr;
}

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
  description.SetRange(*code, {numbers[0], numbers[1], numbers[4]});
  return nullptr;
}

Problem ParseEvent(std::string_view text, RawEvent& event) {
  const auto time = ToTime(TakeWord(text));
  const auto type = ToNumber<std::uint16_t>(TakeWord(text), 16);
  const auto code = ToNumber<std::uint16_t>(TakeWord(text), 16);
  const auto value = ToNumber<std::int32_t>(TakeWord(text));
  if (!time) return "the time is not seconds.microseconds, up to 4000000000";
  if (!type) return "the type is not a hexadecimal number";
  if (!code) return "the code is not a hexadecimal number";
  if (!value) return "the value is not a decimal number of 32 bits";
  if (!TakeWord(text).empty()) return "something follows the value";
  event = {*time, *type, *code, *value};
  return nullptr;
}

class HeaderParser {
 public:
  explicit HeaderParser(Description& description) : description_(description) {}

  Problem Parse(std::string_view line) {
    if (!StartsEvemu(line)) return "this is not a line of an evemu file";
    if (header_ == EvemuHeader::kMissing) header_ = EvemuHeader::kPartial;
    std::string_view rest = WithoutComment(line.substr(2));
    switch (line[0]) {
      case 'N':
        if (std::exchange(named_, true)) return "a second device begins, but evemu holds only one";
        description_.name = line.substr(std::min(line.find_first_not_of(" \t", 2), line.size()));
        return nullptr;
      case 'P':
        return ParseMask(rest, properties_, [&](unsigned bit) { description_.SetProperty(bit); });
      case 'B': {
        const auto type = ToNumber<std::uint8_t>(TakeWord(rest), 16);
        if (!type || *type > EV_MAX) return "the type is not a hexadecimal number up to 1f";
        header_ = EvemuHeader::kComplete;
        return ParseMask(rest, codes_[*type],
                         [&](unsigned bit) { description_.Declare(*type, bit); });
      }
      case 'A':
        return ParseAxis(rest, description_);
      default:  // The device's ids, and the state of its lights and switches.
        return nullptr;
    }
  }

  EvemuHeader header() const { return header_; }

 private:
  Description& description_;
  EvemuHeader header_ = EvemuHeader::kMissing;
  bool named_ = false;
  unsigned properties_ = 0;
  std::array<unsigned, EV_CNT> codes_{};
};

}  // namespace

bool StartsEvemu(std::string_view text) {
  // "E:\logs>" is a prompt.
  return text.size() >= 2 && text[1] == ':' && !text.substr(2).starts_with('\\') &&
         std::string_view("NIPBALSE").find(text[0]) != std::string_view::npos;
}

EvemuHeader ReadEvemuHeader(LineReader& lines, Description& description) {
  HeaderParser parser(description);
  while (lines.Next()) {
    const std::string_view text = lines.text();
    if (WithoutComment(text).empty()) continue;
    if (text.starts_with("E:")) {
      lines.Unread();
      break;
    }
    if (const Problem problem = parser.Parse(text)) lines.Reject(problem);
  }
  return parser.header();
}

bool ReadEvemuLine(LineReader& lines, Tape& tape) {
  if (!lines.Next()) return false;
  const std::string_view text = WithoutComment(lines.text());
  if (text.empty()) return true;
  RawEvent event;
  if (!text.starts_with("E:")) {
    lines.Reject(StartsEvemu(text) ? "a header line comes after events"
                                   : "this is not a line of an evemu file");
  } else if (const Problem problem = ParseEvent(text.substr(2), event)) {
    lines.Reject(problem);
  } else {
    tape.Add(tape.tracks().front(), event);
  }
  return true;
}

}  // namespace inputwire::internal
