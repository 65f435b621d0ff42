#include "devices/recordings/stray_text.h"

#include <algorithm>
#include <array>

#include "devices/recordings/fields.h"

namespace inputwire::internal {
namespace {

bool HasOnly(std::string_view word, std::string_view characters) {
  return word.find_first_not_of(characters) == std::string_view::npos;
}

// Not "2.", which numbers a step, nor a version or a date.
bool IsNumber(std::string_view word) {
  TakePrefix(word, "-");
  return HasOnly(word, "0123456789abcdefABCDEF.") &&
         word.find_first_of("0123456789") != std::string_view::npos &&
         std::ranges::count(word, '.') <= 1 && !word.ends_with('.');
}

bool IsTerm(std::string_view word) {
  constexpr std::array<std::string_view, 8> kWords{"Event", "time", "type", "code",
                                                   "value", "DOWN", "UP",   "ffffffff"};
  return std::ranges::count(kWords, word) > 0 || word.starts_with("/dev/") ||
         word.starts_with("------") ||
         (Contains(word, "_") && HasOnly(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"));
}

bool IsDataWord(std::string_view word) { return IsNumber(word) || IsTerm(word); }

bool IsHexadecimal(std::string_view word, std::size_t digits) {
  return word.size() == digits && HasOnly(word, "0123456789abcdefABCDEF");
}

// A type, a code and a value, as getevent or evemu writes them. getevent's type may be spoiled.
bool IsEventsEnd(std::string_view type, std::string_view code, std::string_view value) {
  if (IsHexadecimal(type, 4) && IsHexadecimal(code, 4)) return IsNumber(value);
  const bool is_value = IsHexadecimal(value, 8) || value == "DOWN" || value == "UP";
  return is_value && IsDataWord(code) && type.find_first_of("_0") != std::string_view::npos;
}

struct Words {
  explicit Words(std::string_view text) {
    constexpr int kLongestRunInProse = 4;  // As in "code 305 (BTN_EAST) DOWN".
    text = text.substr(0, text.find('#'));
    std::array<std::string_view, 2> before{};
    int run = 0;
    bool follows_number = false;
    for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text)) {
      word.remove_prefix(std::min(word.find_first_not_of("[(:*`+"), word.size()));
      word = word.substr(0, word.find_last_not_of("]),:*`") + 1);
      if (word.empty() || word == "-") continue;
      // In a mask, a byte such as "ff" or "be" has no digit.
      const bool is_byte = follows_number && IsHexadecimal(word, 2);
      follows_number = is_byte || IsNumber(word);
      ++(follows_number ? numbers : IsTerm(word) ? terms : others);
      run = IsDataWord(word) ? run + 1 : 0;
      hold_an_event |=
          (run > kLongestRunInProse && numbers > 0) || IsEventsEnd(before[0], before[1], word);
      before = {before[1], word};
    }
  }

  int numbers = 0;
  int terms = 0;
  int others = 0;
  bool hold_an_event = false;
};

}  // namespace

bool IsPrompt(std::string_view text) {
  const std::size_t end = text.find_first_of("$#%>");
  if (end == std::string_view::npos) return false;
  const std::string_view head = text.substr(0, end);
  if (head.empty()) return text.size() == 1 || text[1] == ' ';
  // A line of data that has a comment has more words before it.
  return head.find_first_of("@/~\\") != std::string_view::npos &&
         std::ranges::count(head, ' ') <= 2 && !head.starts_with("/dev/");
}

bool IsEllipsis(std::string_view text) {
  return text == "[snip]" || text == "<snip>" ||
         (Contains(text, "..") && HasOnly(text, ".[]()<> "));
}

bool ResemblesData(std::string_view text) {
  const Words words(text);
  if (words.hold_an_event || text.starts_with("Event: t")) return true;
  const bool is_caption = text.ends_with(':') || (text.size() <= 4 && text.ends_with(')'));
  const int data = words.numbers + words.terms;
  return !is_caption && words.numbers > 0 &&
         (words.others == 0 || (data >= 3 && data >= 2 * words.others));
}

bool ResemblesProse(std::string_view text) {
  const Words words(text);
  return !words.hold_an_event && words.others >= 4 && words.others > words.numbers + words.terms;
}

}  // namespace inputwire::internal
