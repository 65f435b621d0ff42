// What the consumer keeps from every resampler: moved windows, warps, and reports sent in parts.

#include <cmath>

#include "inputwire/receiver.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class ContinuityTest : public HostTest {
 protected:
  TestClient& AddDrawing(const ResamplerFactory& resampler) {
    Restart({});
    windows.clear();
    TestClient& client = clients.emplace_back(
        NewChannel(), ConsumerOptions{.resampler = resampler, .clock = &clock});
    AddWindow(client.token(), {.bounds = {0, 0, 4000, 4000}});
    return client;
  }

  const MotionBatch& Frame(TestClient& client, Timestamp time) {
    client.consumer().Frame(time);
    client.TakeReady();
    Pump();
    return *client.events.back().motion();
  }

  const std::array<ResamplerFactory, 2> resamplers{MakeLinearResampler, MakePredictiveResampler};
};
INPUTWIRE_ON_BOTH_LANES(ContinuityTest);

TEST_P(ContinuityTest, AResamplersHistorySurvivesAWindowThatMovesOrTurns) {
  for (const ResamplerFactory& resampler : resamplers) {
    TestClient& client = AddDrawing(resampler);
    touch->Down(0, {500, 500});
    for (int i = 1; i <= 30; ++i) {
      clock.Advance(8ms);
      if (i == 15) windows[0].transform = Transform{.dx = -60};
      if (i == 21) windows[0].transform = Transform{0, -2, 9, 2, 0, 0};
      UpdateWindows();
      touch->Move(0, {static_cast<float>(500 + 4 * i), 500});
      const MotionBatch& move = Frame(client, clock.Now() + resampler()->latency() + 4ms);
      if (i < 10) continue;
      const Point truth = move.window_transform.Apply({static_cast<float>(502 + 4 * i), 500});
      EXPECT_LT(std::hypot(move.position().x - truth.x, move.position().y - truth.y), 1) << i;
    }
  }
}

TEST_P(ContinuityTest, NoPositionIsMadeUpAcrossAWarp) {
  for (const ResamplerFactory& resampler : resamplers) {
    for (int phase = 0; phase < 16; ++phase) {
      TestClient& client = AddDrawing(resampler);
      mouse->Move({1000, 5});
      mouse->SetButton(Button::kLeft, true);
      for (int ms = 1; ms < 150; ++ms) {
        clock.Advance(1ms);
        const auto x = static_cast<float>(1000 + ms);
        if (ms % 8 == 0 && ms == 80) mouse->cursor().Warp({x - 60, 5});
        if (ms % 8 == 0 && ms != 80) mouse->cursor().MoveBy(DeviceId{2}, {8, 0}, {8, 0});
        if ((ms + phase) % 16 != 0) continue;
        const MotionBatch& move = Frame(client, clock.Now());
        EXPECT_NEAR(move.position().x, move.pointers[0].x + 4, 8) << phase << " " << ms;
      }
      client.Disconnect();
    }
  }
}

TEST_P(ContinuityTest, FingersOfOneReportAreResampledTogetherThoughSentOneByOne) {
  for (const ResamplerFactory& resampler : resamplers) {
    for (const Duration lag : {0us, 20us}) {
      TestClient& client = AddDrawing(resampler);
      const Timestamp start = clock.Now();
      touch->Down(0, {0, 0});
      touch->Down(1, {100, 0});
      int report = 1;
      int resampled = 0;
      for (Duration frame = 11ms; frame < 500ms; frame += 11ms) {
        clock.Set(start + frame);
        for (; report * 8ms <= frame; ++report) {
          const auto x = static_cast<float>(16 * report);
          touch->Move(0, {x, 0}, start + report * 8ms);
          touch->Move(1, {x + 100, 0}, start + report * 8ms + lag);
        }
        const MotionBatch& move = Frame(client, start + frame);
        const auto fingers = move.resampled() ? move.resampled()->pointers : move.pointers;
        resampled += move.resampled().has_value();
        EXPECT_NEAR(fingers[1].x - fingers[0].x, 100, 0.5);
      }
      EXPECT_GT(resampled, 30);
    }
  }
}

