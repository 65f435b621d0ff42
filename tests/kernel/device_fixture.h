#pragma once

// What the tests on a real kernel share. scripts/test-kernel runs them.

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <filesystem>
#include <functional>
#include <memory>

#include "inputwire/epoll_looper.h"
#include "inputwire/live_device.h"
#include "tests/devices/replay.h"
#include "tests/devices/threads.h"
#include "tests/kernel/uinput_device.h"
#include "tests/support/child_process.h"

namespace inputwire::test {

inline std::unique_ptr<UinputDevice> PlugKeyboard() {
  return std::make_unique<UinputDevice>(
      "Synthetic keyboard",
      std::initializer_list<Input>{{EV_KEY, KEY_A}, {EV_KEY, KEY_B}, {EV_MSC, MSC_SCAN}});
}

inline std::unique_ptr<UinputDevice> PlugScreen() {
  return std::make_unique<UinputDevice>(
      "Synthetic screen", std::initializer_list<Input>{{EV_ABS, ABS_MT_SLOT, 9},
                                                       {EV_ABS, ABS_MT_TRACKING_ID, 65535},
                                                       {EV_ABS, ABS_MT_POSITION_X, 1999},
                                                       {EV_ABS, ABS_MT_POSITION_Y, 1999},
                                                       {EV_MSC, MSC_SCAN}});
}

inline std::unique_ptr<UinputDevice> PlugGamepad() {
  return std::make_unique<UinputDevice>(
      "Synthetic gamepad",
      std::initializer_list<Input>{
          {EV_KEY, BTN_SOUTH}, {EV_KEY, BTN_EAST}, {EV_FF, FF_RUMBLE}, {EV_MSC, MSC_SCAN}});
}

// libinput asks udev what a device is. Where no udevd runs, this gives its answer.
inline std::unique_ptr<UinputDevice> PlugAs(const std::string& kind, const char* name,
                                            std::initializer_list<Input> codes,
                                            std::uint16_t vendor = 0x1234) {
  auto device = std::make_unique<UinputDevice>(name, codes, input_id{BUS_USB, vendor, 0x5678, 1});
  struct stat node{};
  stat(device->path().c_str(), &node);
  const std::string file = "/run/udev/data/c13:" + std::to_string(minor(node.st_rdev));
  if (std::filesystem::exists("/run/udev/control")) {
    RunCommand({"udevadm", "settle"});
  } else {
    std::filesystem::create_directories("/run/udev/data");
    WriteFile(file, "I:1\nE:ID_INPUT=1\nE:ID_INPUT_" + kind + "=1\n");
  }
  return device;
}

inline std::unique_ptr<UinputDevice> PlugKeys() {
  return PlugAs("KEYBOARD", "Synthetic keys", {{EV_KEY, KEY_A}, {EV_KEY, KEY_B}, {EV_KEY, KEY_F2}});
}

inline std::unique_ptr<UinputDevice> PlugMouse() {
  return PlugAs("MOUSE", "Synthetic mouse",
                {{EV_REL, REL_X},
                 {EV_REL, REL_Y},
                 {EV_REL, REL_WHEEL},
                 {EV_REL, REL_HWHEEL},
                 {EV_KEY, BTN_LEFT},
                 {EV_KEY, BTN_RIGHT},
                 {EV_KEY, BTN_MIDDLE}});
}

inline void Land(const UinputDevice& screen, int slot, int x, int y) {
  screen.Send({{EV_ABS, ABS_MT_SLOT, slot},
               {EV_ABS, ABS_MT_TRACKING_ID, slot + 1},
               {EV_ABS, ABS_MT_POSITION_X, x},
               {EV_ABS, ABS_MT_POSITION_Y, y}});
}

inline void Lift(const UinputDevice& screen, int slot) {
  screen.Send({{EV_ABS, ABS_MT_SLOT, slot}, {EV_ABS, ABS_MT_TRACKING_ID, -1}});
}

// More than any reader's buffer in the kernel holds.
inline void Flood(const UinputDevice& device) {
  for (int i = 0; i < 5000; ++i) device.Send({{EV_MSC, MSC_SCAN, i}});
}

class DeviceTest : public Fixture {
 protected:
  ~DeviceTest() override { AwaitMotorThreads(); }

  void RunUntil(const std::function<bool()>& done) {
    const Timestamp limit = Now() + 60s;  // Only so that a failure ends.
    while (!done() && Now() < limit) looper_->Dispatch(100ms);
    EXPECT_TRUE(done());
  }

  // Opens `device` into `replay`, which then has its events and its warnings.
  std::unique_ptr<LiveDevice> Watch(const UinputDevice& device, Replay& replay,
                                    const std::string& mappings = "") {
    return Must(LiveDevice::Open(
        *looper_, replay.sink, device.path(),
        {.mapping = kSquare,
         .on_diagnostic =
             [&replay](const Diagnostic& note) { replay.warnings.push_back(note.message); },
         .gamepad_mappings = mappings}));
  }

  // A write to uinput has reached its readers when it returns.
  void Drain() {
    while (looper_->Dispatch()) {
    }
  }

  const std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create());
};

}  // namespace inputwire::test
