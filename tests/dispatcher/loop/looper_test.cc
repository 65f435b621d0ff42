#include <event2/event.h>
#include <poll.h>
#include <sys/eventfd.h>

#include <thread>

#include "inputwire/libevent_looper.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class LooperTest : public Fixture, public ::testing::WithParamInterface<std::string> {
 protected:
  LooperTest() {
    if (GetParam() == "epoll") {
      looper = Must(EpollLooper::Create());
    } else {
      if (GetParam() == "hosts_libevent") hosts_base.reset(event_base_new());
      looper = Must(LibeventLooper::Create(hosts_base.get()));
    }
  }

  // As another event loop would run it.
  void Turn(bool wait = false) {
    if (auto* own = dynamic_cast<EpollLooper*>(looper.get())) {
      pollfd readable{own->fd(), POLLIN, 0};
      if (poll(&readable, 1, wait ? -1 : 0) == 1) own->Dispatch();
    } else {
      event_base_loop(dynamic_cast<LibeventLooper&>(*looper).base(),
                      wait ? EVLOOP_ONCE : EVLOOP_ONCE | EVLOOP_NONBLOCK);
    }
  }

  std::unique_ptr<event_base, decltype(&event_base_free)> hosts_base{nullptr, &event_base_free};
  std::unique_ptr<Looper> looper;
  UniqueFd ready{eventfd(1, EFD_CLOEXEC)};
  int calls = 0;
};
INSTANTIATE_TEST_SUITE_P(Loopers, LooperTest,
                         ::testing::Values("epoll", "own_libevent", "hosts_libevent"),
                         [](const auto& each) { return each.param; });

TEST_P(LooperTest, AWatchFollowsItsInterest) {
  const auto watch = Must(looper->AddWatch(ready.get(), Interest::kReadable, [&] { ++calls; }));
  const auto calls_in_two_turns = [&] {
    Turn();
    Turn();
    return std::exchange(calls, 0);
  };
  EXPECT_EQ(calls_in_two_turns(), 2);
  watch->SetInterest({});
  EXPECT_EQ(calls_in_two_turns(), 0);
  watch->SetInterest({Interest::kReadable, Interest::kEdge});
  EXPECT_EQ(calls_in_two_turns(), 1);
  eventfd_write(ready.get(), 1);
  EXPECT_EQ(calls_in_two_turns(), 1);
  watch->SetInterest(Interest::kWritable);
  EXPECT_EQ(calls_in_two_turns(), 2);
  EXPECT_FALSE(looper->AddWatch(-1, Interest::kReadable, [] {}).ok());
}

TEST_P(LooperTest, ACallbackMayDestroyAnyWatchOrTimer) {
  const UniqueFd also_ready(eventfd(1, EFD_CLOEXEC));
  std::vector<std::unique_ptr<Looper::Watch>> watches;
  std::vector<std::unique_ptr<Looper::Timer>> timers;
  const auto destroy_all = [&, own = std::make_shared<int>(1)] {
    watches.clear();
    timers.clear();
    calls += *own;
  };
  for (const int fd : {ready.get(), also_ready.get()})
    watches.push_back(Must(looper->AddWatch(fd, Interest::kReadable, destroy_all)));
  Turn();
  for (int i = 0; i < 2; ++i) timers.emplace_back(looper->AddTimer(destroy_all))->Set(Timestamp());
  Turn(true);
  EXPECT_EQ(calls, 2);
}

TEST_P(LooperTest, TimersFireInOrderAndOnceATurn) {
  std::string order;
  std::unique_ptr<Looper::Timer> again = looper->AddTimer([&] {
    order += "b";
    again->Set(Timestamp());
  });
  const auto first = looper->AddTimer([&] { order += "a"; });
  const auto cancelled = looper->AddTimer([&] { order += "x"; });
  const Timestamp now = looper->Now();
  again->Set(now);
  first->Set(now - 1ms);
  cancelled->Set(now);
  cancelled->Set(kNever);
  Turn(true);
  EXPECT_EQ(order, "ab");
  EXPECT_EQ(first->deadline(), kNever);
}

TEST_P(LooperTest, TasksFromAnotherThreadRunInOrder) {
  std::thread poster([&] {
    for (int i = 0; i < 100; ++i) looper->Post([&, i] { EXPECT_EQ(calls++, i); });
  });
  while (calls < 100) Turn(true);
  poster.join();
}

TEST_P(LooperTest, ADispatcherRunsOnItWithBothLanes) {
  Dispatcher dispatcher(*looper);
  for (const Lane lane : {Lane::kSocket, Lane::kRing}) {
    TestClient client(Must(dispatcher.CreateChannel({.lane = lane})), {});
    Must(dispatcher.SetWindows({{.token = client.token()}}));
    dispatcher.SetFocus(client.token());
    client.consumer().Poll();
    EXPECT_THAT(client.TakeReady(), ElementsAre("focus"));
    while (dispatcher.State(client.token())->unfinished > 0) Turn(true);
    client.Disconnect();
    while (dispatcher.State(client.token())) Turn(true);
  }
}

}  // namespace
}  // namespace inputwire::test
