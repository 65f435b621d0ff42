// Opening a device, and reading it.

#include <cstdio>

#include "inputwire/motors.h"
#include "tests/kernel/allocations.h"
#include "tests/kernel/device_fixture.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

UniqueFd Duplicate(const UniqueFd& fd) { return UniqueFd(fcntl(fd.get(), F_DUPFD_CLOEXEC, 0)); }

TEST_F(DeviceTest, MotorTakesOneSlotAndGivesItBack) {
  const auto gamepad = PlugGamepad();
  gamepad->ServeMotor(*looper_);
  // While this is open, the kernel frees nothing by itself.
  const UniqueFd shared(open(gamepad->path().c_str(), O_RDWR | O_CLOEXEC));
  auto motor = Must(OpenRumbleMotor(Duplicate(shared)));
  for (int i = 1; i <= 30; ++i) {
    motor->Run(std::chrono::milliseconds(i), {});
    RunUntil([&] { return gamepad->starts == i; });
    EXPECT_EQ(gamepad->effect.replay.length, i);
  }
  EXPECT_EQ(gamepad->slots_taken, 1);
  motor.reset();
  RunUntil([&] { return gamepad->slots_taken == 0 && !gamepad->running; });
}

TEST_F(DeviceTest, DescriptorIsTakenOverStampedMonotonicallyAndMayBeRevoked) {
  const auto keyboard = PlugKeyboard();
  const UniqueFd logind(open(keyboard->path().c_str(), O_RDONLY | O_CLOEXEC));
  CheckingSink sink;
  std::unique_ptr<LiveDevice> device;
  device = Must(
      LiveDevice::Open(*looper_, sink, Duplicate(logind), {.on_removed = [&] { device.reset(); }}));
  EXPECT_EQ(device->motor(), nullptr);
  const Timestamp before = std::chrono::floor<std::chrono::microseconds>(Now());
  keyboard->Send({{EV_KEY, KEY_A, 1}});
  RunUntil([&] { return !sink.keys.empty(); });
  EXPECT_GE(sink.keys.at(0).time, before);
  EXPECT_LE(sink.keys.at(0).time, Now());
  ioctl(logind.get(), EVIOCREVOKE, 0);
  RunUntil([&] { return device == nullptr; });
  EXPECT_FALSE(sink.HoldsAnything());
}

TEST_F(DeviceTest, TheKernelsOwnReleasesAreCancels) {
  const auto keyboard = PlugKeyboard();
  Replay replay;
  const auto device = Watch(*keyboard, replay);
  keyboard->Send({{EV_KEY, KEY_A, 1}});
  keyboard->Write({{EV_KEY, KEY_A, 2}, {EV_SYN, SYN_REPORT, 1}});
  keyboard->Inhibit(true);
  keyboard->Inhibit(false);
  // As a program does that marks every frame.
  for (const int value : {1, 0}) keyboard->Write({{EV_KEY, KEY_B, value}, {EV_SYN, SYN_REPORT, 1}});
  Drain();
  EXPECT_THAT(replay.Keys(), ElementsAre("down 30", "cancel 30", "down 48", "up 48"));
}

TEST_F(DeviceTest, SteadyStreamAllocatesNothing) {
  if (Allocations() == 0) GTEST_SKIP() << "this build cannot count allocations";
  const auto screen = PlugScreen();
  CheckingSink sink;
  sink.motions.reserve(200);
  const auto device = Must(LiveDevice::Open(*looper_, sink, screen->path()));
  Land(*screen, 0, 1, 1);
  looper_->Dispatch();
  const std::size_t before = Allocations();
  for (int x = 2; x < 102; ++x) {
    screen->Send({{EV_ABS, ABS_MT_POSITION_X, x}});
    looper_->Dispatch();
  }
  EXPECT_EQ(Allocations() - before, 0);
  EXPECT_EQ(sink.motions.size(), 101);
}

TEST_F(DeviceTest, GrabKeepsEventsFromOthersUntilItIsClosed) {
  const auto keyboard = PlugKeyboard();
  CheckingSink others;
  CheckingSink own;
  const auto other = Must(LiveDevice::Open(*looper_, others, keyboard->path()));
  auto grabbing = Must(LiveDevice::Open(*looper_, own, keyboard->path(), {.grab = true}));
  EXPECT_THAT(Message(LiveDevice::Open(*looper_, own, keyboard->path(), {.grab = true}).status()),
              HasSubstr("cannot grab"));
  keyboard->Send({{EV_KEY, KEY_A, 1}});
  RunUntil([&] { return !own.keys.empty(); });
  grabbing.reset();
  EXPECT_FALSE(own.HoldsAnything());
  keyboard->Send({{EV_KEY, KEY_B, 1}});
  RunUntil([&] { return !others.keys.empty(); });
  EXPECT_EQ(others.keys.at(0).code, KeyCode{KEY_B});
}

