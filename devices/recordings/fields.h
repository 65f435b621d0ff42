#pragma once

// Words and numbers, as the recording formats write them.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "helpers/take_text.h"
#include "inputwire/clock.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {

// Removes the first word from `text`. It is empty if there is none.
inline std::string_view TakeWord(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

inline bool Contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline std::string_view Trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

// What lies between the first quote and the last, or all of `text` if it has no pair of them.
inline std::string_view Unquoted(std::string_view text) {
  const std::size_t first = text.find('"');
  const std::size_t last = text.rfind('"');
  return first == last ? Trimmed(text) : text.substr(first + 1, last - first - 1);
}

// Removes `words` and the space around them, if `text` starts with them, however they are spaced.
inline bool TakeWords(std::string_view& text, std::string_view words) {
  std::string_view rest = text;
  while (!words.empty()) {
    if (TakeWord(rest) != TakeWord(words)) return false;
  }
  text = Trimmed(rest);
  return true;
}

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

inline std::optional<Timestamp> ToTime(std::optional<std::int64_t> seconds,
                                       std::optional<std::int64_t> microseconds) {
  constexpr std::int64_t kMaxSeconds = 4'000'000'000;  // In 2096, and within what events can hold.
  if (!seconds || *seconds < 0 || *seconds > kMaxSeconds) return std::nullopt;
  if (!microseconds || *microseconds < 0 || *microseconds > 999'999) return std::nullopt;
  return Timestamp(std::chrono::seconds(*seconds) + std::chrono::microseconds(*microseconds));
}

// Seconds, a point, and one to nine decimals.
inline std::optional<Timestamp> ToTime(std::string_view word) {
  const std::size_t point = word.find('.');
  if (point == std::string_view::npos) return std::nullopt;
  const std::string_view decimals = word.substr(point + 1);
  const auto whole = ToTime(ToNumber<std::uint32_t>(word.substr(0, point)), 0);
  auto fraction = ToNumber<std::uint32_t>(decimals);
  if (!whole || !fraction || decimals.size() > 9) return std::nullopt;
  for (std::size_t i = decimals.size(); i < 9; ++i) *fraction *= 10;
  return *whole + Duration(*fraction);
}

}  // namespace inputwire::internal
