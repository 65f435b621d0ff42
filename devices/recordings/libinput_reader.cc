// `libinput record` writes YAML. This takes yaml-cpp's parse events as they come and builds no
// tree, so aliases are never expanded and memory grows no faster than the file.

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <istream>
#include <string>
#include <utility>
#include <vector>

#include "devices/recordings/fields.h"
#include "devices/recordings/readers.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxDepth = 32;
constexpr std::size_t kMaxNumbers = 1024;
constexpr std::size_t kMaxLookAhead = std::size_t{256} * 1024;
constexpr char kSecondDocument[] = "the file holds more than one YAML document";

// Feeds the parser, and ends its input at the first failure.
class LineBuffer : public std::streambuf {
 public:
  explicit LineBuffer(LineReader& lines) : lines_(lines) {}

  // The parser holds all that it has read since it last reported something.
  void NoteProgress() { ahead_ = 0; }
  void NoteEvent() { has_events_ = true; }

 private:
  int_type underflow() override {
    if (!lines_.Next()) return traits_type::eof();
    const std::string_view text = lines_.text();
    line_ = text.starts_with('#') ? "" : lines_.line();
    if (IsCutShort(text)) {
      lines_.Reject("");
      line_.clear();
    }
    if (line_.starts_with('\t')) {
      lines_.Fail("YAML is indented with spaces, and this line starts with a tab");
      return traits_type::eof();
    }
    // libinput puts a name between quotes without escaping it.
    if (text.starts_with("name: \"") && line_.ends_with('"') && text.size() > 7) {
      const auto first = line_.begin() + static_cast<std::ptrdiff_t>(line_.find('"')) + 1;
      std::replace_if(first, line_.end() - 1, [](char c) { return c == '"' || c == '\\'; }, '?');
    }
    ahead_ += line_.size();
    if (ahead_ > kMaxLookAhead) {
      lines_.Fail("one YAML value goes on for more than 256 KiB");
      return traits_type::eof();
    }
    // The parser puts back the first bytes after it has looked for a byte-order mark.
    if (!std::exchange(started_, true)) line_.append("    ");
    line_.push_back('\n');
    setg(line_.data(), line_.data(), line_.data() + line_.size());
    return traits_type::to_int_type(line_[0]);
  }

  bool IsCutShort(std::string_view text) const {
    if (!lines_.unterminated() || text.empty() || text.starts_with('#') || text == "...") {
      return false;
    }
    const auto count = [&](char c) { return std::count(text.begin(), text.end(), c); };
    if (count('[') > count(']') || count('{') > count('}')) return true;
    if (text.starts_with("- [") || text.ends_with(':') || text.find(": ") != std::string::npos) {
      return false;
    }
    // A list may also be written one number a line. The parser lags, so events may not show yet.
    const std::string_view item = text.substr(std::min<std::size_t>(2, text.size()));
    return (has_events_ || text.starts_with('-')) && !ToNumber<std::int64_t>(item) &&
           count(']') + count('}') == 0;
  }

  LineReader& lines_;
  std::string line_;
  std::size_t ahead_ = 0;
  bool started_ = false;
  bool has_events_ = false;
};

// What a node is, going by the path to it.
enum class Role : std::uint8_t {
  kOther,
  kRoot,
  kVersion,
  kDevices,
  kDevice,
  kHeader,
  kName,
  kCodeTable,
  kCodes,
  kAxisTable,
  kAxis,
  kProperties,
  kEntries,
  kEntry,
  kFrame,
  kEvent,
  kNumber,
};

enum class Shape : std::uint8_t { kScalar, kList, kMap };

struct Rule {
  Role parent;
  std::string_view key;  // Empty for any.
  Role role;
  Shape shape;
  const char* expected;
};

