// Sends a mouse's moves over the polled ring, for callgrind to count: see
// scripts/count-instructions.
//
//   inputwire_instructions BURST MOVES

#include <string>
#include <utility>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/receiver.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/must.h"

namespace inputwire::bench {

using test::Must;

// callgrind knows these two by name.
[[gnu::noinline]] void CountedHost(Dispatcher& dispatcher, VirtualMouse& mouse, int burst,
                                   int first) {
  dispatcher.Poll();
  const EventSink::Batch batch(dispatcher);
  for (int i = first; i < first + burst; ++i) mouse.Move({static_cast<float>(i % 1000), 5}, {1, 0});
}

[[gnu::noinline]] bool CountedClient(InputReceiver& receiver) { return receiver.Dispatch(); }

int Count(int burst, int moves) {
  const auto looper = Must(EpollLooper::Create());
  Dispatcher dispatcher(*looper, {.waiting = Waiting::kPoll});
  InputChannel channel = Must(dispatcher.CreateChannel({.lane = Lane::kRing}));
  Must(dispatcher.SetWindows({{.token = channel.token(), .bounds = {0, 1, 1920, 1080}}}));
  std::size_t samples = 0;
  InputReceiver receiver = Must(InputReceiver::Create(
      std::move(channel),
      {.on_motion = [&](const MotionBatch& motion) { samples += motion.samples().size(); },
       .consumer = {.waiting = Waiting::kPoll}}));
  VirtualMouse mouse(dispatcher, {.device = DeviceId{1}});
  for (int sent = 0; sent < moves; sent += burst) {
    CountedHost(dispatcher, mouse, burst, sent);
    if (!CountedClient(receiver)) return 1;
  }
  return std::cmp_equal(samples, moves) ? 0 : 1;
}

}  // namespace inputwire::bench

int main(int argc, char** argv) {
  return argc == 3 ? inputwire::bench::Count(std::stoi(argv[1]), std::stoi(argv[2])) : 2;
}
