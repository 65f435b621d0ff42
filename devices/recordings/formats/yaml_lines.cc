#include "devices/recordings/formats/yaml_lines.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "devices/recordings/fields.h"
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/stray_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxLookAhead = std::size_t{256} * 1024;

bool IsEntry(std::string_view text) {
  return text.starts_with("- evdev:") || text.starts_with("- libinput:") ||
         text.starts_with("- hid:");
}

bool IsEvent(std::string_view text) {
  return TakePrefix(text, "- [") && ToNumber<std::int64_t>(Trimmed(TakeUpTo(text, ",")));
}

bool IsDevice(std::string_view text) { return text.starts_with("- node:"); }

// A word, and a colon that ends it. libinput's keys start with no capital, unlike "Note:".
bool IsKeyOfMap(std::string_view text) {
  const std::string_view word = TakeWord(text);
  if (!word.ends_with(':') || word.find(':') + 1 != word.size()) return false;
  const auto first = static_cast<unsigned char>(word[0]);
  return absl::ascii_islower(first) || absl::ascii_isdigit(first) ||
         Contains("\"'{<", word.substr(0, 1));
}

// And not the rest of a list in brackets, nor other syntax.
bool IsWriting(std::string_view text) {
  if (ResemblesProse(text) && !Contains("\"'{%", text.substr(0, 1))) return true;
  return !text.empty() && (absl::ascii_isalpha(static_cast<unsigned char>(text[0])) ||
                           Contains("*_<?=`|", text.substr(0, 1)));
}

}  // namespace

bool StartsExcerpt(std::string_view text) {
  return text.starts_with("- evdev:") || IsEvent(text) || IsDevice(text);
}

Description YamlLines::TakeComments() { return std::exchange(comments_, {}).description(); }

YamlLines::int_type YamlLines::underflow() {
  if (!lines_.Next()) return traits_type::eof();
  line_ = has_content_ ? Mended() : Opening(lines_.text());
  // The parser puts back the first bytes after it has looked for a byte-order mark.
  if (!std::exchange(started_, true)) line_.append("    ");
  if (line_.starts_with('\t'))
    lines_.Fail("YAML is indented with spaces, and this line starts with a tab");
  ahead_ += line_.size();
  if (ahead_ > kMaxLookAhead) lines_.Fail("one YAML value goes on for more than 256 KiB");
  if (!lines_.status().ok()) return traits_type::eof();
  line_.push_back('\n');
  setg(line_.data(), line_.data(), line_.data() + line_.size());
  return traits_type::to_int_type(line_[0]);
}

// The first line that counts, below the levels that an excerpt lacks.
std::string YamlLines::Opening(std::string_view text) {
  if (text == "events:") return "";
  has_content_ = !text.empty() && !text.starts_with('#');
  if (!StartsExcerpt(text)) return Mended();
  std::string levels = "devices:\n";
  if (!IsDevice(text)) {
    levels += "- events:\n  - evdev:\n";
    lines_.Warn("the header is missing, so the device is judged by its events");
  }
  part_ = Part::kExcerptOfEvents;
  added_lines_ = static_cast<int>(std::ranges::count(levels, '\n'));
  return levels + Mended();
}

// A rule on a page, and not the start of a second document, nor the end of this one.
bool YamlLines::IsRule() {
  if (lines_.text() != "---" || !among_events_) return false;
  const std::int64_t own = lines_.number();
  bool is_rule = false;
  lines_.LookAhead([&] {
    const std::string_view next = lines_.text();
    if (lines_.number() == own || next.empty() || next.starts_with('#')) return true;
    is_rule = StartsExcerpt(next) || !StartsLibinput(next);
    return false;
  });
  return is_rule;
}

std::string YamlLines::Mended() {
  const bool is_rule = IsRule();
  const std::string_view text = lines_.text();
  if (StartsExcerpt(text)) among_events_ = !IsDevice(text);
  if (text == "events:") among_events_ = true;
  if (text.starts_with('#')) comments_.Take(lines_);
  // Those dots end a document, or stand for lines that were left out.
  if (text.empty() || text.starts_with('#') || text == "...") return "";
  if (is_rule || IsStray(text)) {
    lines_.Skip("this is not a line of YAML");
    return "";
  }
  lines_.Accept();
  if (IsCutShort(text)) {
    lines_.Reject("");
    return "";
  }
  if (!told_of_hidden_keys_ && text.ends_with("(obfuscated)") && Contains(text, "KEY_A ")) {
    told_of_hidden_keys_ = true;
    lines_.Warn(
        "libinput has hidden which keys were typed, so they all play as KEY_A: record with "
        "--show-keycodes");
  }
  std::string line = part_ == Part::kWhole ? std::string(lines_.line()) : Reindented(text);
  // libinput puts a name between quotes without escaping it.
  if (text.starts_with("name: \"") && text.ends_with('"') && text.size() > 7) {
    line.resize(line.find('"') + 1);
    for (const char c : lines_.Original(Unquoted(text))) {
      if (c == '"' || c == '\\') line += '\\';
      line += c;
    }
    line += '"';
  }
  return line;
}

// An excerpt keeps the indentation of its place, though often not on its first line.
std::string YamlLines::Reindented(std::string_view text) {
  const std::size_t indentation = lines_.line().size() - text.size();
  if (IsDevice(text)) {
    part_ = Part::kExcerptOfDevices;
    margin_ = indentation;
  }
  if (part_ == Part::kExcerptOfDevices)
    return std::string(lines_.line().substr(std::min(margin_, indentation)));
  if (text == "events:") return "";
  return std::string(IsEntry(text) ? 2 : text.starts_with('-') ? 4 : 6, ' ').append(text);
}

bool YamlLines::IsStray(std::string_view text) const {
  if (IsEllipsis(text)) return true;
  if (StartsExcerpt(text)) return false;
  const bool is_indented = text.size() != lines_.line().size();
  if (text == "---") return part_ != Part::kWhole;
  if (among_events_ && !text.starts_with('-') && !ResemblesData(text)) {
    // At the margin, any other key would own the rest of the file.
    if (!is_indented)
      return text != "events:" && !StartsLibinput(text) && !Contains("]}", text.substr(0, 1));
    if (!Contains(text, ":") && IsWriting(text)) return true;
  }
  if (TakePrefix(text, "- ")) return !is_indented && IsWriting(text) && !IsKeyOfMap(text);
  if (IsKeyOfMap(text)) return false;
  return lines_.is_skipping() || (!is_indented && (IsPrompt(text) || IsWriting(text)));
}

bool YamlLines::IsCutShort(std::string_view text) const {
  if (!lines_.unterminated()) return false;
  const auto count = [&](char c) { return std::count(text.begin(), text.end(), c); };
  if (count('[') > count(']') || count('{') > count('}')) return true;
  if (text.starts_with("- [") || text.ends_with(':') || Contains(text, ": ")) return false;
  // A list may also be written one number a line. The parser lags, so events may not show yet.
  const std::string_view item = text.substr(std::min<std::size_t>(2, text.size()));
  return (has_events_ || text.starts_with('-')) && !ToNumber<std::int64_t>(item) &&
         count(']') + count('}') == 0;
}

}  // namespace inputwire::internal
