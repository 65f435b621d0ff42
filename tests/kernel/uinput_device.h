#pragma once

#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <linux/uinput.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <fstream>
#include <initializer_list>
#include <memory>
#include <string>

#include "inputwire/looper.h"
#include "inputwire/unique_fd.h"
#include "tests/support/must.h"

namespace inputwire::test {

// In a description, the type of an INPUT_PROP_ code.
inline constexpr unsigned kProperty = EV_CNT;

struct Input {
  unsigned type;
  unsigned code;
  int value = 0;  // In a description, an axis's maximum.
  int minimum = 0;
  int fuzz = 0;
  int resolution = 0;
};

// A device in the kernel, which is unplugged when this is destroyed.
class UinputDevice {
 public:
  UinputDevice(const char* name, std::initializer_list<Input> codes,
               const input_id& id = {BUS_USB, 0x1234, 0x5678, 1})
      : fd_(open("/dev/uinput", O_RDWR | O_NONBLOCK | O_CLOEXEC)) {
    if (!fd_) Must(absl::ErrnoToStatus(errno, "/dev/uinput (use scripts/test-kernel)"));
    libevdev* model = libevdev_new();
    libevdev_set_name(model, name);
    libevdev_set_id_bustype(model, id.bustype);
    libevdev_set_id_vendor(model, id.vendor);
    libevdev_set_id_product(model, id.product);
    libevdev_set_id_version(model, id.version);
    for (const auto& [type, code, maximum, minimum, fuzz, resolution] : codes) {
      if (type == kProperty) libevdev_enable_property(model, code);
      input_absinfo axis{};
      axis.maximum = maximum;
      axis.minimum = minimum;
      axis.fuzz = fuzz;
      axis.resolution = resolution;
      libevdev_enable_event_code(model, type, code, type == EV_ABS ? &axis : nullptr);
    }
    const int result = libevdev_uinput_create_from_device(model, fd_.get(), &device_);
    libevdev_free(model);
    Must(absl::ErrnoToStatus(-result, "cannot make a uinput device"));
  }
  UinputDevice(const UinputDevice&) = delete;
  UinputDevice& operator=(const UinputDevice&) = delete;
  ~UinputDevice() { libevdev_uinput_destroy(device_); }

  std::string path() const { return libevdev_uinput_get_devnode(device_); }

  // A part of the frame that the next `Send` ends.
  void Write(std::initializer_list<Input> inputs) const {
    for (const Input& input : inputs) {
      libevdev_uinput_write_event(device_, input.type, input.code, input.value);
    }
  }

  void Send(std::initializer_list<Input> frame) const {
    Write(frame);
    libevdev_uinput_write_event(device_, EV_SYN, SYN_REPORT, 0);
  }

  // The kernel releases its keys as for an unplug, but the device stays. So a host that reads late
  // sees what a waiting host sees of an unplug.
  void Inhibit(bool on) const {
    std::ofstream(std::string(libevdev_uinput_get_syspath(device_)) + "/inhibited") << on;
  }

  // Returns once a motor is waiting for the driver.
  void AwaitRequest() const {
    pollfd request{.fd = fd_.get(), .events = POLLIN, .revents = 0};
    poll(&request, 1, -1);
  }

  // Plays the part of a force-feedback driver. Until then, uploads block.
  void ServeMotor(Looper& looper) {
    watch_ = Must(looper.AddWatch(fd_.get(), Interest::kReadable, [this] { Serve(); }));
  }

  ff_effect effect{};  // The last one uploaded.
  int slots_taken = 0;
  int starts = 0;
  bool running = false;  // Started, and not told to stop. Time plays no part in it.

 private:
  void Serve() {
    input_event event{};
    if (read(fd_.get(), &event, sizeof event) < 0) return;
    if (event.type == EV_FF && event.code < FF_GAIN) {
      running = event.value != 0;
      starts += running ? 1 : 0;
    } else if (event.type == EV_UINPUT && event.code == UI_FF_UPLOAD) {
      uinput_ff_upload upload{};
      upload.request_id = static_cast<unsigned>(event.value);
      ioctl(fd_.get(), UI_BEGIN_FF_UPLOAD, &upload);
      effect = upload.effect;
      if (upload.old.type == 0) ++slots_taken;
      ioctl(fd_.get(), UI_END_FF_UPLOAD, &upload);
    } else if (event.type == EV_UINPUT && event.code == UI_FF_ERASE) {
      uinput_ff_erase erase{};
      erase.request_id = static_cast<unsigned>(event.value);
      ioctl(fd_.get(), UI_BEGIN_FF_ERASE, &erase);
      --slots_taken;
      ioctl(fd_.get(), UI_END_FF_ERASE, &erase);
    }
  }

  UniqueFd fd_;
  libevdev_uinput* device_ = nullptr;
  std::unique_ptr<Looper::Watch> watch_;
};

}  // namespace inputwire::test
