#pragma once

// The words of a protocol line.

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "inputwire/export.h"

namespace inputwire::internal {

// The length of valid UTF-8, as Java counts it.
std::size_t Utf16Length(std::string_view text);

// Without blanks at either end.
INPUTWIRE_API std::string_view Trim(std::string_view text);

// Each removes what it returns from `text`, and the blanks or the line end after that.
INPUTWIRE_API std::string_view PopWord(std::string_view& text);
INPUTWIRE_API std::string_view PopLine(std::string_view& text);

std::string ToHex(std::span<const std::uint8_t> bytes);

// Whether `text` is exactly as many bytes as fill `bytes`.
bool FromHex(std::string_view text, std::span<std::uint8_t> bytes);

// The whole of `text` as a number. An integer may be given a base.
template <typename Number, typename... Base>
std::optional<Number> ParseNumber(std::string_view text, Base... base) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, number, base...);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

}  // namespace inputwire::internal
