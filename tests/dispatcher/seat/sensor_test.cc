// A gamepad's gyroscope and accelerometer.

#include <poll.h>

#include <cmath>
#include <map>

#include "inputwire/receiver.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kAimingPad{5};

class SensorTest : public HostTest {
 protected:
  SendResult Turn(float speed = 1, DeviceId device = kAimingPad) {
    return dispatcher->SendSensor({.device = device,
                                   .span = 1ms,
                                   .angular_velocity = {speed, -speed, 0},
                                   .acceleration = {0, speed, 0}});
  }

  TestClient& game = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kSensors));
  TestClient& menu = AddWindow({.bounds = {100, 0, 100, 100}}, Extra::kSensors);
};
INPUTWIRE_ON_BOTH_LANES(SensorTest);

TEST_P(SensorTest, SamplesGoWhereThePadGoesIfThatClientAsks) {
  EXPECT_EQ(Turn(), SendResult::kRouted);
  EXPECT_THAT(Take(game), ElementsAre("sensor"));
  EXPECT_EQ(game.events.at(0).sensor()->angular_velocity, (Vector3{1, -1, 0}));
  Must(dispatcher->SetGamepadFocus(menu.token()));
  Turn();
  EXPECT_THAT(Take(menu), ElementsAre("sensor"));
  TestClient& plain = AddWindow();
  Must(dispatcher->TieDevice(kAimingPad, plain.token()));
  EXPECT_EQ(Turn(), SendResult::kNoTarget);
  EXPECT_EQ(Turn(NAN), SendResult::kRefused);
  EXPECT_THAT(Take(plain), IsEmpty());
  EXPECT_THAT(Take(game), IsEmpty());
  EXPECT_EQ(dispatcher->last_activity(), Timestamp()) << "a pad on the table keeps no screen awake";
}

TEST_P(SensorTest, ForAClientThatIsBehindTheyMergeAndKeepEachPadsTurn) {
  constexpr int kSamples = 20'000;
  double sent = 0;
  for (int i = 1; i <= kSamples; ++i) {
    const auto speed = static_cast<float>(i % 7);
    sent += speed * 1e-3;
    Turn(speed);
    Turn(-speed, DeviceId{6});
  }
  Take(game);
  std::map<DeviceId, double> turns;
  Duration spans{};
  for (const InputEvent& event : game.events) {
    const SensorEvent& sample = *event.sensor();
    turns[sample.device] +=
        sample.angular_velocity.x * std::chrono::duration<double>(sample.span).count();
    spans += sample.span;
  }
  EXPECT_LT(game.events.size(), 2000);
  EXPECT_EQ(spans, 2 * kSamples * 1ms);
  EXPECT_NEAR(turns[kAimingPad], sent, 1e-4);
  EXPECT_NEAR(turns[DeviceId{6}], -sent, 1e-4);
  EXPECT_EQ(game.events.back().sensor()->acceleration.y, -(kSamples % 7));
}

TEST_P(SensorTest, TheyNeitherWakeAClientThatDrawsNorBreakUpItsMoves) {
  InputChannel channel = NewChannel();
  windows.clear();
  AddWindow(channel.token(), {.bounds = {0, 0, 100, 100}});
  dispatcher->SetFocus(channel.token());
  int samples = 0;
  int batches = 0;
  InputReceiver receiver = Must(InputReceiver::Create(
      std::move(channel), {.on_motion = [&](const MotionBatch& /*motion*/) { ++batches; },
                           .consumer = {.resampler = MakeNullResampler, .clock = &clock},
                           .on_sensor = [&](const SensorEvent& /*sample*/) { ++samples; }}));
  const auto frame = [&](bool with_moves) {
    int wake_ups = 0;
    for (int i = 0; i < 16; ++i) {
      Turn();
      if (with_moves) mouse->Move({5, 5}, {1, 0});
      pollfd readable{receiver.fd(), POLLIN, 0};
      if (poll(&readable, 1, 0) == 1) {
        ++wake_ups;
        receiver.Dispatch();
      }
      Pump();
    }
    receiver.Frame(clock.Now());
    Pump();
    return wake_ups;
  };
  frame(true);
  frame(true);
  samples = batches = 0;
  EXPECT_EQ(frame(false), 1);
  EXPECT_EQ(frame(true), 1);
  EXPECT_EQ(samples, 32);
  EXPECT_EQ(batches, 1);
}

}  // namespace
}  // namespace inputwire::test
