#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "inputwire/cursor.h"

namespace inputwire::internal {

// The cursors of mice that are tied to windows. Each follows the layout of the seat's cursor, until
// it is given a layout of its own.
class TiedCursors {
 public:
  TiedCursors(EventSink& sink, const Cursor& seat) : sink_(sink), seat_(seat) {}

  Cursor& For(DeviceId mouse) {
    if (!spare_.empty() && !in_use_.contains(mouse)) {
      spare_.back().key() = mouse;
      spare_.back().mapped().cursor.reset();
      spare_.back().mapped().layout.clear();
      in_use_.insert(std::move(spare_.back()));
      spare_.pop_back();
    }
    auto& [cursor, layout] = in_use_[mouse];
    if (!cursor) cursor.emplace(sink_);
    if (!std::ranges::equal(layout, seat_.layout(), IsSameArea) &&
        std::ranges::equal(layout, cursor->layout(), IsSameArea)) {
      layout = seat_.layout();
      cursor->SetLayout(layout).IgnoreError();
    }
    return *cursor;
  }

  // Its memory is kept for the next tied mouse, since the cursor may be in a call.
  void Free(DeviceId mouse) {
    if (auto node = in_use_.extract(mouse)) spare_.push_back(std::move(node));
  }

 private:
  struct Tied {
    std::optional<Cursor> cursor;
    std::vector<DisplayArea> layout;  // The seat's, as it was last passed on.
  };

  static bool IsSameArea(const DisplayArea& a, const DisplayArea& b) {
    return a.display == b.display && a.area == b.area;
  }

  EventSink& sink_;
  const Cursor& seat_;
  std::map<DeviceId, Tied> in_use_;
  std::vector<std::map<DeviceId, Tied>::node_type> spare_;
};

}  // namespace inputwire::internal
