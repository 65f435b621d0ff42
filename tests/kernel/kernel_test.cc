// From a uinput device, through the kernel and a dispatcher, to a client process, and back to a
// motor. scripts/test-kernel runs these.

#include <csignal>
#include <cstdio>
#include <optional>
#include <sstream>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/live_device.h"
#include "inputwire/motors.h"
#include "inputwire/receiver.h"
#include "inputwire/vibrator_service.h"
#include "tests/devices/replay.h"
#include "tests/devices/threads.h"
#include "tests/kernel/allocations.h"
#include "tests/kernel/uinput_device.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

std::unique_ptr<UinputDevice> PlugKeyboard() {
  return std::make_unique<UinputDevice>(
      "Synthetic keyboard",
      std::initializer_list<Input>{{EV_KEY, KEY_A}, {EV_KEY, KEY_B}, {EV_MSC, MSC_SCAN}});
}

std::unique_ptr<UinputDevice> PlugScreen() {
  return std::make_unique<UinputDevice>(
      "Synthetic screen", std::initializer_list<Input>{{EV_ABS, ABS_MT_SLOT, 9},
                                                       {EV_ABS, ABS_MT_TRACKING_ID, 65535},
                                                       {EV_ABS, ABS_MT_POSITION_X, 1999},
                                                       {EV_ABS, ABS_MT_POSITION_Y, 1999},
                                                       {EV_MSC, MSC_SCAN}});
}

std::unique_ptr<UinputDevice> PlugGamepad() {
  return std::make_unique<UinputDevice>(
      "Synthetic gamepad",
      std::initializer_list<Input>{
          {EV_KEY, BTN_SOUTH}, {EV_KEY, BTN_EAST}, {EV_FF, FF_RUMBLE}, {EV_MSC, MSC_SCAN}});
}

void Land(const UinputDevice& screen, int slot, int x, int y) {
  screen.Send({{EV_ABS, ABS_MT_SLOT, slot},
               {EV_ABS, ABS_MT_TRACKING_ID, slot + 1},
               {EV_ABS, ABS_MT_POSITION_X, x},
               {EV_ABS, ABS_MT_POSITION_Y, y}});
}

void Lift(const UinputDevice& screen, int slot) {
  screen.Send({{EV_ABS, ABS_MT_SLOT, slot}, {EV_ABS, ABS_MT_TRACKING_ID, -1}});
}

UniqueFd Duplicate(const UniqueFd& fd) { return UniqueFd(fcntl(fd.get(), F_DUPFD_CLOEXEC, 0)); }

// More than any reader's buffer in the kernel holds.
void Flood(const UinputDevice& device) {
  for (int i = 0; i < 5000; ++i) device.Send({{EV_MSC, MSC_SCAN, i}});
}

// Prints a line for each key and motion. A gamepad's south button starts an endless vibration.
int RunClient(InputChannel channel) {
  std::optional<InputReceiver> receiver;
  const auto print = [](const std::ostringstream& line) {
    std::puts(line.str().c_str());
    std::fflush(stdout);
  };
  const auto on_key = [&](const KeyEvent& key) {
    const bool down = key.action == KeyAction::kDown;
    std::ostringstream line;
    line << (key.flags.Has(EventFlag::kCanceled) ? "cancel" : Name(key.action)) << ' '
         << static_cast<int>(key.code);
    print(line);
    if (down && key.code == KeyCode{BTN_SOUTH}) {
      receiver->vibrator().Play({.pattern = {0ms, 60s}, .repeat = 0, .amplitude = {1, 0.5F}});
    }
    return true;
  };
  const auto on_motion = [&](const MotionBatch& motion) {
    std::ostringstream line;
    line << Name(motion.action);
    for (const Pointer& pointer : motion.pointers) line << ' ' << pointer.x << ',' << pointer.y;
    print(line);
  };
  receiver =
      Must(InputReceiver::Create(std::move(channel), {.on_key = on_key, .on_motion = on_motion}));
  while (receiver->Dispatch(1s)) {
  }
  return 0;
}

class DeviceTest : public Fixture {
 protected:
  ~DeviceTest() override { AwaitMotorThreads(); }

  void RunUntil(const std::function<bool()>& done) {
    const Timestamp limit = Now() + 60s;  // Only so that a failure ends.
    while (!done() && Now() < limit) looper_->Dispatch(100ms);
    EXPECT_TRUE(done());
  }

  const std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create());
};

