#include <event2/event.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>

#include <stdexcept>
#include <thread>

#include "inputwire/libevent_looper.h"
#include "tests/support/fd_limit.h"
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
      dynamic_cast<LibeventLooper&>(*looper).Loop(wait ? EVLOOP_ONCE
                                                       : EVLOOP_ONCE | EVLOOP_NONBLOCK);
    }
  }

  // Takes turns until `done`, and returns how many of them threw.
  int ThrowsUntil(const std::function<bool()>& done) {
    int throws = 0;
    while (!done()) {
      try {
        Turn(true);
      } catch (const std::runtime_error&) {
        ++throws;
      }
    }
    return throws;
  }

  void CountAndThrow() {
    ++calls;
    throw std::runtime_error("from a callback");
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

TEST_P(LooperTest, ATimerThatIsPutOffLeavesNoEmptyWakeUp) {
  const auto put_off = looper->AddTimer([&] { ADD_FAILURE(); });
  const auto next = looper->AddTimer([&] { ++calls; });
  put_off->Set(looper->Now());
  next->Set(looper->Now() + 20ms);
  put_off->Set(looper->Now() + 1h);
  Turn(true);
  EXPECT_EQ(calls, 1);
}

TEST_P(LooperTest, TasksFromAnotherThreadRunInOrder) {
  std::thread poster([&] {
    for (int i = 0; i < 100; ++i) looper->Post([&, i] { EXPECT_EQ(calls++, i); });
  });
  while (calls < 100) Turn(true);
  poster.join();
}

TEST_P(LooperTest, EveryExceptionPassesThroughAndNothingIsLost) {
  const auto fail = [this] { CountAndThrow(); };
  const UniqueFd also_ready(eventfd(1, EFD_CLOEXEC));
  std::vector<std::unique_ptr<Looper::Watch>> watches;
  std::vector<std::unique_ptr<Looper::Timer>> timers;
  std::string order;
  for (const int fd : {ready.get(), also_ready.get()}) {
    watches.push_back(Must(looper->AddWatch(fd, {Interest::kReadable, Interest::kEdge}, fail)));
    timers.emplace_back(looper->AddTimer(fail))->Set(Timestamp());
  }
  looper->Post([&] {
    looper->Post([&] { order += "c"; });
    CountAndThrow();
  });
  for (const char* name : {"a", "b"}) looper->Post([&, name] { order += name; });
  EXPECT_EQ(ThrowsUntil([&] { return calls == 5 && order.size() == 3; }), 5);
  EXPECT_EQ(order, "abc");
  Turn();
  EXPECT_EQ(calls, 5);
}

TEST_P(LooperTest, AWatchThatAlwaysThrowsStarvesNoOtherAndMayDestroyItself) {
  const UniqueFd also_ready(eventfd(1, EFD_CLOEXEC));
  int others = 0;
  std::unique_ptr<Looper::Watch> thrower;
  thrower = Must(looper->AddWatch(ready.get(), Interest::kReadable, [&] {
    if (others >= 3) thrower.reset();
    CountAndThrow();
  }));
  const auto other =
      Must(looper->AddWatch(also_ready.get(), Interest::kReadable, [&] { ++others; }));
  ThrowsUntil([&] { return !thrower || calls == 10; });
  EXPECT_FALSE(thrower);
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

// An EpollLooper on a real or a manual clock, inside an edge-triggered loop.
class OuterLoopTest : public Fixture, public ::testing::WithParamInterface<bool> {
 protected:
  OuterLoopTest() {
    epoll_event edge{EPOLLIN | EPOLLET, {}};
    EXPECT_EQ(epoll_ctl(outer.get(), EPOLL_CTL_ADD, looper->fd(), &edge), 0);
  }

  bool Fires(int milliseconds = 10'000) const {
    epoll_event event{};
    return epoll_wait(outer.get(), &event, 1, milliseconds) == 1;
  }

  void ExpectThreeTurnsAndThenRest() {
    while (calls < 3 && Fires()) looper->Dispatch();
    EXPECT_EQ(calls, 3);
    EXPECT_FALSE(Fires(0));
  }

  ManualClock clock{Timestamp(1h)};
  std::unique_ptr<EpollLooper> looper = Must(EpollLooper::Create(GetParam() ? &clock : nullptr));
  UniqueFd outer{epoll_create1(EPOLL_CLOEXEC)};
  int calls = 0;
};
INSTANTIATE_TEST_SUITE_P(Clocks, OuterLoopTest, ::testing::Bool(),
                         [](const auto& each) { return each.param ? "manual" : "real"; });

TEST_P(OuterLoopTest, AWatchThatIsStillReadyFiresAgain) {
  const UniqueFd three(eventfd(3, EFD_CLOEXEC | EFD_SEMAPHORE));
  const auto watch = Must(looper->AddWatch(three.get(), Interest::kReadable, [&] {
    eventfd_t one = 0;
    calls += eventfd_read(three.get(), &one) + 1;
  }));
  ExpectThreeTurnsAndThenRest();
}

TEST_P(OuterLoopTest, ATimerInThePastFiresAgain) {
  std::unique_ptr<Looper::Timer> timer = looper->AddTimer([&] {
    if (++calls < 3) timer->Set(Timestamp());
  });
  looper->Post([&] { timer->Set(Timestamp()); });
  ExpectThreeTurnsAndThenRest();
}

TEST_P(OuterLoopTest, ATaskThatATaskPostsFiresAgain) {
  const Looper::Callback task = [&] {
    if (++calls < 3) looper->Post(task);
  };
  looper->Post(task);
  ExpectThreeTurnsAndThenRest();
}

TEST_P(OuterLoopTest, OneTurnRunsEveryReadyWatchOrTheNextDoesAfterAnException) {
  std::vector<UniqueFd> fds(200);
  std::vector<std::unique_ptr<Looper::Watch>> watches;
  for (UniqueFd& fd : fds) {
    fd.Reset(eventfd(1, EFD_CLOEXEC));
    watches.push_back(Must(looper->AddWatch(fd.get(), {Interest::kReadable, Interest::kEdge}, [&] {
      if (++calls == 201) throw std::runtime_error("from a watch");
    })));
  }
  looper->Dispatch();
  EXPECT_EQ(calls, 200);

  for (const UniqueFd& fd : fds) eventfd_write(fd.get(), 1);
  ASSERT_TRUE(Fires());
  EXPECT_THROW(looper->Run(), std::runtime_error);
  watches.pop_back();
  ASSERT_TRUE(Fires());
  looper->Dispatch();
  EXPECT_EQ(calls, 399);
}

class LibeventBase : public Fixture {};

TEST_F(LibeventBase, TooFewDescriptorsAreAnErrorAndNotTheEnd) {
  if (!NoSpareDescriptors::IsPossible()) GTEST_SKIP() << "the sanitizer needs descriptors";
  for (rlim_t limit = 3; limit < 10; ++limit) {
    ChildProcess child([&] {
      const rlimit few{limit, limit};
      setrlimit(RLIMIT_NOFILE, &few);
      const absl::Status status = LibeventLooper::Create().status();
      return status.ok() || absl::IsResourceExhausted(status) ? 0 : 2;
    });
    EXPECT_EQ(child.Wait(), 0) << limit;
  }
}

}  // namespace
}  // namespace inputwire::test