constexpr Rule kRootRule{Role::kOther, "", Role::kRoot, Shape::kMap, "a map with \"devices\""};
constexpr Rule kRules[] = {
    {Role::kEvent, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kFrame, "", Role::kEvent, Shape::kList, "[seconds, microseconds, type, code, value]"},
    {Role::kEntry, "evdev", Role::kFrame, Shape::kList, "a list of events"},
    {Role::kEntries, "", Role::kEntry, Shape::kMap, "an entry such as \"evdev:\""},
    {Role::kRoot, "version", Role::kVersion, Shape::kScalar, "a version number"},
    {Role::kRoot, "devices", Role::kDevices, Shape::kList, "a list of devices"},
    {Role::kDevices, "", Role::kDevice, Shape::kMap, "a device"},
    {Role::kDevice, "evdev", Role::kHeader, Shape::kMap, "the device's description"},
    {Role::kDevice, "events", Role::kEntries, Shape::kList, "a list of frames"},
    {Role::kHeader, "name", Role::kName, Shape::kScalar, "a name"},
    {Role::kHeader, "codes", Role::kCodeTable, Shape::kMap, "a map of types to codes"},
    {Role::kHeader, "absinfo", Role::kAxisTable, Shape::kMap, "a map of axes to ranges"},
    {Role::kHeader, "properties", Role::kProperties, Shape::kList, "a list of properties"},
    {Role::kCodeTable, "", Role::kCodes, Shape::kList, "a list of codes"},
    {Role::kAxisTable, "", Role::kAxis, Shape::kList, "[minimum, maximum, fuzz, flat, resolution]"},
    {Role::kCodes, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kAxis, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kProperties, "", Role::kNumber, Shape::kScalar, "a whole number"},
};

class Handler : public YAML::EventHandler {
 public:
  Handler(LineReader& lines, LineBuffer& buffer, Tape& tape)
      : lines_(lines), buffer_(buffer), tape_(tape), first_line_(lines.number()) {}