class ClientTest : public OnBothLanes<DeviceTest> {
 protected:
  ClientTest() {
    InputChannel channel = Must(dispatcher_.CreateChannel({.name = "client", .lane = GetParam()}));
    Must(dispatcher_.SetWindows({{.token = channel.token(), .bounds = {0, 0, 1000, 1000}}}));
    dispatcher_.SetFocus(channel.token());
    client_.emplace([&] { return RunClient(std::move(channel)); }, std::vector{channel.fd()});
    output_ = Must(looper_->AddWatch(client_->output_fd(), Interest::kReadable, [this] {
      char c = 0;
      if (read(client_->output_fd(), &c, 1) != 1) return output_.reset();
      if (c == '\n') return lines_.push_back(std::exchange(line_, ""));
      line_ += c;
    }));
  }

  std::unique_ptr<LiveDevice> Open(const UinputDevice& device) {
    return Must(LiveDevice::Open(
        *looper_, dispatcher_, device.path(),
        {.device = DeviceId{1},
         .mapping = kSquare,
         .grab = true,
         .on_diagnostic = [this](const Diagnostic& note) { notes_.push_back(note.message); }}));
  }

  // What the client prints next.
  std::vector<std::string> Receive(std::size_t count) {
    RunUntil([&] { return lines_.size() >= count; });
    return std::exchange(lines_, {});
  }

  Dispatcher dispatcher_{*looper_, {.key_repeat = std::nullopt}};
  std::optional<ChildProcess> client_;
  std::unique_ptr<Looper::Watch> output_;
  std::string line_;
  std::vector<std::string> lines_;
  std::vector<std::string> notes_;
};
INPUTWIRE_ON_BOTH_LANES(ClientTest);

TEST_P(ClientTest, GetsTouches) {
  const auto screen = PlugScreen();
  // The kernel will not repeat this position, so it has to be read as the device is opened.
  Land(*screen, 0, 20, 40);
  Lift(*screen, 0);
  const auto device = Open(*screen);
  Land(*screen, 0, 20, 40);
  Land(*screen, 1, 600, 800);
  screen->Send({{EV_ABS, ABS_MT_POSITION_X, 620}});
  Lift(*screen, 0);
  Lift(*screen, 1);
  EXPECT_THAT(Receive(5),
              ElementsAre("down 10,20", "pointer_down 10,20 300,400", "move 10,20 310,400",
                          "pointer_up 10,20 310,400", "up 310,400"));
}

TEST_P(ClientTest, GetsKeysButNotThoseHeldBeforeOrRepeated) {
  const auto keyboard = PlugKeyboard();
  keyboard->Send({{EV_KEY, KEY_B, 1}});
  const auto device = Open(*keyboard);
  keyboard->Send({{EV_KEY, KEY_B, 0}});
  for (const int value : {1, 2, 0}) keyboard->Send({{EV_KEY, KEY_A, value}});
  EXPECT_THAT(Receive(2), ElementsAre("down 30", "up 30"));
}

TEST_P(ClientTest, ButtonsAreReadAgainAfterTheKernelDropsEvents) {
  const auto gamepad = PlugGamepad();
  const auto device = Open(*gamepad);
  gamepad->Send({{EV_KEY, BTN_SOUTH, 1}});
  EXPECT_THAT(Receive(1), ElementsAre("down 304"));
  gamepad->Send({{EV_KEY, BTN_SOUTH, 0}, {EV_KEY, BTN_EAST, 1}});
  Flood(*gamepad);
  EXPECT_THAT(Receive(2), ElementsAre("up 304", "down 305"));
  EXPECT_THAT(notes_, ElementsAre(HasSubstr("dropped events")));
}

TEST_P(ClientTest, ContactsAreReadAgainAfterTheKernelDropsEvents) {
  const auto screen = PlugScreen();
  const auto device = Open(*screen);
  Land(*screen, 0, 20, 40);
  EXPECT_THAT(Receive(1), ElementsAre("down 10,20"));
  Land(*screen, 2, 600, 800);
  Lift(*screen, 0);
  Flood(*screen);
  EXPECT_THAT(Receive(2), ElementsAre("up 10,20", "down 300,400"));
  EXPECT_THAT(notes_, ElementsAre(HasSubstr("dropped events")));
  Lift(*screen, 2);
  EXPECT_THAT(Receive(1), ElementsAre("up 300,400"));
}

