#pragma once

// Taking a line of text apart.

#include <algorithm>
#include <charconv>
#include <memory>
#include <optional>
#include <string_view>

namespace inputwire::internal {

inline constexpr std::string_view kWordBlanks = " \t\r";

inline void SkipWordBlanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kWordBlanks), text.size()));
}

// Without blanks at either end.
inline std::string_view Trim(std::string_view text) {
  SkipWordBlanks(text);
  return text.substr(0, text.find_last_not_of(kWordBlanks) + 1);
}

// Removes the first word from `text`, and the blanks after it.
inline std::string_view PopWord(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(kWordBlanks));
  text.remove_prefix(word.size());
  SkipWordBlanks(text);
  return word;
}

// Removes the first line from `text`, and its line end.
inline std::string_view PopLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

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
