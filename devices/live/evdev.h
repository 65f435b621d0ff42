#pragma once

#include <libevdev/libevdev.h>

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "devices/translation/description.h"
#include "inputwire/live_device.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// An open evdev node that does not block, and stamps its events by the monotonic clock.
class Evdev {
 public:
  // For writing too, if that is allowed.
  static absl::StatusOr<Evdev> Open(const std::string& path);

  // Messages call it `label`.
  static absl::StatusOr<Evdev> Adopt(UniqueFd fd, const std::string& label);

  int fd() const { return fd_.get(); }
  libevdev* get() const { return handle_.get(); }
  const std::string& label() const { return label_; }

  Description Describe() const;
  DeviceInfo Info() const;

  // Every key, axis and slot as libevdev last saw it, in the form of one frame.
  void Snapshot(std::vector<RawEvent>& frame) const;

 private:
  struct Free {
    void operator()(libevdev* handle) const { libevdev_free(handle); }
  };

  Evdev() = default;

  UniqueFd fd_;
  std::unique_ptr<libevdev, Free> handle_;
  std::string label_;
};

RawEvent ToRawEvent(const input_event& event);

bool HasRumble(int fd);

// SystemError, for a call that returns its error number.
absl::Status ErrorFrom(int error, const std::string& what);

}  // namespace inputwire::internal
