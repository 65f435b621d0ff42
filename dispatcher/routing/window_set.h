#pragma once

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "inputwire/window.h"

namespace inputwire::internal {

// The windows of every display, front to back, and the geometry of hitting them. Each has its
// `transform` filled in.
class WindowSet {
 public:
  static absl::StatusOr<WindowSet> Create(std::vector<Window> windows);

  const std::vector<Window>& all() const { return windows_; }
  const Window* Find(Token token) const {
    const bool same =
        last_found_ < windows_.size() && windows_[last_found_].token == token && token;
    return same ? &windows_[last_found_] : Look(token);
  }
  const Window* FindVisible(Token token) const;

  // The frontmost window that takes a pointer at `point`, and in `spies` those above it.
  const Window* Hit(DisplayId display, Point point,
                    std::vector<const Window*>* spies = nullptr) const;

  // The frontmost window that takes a pointer at `point`, even if it is a spy. With `behind`, of
  // those behind that one.
  const Window* Front(DisplayId display, Point point, const Window* behind = nullptr) const;

  // Whether other owners' windows cover `window`, at `point` or elsewhere.
  EventFlags Obscurity(const Window& window, Point point) const;

 private:
  const Window* Look(Token token) const;

  std::vector<Window> windows_;
  absl::flat_hash_map<Token, std::size_t, std::hash<Token>> index_;
  mutable std::size_t last_found_ = 0;  // Most events go where the last one went.
};

}  // namespace inputwire::internal
