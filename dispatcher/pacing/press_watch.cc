#include "dispatcher/pacing/press_watch.h"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <string>
#include <utility>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

bool HideMoves(int fd, unsigned type) {
  static_assert(REL_CNT <= LONG_BIT && MSC_CNT <= LONG_BIT);
  unsigned long shown = 0;
  for (unsigned code = 0; code < LONG_BIT; ++code) {
    if (!IsPartOfMove(type, code)) shown |= 1UL << code;
  }
  const input_mask mask{type, sizeof shown, reinterpret_cast<std::uintptr_t>(&shown)};
  return ioctl(fd, EVIOCSMASK, &mask) == 0;
}

void Discard(int fd) {
  std::array<input_event, 64> events;
  while (std::cmp_equal(read(fd, events.data(), sizeof events), sizeof events)) {
  }
}

}  // namespace

bool IsPartOfMove(unsigned type, unsigned code) {
  return type == EV_REL ? code == REL_X || code == REL_Y
                        : type == EV_MSC || (type == EV_SYN && code == SYN_REPORT);
}

PressWatch::PressWatch(Looper& looper, int device_fd, Looper::Callback on_press)
    : looper_(looper), device_fd_(device_fd), on_press_(std::move(on_press)) {}

bool PressWatch::Works() {
  if (state_ == State::kUnopened) state_ = Open() ? State::kOnTrial : State::kUnavailable;
  if (state_ == State::kOnTrial && IsReadable(fd_.get())) {
    state_ = Mask() ? State::kWorking : State::kUnavailable;
  }
  return state_ == State::kWorking;
}

void PressWatch::SetOn(bool on) {
  on_ = on;
  if (watch_) watch_->SetInterest(interest());
}

// Through /proc, since the device's name may be unknown, or another device's by now.
bool PressWatch::Open() {
  const std::string path = "/proc/self/fd/" + std::to_string(device_fd_);
  fd_.Reset(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY));
  return static_cast<bool>(fd_);
}

bool PressWatch::Mask() {
  if (!HideMoves(fd_.get(), EV_REL) || !HideMoves(fd_.get(), EV_MSC)) return false;
  // Emptied before the device is read, so that a press in between wakes the host again.
  auto watch = looper_.AddWatch(fd_.get(), interest(), [fd = fd_.get(), on_press = on_press_] {
    Discard(fd);
    on_press();
  });
  if (watch.ok()) watch_ = std::move(*watch);
  return watch.ok();
}

// By edges, since a device that has gone stays ready until its owner closes it.
Flags<Interest> PressWatch::interest() const {
  return on_ ? Flags<Interest>{Interest::kReadable, Interest::kEdge} : Flags<Interest>();
}

}  // namespace inputwire::internal
