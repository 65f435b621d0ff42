// What needs no real device. tests/kernel has the rest.

#include "inputwire/motors.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inputwire/epoll_looper.h"
#include "inputwire/live_device.h"
#include "tests/devices/replay.h"
#include "tests/devices/threads.h"

namespace inputwire::test {
namespace {

// The node is a FIFO, which like a sleeping driver holds its writer up until the test reads.
class SysfsMotorTest : public Fixture {
 protected:
  SysfsMotorTest() { mkfifo(node_.c_str(), 0600); }
  ~SysfsMotorTest() override { AwaitMotorThreads(); }

  // Lets the driver go on, up to and including the command `last`.
  std::vector<std::string> ReadUpTo(const std::string& last) const {
    const UniqueFd fifo(open(node_.c_str(), O_RDWR | O_CLOEXEC));
    std::vector<std::string> commands;
    std::string line;
    for (char c = 0; read(fifo.get(), &c, 1) == 1;) {
      if (c != '\n') {
        line += c;
        continue;
      }
      commands.push_back(std::exchange(line, ""));
      if (commands.back() == last) break;
    }
    return commands;
  }

  const std::string node_ = scratch() / "enable";
};

TEST_F(SysfsMotorTest, BlockedDriverDelaysNoCallerAndGetsTheNewestCommand) {
  const auto motor = Must(OpenSysfsMotor(node_));
  for (int length = 1; length <= 500; ++length) motor->Run(std::chrono::milliseconds(length), {});
  motor->Stop();
  // Only the command that it was stuck in can come before the stop.
  EXPECT_LE(ReadUpTo("0").size(), 2);
}

TEST_F(SysfsMotorTest, DestroyingItStopsIt) {
  auto motor = Must(OpenSysfsMotor(node_));
  motor->Run(200ms, {});
  EXPECT_THAT(ReadUpTo("200"), ElementsAre("200"));
  const UniqueFd reader(open(node_.c_str(), O_RDWR | O_CLOEXEC));
  motor.reset();
  EXPECT_THAT(ReadUpTo("0"), ElementsAre("0"));
}

TEST_F(SysfsMotorTest, DestroyingItDoesNotWaitForABlockedDriver) {
  auto motor = Must(OpenSysfsMotor(node_));
  motor->Run(200ms, {});
  motor.reset();
  EXPECT_LE(ReadUpTo("0").size(), 2);
}

TEST_F(SysfsMotorTest, FailureIsReportedToTheCaller) {
  std::vector<std::string> notes;
  const auto motor =
      Must(OpenSysfsMotor(node_, [&](const Diagnostic& note) { notes.push_back(note.message); }));
  unlink(node_.c_str());
  while (notes.empty()) motor->Stop();
  EXPECT_THAT(notes, ElementsAre(HasSubstr("enable: No such file")));
  EXPECT_FALSE(OpenSysfsMotor(node_).ok());
  EXPECT_THAT(Message(OpenSysfsMotor(scratch()).status()), HasSubstr("not a vibrator's folder"));
}

TEST_F(SysfsMotorTest, LedClassVibratorGetsItsDurationAndThenIsActivated) {
  const auto folder = scratch() / "vibrator";
  std::filesystem::create_directory(folder);
  WriteFile(folder / "trigger", "[none] transient\n");
  WriteFile(folder / "brightness", "0\n");
  EXPECT_THAT(Message(OpenSysfsMotor(folder).status()), HasSubstr("write \"transient\""));
  // Both lead to the one FIFO, which so shows their order.
  for (const char* name : {"duration", "activate"})
    std::filesystem::create_symlink(node_, folder / name);
  const UniqueFd reader(open(node_.c_str(), O_RDWR | O_CLOEXEC));
  for (const auto& path :
       {folder, folder / "duration", folder / "activate", folder / "brightness"}) {
    WriteFile(folder / "state", "0\n");
    auto motor = Must(OpenSysfsMotor(path));
    motor->Run(200ms, {});
    EXPECT_THAT(ReadUpTo("1"), ElementsAre("200", "1"));
    EXPECT_EQ(ReadFile(folder / "state"), "1\n");
    motor->Run(300ms, {});
    EXPECT_THAT(ReadUpTo("1"), ElementsAre("300", "0", "1"));
    motor.reset();
    EXPECT_THAT(ReadUpTo("0"), ElementsAre("0"));
    AwaitMotorThreads();
  }
}

class NoDeviceTest : public Fixture {};

TEST_F(NoDeviceTest, OtherFilesAreRefused) {
  const std::string path = scratch() / "file";
  WriteFile(path, "");
  const auto looper = Must(EpollLooper::Create());
  CheckingSink sink;
  EXPECT_THAT(Message(LiveDevice::Open(*looper, sink, path).status()), HasSubstr("not an evdev"));
  EXPECT_FALSE(LiveDevice::Open(*looper, sink, UniqueFd()).ok());
  EXPECT_FALSE(OpenRumbleMotor(UniqueFd(open(path.c_str(), O_RDWR | O_CLOEXEC))).ok());
}

TEST_F(NoDeviceTest, NodesAreListedInNumericalOrder) {
  for (const char* name : {"event10", "event9", "mice"}) WriteFile(scratch() / name, "");
  EXPECT_THAT(Must(ListDevices(scratch())),
              ElementsAre(scratch() / "event9", scratch() / "event10"));
  EXPECT_THAT(Must(ListDevices(scratch() / "absent")), IsEmpty());
}

TEST_F(NoDeviceTest, WatcherGivesANewNodeTimeToSettleAndThenReportsItOnce) {
  ManualClock clock;
  const auto looper = Must(EpollLooper::Create(&clock));
  CheckingSink sink;
  std::vector<std::string> notes;
  const auto folder = scratch() / "input";
  const auto watcher = Must(DeviceWatcher::Create(
      *looper, sink, {.folder = folder, .on_diagnostic = [&](const Diagnostic& note) {
                        notes.push_back(note.message);
                      }}));
  std::filesystem::create_directory(folder);
  WriteFile(folder / "event0", "");
  looper->Dispatch();
  EXPECT_THAT(notes, IsEmpty());
  for (const char* other : {"mouse0", "mouse1"}) {
    clock.Advance(1s);
    looper->Dispatch();
    WriteFile(folder / other, "");
    looper->Dispatch();
  }
  EXPECT_THAT(notes, ElementsAre(HasSubstr("event0: not an evdev")));
}

}  // namespace
}  // namespace inputwire::test
