#include "devices/live/evdev.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdarg>
#include <ctime>
#include <filesystem>
#include <utility>

#include "devices/translation/contact_tracker.h"
#include "devices/translation/kind.h"
#include "transport/os/os.h"

namespace inputwire {
namespace internal {
namespace {

using Bits = std::array<unsigned long, KEY_CNT / LONG_BIT>;

bool IsSet(const Bits& bits, unsigned bit) {
  return (bits[bit / LONG_BIT] >> bit % LONG_BIT & 1) != 0;
}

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
  description.id = {static_cast<std::uint16_t>(libevdev_get_id_bustype(get())),
                    static_cast<std::uint16_t>(libevdev_get_id_vendor(get())),
                    static_cast<std::uint16_t>(libevdev_get_id_product(get())),
                    static_cast<std::uint16_t>(libevdev_get_id_version(get()))};
  if (const char* serial = libevdev_get_uniq(get())) description.serial = serial;
  if (const char* port = libevdev_get_phys(get())) description.port = port;
  description.complete = true;
  for (unsigned code = 0; code < KEY_CNT; ++code) {
    if (libevdev_has_property(get(), code) != 0) description.SetProperty(code);
    for (const unsigned type : {EV_KEY, EV_REL, EV_ABS}) {
      if (libevdev_has_event_code(get(), type, code) != 0) description.Declare(type, code);
    }
    if (const input_absinfo* axis = libevdev_get_abs_info(get(), code)) {
      description.SetRange(code, {axis->minimum, axis->maximum, axis->resolution,
                                  axis->fuzz != 0 || axis->flat != 0});
      description.SetStart(code, axis->value);
    }
  }
  return description;
}

DeviceInfo Evdev::Info() const {
  const Description description = Describe();
  return {.name = description.name,
          .vendor = description.id.vendor,
          .product = description.id.product,
          .sources = SourcesOf(description, SurfaceOf(description)),
          .has_rumble = libevdev_has_event_code(get(), EV_FF, FF_RUMBLE) != 0,
          .identity = IdentityOf(description, SurfaceOf(description))};
}

int Evdev::Read(std::span<input_event> events) const {
  const ssize_t size = read(fd(), events.data(), events.size_bytes());
  if (size < 0) return errno == EAGAIN || errno == EINTR ? 0 : -errno;
  return static_cast<int>(static_cast<std::size_t>(size) / sizeof(input_event));
}

void Evdev::Snapshot(std::vector<RawEvent>& frame) const {
  frame.clear();
  SnapshotBits(EV_KEY, EVIOCGKEY(sizeof(Bits)), frame);
  SnapshotBits(EV_SW, EVIOCGSW(sizeof(Bits)), frame);
  const bool has_contacts = IsMultiTouch(Describe());
  if (has_contacts) SnapshotSlots(frame);
  // After the slots, so that ABS_MT_SLOT is left at the current one.
  for (std::uint16_t code = 0; code < ABS_CNT; ++code) {
    input_absinfo axis{};
    if (libevdev_has_event_code(get(), EV_ABS, code) != 0 &&
        !(has_contacts && Contact::Holds(code)) && ioctl(fd(), EVIOCGABS(code), &axis) == 0) {
      frame.push_back({.type = EV_ABS, .code = code, .value = axis.value});
    }
  }
}

void Evdev::SnapshotBits(std::uint16_t type, unsigned long request,
                         std::vector<RawEvent>& frame) const {
  Bits bits{};
  if (ioctl(fd(), request, bits.data()) < 0) return;
  for (std::uint16_t code = 0; code < KEY_CNT; ++code) {
    if (libevdev_has_event_code(get(), type, code) == 0) continue;
    frame.push_back({.type = type, .code = code, .value = IsSet(bits, code) ? 1 : 0});
  }
}

void Evdev::SnapshotSlots(std::vector<RawEvent>& frame) const {
  const int slots = std::min(libevdev_get_num_slots(get()), static_cast<int>(kMaxSlots));
  for (std::uint16_t code = ABS_MT_TOUCH_MAJOR; Contact::Holds(code); ++code) {
    // The request is a code, and room for each slot's value.
    std::array<std::int32_t, 1 + kMaxSlots> values{code};
    if (libevdev_has_event_code(get(), EV_ABS, code) == 0 ||
        ioctl(fd(), EVIOCGMTSLOTS(sizeof values), values.data()) < 0) {
      continue;
    }
    for (int slot = 0; slot < slots; ++slot) {
      frame.push_back({.type = EV_ABS, .code = ABS_MT_SLOT, .value = slot});
      frame.push_back(
          {.type = EV_ABS, .code = code, .value = values[static_cast<std::size_t>(slot) + 1]});
    }
  }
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
  Bits effects{};
  return ioctl(fd, EVIOCGBIT(EV_FF, sizeof effects), effects.data()) >= 0 &&
         IsSet(effects, FF_RUMBLE);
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
