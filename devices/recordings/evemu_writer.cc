#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "absl/strings/str_format.h"
#include "devices/live/evdev.h"
#include "helpers/quiet_writes.h"
#include "inputwire/live_device.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::RetryOnInterrupt;
using internal::SystemError;

// evemu reads a mask eight bytes to a line.
template <typename Has>
void AppendMask(std::string& text, const std::string& prefix, int last_bit, Has has) {
  for (int line = 0; line <= last_bit; line += 64) {
    text += prefix;
    for (int first = line; first < line + 64; first += 8) {
      int byte = 0;
      for (int bit = 0; bit < 8; ++bit) {
        if (has(static_cast<unsigned>(first + bit)) != 0) byte |= 1 << bit;
      }
      absl::StrAppendFormat(&text, " %02x", byte);
    }
    text += '\n';
  }
}

// evemu gives the axes' values only in its comments.
std::string StartingValues(const libevdev* device) {
  std::string text;
  for (unsigned code = 0; code < ABS_CNT; ++code) {
    if (const input_absinfo* axis = libevdev_get_abs_info(device, code)) {
      absl::StrAppendFormat(&text, "#     Event code %d (%s)\n#       Value %d\n", code,
                            internal::CodeName(EV_ABS, code), axis->value);
    }
  }
  return text.empty() ? text : "#   Event type 3 (EV_ABS)\n" + text;
}

std::string Header(const libevdev* device) {
  std::string name = libevdev_get_name(device);
  std::replace_if(name.begin(), name.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  std::string text =
      absl::StrFormat("# EVEMU 1.3\n%sN: %s\nI: %04x %04x %04x %04x\n", StartingValues(device),
                      name.empty() ? "unnamed" : name, libevdev_get_id_bustype(device),
                      libevdev_get_id_vendor(device), libevdev_get_id_product(device),
                      libevdev_get_id_version(device));
  AppendMask(text, "P:", INPUT_PROP_MAX,
             [&](unsigned bit) { return libevdev_has_property(device, bit); });
  for (unsigned type = 0; type < EV_CNT; ++type) {
    // The first mask lists the types.
    AppendMask(text, absl::StrFormat("B: %02x", type), libevdev_event_type_get_max(type),
               [&](unsigned bit) {
                 return type == EV_SYN ? libevdev_has_event_type(device, bit)
                                       : libevdev_has_event_code(device, type, bit);
               });
  }
  for (unsigned code = 0; code < ABS_CNT; ++code) {
    if (const input_absinfo* axis = libevdev_get_abs_info(device, code)) {
      absl::StrAppendFormat(&text, "A: %02x %d %d %d %d %d\n", code, axis->minimum, axis->maximum,
                            axis->fuzz, axis->flat, axis->resolution);
    }
  }
  return text;
}

void AppendEvent(std::string& text, const internal::RawEvent& event, Timestamp start) {
  // As in evemu's own files, the first event is at one microsecond.
  const std::int64_t time =
      std::max(event.time - start, Duration()) / std::chrono::microseconds(1) + 1;
  const char* name = libevdev_event_code_get_name(event.type, event.code);
  absl::StrAppendFormat(&text, "E: %d.%06d %04x %04x %04d\t# %s\n", time / 1'000'000,
                        time % 1'000'000, event.type, event.code, event.value,
                        name != nullptr ? name : "unknown");
}

absl::Status WriteAll(int fd, std::string_view text) {
  const internal::QuietWrites quiet;
  while (!text.empty()) {
    const ssize_t count = RetryOnInterrupt([&] { return write(fd, text.data(), text.size()); });
    if (count < 0) return SystemError("cannot write the recording");
    text.remove_prefix(static_cast<std::size_t>(count));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status RecordDevice(const std::string& path, int output_fd, int stop_fd) {
  const absl::StatusOr<internal::Evdev> device = internal::Evdev::Open(path);
  if (!device.ok()) return device.status();
  std::string text = Header(device->get());
  std::optional<Timestamp> start;
  bool stopping = false;
  while (true) {
    if (absl::Status status = WriteAll(output_fd, text); !status.ok() || stopping) return status;
    text.clear();
    std::array<pollfd, 2> fds{{{device->fd(), POLLIN, 0}, {stop_fd, POLLIN, 0}}};
    if (RetryOnInterrupt([&] { return poll(fds.data(), fds.size(), -1); }) < 0) {
      return SystemError(path);
    }
    stopping = fds[1].revents != 0;
    std::array<input_event, 1024> events;
    const int count = device->Read(events);
    if (count < 0) return count == -ENODEV ? absl::OkStatus() : internal::ErrorFrom(-count, path);
    for (const input_event& event : std::span(events).first(static_cast<std::size_t>(count))) {
      const internal::RawEvent raw = internal::ToRawEvent(event);
      if (!start) start = raw.time;
      AppendEvent(text, raw, *start);
    }
  }
}

}  // namespace inputwire
