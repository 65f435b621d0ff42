#include "inspector/protocol/debug_request.h"

#include "inspector/protocol/text.h"

namespace inputwire::internal {
namespace {

// Takes a request's words in turn, and remembers if one was wrong.
class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) {}

  template <typename Number>
  Number Take() {
    const std::optional<Number> number = ParseNumber<Number>(PopWord(rest_));
    ok_ = ok_ && number.has_value();
    return number.value_or(0);
  }

  // Whether the next word is `word`, in which case it is taken.
  bool Is(std::string_view word) {
    std::string_view rest = rest_;
    if (PopWord(rest) != word) return false;
    rest_ = rest;
    return true;
  }

  std::string_view rest() const { return rest_; }

  // The request, if every word was right and none is left.
  template <typename What>
  std::optional<DebugRequest> Make(DebugRight needs, const What& what) const {
    if (!ok_ || !rest_.empty()) return std::nullopt;
    return DebugRequest{needs, what};
  }

 private:
  std::string_view rest_;
  bool ok_ = true;
};

std::optional<DebugRequest> Key(Words& words, KeyAction action) {
  const KeyEvent event{.display = DisplayId{words.Take<std::int32_t>()},
                       .action = action,
                       .code = KeyCode{words.Take<std::uint16_t>()}};
  return words.Make(DebugRight::kInject, event);
}

std::optional<DebugRequest> Motion(Words& words, MotionAction action) {
  const bool scroll = action == MotionAction::kScroll;
  MotionEvent event{.source = scroll ? Source::kMouse : Source::kTouchscreen,
                    .display = DisplayId{words.Take<std::int32_t>()},
                    .action = action};
  Pointer pointer{.tool = scroll ? Tool::kMouse : Tool::kFinger,
                  .x = words.Take<float>(),
                  .y = words.Take<float>()};
  if (scroll) {
    pointer.axes.Set(Axis::kScrollX, words.Take<float>());
    pointer.axes.Set(Axis::kScrollY, words.Take<float>());
  }
  event.pointers.push_back(pointer);
  return words.Make(DebugRight::kInject, event);
}

}  // namespace

std::optional<DebugRequest> ParseDebugRequest(std::string_view line) {
  Words words(line);
  if (words.Is("windows")) return words.Make(DebugRight::kInspect, WindowsRequest{});
  if (words.Is("follow")) return words.Make(DebugRight::kInspect, FollowRequest{});
  if (words.Is("monitor")) return words.Make(DebugRight::kMonitor, MonitorRequest{});
  if (words.Is("wait")) return words.Make(DebugRight::kInject, WaitRequest{});
  if (words.Is("key-down")) return Key(words, KeyAction::kDown);
  if (words.Is("key-up")) return Key(words, KeyAction::kUp);
  if (words.Is("touch-down")) return Motion(words, MotionAction::kDown);
  if (words.Is("touch-move")) return Motion(words, MotionAction::kMove);
  if (words.Is("touch-up")) return Motion(words, MotionAction::kUp);
  if (words.Is("scroll")) return Motion(words, MotionAction::kScroll);
  if (words.Is("confine")) {
    const ConfineRequest request{OwnerId{words.Take<std::uint32_t>()}};
    return words.Make(DebugRight::kInject, request);
  }
  if (words.Is("view")) {
    const std::optional<ViewRequest> request = ParseViewRequest(words.rest());
    if (request) return DebugRequest{DebugRight::kInspect, *request};
  }
  return std::nullopt;
}

}  // namespace inputwire::internal
