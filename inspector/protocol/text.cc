#include "inspector/protocol/text.h"

#include <sodium.h>

#include <algorithm>
#include <array>
#include <bit>

#include "absl/strings/str_format.h"

namespace inputwire::internal {
namespace {

constexpr std::string_view kBlanks = " \t\r";

struct Character {
  std::uint32_t code;
  std::size_t size;
};

std::optional<Character> FirstCharacter(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size == 0) return Character{lead, 1};
  if (size == 1 || size > 4 || size > text.size()) return std::nullopt;
  std::uint32_t code = lead & (0x7fU >> size);
  for (const char next : text.substr(1, size - 1)) {
    if ((next & 0xc0) != 0x80) return std::nullopt;
    code = code << 6 | (next & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 3> kLeast = {0x80, 0x800, 0x10000};
  if (code < kLeast[size - 2] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    return std::nullopt;
  }
  return Character{code, size};
}

// C0 and C1, the Unicode line ends, and what overrides the direction of the text after it.
bool IsControl(std::uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

void SkipBlanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
}

}  // namespace

std::string SafeText(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::optional<Character> next = FirstCharacter(text);
    if (!next) {
      safe += "\xef\xbf\xbd";
    } else if (next->code == '\n') {
      safe += "\\n";
    } else if (next->code == '\r') {
      safe += "\\r";
    } else if (IsControl(next->code)) {
      absl::StrAppendFormat(&safe, "\\u%04x", next->code);
    } else {
      safe += text.substr(0, next->size);
    }
    text.remove_prefix(next ? next->size : 1);
  }
  return safe;
}

std::size_t Utf16Length(std::string_view text) {
  std::size_t units = 0;
  for (const char byte : text) {
    const int ones = std::countl_one(static_cast<std::uint8_t>(byte));
    if (ones != 1) units += ones == 4 ? 2 : 1;
  }
  return units;
}

std::string_view Trim(std::string_view text) {
  SkipBlanks(text);
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string_view PopWord(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(kBlanks));
  text.remove_prefix(word.size());
  SkipBlanks(text);
  return word;
}

std::string_view PopLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string ToHex(std::span<const std::uint8_t> bytes) {
  std::string text(2 * bytes.size() + 1, '\0');
  sodium_bin2hex(text.data(), text.size(), bytes.data(), bytes.size());
  text.pop_back();
  return text;
}

bool FromHex(std::string_view text, std::span<std::uint8_t> bytes) {
  return text.size() == 2 * bytes.size() &&
         sodium_hex2bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, nullptr,
                        nullptr) == 0;
}

}  // namespace inputwire::internal
