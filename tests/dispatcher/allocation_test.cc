#include <cstdlib>
#include <new>

#include "inputwire/local_channel.h"
#include "inputwire/receiver.h"
#include "inputwire/tick_input.h"
#include "inputwire/vibrator_service.h"
#include "tests/support/test_host.h"

namespace {

std::size_t allocations = 0;
std::size_t bytes_allocated = 0;

}  // namespace

// The sanitizers' runtimes define these themselves.
#ifndef __has_feature
#define __has_feature(name) 0  // NOLINT(bugprone-reserved-identifier)
#endif
#if !__has_feature(thread_sanitizer) && !__has_feature(address_sanitizer)
void* operator new(std::size_t size) {
  ++allocations;
  bytes_allocated += size;
  return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif

namespace inputwire::test {
namespace {

class AllocationTest : public HostTest {
  void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) override {}
};
INPUTWIRE_ON_BOTH_LANES(AllocationTest);

TEST_P(AllocationTest, ASteadyStreamAllocatesNothingOnEitherSide) {
  if (allocations == 0) GTEST_SKIP() << "a sanitizer owns operator new in this build";
  struct StillMotor final : Motor {
    void Run(std::chrono::milliseconds /*length*/, Amplitude /*amplitude*/) override { ++runs; }
    void Stop() override {}
    int runs = 0;
  };
  const auto motor = std::make_shared<StillMotor>();
  const VibratorService service(*dispatcher, {.built_in = motor});
  const Vibration buzz{.pattern = {0ms, 20ms}};
  DispatcherObserver observer;
  dispatcher->AddObserver(observer);
  const LocalChannel monitor = Must(LocalChannel::Create(
      *dispatcher, {.on_event = [](const InputEvent& /*event*/) { return true; }}));
  Must(dispatcher->AddMonitor(monitor.token()));
  for (const auto resampler : {MakeLinearResampler, MakePredictiveResampler}) {
    InputChannel channel = NewChannel();
    windows.clear();
    AddWindow(channel.token(), {.bounds = {0, 0, 100, 100}});
    dispatcher->SetFocus(channel.token());
    std::size_t samples = 0;
    InputReceiver receiver = Must(InputReceiver::Create(
        std::move(channel),
        {.on_motion = [&](const MotionBatch& motion) { samples += motion.samples().size(); },
         .consumer = {.resampler = resampler, .clock = &clock}}));
    const auto frames = [&](int count) {
      for (int frame = 0; frame < count; ++frame) {
        Press(KEY_A);
        Release(KEY_A);
        for (int finger = 0; finger < 3; ++finger) touch->Down(finger, {1, 1});
        for (int i = 0; i < 16; ++i) {
          clock.Advance(1ms);
          touch->Move(0, {static_cast<float>(i), 1});
          mouse->Move({2, static_cast<float>(i)}, {0, 1});
        }
        mouse->cursor().Warp({3, 3});
        mouse->cursor().Scroll(DeviceId{2}, {.pixels = {0, 1}, .source = ScrollSource::kFinger});
        receiver.Frame(clock.Now());
        receiver.vibrator().Play(buzz);
        receiver.vibrator().Vibrate(20ms, {}, [](VibrationResult /*result*/) {});
        for (int finger = 0; finger < 3; ++finger) touch->Up(finger);
        Pump();
      }
    };
    frames(20);
    const std::size_t allocations_before = allocations;
    const std::size_t samples_before = samples;
    frames(500);
    EXPECT_EQ(allocations, allocations_before);
    EXPECT_EQ(samples - samples_before, 500 * 40);
  }
  EXPECT_GT(motor->runs, 2000);
  dispatcher->RemoveObserver(observer);
}

TEST_P(AllocationTest, OneLongBatchDoesNotSetTheSizeOfThoseAfterIt) {
  if (allocations == 0) GTEST_SKIP() << "a sanitizer owns operator new in this build";
  TestClient& client = AddWindow();
  for (int i = 0; i < 16'000; ++i) {
    mouse->Move({5, 5}, {1, 0});
    if (i % 100 != 0) continue;
    client.consumer().Poll();
    client.TakeReady();
    Pump();
  }
  Take(client);
  ASSERT_GT(client.events.back().motion()->samples().size(), 15'000);
  const std::size_t before = bytes_allocated;
  for (int i = 0; i < 100; ++i) {
    mouse->Move({5, 5}, {1, 0});
    mouse->Scroll({0, 120});
  }
  client.consumer().Flush();
  EXPECT_LT(bytes_allocated - before, 8 << 20);
}

TEST_P(AllocationTest, TicksAllocateNothingEvenAsTheyAreSaved) {
  if (allocations == 0) GTEST_SKIP() << "a sanitizer owns operator new in this build";
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {.bounds = {0, 0, 100, 100}});
  dispatcher->SetFocus(channel.token());
  TickInput input = Must(TickInput::Create(
      std::move(channel), {.consumer = {.clock = &clock, .save_to = scratch() / "run"}}));
  VirtualGamepad pad(*dispatcher, {DeviceId{5}});
  double motion = 0;
  const auto frames = [&](int count) {
    for (int frame = 0; frame < count; ++frame) {
      Press(KEY_A + frame % 8);
      touch->Down(0, {1, 1});
      for (int i = 0; i < 16; ++i) {
        clock.Advance(1ms);
        mouse->Move({2, 2}, {1, 0});
        const auto push = static_cast<float>(i % 2);
        pad.SetAxes({{Axis::kLeftStickX, push}, {Axis::kHatX, push}});
      }
      touch->Up(0);
      Release(KEY_A + frame % 8);
      motion += input.Advance(clock.Now() - 4ms)->mouse.motion.x;
      Pump();
    }
  };
  frames(20);
  const std::size_t before = allocations;
  frames(500);
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(motion, 520 * 16 - 4);
}

}  // namespace
}  // namespace inputwire::test
