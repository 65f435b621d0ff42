#include "devices/live/evdev.h"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdarg>
#include <ctime>
#include <filesystem>
#include <utility>

#include "devices/translation/contact_tracker.h"
#include "devices/translation/translator.h"
#include "transport/os/os.h"

namespace inputwire {
namespace internal {
namespace {

// libevdev would print to standard error.
void Discard(const libevdev* /*device*/, libevdev_log_priority /*priority*/, void* /*data*/,
             const char* /*file*/, int /*line*/, const char* /*function*/, const char* /*format*/,
             va_list /*arguments*/) {}

}  // namespace

absl::StatusOr<Evdev> Evdev::Open(const std::string& path) {
  constexpr int kFlags = O_NONBLOCK | O_CLOEXEC | O_NOCTTY;
  UniqueFd fd(open(path.c_str(), O_RDWR | kFlags));
  if (!fd) fd.Reset(open(path.c_str(), O_RDONLY | kFlags));
  if (!fd && errno == EACCES) {
    return absl::PermissionDeniedError(
        path +
        ": permission denied; join the group that owns it (sudo usermod -aG input $USER) and log "
        "in again, or run as root");
  }
  if (!fd) return SystemError(path);
  return Adopt(std::move(fd), path);
}

absl::StatusOr<Evdev> Evdev::Adopt(UniqueFd fd, const std::string& label) {
  int version = 0;
  if (ioctl(fd.get(), EVIOCGVERSION, &version) != 0) {
    if (errno != ENOTTY && errno != EINVAL) return SystemError(label);
    return absl::InvalidArgumentError(label + ": not an evdev device, such as /dev/input/event0");
  }
  // Changing the clock flushes the queue, so it comes before libevdev reads the state.
  int clock = CLOCK_MONOTONIC;
  if (fcntl(fd.get(), F_SETFL, fcntl(fd.get(), F_GETFL) | O_NONBLOCK) != 0 ||
      ioctl(fd.get(), EVIOCSCLOCKID, &clock) != 0) {
    return SystemError(label);
  }
  Evdev device;
  device.handle_.reset(libevdev_new());
  if (!device.handle_) return absl::ResourceExhaustedError(label + ": out of memory");
  libevdev_set_device_log_function(device.get(), Discard, LIBEVDEV_LOG_ERROR, nullptr);
  if (const int result = libevdev_set_fd(device.get(), fd.get()); result < 0) {
    return ErrorFrom(-result, label);
  }
  device.fd_ = std::move(fd);
  device.label_ = label;
  return device;
}

Description Evdev::Describe() const {
  Description description;
  description.name = libevdev_get_name(get());
  for (unsigned code = 0; code < KEY_CNT; ++code) {
    if (libevdev_has_property(get(), code) != 0) description.SetProperty(code);
    for (const unsigned type : {EV_KEY, EV_REL, EV_ABS}) {
      if (libevdev_has_event_code(get(), type, code) != 0) description.Declare(type, code);
    }
    if (const input_absinfo* axis = libevdev_get_abs_info(get(), code)) {
      description.SetRange(code, {axis->minimum, axis->maximum, axis->resolution});
    }
  }
  return description;
}

DeviceInfo Evdev::Info() const {
  return {.name = libevdev_get_name(get()),
          .vendor = static_cast<std::uint16_t>(libevdev_get_id_vendor(get())),
          .product = static_cast<std::uint16_t>(libevdev_get_id_product(get())),
          .sources = SourcesOf(Describe()),
          .has_rumble = libevdev_has_event_code(get(), EV_FF, FF_RUMBLE) != 0};
}

void Evdev::Snapshot(std::vector<RawEvent>& frame) const {
  frame.clear();
  int value = 0;
  for (std::uint16_t code = 0; code < KEY_CNT; ++code) {
    if (libevdev_fetch_event_value(get(), EV_KEY, code, &value) != 0) {
      frame.push_back({.type = EV_KEY, .code = code, .value = value != 0 ? 1 : 0});
    }
    if (code < ABS_MT_SLOT && libevdev_fetch_event_value(get(), EV_ABS, code, &value) != 0) {
      frame.push_back({.type = EV_ABS, .code = code, .value = value});
    }
  }
  const int slots = std::min(libevdev_get_num_slots(get()), static_cast<int>(kMaxSlots));
  if (slots <= 0) return;
  for (int slot = 0; slot < slots; ++slot) {
    frame.push_back({.type = EV_ABS, .code = ABS_MT_SLOT, .value = slot});
    for (std::uint16_t code = ABS_MT_TOUCH_MAJOR; Contact::Holds(code); ++code) {
      if (libevdev_fetch_slot_value(get(), static_cast<unsigned>(slot), code, &value) != 0) {
        frame.push_back({.type = EV_ABS, .code = code, .value = value});
      }
    }
  }
  frame.push_back({.type = EV_ABS, .code = ABS_MT_SLOT, .value = libevdev_get_current_slot(get())});
}

RawEvent ToRawEvent(const input_event& event) {
  return {Timestamp(std::chrono::seconds(event.input_event_sec) +
                    std::chrono::microseconds(event.input_event_usec)),
          event.type, event.code, event.value};
}

absl::Status ErrorFrom(int error, const std::string& what) {
  errno = error;
  return SystemError(what);
}

bool HasRumble(int fd) {
  std::array<unsigned long, FF_CNT / LONG_BIT> effects{};
  return ioctl(fd, EVIOCGBIT(EV_FF, sizeof effects), effects.data()) >= 0 &&
         (effects[FF_RUMBLE / LONG_BIT] >> FF_RUMBLE % LONG_BIT & 1) != 0;
}

}  // namespace internal

absl::StatusOr<std::vector<std::string>> ListDevices(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with("event")) paths.push_back(entry->path());
  }
  // The kernel makes the folder with the first device.
  if (error && error != std::errc::no_such_file_or_directory) {
    return internal::ErrorFrom(error.value(), folder);
  }
  std::sort(paths.begin(), paths.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return paths;
}

absl::StatusOr<DeviceInfo> DescribeDevice(const std::string& path) {
  const absl::StatusOr<internal::Evdev> device = internal::Evdev::Open(path);
  if (!device.ok()) return device.status();
  return device->Info();
}

}  // namespace inputwire
