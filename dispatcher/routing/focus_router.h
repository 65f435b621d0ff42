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

  explicit FocusRouter(const WindowSet& windows) : windows_(windows) {}

  void Request(DisplayId display, Token token) { displays_[display].requested = token; }
  void SetFocusedDisplay(DisplayId display) { focused_display_ = display; }

  // Grants the requests that the windows now allow, and takes back those that they do not.
  std::vector<Change> Update();

  DisplayId Resolve(DisplayId display) const {
    return display == kFocusedDisplay ? focused_display_ : display;
  }
  Token Focus(DisplayId display) const;
  const Window* FocusedWindow(DisplayId display) const { return windows_.Find(Focus(display)); }

 private:
  struct Display {
    Token requested;
    Token focused;
  };

  const WindowSet& windows_;
  std::map<DisplayId, Display> displays_;
  DisplayId focused_display_{};
};

}  // namespace inputwire::internal
