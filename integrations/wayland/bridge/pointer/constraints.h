#pragma once

#include <map>
#include <optional>
#include <vector>

#include "integrations/wayland/bridge/client.h"

namespace inputwire::wayland {

// In the surface's coordinates.
struct Constraint {
  bool locks = false;
  std::vector<Rect> region;
  std::optional<Point> hint;
};

// Decides which surface's constraint holds, and confines the seat's cursor to it.
class Constraints {
 public:
  explicit Constraints(Bridge& bridge) : bridge_(bridge) {}

  void Set(wl_resource* surface, std::optional<Constraint> constraint);
  void Update();

  bool Locks(wl_resource* surface) const { return surface == active_ && wanted_.at(surface).locks; }

  // Lets go, if it is this surface that holds the cursor.
  void Release(wl_resource* surface);

  // The pointer may have come into the region, or the surface may have moved.
  void OnPointer(wl_resource* surface) {
    if (wanted_.contains(surface)) Update();
  }

 private:
  bool Deserves(wl_resource* surface) const;
  void Confine();
  void Tell(wl_resource* surface, bool active) const;

  Bridge& bridge_;
  std::map<wl_resource*, Constraint> wanted_;
  wl_resource* active_ = nullptr;
  std::optional<Transform> transform_;  // From the display to that surface, as last applied.
};

}  // namespace inputwire::wayland
