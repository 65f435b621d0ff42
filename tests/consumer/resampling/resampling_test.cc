#include <cmath>
#include <random>

#include "inputwire/publisher.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

// One synthetic finger that moves along x. Times count from its down.
class Finger {
 public:
  explicit Finger(const ResamplerFactory& resampler, float x = 0)
      : pair_(Must(InputChannel::OpenPair())),
        host_(Must(InputPublisher::Create(std::move(pair_.host)))),
        client_(std::move(pair_.client), {.resampler = resampler}) {
    Send(0ms, x, MotionAction::kDown);
  }

  void Send(Duration time, float x, MotionAction action = MotionAction::kMove) {
    host_.Publish(MotionEvent{.time = kStart + time, .action = action, .pointers = {{.x = x}}});
    host_.Flush();
    client_.consumer().Poll();
  }

  // The x that the client holds after a frame.
  float Frame(Duration time) {
    client_.consumer().Frame(kStart + time);
    client_.TakeReady();
    ReplyListener ignore;
    host_.Receive(ignore);
    return last().position().x;
  }

  const MotionBatch& last() const { return *client_.events.back().motion(); }
  std::size_t event_count() const { return client_.events.size(); }

 private:
  static constexpr Timestamp kStart{1s};

  ChannelPair pair_;
  InputPublisher host_;
  TestClient client_;
};

float InMs(Duration time) { return std::chrono::duration<float, std::milli>(time).count(); }

using ResamplingTest = Fixture;

TEST_F(ResamplingTest, EverySharedScenarioMatches) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const CommandResult result =
      RunCommand({INPUTWIRE_BIN_DIR "/inputwire_conformance", SharedData() / "resampling"});
  EXPECT_EQ(result.status, 0) << result.errors;
}

TEST_F(ResamplingTest, TheConformanceProgramFailsOnAMismatchOrAnEmptyFolder) {
  const std::vector<std::string> command{INPUTWIRE_BIN_DIR "/inputwire_conformance", scratch()};
  EXPECT_EQ(RunCommand(command).status, 1);
  WriteFile(scratch() / "a.jsonl", R"({"poll":true,"expect":[]})");
  EXPECT_EQ(RunCommand(command).status, 0);
  WriteFile(scratch() / "b.jsonl", R"({"poll":true,"expect":[{"type":"key"}]})");
  EXPECT_THAT(RunCommand(command).errors, HasSubstr("b.jsonl:1"));
  EXPECT_EQ(RunCommand(command).status, 1);
}

// Within 2% of a frame's travel for linear, whose extrapolation is capped, and 7% for predictive.
TEST_F(ResamplingTest, ASteadyStrokeAt120HzMovesEvenlyAt90FramesDespiteDeliveryJitter) {
  constexpr Duration kSample = 8'333'333ns;
  constexpr Duration kFrame = 11'111'111ns;
  for (const auto& [resampler, tolerance] :
       {std::pair(&MakeLinearResampler, 0.02), std::pair(&MakePredictiveResampler, 0.07)}) {
    Finger finger(resampler);
    std::minstd_rand random(1);
    int sample = 1;
    float before = 0;
    for (int frame = 1; frame < 90; ++frame) {
      for (; sample * kSample + random() % 1000 * 1us <= frame * kFrame; ++sample) {
        finger.Send(sample * kSample, InMs(sample * kSample));
      }
      const float step = finger.Frame(frame * kFrame) - before;
      before += step;
      if (frame > 5) {
        EXPECT_NEAR(step, InMs(kFrame), tolerance * InMs(kFrame)) << frame;
      }
    }
    finger.Send(1s, 1234, MotionAction::kUp);
    EXPECT_EQ(finger.Frame(1001ms), 1234);
  }
}

TEST_F(ResamplingTest, NothingIsExtrapolatedToAFarOffFrame) {
  // Linear goes half an interval past the last sample, however far off the frame is.
  for (const auto& [resampler, x] :
       {std::pair(&MakeNullResampler, 40), std::pair(&MakeLinearResampler, 44),
        std::pair(&MakePredictiveResampler, 40)}) {
    Finger finger(resampler);
    for (int i = 1; i <= 5; ++i) finger.Send(i * 8ms, InMs(i * 8ms));
    EXPECT_EQ(finger.Frame(540ms), x);
    const MotionBatch& move = finger.last();
    EXPECT_LE((move.resampled() ? move.resampled()->time : move.time) - move.time, 4ms);
  }
}

