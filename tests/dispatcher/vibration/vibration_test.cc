#include <cstdio>

#include "inputwire/vibrator_service.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

using Result = VibrationResult;

// Like a real one, it runs out by itself.
struct TimedMotor final : Motor {
  explicit TimedMotor(const Clock& time) : clock(time) {}
  void Run(std::chrono::milliseconds length, Amplitude with) override {
    EXPECT_GE(length, 1ms);
    EXPECT_LE(length, 1s);
    until = clock.Now() + length;
    amplitude = with;
    ++runs;
  }
  void Stop() override {
    until = {};
    ++stops;
  }
  bool on() const { return clock.Now() < until; }

  const Clock& clock;
  Timestamp until;
  Amplitude amplitude;
  int runs = 0;
  int stops = 0;
};

class VibrationTest : public HostTest {
 protected:
  std::shared_ptr<TimedMotor> NewMotor() { return std::make_shared<TimedMotor>(clock); }

  void PermitAll() {
    service.reset();
    service.emplace(*dispatcher,
                    VibratorServiceOptions{motor, [](Token /*token*/) { return true; }});
  }

  std::optional<Result> Play(TestClient& client, const Vibration& vibration) {
    std::optional<Result> result;
    client.consumer().vibrator().Play(vibration, [&](Result answer) { result = answer; });
    Take(client);
    return result;
  }

  std::optional<Result> Query(std::optional<DeviceId> device = std::nullopt) {
    std::optional<Result> result;
    b.consumer().vibrator().Query([&](Result answer) { result = answer; }, device);
    Take(b);
    return result;
  }

  // The motor at each of the next steps: '#' for on.
  std::string Watch(int steps, Duration step = 10ms) {
    std::string picture;
    for (int i = 0; i < steps; ++i) {
      picture += motor->on() ? '#' : '.';
      Advance(step);
      Take(a);
    }
    return picture;
  }

  std::unique_ptr<ChildProcess> SpawnRumbling() {
    InputChannel channel = NewChannel();
    const Token token = channel.token();
    AddWindow(token, {});
    dispatcher->SetFocus(token);
    auto process = Spawn(std::move(channel),
                         [&](InputConsumer& consumer) { consumer.vibrator().Play(endless); });
    RunUntil([&] { return motor->on() && dispatcher->State(token)->unfinished == 0; });
    Take(a);
    return process;
  }

  const Vibration endless{.pattern = {0ms, 1min}, .repeat = 0};
  std::shared_ptr<TimedMotor> motor = NewMotor();
  std::optional<VibratorService> service{std::in_place, *dispatcher, VibratorServiceOptions{motor}};
  TestClient& a = Focus(AddWindow());
  TestClient& b = AddWindow();
};
INPUTWIRE_ON_BOTH_LANES(VibrationTest);

TEST_P(VibrationTest, AClientCanShakeSeveralDevicesAtOnce) {
  const auto one = NewMotor();
  const auto two = NewMotor();
  service->SetMotor(DeviceId{1}, one);
  service->SetMotor(DeviceId{2}, two);
  Play(a, {.pattern = {0ms, 500ms}, .device = DeviceId{1}});
  Play(a, {.pattern = {0ms, 500ms}, .device = DeviceId{2}});
  EXPECT_TRUE(!one->on() && two->on());
  Play(a, {.pattern = {0ms, 500ms}, .device = DeviceId{1}, .keep_others = true});
  EXPECT_TRUE(one->on() && two->on());
  Play(a, {.pattern = {0ms, 10ms}, .device = DeviceId{2}, .keep_others = true});
  Advance(20ms);
  EXPECT_TRUE(one->on() && !two->on());
  a.consumer().vibrator().Cancel();
  Pump();
  EXPECT_FALSE(one->on());
}

// A quick client speaks while its host is still setting it up.
TEST_P(VibrationTest, RequestsAreJudgedOnTheLooperAndNotInTheMiddleOfTheHostsCalls) {
  TestClient& quick = AddClient();
  std::optional<Result> result;
  quick.consumer().vibrator().Play(endless, [&](Result answer) { result = answer; });
  quick.consumer().RequestPointerCapture(true);
  TestClient& gone = AddClient();
  gone.Disconnect();
  AddWindow(quick.token(), {});
  AddWindow(gone.token(), {});
  dispatcher->SetFocus(quick.token());
  EXPECT_EQ(notices, Lines());

  Take(quick);
  EXPECT_EQ(result, Result::kAccepted);
  EXPECT_EQ(dispatcher->State().capture_holder, quick.token());
  EXPECT_FALSE(dispatcher->State(gone.token()));
}

