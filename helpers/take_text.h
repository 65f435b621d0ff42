#pragma once

// Taking a line of text apart from its front.

#include <algorithm>
#include <charconv>
#include <memory>
#include <optional>
#include <string_view>

namespace inputwire::internal {

// Removes `prefix`, if `text` starts with it.
inline bool TakePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Removes and returns what precedes `separator`, or all of `text`. The separator is removed too.
inline std::string_view TakeUpTo(std::string_view& text, std::string_view separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + separator.size(), text.size()));
  return part;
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

}  // namespace inputwire::internal
