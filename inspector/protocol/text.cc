#include "inspector/protocol/text.h"

#include <sodium.h>

#include <bit>

namespace inputwire::internal {

std::size_t Utf16Length(std::string_view text) {
  std::size_t units = 0;
  for (const char byte : text) {
    const int ones = std::countl_one(static_cast<std::uint8_t>(byte));
    if (ones != 1) units += ones == 4 ? 2 : 1;
  }
  return units;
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
