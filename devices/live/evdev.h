#pragma once

#include <libevdev/libevdev.h>

#include <memory>
#include <span>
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

  // Fills `events` with what is ready, and returns how many there are, or minus the error number.
  // It goes round libevdev, which discards a tracking id that replaces another.
  int Read(std::span<input_event> events) const;

  // Every key, switch, axis and slot as the kernel has it now, in the form of one frame.
  void Snapshot(std::vector<RawEvent>& frame) const;

 private:
  struct Free {
    void operator()(libevdev* handle) const { libevdev_free(handle); }
  };

  Evdev() = default;

  void SnapshotBits(std::uint16_t type, unsigned long request, std::vector<RawEvent>& frame) const;
  void SnapshotSlots(std::vector<RawEvent>& frame) const;

  UniqueFd fd_;
  std::unique_ptr<libevdev, Free> handle_;
  std::string label_;
};

RawEvent ToRawEvent(const input_event& event);

bool HasRumble(int fd);

// SystemError, for a call that returns its error number.
absl::Status ErrorFrom(int error, const std::string& what);

}  // namespace inputwire::internal