TEST_P(VibrationTest, APatternAlternatesAndRepeatsFromItsIndex) {
  EXPECT_EQ(Play(a, {{20ms, 30ms, 10ms, 10ms}, std::nullopt, {0.5, 0.25}}), Result::kAccepted);
  EXPECT_EQ(Watch(10), "..###.#...");
  EXPECT_EQ(motor->amplitude, (Amplitude{0.5, 0.25}));
  Play(a, {{10ms, 30ms, 20ms, 10ms}, 2});
  EXPECT_EQ(Watch(14), ".###..#..#..#.");
}

TEST_P(VibrationTest, ALongVibrationIsUnbrokenThoughEachCommandIsShort) {
  a.consumer().vibrator().Vibrate(3s);
  Pump();
  EXPECT_EQ(Watch(14, 250ms), "############..");
}

TEST_P(VibrationTest, ARequestReplacesItsOwnAndOnlyItsOwnerCancelsIt) {
  PermitAll();
  Play(a, {{0ms, 1s}});
  Play(a, {{0ms, 20ms}});
  EXPECT_EQ(Watch(4), "##..");
  Play(a, endless);
  b.consumer().vibrator().Cancel();
  Pump();
  EXPECT_TRUE(motor->on());
  a.consumer().vibrator().Cancel();
  Pump();
  EXPECT_FALSE(motor->on());
}

TEST_P(VibrationTest, AOneShotDoesNotCutShortALongerOneButInterruptsAPattern) {
  PermitAll();
  Play(a, {{0ms, 50ms}});
  EXPECT_EQ(Play(b, {{0ms, 20ms}}), Result::kOutlasted);
  EXPECT_EQ(Play(b, {{0ms, 60ms}}), Result::kAccepted);
  EXPECT_EQ(Watch(7), "######.");
  Play(a, {{10ms, 10ms}, 0});
  EXPECT_EQ(Play(b, {{0ms, 40ms}}), Result::kAccepted);
  EXPECT_EQ(Watch(10), "####.#.#.#");
}

TEST_P(VibrationTest, ByDefaultOnlyTheFocusedClientMayAndItStopsWithTheFocus) {
  EXPECT_EQ(Play(b, endless), Result::kNotPermitted);
  Play(a, endless);
  EXPECT_TRUE(motor->on());
  dispatcher->SetFocus(b.token());
  EXPECT_FALSE(motor->on());
  dispatcher->SetFocus(a.token());
  EXPECT_EQ(Watch(2), "..");
}

TEST_P(VibrationTest, TheMotorStopsWhenItsOwnerIsKilled) {
  const auto process = SpawnRumbling();
  process->Kill();
  Pump();
  EXPECT_FALSE(motor->on());
}

TEST_P(VibrationTest, TheMotorStopsWhenItsOwnerIsStoppedThoughNoInputFlows) {
  const auto process = SpawnRumbling();
  process->Stop();
  Advance(5900ms);
  EXPECT_TRUE(motor->on());
  Advance(100ms);
  EXPECT_FALSE(motor->on());
  EXPECT_THAT(notices, ElementsAre("not responding: ping, 5000 ms"));
}

TEST_P(VibrationTest, TheMotorStopsOnSuspensionAndAtTheServicesStartAndEnd) {
  EXPECT_EQ(motor->stops, 1);
  Play(a, endless);
  service->SetSuspended(true);
  EXPECT_FALSE(motor->on());
  EXPECT_EQ(Play(a, endless), Result::kSuspended);
  service->SetSuspended(false);
  EXPECT_FALSE(motor->on());
  EXPECT_EQ(Play(a, endless), Result::kAccepted);
  service.reset();
  EXPECT_FALSE(motor->on());
  EXPECT_EQ(Query(), Result::kNoVibrator);
}

TEST_P(VibrationTest, VibrationFollowsTheSettingAndHotPlug) {
  const auto pad = NewMotor();
  const auto running = [&] { return std::pair(motor->on(), pad->on()); };
  EXPECT_EQ(Query(), Result::kAccepted);
  EXPECT_EQ(Query(DeviceId{5}), Result::kNoVibrator);
  Play(a, endless);
  service->SetMotor(DeviceId{5}, pad);
  EXPECT_EQ(running(), std::pair(false, true));
  service->SetUseInputDevices(false);
  EXPECT_EQ(running(), std::pair(true, false));
  EXPECT_EQ(Play(a, {.pattern = {0ms, 1s}, .device = DeviceId{6}}), Result::kNoVibrator);
  EXPECT_EQ(Play(a, {.pattern = {0ms, 1s}, .device = DeviceId{5}}), Result::kAccepted);
  EXPECT_EQ(running(), std::pair(false, true));
  service->SetMotor(DeviceId{5}, nullptr);
  EXPECT_EQ(running(), std::pair(false, false));
}

