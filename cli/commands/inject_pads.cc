// The steps of `inject pad`. It follows each pad's state, to find mistakes before anything is sent.

#include <linux/input-event-codes.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "cli/commands/inject_steps.h"
#include "cli/usage/suggestion.h"
#include "helpers/words.h"
#include "inputwire/injector.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

struct PadButton {
  std::string_view name;
  int code;
};

// Linux's names, less a, b, x and y, whose places differ from one maker to the next.
constexpr auto kPadButtons = std::to_array<PadButton>({{"south", BTN_SOUTH},
                                                       {"east", BTN_EAST},
                                                       {"west", BTN_WEST},
                                                       {"north", BTN_NORTH},
                                                       {"dpad_up", BTN_DPAD_UP},
                                                       {"dpad_down", BTN_DPAD_DOWN},
                                                       {"dpad_left", BTN_DPAD_LEFT},
                                                       {"dpad_right", BTN_DPAD_RIGHT},
                                                       {"tl", BTN_TL},
                                                       {"tr", BTN_TR},
                                                       {"tl2", BTN_TL2},
                                                       {"tr2", BTN_TR2},
                                                       {"thumbl", BTN_THUMBL},
                                                       {"thumbr", BTN_THUMBR},
                                                       {"select", BTN_SELECT},
                                                       {"start", BTN_START},
                                                       {"mode", BTN_MODE}});

constexpr int kMaxPauseMs = 600'000;

class PadPlanner {
 public:
  PadPlanner(Arguments& arguments, DisplayId display, Duration hold)
      : arguments_(arguments), words_(arguments.operands()), display_(display), hold_(hold) {}

  std::vector<InjectStep> Plan() && {
    // The first pad's number may be left out.
    if (words_.size() == 1 || !internal::ParseNumber<int>(words_[1])) ++next_;
    while (next_ < words_.size() && arguments_.status().ok()) TakeStep();
    if (steps_.empty()) Reject("pad needs a step, such as `tap south`");
    return std::move(steps_);
  }

 private:
  struct Pad {
    bool plugged = false;
    std::set<int> down{};
  };

  void Reject(const std::string& message) { arguments_.Reject(message).IgnoreError(); }

  void RejectWord(const std::string& word, const std::string& kind,
                  const std::vector<std::string>& names) {
    Reject(absl::StrCat("\"", internal::SafeText(word), "\" is not a gamepad's ", kind, " (",
                        absl::StrJoin(names, ", "), ")", DidYouMean(word, names)));
  }

  void RejectState(const std::string& state) { Reject(absl::StrCat("pad ", number_, " ", state)); }

  // Empty past the end.
  std::string TakeWord() { return next_ < words_.size() ? words_[next_++] : ""; }

  void RejectOperand(const std::string& wanted, const std::string& word) {
    Reject(step_ + " takes " + wanted +
           (word.empty() ? "" : ", not \"" + internal::SafeText(word) + "\""));
  }

  template <typename Number>
  Number TakeNumber(const char* what, Number least, Number most) {
    const std::string word = TakeWord();
    const std::optional<Number> number = internal::ParseNumber<Number>(word);
    if (number && *number >= least && *number <= most) return *number;
    RejectOperand(absl::StrCat(what, " from ", least, " to ", most), word);
    return least;
  }

  bool TakeIsLeft() {
    const std::string word = TakeWord();
    if (word != "left" && word != "right") RejectOperand("left or right", word);
    return word == "left";
  }

  // One button, or several joined by `+`.
  std::vector<PadButton> TakeButtons() {
    std::vector<PadButton> buttons;
    const std::vector<std::string> chord = absl::StrSplit(TakeWord(), '+');
    for (const std::string& word : chord) {
      std::string name = absl::AsciiStrToLower(word);
      if (name.starts_with("btn_")) name.erase(0, 4);
      const auto* found = std::ranges::find(kPadButtons, name, &PadButton::name);
      if (found != kPadButtons.end()) {
        buttons.push_back(*found);
      } else if (word.empty()) {
        RejectOperand("a button, such as south or tl+south", word);
      } else {
        std::vector<std::string> names(kPadButtons.size());
        std::ranges::transform(kPadButtons, names.begin(), &PadButton::name);
        RejectWord(word, "button", names);
      }
    }
    return buttons;
  }