TEST_F(ResamplingTest, ARepeatedCoordinateDoesNotMakeLinearTwitch) {
  Finger finger(MakeLinearResampler, 10);
  float before = 10;
  int step = 0;
  for (const float x : {20.F, 30.F, 30.F, 30.F}) {
    finger.Send(++step * 8ms, x);
    const float held = finger.Frame(step * 8ms + 7ms);
    EXPECT_GE(held, std::exchange(before, held));
    EXPECT_LE(held, 35);
    EXPECT_EQ(finger.last().samples().back().pointers[0].x, x);
  }
  EXPECT_GT(before, 30);
}

TEST_F(ResamplingTest, PredictiveFollowsUnevenInputFrom60HzTo8kHz) {
  for (const Duration interval : {16'667us, 4'000us, 1'000us, 125us}) {
    Finger finger(MakePredictiveResampler);
    std::minstd_rand random(2);
    Duration next = interval;
    for (Duration frame = 7ms; frame < 500ms; frame += 7ms) {
      for (; next <= frame - 1ms; next += interval * (85 + random() % 30) / 100)
        finger.Send(next, std::round(InMs(next)));
      const float held = finger.Frame(frame);
      // Linear would be 5 behind.
      if (frame > 60ms) {
        EXPECT_NEAR(held, InMs(frame), 2) << interval.count();
      }
    }
  }
}

TEST_F(ResamplingTest, PredictiveBoundsItsOvershootAndSettlesWhenInputStops) {
  Finger finger(MakePredictiveResampler);
  for (int i = 1; i <= 10; ++i) finger.Send(i * 8ms, InMs(i * 8ms));
  EXPECT_NEAR(finger.Frame(84ms), 84, 0.5);
  float held = 0;
  for (Duration frame = 88ms; frame <= 104ms; frame += 4ms)
    EXPECT_LE(held = finger.Frame(frame), 80 + 12);
  EXPECT_EQ(held, 80);
  EXPECT_THAT(finger.last().samples(), IsEmpty());
  const std::size_t settled = finger.event_count();
  finger.Frame(200ms);
  EXPECT_EQ(finger.event_count(), settled);

  finger.Send(300ms, 200);
  EXPECT_EQ(finger.Frame(305ms), 200);
  EXPECT_FALSE(finger.last().resampled());
}

TEST_F(ResamplingTest, PredictiveStopsWithARepeatedCoordinateAndTurnsWithTheFinger) {
  Finger finger(MakePredictiveResampler);
  for (int i = 1; i <= 10; ++i) finger.Send(i * 8ms, InMs(i * 8ms));
  finger.Send(88ms, 80);
  EXPECT_EQ(finger.Frame(94ms), 80);
  finger.Send(96ms, 72);
  finger.Send(104ms, 64);
  EXPECT_NEAR(finger.Frame(110ms), 58, 3);
}

TEST_F(ResamplingTest, PredictiveTakesNeitherAJumpNorTwoCloseSamplesForSpeed) {
  Finger finger(MakePredictiveResampler);
  finger.Send(10us, 5);
  EXPECT_NEAR(finger.Frame(2ms), 5, 4);
  finger.Send(8ms, 900);
  EXPECT_EQ(finger.Frame(14ms), 900);
}

TEST_F(ResamplingTest, AUsersResamplerIsAskedAndHeldToTheRules) {
  struct Doubling final : Resampler {
    Duration latency() const override { return 1ms; }
    void Observe(const MotionBatch& /*motion*/) override {}
    std::optional<Timestamp> Resample(const ResampleRequest& request,
                                      std::span<Pointer> pointers) override {
      pointers[0].x = pointers[0].x < 5 ? pointers[0].x * 2 : NAN;
      return request.target;
    }
  };
  Finger finger([] { return std::make_unique<Doubling>(); });
  finger.Send(8ms, 3);
  EXPECT_EQ(finger.Frame(9ms), 6);
  finger.Send(16ms, 7);
  EXPECT_EQ(finger.Frame(17ms), 7);
}

}  // namespace
}  // namespace inputwire::test
