#pragma once

#include <libinput.h>
#include <libudev.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <numbers>
#include <string>

#include "inputwire/clock.h"
#include "inputwire/geometry.h"

namespace inputwire::from_libinput {

template <auto kRelease>
struct Releaser {
  template <typename T>
  void operator()(T* object) const {
    kRelease(object);
  }
};

template <typename T, auto kRelease>
using Owned = std::unique_ptr<T, Releaser<kRelease>>;
using OwnedEvent = Owned<libinput_event, libinput_event_destroy>;

// Who an event is for.
enum class For : bool { kClients, kHost };

// libinput's clock is ours.
inline Timestamp TimeOf(std::uint64_t microseconds) {
  return Timestamp(std::chrono::microseconds(microseconds));
}

inline Point PointOf(double x, double y) { return {static_cast<float>(x), static_cast<float>(y)}; }

inline float Radians(double degrees) {
  return static_cast<float>(degrees * std::numbers::pi / 180);
}

// `x` and `y` are fractions of the device, which a tablet's margin or a calibration can exceed.
inline Point Stretch(double x, double y, const Rect& area) {
  const auto along = [](double fraction, double length) {
    return fraction < 1 ? std::max(fraction, 0.0) * length : length - 1;
  };
  return PointOf(area.x + along(x, area.width), area.y + along(y, area.height));
}

inline dev_t NumberOf(libinput_device* device) {
  udev_device* node = libinput_device_get_udev_device(device);
  if (node == nullptr) return 0;
  const dev_t number = udev_device_get_devnum(node);
  udev_device_unref(node);
  return number;
}

// A device's folder in sysfs, which goes with it and is never used again.
class SysfsEntry {
 public:
  explicit SysfsEntry(libinput_device* device) {
    udev_device* node = libinput_device_get_udev_device(device);
    if (node == nullptr) return;
    path_ = udev_device_get_syspath(node);
    udev_device_unref(node);
  }

  bool IsGone() const {
    return !path_.empty() && access(path_.c_str(), F_OK) != 0 && errno == ENOENT;
  }

 private:
  std::string path_;
};

}  // namespace inputwire::from_libinput
