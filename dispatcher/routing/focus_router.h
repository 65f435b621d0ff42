#pragma once

#include <map>
#include <vector>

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

  explicit FocusRouter(const WindowSet& windows) : windows_(windows) {}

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

  template <typename Visit>
  void ForEachFocus(Visit visit) const {
    for (const auto& entry : displays_) visit(entry.second.focused);
  }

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
  std::map<DisplayId, Display> displays_;
  DisplayId focused_display_{};
  std::uint64_t last_number_ = 0;
};

}  // namespace inputwire::internal