TEST_F(DeviceTest, IsListedAndDescribedOrSaysHowToGetPermission) {
  const auto gamepad = PlugGamepad();
  const std::string path = gamepad->path();
  EXPECT_THAT(Must(ListDevices()), ::testing::Contains(path));
  const DeviceInfo info = Must(DescribeDevice(path));
  EXPECT_EQ(info.name, "Synthetic gamepad");
  EXPECT_THAT(info.sources, ElementsAre(Source::kGamepad));
  EXPECT_TRUE(info.has_rumble);
  ChildProcess nobody([&] {
    if (setgid(65534) != 0 || setuid(65534) != 0) return 1;
    std::puts(Message(DescribeDevice(path).status()).c_str());
    return 0;
  });
  EXPECT_THAT(nobody.ReadAll(), HasSubstr("usermod -aG input"));
}

TEST_F(DeviceTest, TrackingIdThatReplacesAnotherIsANewTap) {
  const auto screen = PlugScreen();
  Replay replay;
  const auto device = Watch(*screen, replay);
  Land(*screen, 0, 20, 40);
  screen->Send({{EV_ABS, ABS_MT_TRACKING_ID, 9}, {EV_ABS, ABS_MT_POSITION_X, 1800}});
  Lift(*screen, 0);
  Drain();
  EXPECT_THAT(replay.Motions(), ElementsAre("down 10,20", "up 10,20", "down 900,20", "up 900,20"));
}

TEST_F(DeviceTest, WhatWasHeldAtOpeningIsNoPressAfterTheKernelDropsEvents) {
  const UinputDevice desk(
      "Synthetic desk",
      {{EV_KEY, KEY_A}, {EV_KEY, KEY_B}, {EV_KEY, BTN_LEFT}, {EV_REL, REL_X}, {EV_MSC, MSC_SCAN}});
  const auto screen = PlugScreen();
  desk.Send({{EV_KEY, KEY_A, 1}, {EV_KEY, KEY_B, 1}, {EV_KEY, BTN_LEFT, 1}});
  Land(*screen, 1, 20, 40);
  Replay keys;
  Replay touches;
  const auto first = Watch(desk, keys);
  const auto second = Watch(*screen, touches);
  desk.Send({{EV_KEY, KEY_B, 0}});
  Drain();
  desk.Send({{EV_KEY, KEY_B, 1}});
  Flood(desk);
  Flood(*screen);
  Drain();
  EXPECT_THAT(keys.Keys(), ElementsAre("down 48"));
  EXPECT_THAT(keys.Motions(), IsEmpty());
  EXPECT_THAT(touches.warnings, ElementsAre(HasSubstr("dropped events")));
  EXPECT_THAT(touches.Motions(), IsEmpty());
  Lift(*screen, 1);
  Land(*screen, 1, 20, 40);
  Drain();
  EXPECT_THAT(touches.Motions(), ElementsAre("down 10,20"));
}

TEST_F(DeviceTest, DevicesAnnounceThemselvesAsTheyComeAndGo) {
  auto gamepad = PlugGamepad();
  const auto keyboard = PlugKeyboard();
  Replay replay;
  const auto unplugged = Watch(*gamepad, replay);
  gamepad.reset();
  Drain();
  Watch(*keyboard, replay);
  EXPECT_THAT(replay.sink.roster,
              ElementsAre("0 is Synthetic gamepad, 1234:5678, gamepad, motor", "0 is gone",
                          "0 is Synthetic keyboard, 1234:5678, keyboard", "0 is gone"));
}

TEST_F(DeviceTest, KindsAreThoseOfRecordings) {
  const UinputDevice virtio(
      "Synthetic virtio mouse",
      {{EV_KEY, BTN_LEFT}, {EV_KEY, BTN_TOUCH}, {EV_REL, REL_X}, {EV_REL, REL_Y}});
  EXPECT_THAT(Must(DescribeDevice(virtio.path())).sources, ElementsAre(Source::kMouse));
  const UinputDevice sensor("Synthetic sensor", {{EV_ABS, ABS_X, 99},
                                                 {EV_ABS, ABS_Y, 99},
                                                 {EV_ABS, ABS_Z, 99},
                                                 {EV_SW, SW_LID},
                                                 {EV_MSC, MSC_SCAN}});
  Replay replay;
  const auto device = Watch(sensor, replay);
  EXPECT_THAT(device->info().sources, IsEmpty());
  // Reading the state again changes nothing, but for the lid, whose event is lost.
  sensor.Send({{EV_SW, SW_LID, 1}});
  Flood(sensor);
  Drain();
  for (const int z : {5, 6}) sensor.Send({{EV_ABS, ABS_Z, z}});
  Drain();
  EXPECT_THAT(replay.warnings,
              ElementsAre(HasSubstr("dropped events"), HasSubstr("clients: SW_LID ("),
                          HasSubstr("ABS_Z (the device is an accelerometer)")));
  EXPECT_THAT(replay.Motions(), IsEmpty());
}

}  // namespace
}  // namespace inputwire::test
