#include "inspector/protocol/debug_request.h"

#include <utility>

#include "inputwire/names.h"
#include "inspector/protocol/json.h"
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
  std::string_view TakeRest() { return std::exchange(rest_, {}); }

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

MotionEvent TakeMotion(Words& words, Source source, MotionAction action) {
  MotionEvent event{
      .source = source, .display = DisplayId{words.Take<std::int32_t>()}, .action = action};
  Pointer pointer{.tool = source == Source::kMouse ? Tool::kMouse : Tool::kFinger,
                  .x = words.Take<float>(),
                  .y = words.Take<float>()};
  if (action == MotionAction::kScroll) {
    pointer.axes.Set(Axis::kScrollX, words.Take<float>());
    pointer.axes.Set(Axis::kScrollY, words.Take<float>());
  }
  event.pointers.push_back(pointer);
  return event;
}

std::optional<DebugRequest> Motion(Words& words, MotionAction action,
                                   Source source = Source::kTouchscreen) {
  const MotionEvent event = TakeMotion(words, source, action);
  return words.Make(DebugRight::kInject, event);
}

std::optional<DebugRequest> MouseButton(Words& words, bool pressed) {
  const MotionEvent contact =
      TakeMotion(words, Source::kMouse, pressed ? MotionAction::kDown : MotionAction::kUp);
  MotionEvent button = contact;
  button.action = pressed ? MotionAction::kButtonPress : MotionAction::kButtonRelease;
  button.action_button = Button{words.Take<std::uint16_t>()};
  if (BitOf(button.action_button).empty()) return std::nullopt;
  return words.Make(DebugRight::kInject,
                    pressed ? ButtonRequest{contact, button} : ButtonRequest{button, contact});
}

std::optional<DebugRequest> Text(Words& words) {
  const DisplayId display{words.Take<std::int32_t>()};
  const std::optional<std::string> text = StringFromJson(words.TakeRest());
  if (!text) return std::nullopt;
  return words.Make(DebugRight::kInject, TextEvent{.display = display, .text = *text});
}

std::optional<DebugRequest> PadButton(Words& words, bool pressed) {
  const PadButtonRequest request{words.Take<int>(), KeyCode{words.Take<std::uint16_t>()}, pressed};
  return words.Make(DebugRight::kInject, request);
}

std::optional<Axis> TakePadAxis(Words& words) {
  for (auto axis = static_cast<int>(Axis::kLeftStickX); axis <= static_cast<int>(Axis::kHatY);
       ++axis) {
    if (words.Is(Name(static_cast<Axis>(axis)))) return static_cast<Axis>(axis);
  }
  return std::nullopt;
}

std::optional<DebugRequest> PadAxes(Words& words) {
  PadAxesRequest request{.pad = words.Take<int>()};
  while (const std::optional<Axis> axis = TakePadAxis(words)) {
    request.changed.Set(*axis, words.Take<float>());
  }
  return words.Make(DebugRight::kInject, request);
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
  if (words.Is("scroll")) return Motion(words, MotionAction::kScroll, Source::kMouse);
  if (words.Is("mouse-hover")) return Motion(words, MotionAction::kHoverMove, Source::kMouse);
  if (words.Is("mouse-move")) return Motion(words, MotionAction::kMove, Source::kMouse);
  if (words.Is("mouse-down")) return MouseButton(words, true);
  if (words.Is("mouse-up")) return MouseButton(words, false);
  if (words.Is("text")) return Text(words);
  if (words.Is("pad-down")) return PadButton(words, true);
  if (words.Is("pad-up")) return PadButton(words, false);
  if (words.Is("pad-axes")) return PadAxes(words);
  if (words.Is("pad-plug")) {
    const PlugRequest request{DisplayId{words.Take<std::int32_t>()}, words.Take<int>()};
    return words.Make(DebugRight::kInject, request);
  }
  if (words.Is("pad-unplug")) {
    const UnplugRequest request{words.Take<int>()};
    return words.Make(DebugRight::kInject, request);
  }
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