TEST_P(VibrationTest, ABadRequestIsRefusedOnBothSidesAndWhatPlaysGoesOn) {
  PermitAll();
  Play(a, endless);
  RawPeer unchecked(NewChannel());
  const std::vector<std::pair<Vibration, Result>> cases{
      {{{0ms, 0ms}}, Result::kBadTime},
      {{{0ms, -5ms}}, Result::kBadTime},
      {{{0ms, 61s}}, Result::kBadTime},
      {{}, Result::kBadTime},
      {{{0ms, 5ms}, 2}, Result::kBadRepeat},
      {{{0ms, 5ms}, -1}, Result::kBadRepeat},
      {{{0ms, 5ms, 0ms}, 2}, Result::kBadRepeat},
      {{{0ms, 5ms}, std::nullopt, {2, 0}}, Result::kBadAmplitude},
      {{std::vector(65, 1ms)}, Result::kPatternTooLong}};
  const int stops = motor->stops;
  for (const auto& [vibration, result] : cases) {
    EXPECT_EQ(Play(a, vibration), result);
    unchecked.Send(Encoded(VibrationRequest{{}, VibrationCommand::kPlay, vibration}));
    Pump();
    const std::vector<internal::InputMessage> answers{VibrationReply{{}, result}};
    EXPECT_TRUE(unchecked.Receive() == answers) << static_cast<int>(result);
  }
  EXPECT_EQ(Watch(3), "###");
  EXPECT_EQ(motor->stops, stops);
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(VibrationTest, AFloodIsRefusedButItsCancelIsNot) {
  std::map<Result, int> answers;
  for (int i = 0; i < 100; ++i)
    a.consumer().vibrator().Play(endless, [&](Result result) { ++answers[result]; });
  Take(a);
  EXPECT_EQ(answers,
            (std::map<Result, int>{{Result::kAccepted, 32}, {Result::kTooManyRequests, 68}}));
  EXPECT_TRUE(motor->on());
  a.consumer().vibrator().Cancel();
  Pump();
  EXPECT_FALSE(motor->on());
}

TEST_P(VibrationTest, EachPlayersNewestRumbleIsFeltHoweverOftenTheGameSetsIt) {
  std::vector<std::shared_ptr<TimedMotor>> pads;
  for (int pad = 0; pad < 8; ++pad) service->SetMotor(DeviceId{pad}, pads.emplace_back(NewMotor()));
  constexpr int kFrames = 1000;
  int answers = 0;
  for (int frame = 1; frame <= kFrames; ++frame) {
    for (int pad = 0; pad < 8; ++pad) {
      a.consumer().vibrator().Play({.pattern = {0ms, 500ms},
                                    .amplitude = {static_cast<float>(frame) / kFrames, 0},
                                    .device = DeviceId{pad},
                                    .keep_others = true},
                                   [&](Result /*result*/) { ++answers; });
    }
    Advance(2ms);
    Take(a);
  }
  for (int turn = 0; turn < 100; ++turn) {
    Advance(2ms);
    Take(a);
  }
  EXPECT_EQ(answers, 8 * kFrames);
  for (const auto& pad : pads) {
    EXPECT_EQ(pad->amplitude, Amplitude(1, 0));
    EXPECT_GT(pad->runs, 200);
  }
}

TEST_P(VibrationTest, AMotorTakesABoundedNumberOfCommandsAndEndsWithTheNewest) {
  const auto pad = NewMotor();
  service->SetMotor(DeviceId{1}, pad);
  for (int level = 1; level <= 100; ++level) {
    EXPECT_EQ(Play(a, {.pattern = {0ms, 500ms},
                       .amplitude = {static_cast<float>(level) / 100, 0},
                       .device = DeviceId{1},
                       .keep_others = true}),
              Result::kAccepted);
  }
  Advance(4ms);
  EXPECT_EQ(pad->runs, 33);
  EXPECT_EQ(pad->amplitude, Amplitude(1, 0));
}

TEST_P(VibrationTest, CancellingADeviceStopsItAloneAndWhatWaitsForItToo) {
  const auto one = NewMotor();
  const auto two = NewMotor();
  service->SetMotor(DeviceId{1}, one);
  service->SetMotor(DeviceId{2}, two);
  for (int i = 0; i < 100; ++i) {
    a.consumer().vibrator().Play(
        {.pattern = {0ms, 500ms}, .device = DeviceId{1 + i % 2}, .keep_others = true});
  }
  const int stops = two->stops;
  a.consumer().vibrator().CancelDevice(DeviceId{1});
  Take(a);
  Advance(10ms);
  EXPECT_TRUE(!one->on() && two->on());
  EXPECT_EQ(two->stops, stops);
}

TEST_P(VibrationTest, ARequestThatTheHostNeverAnswersStillEnds) {
  std::optional<Result> result;
  a.consumer().vibrator().Vibrate(5ms, {}, [&](Result answer) { result = answer; });
  Must(dispatcher->RemoveChannel(a.token()));
  Take(a);
  EXPECT_EQ(result, Result::kDisconnected);
  EXPECT_EQ(Play(a, endless), Result::kDisconnected);
}

}  // namespace
}  // namespace inputwire::test