TEST_P(ContinuityTest, WhenFramesStopOnlyAResamplerThatRevisesReturnsToTheRealPosition) {
  for (const ResamplerFactory& resampler : resamplers) {
    Restart({});
    windows.clear();
    InputChannel channel = NewChannel();
    AddWindow(channel.token(), {.bounds = {0, 0, 4000, 4000}});
    MotionBatch last;
    InputReceiver receiver = Must(InputReceiver::Create(
        std::move(channel), {.on_motion = [&](const MotionBatch& motion) { last = motion; },
                             .consumer = {.resampler = resampler, .clock = &clock}}));
    touch->Down(0, {0, 5});
    for (int i = 1; i <= 20; ++i) {
      clock.Advance(8ms);
      touch->Move(0, {static_cast<float>(24 * i), 5});
      receiver.Frame(clock.Now() + 7ms);
    }
    EXPECT_GT(last.position().x, 480);
    const float estimate = last.position().x;
    const bool revises = resampler()->revises();
    ASSERT_EQ(receiver.wake_time(), revises ? clock.Now() + 50ms : kNever);
    clock.Advance(50ms);
    receiver.Dispatch();
    EXPECT_EQ(last.position().x, revises ? 480 : estimate);
    EXPECT_EQ(last.samples().empty(), revises);
    EXPECT_EQ(receiver.wake_time(), kNever);
  }
}

TEST_P(ContinuityTest, AnEstimateHasTheModifiersAndTheCaptureOfItsOwnTime) {
  TestClient& client = Focus(AddDrawing(MakePredictiveResampler));
  Must(dispatcher->SetPointerCapture(client.token(), true));
  for (int i = 0; i < 20; ++i) {
    clock.Advance(8ms);
    mouse->Move({static_cast<float>(8 * i), 10});
    ASSERT_TRUE(Frame(client, clock.Now() + 2ms).flags.Has(EventFlag::kCaptured));
  }
  Press(KEY_LEFTSHIFT);
  Must(dispatcher->SetPointerCapture(client.token(), false));
  client.consumer().Frame(clock.Now() + 6ms);
  client.TakeReady();
  const MotionBatch* estimate = client.events.back().motion();
  ASSERT_TRUE(estimate != nullptr && estimate->samples().empty());
  EXPECT_EQ(estimate->modifiers, Modifier::kShift);
  EXPECT_FALSE(estimate->flags.Has(EventFlag::kCaptured));
}

TEST_P(ContinuityTest, AFrameWithAWrongTimeCostsNoLaterEstimate) {
  TestClient& client = AddDrawing(MakePredictiveResampler);
  int step = 0;
  for (const Duration error : {Duration(), Duration(10min), Duration(300ms), Duration(-10min)}) {
    client.consumer().Frame(clock.Now() + error);
    for (int i = 0; i < 20; ++i) {
      clock.Advance(8ms);
      mouse->Move({static_cast<float>(8 * step++), 10});
      const MotionBatch& move = Frame(client, clock.Now() + 2ms);
      EXPECT_TRUE(move.resampled() || step < 10) << step;
    }
  }
}

TEST_P(ContinuityTest, AGamepadIsNotHeldBackThoughAHoverIs) {
  TestClient& client = Focus(AddDrawing(MakeLinearResampler));
  VirtualGamepad pad(*dispatcher, {DeviceId{5}});
  mouse->Move({1, 1});
  mouse->Move({2, 1});
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  client.consumer().Frame(clock.Now());
  EXPECT_THAT(client.TakeReady(), ElementsAre("hover_enter 0@1,1", "move 0@0,0"));
}

}  // namespace
}  // namespace inputwire::test
