#include "inspector/protocol/text.h"

#include <sodium.h>

#include <algorithm>
#include <bit>

namespace inputwire::internal {
namespace {

constexpr std::string_view kBlanks = " \t\r";

void SkipBlanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
}

}  // namespace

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
