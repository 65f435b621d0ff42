#pragma once

// Words and numbers, as the recording formats write them.

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "inputwire/clock.h"

namespace inputwire::internal {

// Removes the first word from `text`. It is empty if there is none.
inline std::string_view TakeWord(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

// None unless all of `word` is a number that fits.
template <typename Integer>
std::optional<Integer> ToNumber(std::string_view word, int base = 10) {
  Integer value{};
  const char* begin = std::to_address(word.begin());
  const char* end = begin + word.size();
  const auto result = std::from_chars(begin, end, value, base);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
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