  std::int64_t LineOf(const YAML::Mark& mark) const {
    return std::min(first_line_ + std::max(mark.line, 0), lines_.number());
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override {
    if (TakeKey(mark, "")) return;
    // A section may be empty, but not an event or a number.
    const Rule* rule = NextRule();
    if (rule != nullptr && (rule->role == Role::kNumber || rule->role == Role::kEvent)) {
      Expected(*rule);
    }
    EndValue();
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override {
    if (TakeKey(mark, "")) return;
    if (NextRule() != nullptr || stack_.back().key == "<<") Fail("YAML aliases are not supported");
    EndValue();
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                const std::string& value) override {
    if (TakeKey(mark, value)) return;
    const Role role = Classify(Shape::kScalar);
    if (role == Role::kVersion && value != "1") Fail("only version 1 of the format is known");
    if (role == Role::kName) track_->description.name = SafeText(value);
    if (role == Role::kNumber) {
      const auto number = ToNumber<std::int64_t>(value);
      if (!number) Fail("\"" + SafeText(value.substr(0, 40)) + "\" is not a whole number");
      if (numbers_.size() == kMaxNumbers) Fail("a list holds more than 1024 numbers");
      if (lines_.status().ok()) numbers_.push_back(number.value_or(0));
    }
    EndValue();
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/,
                       YAML::anchor_t /*anchor*/, YAML::EmitterStyle::value /*style*/) override {
    Open(mark, Shape::kList);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                  YAML::EmitterStyle::value /*style*/) override {
    Open(mark, Shape::kMap);
  }
  void OnSequenceEnd() override { Close(); }
  void OnMapEnd() override { Close(); }

 private:
  struct Level {
    Role role;
    bool is_map;
    std::int64_t line;
    std::optional<std::string> key{};  // Of the value that comes next.
  };

  // Unwinds the parser, which has no other way to stop and could otherwise nest without end.
  void Fail(const std::string& cause) {
    lines_.Fail(cause, line_);
    throw YAML::ParserException(YAML::Mark(), cause);
  }
  void Expected(const Rule& rule) { Fail(std::string("expected ") + rule.expected); }

  bool TakeKey(const YAML::Mark& mark, const std::string& text) {
    buffer_.NoteProgress();
    line_ = LineOf(mark);
    if (stack_.empty() || !stack_.back().is_map || stack_.back().key) return false;
    stack_.back().key = text;
    // That is how two recordings look when they are joined.
    if (stack_.size() == 1 && text == "version" && std::exchange(has_version_, true)) {
      Fail("the key \"version\" appears twice");
    }
    return true;
  }

  void EndValue() {
    if (!stack_.empty()) stack_.back().key.reset();
  }

  const Rule* NextRule() const {
    if (stack_.empty()) return &kRootRule;
    const Level& parent = stack_.back();
    for (const Rule& rule : kRules) {
      if (rule.parent == parent.role && (rule.key.empty() || rule.key == parent.key)) return &rule;
    }
    return nullptr;
  }

  Role Classify(Shape shape) {
    const Rule* rule = NextRule();
    if (rule == nullptr) return Role::kOther;
    if (rule->shape != shape) Expected(*rule);
    return rule->role;
  }

  void Open(const YAML::Mark& mark, Shape shape) {
    if (TakeKey(mark, "")) Fail("a YAML key is not a plain word");
    if (stack_.size() == kMaxDepth) Fail("YAML nests more than 32 levels deep");
    const Role role = Classify(shape);
    if (role == Role::kRoot && std::exchange(has_root_, true)) Fail(kSecondDocument);
    if (role == Role::kDevice) track_ = tape_.AddTrack();
    if (role == Role::kDevice && track_ == nullptr) Fail("too many devices");
    stack_.push_back({role, shape == Shape::kMap, line_});
    numbers_.clear();
  }

  void Close() {
    const Role role = stack_.back().role;
    line_ = stack_.back().line;
    stack_.pop_back();
    if (role == Role::kEvent) AddEvent();
    if (role == Role::kAxis) AddAxis();
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      if (role == Role::kCodes) track_->description.Declare(Key(), At<std::uint16_t>(i));
      if (role == Role::kProperties) track_->description.SetProperty(At<std::uint16_t>(i));
    }
    EndValue();
  }

  template <typename Integer>
  Integer At(std::size_t index) {
    const std::int64_t number = numbers_[index];
    if (!std::in_range<Integer>(number)) Fail(std::to_string(number) + " is out of range");
    return static_cast<Integer>(number);
  }

  std::uint16_t Key() {
    const auto key = ToNumber<std::uint16_t>(stack_.back().key.value_or(""));
    if (!key) Fail("the key is not a number");
    return key.value_or(0);
  }

  void AddAxis() {
    if (numbers_.size() != 5) Expected(*NextRule());
    const Range range{At<std::int32_t>(0), At<std::int32_t>(1), At<std::int32_t>(4)};
    if (range.min > range.max) Fail("the axis's minimum is above its maximum");
    track_->description.SetRange(Key(), range);
  }

  void AddEvent() {
    if (numbers_.size() != 5) Expected(*NextRule());
    const auto time = ToTime(numbers_[0], numbers_[1]);
    if (!time) Fail("the time is out of range");
    tape_.Add(*track_, {*time, At<std::uint16_t>(2), At<std::uint16_t>(3), At<std::int32_t>(4)},
              line_);
    buffer_.NoteEvent();
  }

  LineReader& lines_;
  LineBuffer& buffer_;
  Tape& tape_;
  const std::int64_t first_line_;
  std::int64_t line_ = 0;
  std::vector<Level> stack_;
  std::vector<std::int64_t> numbers_;
  Track* track_ = nullptr;
  bool has_root_ = false;
  bool has_version_ = false;
};

}  // namespace

bool StartsLibinput(std::string_view text) {
  if (text == "---" || text == "{" || text.starts_with("%YAML")) return true;
  text.remove_prefix(std::min(text.find_first_not_of("{\"' "), text.size()));
  const std::string_view key = text.substr(0, text.find_first_of("\"':"));
  return key.size() < text.size() && (key == "version" || key == "ndevices" || key == "libinput" ||
                                      key == "system" || key == "devices");
}

void ReadLibinput(LineReader& lines, Tape& tape) {
  LineBuffer buffer(lines);
  Handler handler(lines, buffer, tape);
  try {
    std::istream stream(&buffer);
    YAML::Parser parser(stream);
    parser.HandleNextDocument(handler);
    // An empty document may follow. Any other fails in the handler.
    parser.HandleNextDocument(handler);
    if (parser) lines.Fail(kSecondDocument);
  } catch (const YAML::Exception& error) {
    lines.Fail("bad YAML: " + SafeText(error.msg), handler.LineOf(error.mark));
  }
  if (tape.tracks().empty()) lines.Fail("the YAML lists no \"devices\"");
}

}  // namespace inputwire::internal
