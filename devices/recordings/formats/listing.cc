#include "devices/recordings/formats/listing.h"

#include "devices/recordings/fields.h"

namespace inputwire::internal {

bool Listing::Take(const LineReader& lines, std::string_view text) {
  if (TakeWords(text, "Input device name:")) {
    description_.name = lines.Original(Unquoted(text));
    return true;
  }
  if (TakeWords(text, "Input device ID:")) return TakeId(text);
  if (TakeWords(text, "Supported events:")) return description_.complete = true;
  if (TakeWords(text, "Event type") || TakeWords(text, "Repeat type")) {
    const auto type = ToNumber<std::uint16_t>(TakeWord(text));
    type_ = type.value_or(EV_SYN);
    code_ = KEY_CNT;
    return type.has_value();
  }
  if (TakeWords(text, "Event code") || TakeWords(text, "Repeat code")) {
    const auto code = ToNumber<std::uint16_t>(TakeWord(text));
    code_ = code.value_or(KEY_CNT);
    range_ = {};
    description_.Declare(type_, code_);
    return code.has_value();
  }
  if (TakeWords(text, "Property type")) {
    const auto property = ToNumber<std::uint16_t>(TakeWord(text));
    if (property) description_.SetProperty(*property);
    return property.has_value();
  }
  return text == "Properties:" || text == "Key repeat handling:" || TakeAxisField(text);
}

// "bus 0x3 vendor 0x56a product 0x90 version 0x100"
bool Listing::TakeId(std::string_view text) {
  HardwareId& id = description_.id;
  for (std::uint16_t* field : {&id.bus, &id.vendor, &id.product, &id.version}) {
    TakeWord(text);
    std::string_view word = TakeWord(text);
    if (!TakePrefix(word, "0x")) TakePrefix(word, "0X");
    const auto number = ToNumber<std::uint16_t>(word, 16);
    if (!number) return false;
    *field = *number;
  }
  return true;
}

bool Listing::TakeAxisField(std::string_view text) {
  const std::string_view field = TakeWord(text);
  const auto number = ToNumber<std::int32_t>(TakeWord(text));
  if (!number) return false;
  if (field == "Value") {
    if (type_ == EV_ABS) description_.SetStart(code_, *number);
    return true;
  }
  if (field == "Min") {
    range_.min = *number;
    return true;  // It is no range until its maximum has come.
  }
  if (field == "Max") {
    range_.max = *number;
  } else if (field == "Resolution") {
    range_.resolution = *number;
  } else if (field == "Fuzz" || field == "Flat") {
    range_.noisy = range_.noisy || *number != 0;
  } else {
    return field == "State";
  }
  if (type_ == EV_ABS) description_.SetRange(code_, range_);
  return true;
}

void CommentHeader::Take(const LineReader& lines) {
  std::string_view text = Trimmed(lines.text().substr(1));
  if (listing_.Take(lines, text)) return;
  const std::string_view name = TakeWord(text);
  if (name == "device:") listing_.description().name = lines.Original(Trimmed(text));
  if (name == "absinfo:") TakeAxis(text);
  if (name == "key:" || name == "rel:" || name == "abs:" || name == "prp:") TakeMask(name, text);
}

// The code, minimum, maximum, fuzz, flat and resolution, in decimal.
void CommentHeader::TakeAxis(std::string_view text) {
  std::array<std::int32_t, 6> numbers{};
  for (std::int32_t& number : numbers) {
    const auto parsed = ToNumber<std::int32_t>(TakeWord(text));
    if (!parsed) return;
    number = *parsed;
  }
  const auto [code, min, max, fuzz, flat, resolution] = numbers;
  chromium_ = true;
  // The browser's own touch log gives the maximum twice.
  listing_.description().SetRange(static_cast<unsigned>(code),
                                  {min == max ? 0 : min, max, resolution, fuzz != 0 || flat != 0});
}

void CommentHeader::TakeMask(std::string_view name, std::string_view text) {
  Description device = listing_.description();
  const unsigned type = name == "key:" ? EV_KEY : name == "rel:" ? EV_REL : EV_ABS;
  unsigned bits = 0;
  const Problem problem = ParseMask(text, bits, [&](unsigned bit) {
    if (name == "prp:") return device.SetProperty(bit);
    device.Declare(type, bit);
  });
  if (problem != nullptr || bits == 0) return;  // It is some other comment.
  device.complete = device.complete || name == "key:";
  listing_.description() = device;
}

}  // namespace inputwire::internal
