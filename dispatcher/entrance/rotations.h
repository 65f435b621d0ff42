#pragma once

#include <map>
#include <utility>

#include "inputwire/dispatcher.h"
#include "transport/wire/ranges.h"

namespace inputwire::internal {

// The touchscreens and tablets that the host has turned.
class Rotations {
 public:
  // Returns whether that is a change.
  bool Set(DeviceId device, Rotation rotation, const Rect& area) {
    if (rotation == Rotation::k0) return transforms_.erase(device) != 0;
    const Transform next = Within(area, rotation);
    return std::exchange(transforms_[device], next) != next;
  }
  void Forget(DeviceId device) { transforms_.erase(device); }

  // After whatever transform the event has already.
  void AddTo(MotionEvent& event) const {
    const auto found = transforms_.find(event.device);
    if (found == transforms_.end() || event.source == Source::kMouse) return;
    const Transform& a = found->second;
    const Transform b = event.display_transform;
    const Point origin = a.Apply({b.dx, b.dy});
    const Transform both{a.xx * b.xx + a.xy * b.yx, a.xx * b.xy + a.xy * b.yy, origin.x,
                         a.yx * b.xx + a.yy * b.yx, a.yx * b.xy + a.yy * b.yy, origin.y};
    if (InRange(both)) event.display_transform = both;
  }

 private:
  static Transform Within(const Rect& area, Rotation rotation) {
    // The first row of pixels must not land on the far edge, which is outside.
    constexpr float kInset = 1.F / 64;
    const auto [x, y, width, height] = area;
    const float across = width - kInset;
    const float down = height - kInset;
    Transform t{-across / width, 0, across, 0, -down / height, down};
    if (rotation == Rotation::k90) t = {0, -across / height, across, height / width, 0, 0};
    if (rotation == Rotation::k270) t = {0, width / height, 0, -down / width, 0, down};
    const Point origin = t.Apply({-x, -y});
    t.dx = origin.x + x;
    t.dy = origin.y + y;
    return t;
  }

  std::map<DeviceId, Transform> transforms_;
};

}  // namespace inputwire::internal
