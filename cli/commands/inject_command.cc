#include <libevdev/libevdev.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <thread>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "cli/commands.h"
#include "cli/commands/inject_steps.h"
#include "cli/debug/debug_options.h"
#include "cli/event_text.h"
#include "cli/usage/suggestion.h"
#include "helpers/words.h"
#include "inputwire/events.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using std::chrono::milliseconds;

constexpr Duration kSwipeStep = milliseconds(8);
constexpr float kMaxCoordinate = 1e6;
constexpr float kUnitsPerDetent = 120;

constexpr std::string_view kInjectOperands =
    "tap X Y | swipe X1 Y1 X2 Y2 | key KEY... | scroll X Y RIGHT UP | move X Y | click X Y "
    "[BUTTON] | drag X1 Y1 X2 Y2 [BUTTON] | text WORD... | pad [N] STEP...";

// For a word that names no key: what other systems call one, or a slip.
std::string SuggestKey(const std::string& word) {
  const std::map<std::string, std::string> others{
      {"escape", "esc"},  {"return", "enter"},   {"control", "ctrl"},   {"super", "meta"},
      {"win", "meta"},    {"cmd", "meta"},       {"del", "delete"},     {"ins", "insert"},
      {"pgup", "pageup"}, {"page_up", "pageup"}, {"pgdn", "pagedown"},  {"page_down", "pagedown"},
      {"arrowup", "up"},  {"arrowdown", "down"}, {"arrowleft", "left"}, {"arrowright", "right"},
      {"period", "dot"},  {"altgr", "rightalt"}};
  std::string name = absl::AsciiStrToLower(word);
  if (name.starts_with("key_")) name.erase(0, 4);
  if (others.contains(name)) return DidYouMean(others.at(name), {others.at(name)});
  std::vector<std::string> names{"ctrl", "shift", "alt", "meta"};
  for (unsigned code = 1; code <= KEY_MAX; ++code) {
    const std::string known = absl::AsciiStrToLower(CodeName(code));
    if (known.starts_with("key_")) names.push_back(known.substr(4));
    if (known.starts_with("btn_")) names.push_back(known);
  }
  return DidYouMean(name, names);
}

// Turns the operands into steps. Mistakes are left in the arguments.
class Planner {
 public:
  explicit Planner(Arguments& arguments)
      : arguments_(arguments),
        words_(arguments.operands()),
        display_(DisplayId{
            arguments.Integer("display", static_cast<int>(kFocusedDisplay), 0, 1 << 30)}) {}

  std::vector<InjectStep> Plan() && {
    const std::string verb = words_.empty() ? "" : words_[0];
    if (verb == "tap" && words_.size() == 3) {
      const Point point = PointAt(1);
      Touch({}, MotionAction::kDown, point);
      Touch(Length(0), MotionAction::kUp, point);
    } else if (verb == "swipe" && words_.size() == 5) {
      Stroke([&](Duration at, MotionAction action, Point point) { Touch(at, action, point); });
    } else if (verb == "drag" && (words_.size() == 5 || words_.size() == 6)) {
      const Button button = words_.size() == 6 ? ButtonOf(words_[5]) : Button::kLeft;
      Mouse({}, MotionAction::kHoverMove, PointAt(1), button);
      Stroke(
          [&](Duration at, MotionAction action, Point point) { Mouse(at, action, point, button); });
      Mouse(Length(200), MotionAction::kHoverMove, PointAt(3), button);  // So that it can leave.
    } else if (verb == "key" && words_.size() > 1) {
      for (std::size_t index = 1; index < words_.size(); ++index) Chord(words_[index], Length(0));
    } else if (verb == "scroll" && words_.size() == 5) {
      const Point point = PointAt(1);
      const Point detents = PointAt(3);
      const Point amount{detents.x * kUnitsPerDetent, detents.y * kUnitsPerDetent};
      steps_.push_back(StepAt({}, &DebugClient::Scroll, point, amount));
    } else if (verb == "move" && words_.size() == 3) {
      Mouse({}, MotionAction::kHoverMove, PointAt(1), Button::kNone);
      if (arguments_.Has("duration"))
        Mouse(Length(0), MotionAction::kHoverMove, PointAt(1), Button::kNone);
    } else if (verb == "click" && (words_.size() == 3 || words_.size() == 4)) {
      const Button button = words_.size() == 4 ? ButtonOf(words_[3]) : Button::kLeft;
      Mouse({}, MotionAction::kHoverMove, PointAt(1), button);
      Mouse({}, MotionAction::kDown, PointAt(1), button);
      Mouse(Length(0), MotionAction::kUp, PointAt(1), button);
    } else if (verb == "text" && words_.size() > 1) {
      const std::string text = absl::StrJoin(words_.begin() + 1, words_.end(), " ");
      if (text.empty() || !internal::IsUtf8(text)) Reject("the text is empty, or is not UTF-8");
      steps_.push_back(StepAt({}, &DebugClient::Text, text));
    } else if (verb == "pad") {
      return PlanPadSteps(arguments_, display_, Length(0));
    } else {
      const std::vector<std::string> verbs{"tap",   "swipe", "key",  "scroll", "move",
                                           "click", "drag",  "text", "pad"};
      const bool known = std::ranges::count(verbs, verb) != 0;
      Reject("expected " + std::string(kInjectOperands) + (known ? "" : DidYouMean(verb, verbs)));
    }
    return std::move(steps_);
  }

