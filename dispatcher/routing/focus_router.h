#pragma once

#include <map>
#include <vector>

#include "dispatcher/routing/ties.h"
#include "dispatcher/routing/window_set.h"

namespace inputwire::internal {

// Which window has each display's focus.
class FocusRouter {
 public:
  struct Change {
    DisplayId display;
    Token from;
    Token to;
  };

  struct Move {
    DisplayId from;
    DisplayId to;
  };

  FocusRouter(const WindowSet& windows, const Ties& ties) : windows_(windows), ties_(ties) {}

  void Request(DisplayId display, Token token, bool follows_window);
  void SetFocusedDisplay(DisplayId display) { focused_display_ = display; }

  // Takes requests to the displays that their windows have gone to, and the focused display along.
  std::vector<Move> Follow();

  // Grants the requests that the windows now allow, and takes back those that they do not.
  std::vector<Change> Update();

  DisplayId Resolve(DisplayId display) const {
    return display == kFocusedDisplay ? focused_display_ : display;
  }
  Token Focus(DisplayId display) const;

  // Where an event that follows the focus goes.
  template <typename Event>
  const Window* TargetOf(const Event& event) const {
    if (event.flags.Has(EventFlag::kTied)) return windows_.FindVisible(ties_.Of(event.device));
    if constexpr (requires { event.source; }) {
      if (gamepads && event.source == Source::kGamepad) return windows_.FindVisible(gamepads);
    }
    return windows_.Find(Focus(event.display));
  }

  // The copy for that window. To one that has the gamepads, they are as good as tied.
  template <typename Event>
  Event ForTarget(Event event) const {
    if (gamepads && event.source == Source::kGamepad) event.flags.Set(EventFlag::kTied);
    return event;
  }

  template <typename Visit>
  void ForEachFocus(Visit visit) const {
    for (const auto& entry : displays_) visit(entry.second.focused);
  }

  Token gamepads;  // The window that has them in the focus's place, if any has.

 private:
  struct Wish {
    Token token;
    bool follows_window = false;
    std::uint64_t number = 0;
  };

  struct Display {
    Wish requested;
    Token focused;
  };

  const WindowSet& windows_;
  const Ties& ties_;
  std::map<DisplayId, Display> displays_;
  DisplayId focused_display_{};
  std::uint64_t last_number_ = 0;
};

}  // namespace inputwire::internal
