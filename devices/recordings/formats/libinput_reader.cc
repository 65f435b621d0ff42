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
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/formats/yaml_lines.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxDepth = 32;
constexpr std::size_t kMaxNumbers = 1024;
constexpr char kSecondDocument[] = "the file holds more than one YAML document";

// What a node is, going by the path to it.
enum class Role : std::uint8_t {
  kOther,
  kRoot,
  kVersion,
  kDevices,
  kDevice,
  kHeader,
  kName,
  kId,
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
    {Role::kHeader, "id", Role::kId, Shape::kList, "[bus, vendor, product, version]"},
    {Role::kHeader, "codes", Role::kCodeTable, Shape::kMap, "a map of types to codes"},
    {Role::kHeader, "absinfo", Role::kAxisTable, Shape::kMap, "a map of axes to ranges"},
    {Role::kHeader, "properties", Role::kProperties, Shape::kList, "a list of properties"},
    {Role::kCodeTable, "", Role::kCodes, Shape::kList, "a list of codes"},
    {Role::kAxisTable, "", Role::kAxis, Shape::kList, "[minimum, maximum, fuzz, flat, resolution]"},
    {Role::kId, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kCodes, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kAxis, "", Role::kNumber, Shape::kScalar, "a whole number"},
    {Role::kProperties, "", Role::kNumber, Shape::kScalar, "a whole number"},
};

class Handler : public YAML::EventHandler {
 public:
  Handler(LineReader& lines, YamlLines& buffer, Tape& tape)
      : lines_(lines), buffer_(buffer), tape_(tape), first_line_(lines.number()) {}

  std::int64_t LineOf(const YAML::Mark& mark) const {
    return std::min(first_line_ + std::max(mark.line - buffer_.added_lines(), 0), lines_.number());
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
    if (role == Role::kName) track_->description.name = value;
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
    if (role == Role::kHeader) track_->description.start = buffer_.TakeComments().start;
    if (role == Role::kCodeTable) track_->description.complete = true;
    if (role == Role::kId && numbers_.size() == 4) {
      using Id = std::uint16_t;
      track_->description.id = {At<Id>(0), At<Id>(1), At<Id>(2), At<Id>(3)};
    }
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
    const Range range{At<std::int32_t>(0), At<std::int32_t>(1), At<std::int32_t>(4),
                      numbers_[2] != 0 || numbers_[3] != 0};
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
  YamlLines& buffer_;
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
  if (text == "{" || text.starts_with("%YAML")) return true;
  if (StartsExcerpt(text)) return true;
  text.remove_prefix(std::min(text.find_first_not_of("{\"' "), text.size()));
  const std::string_view key = text.substr(0, text.find_first_of("\"':"));
  return key.size() < text.size() && (key == "version" || key == "ndevices" || key == "libinput" ||
                                      key == "system" || key == "devices");
}

void ReadLibinput(LineReader& lines, Tape& tape) {
  YamlLines buffer(lines);
  Handler handler(lines, buffer, tape);
  try {
    std::istream stream(&buffer);
    stream.exceptions(std::ios::badbit);  // Or a lack of memory would pass for the end.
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
