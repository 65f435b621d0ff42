#include "transport/os/safe_text.h"

#include <cstdint>
#include <optional>

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "absl/strings/str_cat.h"

namespace inputwire::internal {
namespace {

// C0 and C1, the Unicode line ends, and what overrides the direction of the text after it.
bool IsControl(std::uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

struct Character {
  std::uint32_t code;
  std::size_t size;  // In bytes.
};

// None unless `text`, which is not empty, starts with valid UTF-8.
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
      absl::StrAppend(&safe, "\\u", absl::Hex(next->code, absl::kZeroPad4));
    } else {
      safe += text.substr(0, next->size);
    }
    text.remove_prefix(next ? next->size : 1);
  }
  return safe;
}

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    const std::optional<Character> next = FirstCharacter(text);
    if (!next) return false;
    text.remove_prefix(next->size);
  }
  return true;
}

std::string_view Utf8Prefix(std::string_view text, std::size_t max_bytes) {
  if (text.size() <= max_bytes) return text;
  std::size_t end = max_bytes;
  while (end > 0 && max_bytes - end < 3 && (text[end] & 0xc0) == 0x80) --end;
  return text.substr(0, end);
}

}  // namespace inputwire::internal