TEST_P(ClientTest, HotPluggedDevicesWorkAndUnpluggingCancelsWhatTheyHeld) {
  std::vector<DeviceId> added;
  std::vector<DeviceId> removed;
  const auto note_in = [](std::vector<DeviceId>& ids) {
    return [&ids](LiveDevice& device) {
      if (device.info().name.starts_with("Synthetic")) ids.push_back(device.id());
    };
  };
  const auto watcher = Must(DeviceWatcher::Create(
      *looper_, dispatcher_,
      {.mapping = kSquare, .on_added = note_in(added), .on_removed = note_in(removed)}));
  auto device = PlugKeyboard();
  RunUntil([&] { return added.size() == 1; });
  device->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_THAT(Receive(1), ElementsAre("down 30"));

  // The next device takes the same node before the looper has seen the first one go.
  device.reset();
  device = PlugScreen();
  EXPECT_THAT(Receive(1), ElementsAre("cancel 30"));
  RunUntil([&] { return added.size() == 2; });
  Land(*device, 0, 20, 40);
  EXPECT_THAT(Receive(1), ElementsAre("down 10,20"));
  device.reset();
  EXPECT_THAT(Receive(1), ElementsAre("cancel 10,20"));
  EXPECT_EQ(removed, added);
  EXPECT_NE(added.front(), added.back());
}

TEST_P(ClientTest, VibrationReachesTheGamepadAndStopsWhenTheClientIsKilled) {
  auto gamepad = PlugGamepad();
  const auto device = Open(*gamepad);
  VibratorService service(dispatcher_);
  service.SetMotor(device->id(), device->motor());
  gamepad->ServeMotor(*looper_);
  gamepad->Send({{EV_KEY, BTN_SOUTH, 1}});
  RunUntil([&] { return gamepad->running; });
  EXPECT_EQ(gamepad->effect.u.rumble.strong_magnitude, 0xffff);
  EXPECT_EQ(gamepad->effect.u.rumble.weak_magnitude, 0x7fff);
  EXPECT_GT(gamepad->effect.replay.length, 0);
  client_->Kill();
  RunUntil([&] { return !gamepad->running; });
}

TEST_P(ClientTest, BlockedUploadDoesNotHoldUpInput) {
  const auto gamepad = PlugGamepad();
  const auto device = Open(*gamepad);
  device->motor()->Run(100ms, {});
  gamepad->AwaitRequest();
  gamepad->Send({{EV_KEY, BTN_EAST, 1}});
  EXPECT_THAT(Receive(1), ElementsAre("down 305"));
  gamepad->ServeMotor(*looper_);
  RunUntil([&] { return gamepad->running; });
}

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

TEST_F(DeviceTest, RecordingIsReadByUsAndByTheEvemuTools) {
  auto screen = PlugScreen();
  ChildProcess recorder([path = screen->path()] {
    return RecordDevice(path, STDOUT_FILENO, STDIN_FILENO).ok() ? 0 : 1;
  });
  std::string text = recorder.ReadLine().value_or("") + "\n";  // The device is open by now.
  Land(*screen, 0, 20, 40);
  Lift(*screen, 0);
  recorder.CloseInput();
  text += recorder.ReadAll();
  EXPECT_EQ(recorder.Wait(), 0);
  EXPECT_THAT(PlayText(text).Motions(), ElementsAre("down 10,20", "up 10,20"));
  screen.reset();

  const std::string file = scratch() / "screen.evemu";
  WriteFile(file, text);
  ChildProcess copy({"evemu-device", file});
  const std::string announcement = copy.ReadLine().value_or("");
  ASSERT_THAT(announcement, HasSubstr("Synthetic screen: /dev/")) << copy.errors();
  const std::string node = announcement.substr(announcement.find('/'));
  Replay replay;
  const auto device = Must(LiveDevice::Open(*looper_, replay.sink, node, {.mapping = kSquare}));
  EXPECT_EQ(RunCommand({"sh", "-c", "evemu-play $0 < $1", node, file}).status, 0);
  RunUntil([&] { return replay.sink.motions.size() >= 2; });
  EXPECT_THAT(replay.Motions(), ElementsAre("down 10,20", "up 10,20"));
}

TEST_F(DeviceTest, CommandListsADeviceAndRecordsItUntilInterrupted) {
  const std::string program = INPUTWIRE_BIN_DIR "/inputwire";
  const auto keyboard = PlugKeyboard();
  EXPECT_THAT(RunCommand({program, "devices"}).output,
              ::testing::ContainsRegex(keyboard->path() + " .* keyboard +Synthetic keyboard"));
  ChildProcess recorder({program, "record", keyboard->path()});
  std::string text = recorder.ReadLine().value_or("") + "\n";
  for (const int value : {1, 0}) keyboard->Send({{EV_KEY, KEY_A, value}});
  kill(recorder.pid(), SIGINT);
  text += recorder.ReadAll();
  EXPECT_EQ(recorder.Wait(), 0) << recorder.errors();
  EXPECT_THAT(PlayText(text).Keys(), ElementsAre("down 30", "up 30"));
}

}  // namespace
}  // namespace inputwire::test
