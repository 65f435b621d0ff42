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

struct Words {
  explicit Words(std::string_view text) {
    for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text)) {
      word.remove_prefix(std::min(word.find_first_not_of("[(:"), word.size()));
      word = word.substr(0, word.find_last_not_of("]),:") + 1);
      if (word.empty() || word == "-") continue;
      ++(IsNumber(word) ? numbers : IsTerm(word) ? terms : others);
    }
  }

  int numbers = 0;
  int terms = 0;
  int others = 0;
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
  const bool is_caption = text.ends_with(':') || (text.size() <= 4 && text.ends_with(')'));
  if (is_caption) return false;
  const Words words(text.substr(0, text.find('#')));
  const int data = words.numbers + words.terms;
  return (words.others == 0 && words.numbers > 0) || (data >= 3 && data >= 2 * words.others);
}

bool ResemblesProse(std::string_view text) {
  const Words words(text.substr(0, text.find('#')));
  return words.others >= 4 && words.others > words.numbers + words.terms;
}

}  // namespace inputwire::internal
