// State by tick, beside merely reading the same events.

#include <linux/input-event-codes.h>

#include <thread>

#include "bench/path.h"
#include "bench/row.h"
#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/receiver.h"
#include "inputwire/tick_input.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/must.h"

namespace inputwire::bench {
namespace {

// A host with one focused window on the polled ring.
class GameHost {
 public:
  InputChannel OpenWindow() {
    InputChannel channel = test::Must(dispatcher_.CreateChannel({"game", Lane::kRing}));
    test::Must(dispatcher_.SetWindows({{.token = channel.token(), .bounds = {0, 0, 1920, 1080}}}));
    dispatcher_.SetFocus(channel.token());
    return channel;
  }

  // What an 8 kHz mouse sends in a frame at 144 Hz, and a key.
  void SendFrame(int moves) {
    dispatcher_.Poll();
    const EventSink::Batch batch(dispatcher_);
    for (int i = 0; i < moves; ++i) mouse_.Move({static_cast<float>(i), 100}, {1, 0});
    key_is_down_ = !key_is_down_;
    dispatcher_.SendKey(
        {.action = key_is_down_ ? KeyAction::kDown : KeyAction::kUp, .code = KeyCode{KEY_W}});
  }

 private:
  std::unique_ptr<EpollLooper> looper_ = test::Must(EpollLooper::Create());
  Dispatcher dispatcher_{*looper_, {.waiting = Waiting::kPoll}};
  VirtualMouse mouse_{dispatcher_, {DeviceId{1}}};
  bool key_is_down_ = false;
};

constexpr int kMovesInATick = 56;

TickInput OpenGame(GameHost& host) {
  return test::Must(
      TickInput::Create(host.OpenWindow(), {.consumer = {.waiting = Waiting::kPoll}}));
}

// The two clients take turns, so that a change in the machine's speed touches both.
void Ticks(benchmark::State& state) {
  GameHost events_host;
  GameHost ticks_host;
  InputReceiver events = test::Must(InputReceiver::Create(
      events_host.OpenWindow(),
      {.consumer = {.resampler = MakeNullResampler, .waiting = Waiting::kPoll}}));
  TickInput ticks = OpenGame(ticks_host);
  Duration reading{};
  Duration ticking{};
  for ([[maybe_unused]] auto iteration : state) {
    events_host.SendFrame(kMovesInATick);
    Timestamp start = Now();
    events.Dispatch();
    reading += Now() - start;
    ticks_host.SendFrame(kMovesInATick);
    start = Now();
    const Tick* tick = ticks.Advance(start);
    ticking += Now() - start;
    if (tick == nullptr || tick->mouse.motion.x != kMovesInATick) {
      return state.SkipWithError("the tick does not have the frame's moves");
    }
  }
  const auto each = [](Duration total) {
    return benchmark::Counter(static_cast<double>(total.count()),
                              benchmark::Counter::kAvgIterations);
  };
  state.counters["reading_ns"] = each(reading);
  state.counters["tick_ns"] = each(ticking);
  state.counters["beyond_ns"] = each(ticking - reading);
}

// The game's thread, on the other core, reads as often as a host that is not paced would wake it.
void LatestRead(benchmark::State& state) {
  GameHost host;
  TickInput input = OpenGame(host);
  const std::jthread game([&](const std::stop_token& stop) {
    PinToCore(1);
    for (Timestamp next = Now(); !stop.stop_requested();) {
      if (Now() < next) continue;
      next += std::chrono::microseconds(125);
      host.SendFrame(1);
      input.Advance(Now());
    }
  });
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(input.Latest());
}

}  // namespace

void RegisterTickRows() {
  Register("Tick", Ticks);
  Register("Latest", LatestRead);
}

}  // namespace inputwire::bench