  void TakeStep() {
    step_ = TakeWord();
    if (step_ == "pad") {
      number_ = TakeNumber("a number", 1, kMaxInjectedGamepads);
      if (next_ == words_.size()) RejectState("needs a step, such as `plug`");
    } else if (step_ == "plug") {
      Plug();
    } else if (step_ == "unplug") {
      Unplug();
    } else if (step_ == "press" || step_ == "release") {
      SetButtons(TakeButtons(), step_ == "press");
    } else if (step_ == "tap") {
      std::vector<PadButton> buttons = TakeButtons();
      SetButtons(buttons, true);
      at_ += hold_;
      std::ranges::reverse(buttons);
      SetButtons(buttons, false);
    } else if (step_ == "stick") {
      const bool left = TakeIsLeft();
      const float x = TakeNumber("an X", -1.F, 1.F);
      const float y = TakeNumber("a Y", -1.F, 1.F);
      SetAxes({{left ? Axis::kLeftStickX : Axis::kRightStickX, x},
               {left ? Axis::kLeftStickY : Axis::kRightStickY, y}});
    } else if (step_ == "trigger") {
      const Axis axis = TakeIsLeft() ? Axis::kLeftTrigger : Axis::kRightTrigger;
      SetAxes({{axis, TakeNumber("a number", 0.F, 1.F)}});
    } else if (step_ == "pause") {
      at_ += std::chrono::milliseconds(TakeNumber("whole milliseconds", 0, kMaxPauseMs));
      steps_.push_back({.at = at_});
    } else {
      RejectWord(step_, "step",
                 {"tap", "press", "release", "stick", "trigger", "pause", "plug", "unplug", "pad"});
    }
  }

  // A pad's first input plugs it in. Once it is unplugged, only `plug` does.
  Pad& PluggedPad() {
    if (!pads_.contains(number_)) Plug();
    Pad& pad = pads_[number_];
    if (!pad.plugged) RejectState("is unplugged");
    return pad;
  }

  void Plug() {
    if (std::exchange(pads_[number_].plugged, true)) RejectState("is plugged in already");
    steps_.push_back({.at = at_, .arrange = [pad = number_, display = display_](DebugClient& rig) {
                        return rig.PlugGamepad(pad, display).status();
                      }});
  }

  void Unplug() {
    if (!std::exchange(pads_[number_], {}).plugged) RejectState("is not plugged in");
    steps_.push_back({.at = at_, .arrange = [pad = number_](DebugClient& rig) {
                        return rig.UnplugGamepad(pad);
                      }});
  }

  void SetButtons(const std::vector<PadButton>& buttons, bool pressed) {
    std::set<int>& down = PluggedPad().down;
    for (const PadButton& button : buttons) {
      if (pressed ? !down.insert(button.code).second : down.erase(button.code) == 0) {
        RejectState(pressed ? "has " + std::string(button.name) + " down already"
                            : "does not have " + std::string(button.name) + " down");
      }
      const auto code = static_cast<KeyCode>(button.code);
      steps_.push_back({at_, [pad = number_, code, pressed](DebugClient& rig) {
                          return rig.SetGamepadButton(pad, code, pressed);
                        }});
    }
  }

  void SetAxes(const Axes& axes) {
    PluggedPad();
    steps_.push_back(
        {at_, [pad = number_, axes](DebugClient& rig) { return rig.SetGamepadAxes(pad, axes); }});
  }

  Arguments& arguments_;
  const std::vector<std::string>& words_;
  DisplayId display_;
  Duration hold_;
  std::size_t next_ = 0;
  std::string step_;  // The name of the step that is being read.
  int number_ = 1;
  Duration at_{};
  std::map<int, Pad> pads_;  // Those that have had a step.
  std::vector<InjectStep> steps_;
};

}  // namespace

std::vector<InjectStep> PlanPadSteps(Arguments& arguments, DisplayId display, Duration hold) {
  return PadPlanner(arguments, display, hold).Plan();
}

}  // namespace inputwire::cli