 private:
  void Reject(const std::string& message) { arguments_.Reject(message).IgnoreError(); }

  Duration Length(int fallback) {
    return milliseconds(arguments_.Integer("duration", fallback, 0, 600'000));
  }

  float NumberAt(std::size_t index) {
    const std::optional<float> number = internal::ParseNumber<float>(words_[index]);
    if (number && std::abs(*number) <= kMaxCoordinate) return *number;
    Reject("\"" + internal::SafeText(words_[index]) + "\" is not a number within a million of 0");
    return 0;
  }

  Point PointAt(std::size_t index) { return {NumberAt(index), NumberAt(index + 1)}; }

  template <typename Call, typename... Values>
  InjectStep StepAt(Duration at, Call call, const Values&... values) const {
    return {at, [=, display = display_](DebugClient& client) {
              return (client.*call)(values..., display);
            }};
  }

  void Touch(Duration at, MotionAction action, Point point) {
    steps_.push_back(StepAt(at, &DebugClient::Touch, action, point));
  }

  void Mouse(Duration at, MotionAction action, Point point, Button button) {
    steps_.push_back(StepAt(at, &DebugClient::Mouse, action, point, button));
  }

  Button ButtonOf(const std::string& word) {
    const std::string name = absl::AsciiStrToUpper(word);
    const auto button = static_cast<Button>(
        std::max(0, libevdev_event_code_from_name(
                        EV_KEY, (name.starts_with("BTN_") ? name : "BTN_" + name).c_str())));
    if (BitOf(button).empty())
      Reject("a button is left, right, middle, side, extra, forward or back");
    return button;
  }

  // From the first point among the operands to the second.
  void Stroke(const std::function<void(Duration, MotionAction, Point)>& add) {
    const Point from = PointAt(1);
    const Point to = PointAt(3);
    const Duration length = Length(200);
    add({}, MotionAction::kDown, from);
    const std::int64_t moves = std::max<std::int64_t>(length / kSwipeStep, 1);
    for (std::int64_t move = 1; move <= moves; ++move) {
      const float part = static_cast<float>(move) / static_cast<float>(moves);
      add(length * move / moves, MotionAction::kMove,
          {std::lerp(from.x, to.x, part), std::lerp(from.y, to.y, part)});
    }
    add(length, MotionAction::kUp, to);
  }

  // A name comes first, so that "1" is the key with a 1 on it and not Escape.
  int CodeOf(const std::string& word) {
    std::string name = absl::AsciiStrToUpper(word);
    if (name == "CTRL" || name == "SHIFT" || name == "ALT" || name == "META")
      name.insert(0, "LEFT");
    int code = libevdev_event_code_from_name(EV_KEY, name.c_str());
    if (code < 0) code = libevdev_event_code_from_name(EV_KEY, ("KEY_" + name).c_str());
    if (code < 0) code = internal::ParseNumber<int>(name).value_or(0);
    if (code < 1 || code > static_cast<int>(kMaxKeyCode)) {
      Reject("\"" + internal::SafeText(word) + "\" is not a Linux key's name or code" +
             SuggestKey(word));
    }
    return code;
  }

  void Chord(const std::string& chord, Duration length) {
    const Duration start = steps_.empty() ? Duration() : steps_.back().at;
    std::vector<InjectStep> releases;
    const std::vector<std::string> names = absl::StrSplit(chord, '+');
    for (const std::string& name : names) {
      const auto code = static_cast<KeyCode>(CodeOf(name));
      steps_.push_back(StepAt(start, &DebugClient::Key, KeyAction::kDown, code));
      releases.push_back(StepAt(start + length, &DebugClient::Key, KeyAction::kUp, code));
    }
    steps_.insert(steps_.end(), releases.rbegin(), releases.rend());
  }

  Arguments& arguments_;
  const std::vector<std::string>& words_;
  DisplayId display_;
  std::vector<InjectStep> steps_;
};

absl::Status SendSteps(DebugClient& client, const std::vector<InjectStep>& steps) {
  const Timestamp start = Now();
  bool sent = false;
  bool arrived = false;
  for (const InjectStep& step : steps) {
    std::this_thread::sleep_until(start + step.at);
    if (step.arrange) {
      if (absl::Status status = step.arrange(client); !status.ok()) return status;
    }
    if (!step.send) continue;
    sent = true;
    const absl::StatusOr<SendResult> result = step.send(client);
    if (!result.ok()) return result.status();
    arrived = arrived || *result == SendResult::kRouted || *result == SendResult::kTaken;
  }
  if (arrived || !sent) return absl::OkStatus();
  return absl::NotFoundError("no window got it; `inputwire monitor` shows why");
}

absl::Status RunInject(Arguments& arguments) {
  const std::vector<InjectStep> steps = Planner(arguments).Plan();
  const bool until_finished = arguments.Choice("wait", {"finished", "routed"}) == "finished";
  const auto owner = internal::ParseNumber<std::uint32_t>(arguments.Text("owner"));
  if (arguments.Has("owner") && !owner) return arguments.Reject("--owner takes an owner's number");
  absl::StatusOr<DebugClient> client = ConnectToDebug(arguments, DebugRight::kInject);
  if (!client.ok()) return client.status();
  if (owner) {
    if (absl::Status status = client->Confine(OwnerId{*owner}); !status.ok()) return status;
  }
  if (absl::Status status = SendSteps(*client, steps); !status.ok()) return status;
  return until_finished ? client->WaitUntilFinished() : absl::OkStatus();
}

}  // namespace

Command InjectCommand() {
  return {
      .name = "inject",
      .operands = kInjectOperands,
      .summary =
          "Send input to a host, in display pixels, Linux key names and wheel detents. Its mouse "
          "and gamepads are its own, and leave as the command ends. Text reaches only clients that "
          "ask for it. "
          "A gamepad's STEP is tap, press or release BUTTON; stick left|right X Y, from -1 to 1; "
          "trigger left|right 0..1; pause MS; plug; unplug; or pad N, which turns to another of 8 "
          "gamepads. "
          "A gamepad is also plugged in by its first input. Buttons are south, east, west, north, "
          "dpad_up, dpad_down, "
          "dpad_left, dpad_right, tl, tr, tl2, tr2, thumbl, thumbr, select, start and mode.",
      .options = WithDebugOptions(
          {{"duration", "MS",
            "How long a swipe or drag takes (default: 200), or a tap, click, move or key is held."},
           {"wait", "finished|routed",
            "Return when clients have finished it (the default), or when it is on its way."},
           {"display", "N", "The display (default: the focused one)."},
           {"owner", "N", "Reach only this owner's windows."}}),
      .examples = {"inputwire inject tap 200 300",
                   "inputwire inject swipe 200 800 200 100 --duration 300",
                   "inputwire inject key ctrl+a h i enter", "inputwire inject scroll 200 300 0 -3",
                   "inputwire inject click 200 300 right", "inputwire inject drag 200 300 400 300",
                   "inputwire inject text 'Hello, world'",
                   "inputwire inject pad tap south stick left 1 0 pause 500",
                   "inputwire inject pad 1 press tl+south pad 2 tap start pad 1 unplug"},
      .run = RunInject,
  };
}

}  // namespace inputwire::cli
