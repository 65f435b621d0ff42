// From a uinput device, through the kernel and a dispatcher, to a client process, and back to a
// motor.

#include <algorithm>
#include <cstdio>
#include <optional>
#include <sstream>

#include "inputwire/dispatcher.h"
#include "inputwire/receiver.h"
#include "inputwire/vibrator_service.h"
#include "tests/kernel/device_fixture.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

// Prints a line for each key, motion and sample. A gamepad's south button starts an endless
// vibration.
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
  const auto on_sensor = [&](const SensorEvent& sample) {
    std::ostringstream line;
    line << "pad " << static_cast<int>(sample.device) << " turns at " << sample.angular_velocity.y
         << " for " << sample.span / 1us << ", and weighs " << sample.acceleration.y;
    print(line);
  };
  receiver = Must(InputReceiver::Create(
      std::move(channel), {.on_key = on_key, .on_motion = on_motion, .on_sensor = on_sensor}));
  while (receiver->Dispatch(1s)) {
  }
  return 0;
}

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

TEST_P(ClientTest, GetsAPadsSensorsUnderThePadsId) {
  const auto axis = [](unsigned code, int resolution) {
    return Input{EV_ABS, code, 32767, -32767, 0, resolution};
  };
  const UinputDevice sensors("Synthetic gamepad's sensors", {{kProperty, INPUT_PROP_ACCELEROMETER},
                                                             {EV_MSC, MSC_TIMESTAMP},
                                                             axis(ABS_X, 8192),
                                                             axis(ABS_Y, 8192),
                                                             axis(ABS_Z, 8192),
                                                             axis(ABS_RX, 16),
                                                             axis(ABS_RY, 16),
                                                             axis(ABS_RZ, 16)});
  const auto gamepad = PlugGamepad();
  gamepad->ServeMotor(*looper_);
  std::string pad;
  const auto note_pad = [&](const LiveDevice& device) {
    if (!device.info().sources.empty())
      pad = "pad " + std::to_string(static_cast<int>(device.id()));
  };
  const auto watcher = Must(
      DeviceWatcher::Create(*looper_, dispatcher_, {.on_added = note_pad, .gamepads_only = true}));
  sensors.Send({{EV_ABS, ABS_Y, 8192}, {EV_MSC, MSC_TIMESTAMP, 1000}});
  sensors.Send({{EV_ABS, ABS_RY, 16 * 180}, {EV_MSC, MSC_TIMESTAMP, 5000}});
  EXPECT_THAT(Receive(2), ElementsAre(pad + " turns at 0 for 0, and weighs 9.80665",
                                      pad + " turns at 3.14159 for 4000, and weighs 9.80665"));
}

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

TEST_P(ClientTest, AWatcherOfGamepadsPassesOverAKeyboardAndTakesThePadThatGetsItsNode) {
  std::vector<Source> added;
  auto device = PlugKeyboard();
  const auto watcher = Must(DeviceWatcher::Create(
      *looper_, dispatcher_,
      {.on_added = [&](LiveDevice& each) { added.push_back(each.info().sources.at(0)); },
       .gamepads_only = true}));
  device.reset();
  device = PlugGamepad();
  RunUntil([&] { return !added.empty(); });
  EXPECT_THAT(added, ElementsAre(Source::kGamepad));
}

TEST_P(ClientTest, MiceOfAWatcherShareOneCursor) {
  const std::initializer_list<Input> codes = {{EV_KEY, BTN_LEFT}, {EV_REL, REL_X}, {EV_REL, REL_Y}};
  const UinputDevice ball("Synthetic trackball", codes);
  auto pedal = std::make_unique<UinputDevice>("Synthetic foot switch", codes);
  const auto watcher = Must(DeviceWatcher::Create(*looper_, dispatcher_, {.mapping = kSquare}));
  EXPECT_EQ(dispatcher_.cursor().position(), Point(500, 500));
  const auto receives = [&](const std::string& line) {
    RunUntil([&] { return std::ranges::count(lines_, line) != 0; });
  };
  ball.Send({{EV_REL, REL_X, -300}});
  receives("hover_enter 200,500");
  pedal->Send({{EV_KEY, BTN_LEFT, 1}});
  receives("down 200,500");
  ball.Send({{EV_REL, REL_Y, 10}});
  receives("move 200,510");
  pedal.reset();
  receives("cancel 200,510");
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

}  // namespace
}  // namespace inputwire::test
