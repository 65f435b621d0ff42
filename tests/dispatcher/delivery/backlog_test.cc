// What waits between a host and a client, and what must not.

#include <malloc.h>
#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class BacklogTest : public HostTest {
 protected:
  static Lines Poll(TestClient& client) {
    client.consumer().Poll();
    return client.TakeReady();
  }

  ConnectionState StateOf(const TestClient& client) { return *dispatcher->State(client.token()); }

  void Overflow(const TestClient& client) {
    const std::uint64_t before = StateOf(client).dropped;
    while (StateOf(client).dropped == before) {
      dispatcher->SendMotion({.device = DeviceId{8},
                              .source = Source::kMouse,
                              .action = MotionAction::kScroll,
                              .pointers = {{}}});
    }
  }

  static Lines WithoutScrolls(Lines lines) {
    std::erase_if(lines, [](const std::string& line) { return line.starts_with("scroll"); });
    return lines;
  }
};
INPUTWIRE_ON_BOTH_LANES(BacklogTest);

TEST_P(BacklogTest, OneTurnReadsEveryAcknowledgementThatWaits) {
  TestClient& client = Focus(AddWindow());
  for (int i = 0; i < 200; ++i) {
    i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
    Poll(client);
  }
  looper->Dispatch();
  EXPECT_EQ(StateOf(client).unfinished, 0);
}

TEST_P(BacklogTest, AHostThatTakesOneTurnAFrameNeverFallsBehind) {
  TestClient& client = Focus(AddWindow());
  for (int frame = 0; frame < 200; ++frame) {
    for (int i = 0; i < 16; ++i) {
      clock.Advance(1ms);
      mouse->Move({5, 5}, {1, 0});
      client.consumer().Flush();
      client.TakeReady();
      client.consumer().ReportTimeline({{}, clock.Now(), clock.Now(), clock.Now() + 1ms});
    }
    looper->Dispatch();
  }
  EXPECT_LE(StateOf(client).finished.max, 16ms);
  EXPECT_EQ(StateOf(client).presented.count, 3200);
}

TEST_P(BacklogTest, AnEdgeTriggeredHostSeesADisconnectBehindAcknowledgements) {
  TestClient& client = Focus(AddWindow());
  const UniqueFd outer(epoll_create1(0));
  epoll_event event{EPOLLIN | EPOLLET, {}};
  ASSERT_EQ(epoll_ctl(outer.get(), EPOLL_CTL_ADD, looper->fd(), &event), 0);
  for (int i = 0; i < 16; ++i) {
    i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
    Poll(client);
  }
  client.Disconnect();
  while (epoll_wait(outer.get(), &event, 1, 0) > 0) looper->Dispatch();
  EXPECT_THAT(notices, ElementsAre(HasSubstr("disconnected")));
}

TEST_P(BacklogTest, WaitingDoesNotSwallowTheWakeUp) {
  TestClient& client = Focus(AddWindow());
  Press(KEY_A);
  client.consumer().Wait();
  pollfd readable{client.consumer().fd(), POLLIN, 0};
  EXPECT_EQ(poll(&readable, 1, 0), 1);
}

TEST_P(BacklogTest, MovesThatAClientHoldsForAFrameDelayNoOtherEvent) {
  for (const std::size_t window : {1, 16, 1024}) {
    Restart({.delivery = {.max_unfinished = window}});
    windows.clear();
    TestClient& client = Focus(AddWindow());
    for (int i = 0; i < 20'000; ++i) {
      mouse->Move({5, 5}, {1, 0});
      if (i % 50 != 0) continue;
      Poll(client);
      Pump();
    }
    Press(KEY_ESC);
    EXPECT_THAT(Poll(client), ElementsAre("hover_move 0@5,5 relative_x=19999", "key 1 down"))
        << window;
  }
}

TEST_P(BacklogTest, HeldMovesDelayNeitherAnotherStreamNorARepeat) {
  TestClient& client = Focus(AddWindow());
  Press(KEY_A);
  touch->Down(0, {1, 1});
  Take(client);
  for (int i = 0; i < 2000; ++i) {
    mouse->Move({5, 5}, {1, 0});
    Poll(client);
    Pump();
  }
  touch->Move(0, {2, 2});
  EXPECT_EQ(StateOf(client).queued, 0);
  Advance(500ms);
  EXPECT_EQ(Poll(client).back(), "key 30 repeat");
}

TEST_P(BacklogTest, AClientThatFinishesOnlyItsKeysCannotGrowItsWindow) {
  Restart({.delivery = {.max_unfinished = 16}});
  TestClient& client = Focus(AddWindow());
  client.finishing = false;
  for (int i = 0; i < 100; ++i) {
    mouse->Move({5, 5}, {1, 0});
    i % 2 == 0 ? Press(KEY_LEFTSHIFT) : Release(KEY_LEFTSHIFT);
    Take(client);
    for (const InputEvent& event : client.events) {
      if (event.key() != nullptr) client.consumer().Finish(event.receipt());
    }
  }
  EXPECT_LE(StateOf(client).unfinished, 18);
}

TEST_P(BacklogTest, EveryKindOfMoveMergesForAClientThatIsBehind) {
  Restart({.delivery = {.max_bytes = 0, .max_unfinished = 1}});
  TestClient& client =
      Focus(AddWindow({.bounds = {0, 0, 100, 100}}, {Extra::kGestures, Extra::kGeometry}));
  mouse->SetButton(Button::kLeft, true);
  Must(dispatcher->StartDrag(client.token()));
  touch->Down(0, {50, 50});
  mouse->cursor().Gesture({.kind = GestureKind::kPinch, .fingers = 2});
  for (int i = 1; i <= 1000; ++i) {
    mouse->Move({static_cast<float>(i % 50), 5});
    touch->Move(0, {50, 60});
    mouse->cursor().Gesture({.kind = GestureKind::kPinch,
                             .action = GestureAction::kUpdate,
                             .delta = {1, 0},
                             .scale = 2,
                             .angle = 0.5});
    for (int pad = 10; pad < 30; ++pad) {
      dispatcher->SendMotion(
          {.device = DeviceId{pad}, .source = Source::kGamepad, .pointers = {{}}});
    }
    windows[0].bounds = {0, -static_cast<float>(i), 100, static_cast<float>(100 + i)};
    UpdateWindows();
  }
  EXPECT_LT(StateOf(client).queued, 40);
  EXPECT_THAT(Take(client), ::testing::IsSupersetOf(
                                {"drag move 0,1005", "move 0@50,1059", "size 100x1100 at 1"}));
  EXPECT_EQ(StateOf(client).dropped, 0);
  const auto update = std::find_if(client.events.rbegin(), client.events.rend(),
                                   [](const InputEvent& event) { return event.gesture(); });
  EXPECT_EQ(update->gesture()->merged, 999);
  EXPECT_EQ(update->gesture()->delta.x, 1000);
  EXPECT_EQ(update->gesture()->angle, 500);
  EXPECT_EQ(update->gesture()->scale, 2);
}

TEST_P(BacklogTest, AfterAnOverflowComesThePresentStateInAnOrderThatCouldHaveHappened) {
  Restart({.key_repeat = std::nullopt, .delivery = {.max_bytes = 0, .max_unfinished = 1}});
  TestClient& client =
      AddWindow({.bounds = {0, 0, 9, 9}}, {Extra::kDevices, Extra::kGeometry, Extra::kKeyboard});
  dispatcher->AddDevice(DeviceId{1}, {.name = "old"});
  Take(client);
  mouse->Scroll({0, 1});
  Press(KEY_A);
  dispatcher->SetFocus(client.token());
  Must(dispatcher->SetPointerCapture(client.token(), true));
  Release(KEY_A);
  dispatcher->RemoveDevice(DeviceId{1});
  Press(KEY_B, 4);
  dispatcher->AddDevice(DeviceId{4}, {.name = "new"});
  Must(dispatcher->SetKeymap("keymap"));
  dispatcher->SetKeyboardState({.locked = 2, .modifiers = Modifier::kCapsLock});
  VirtualGamepad pad(*dispatcher, {DeviceId{5}});
  pad.SetAxes({{Axis::kLeftStickX, 1}});
  windows[0].bounds.width = 20;
  UpdateWindows();
  Overflow(client);
  EXPECT_THAT(WithoutScrolls(Take(client)),
              ElementsAre("keymap 6", "gone old", "device new", "size 20x9 at 1", "focus 48",
                          "state 0 0 2 0", "capture", "dropped", "move 0@0,0"));
  EXPECT_EQ(client.checker.held(), "a key");

  mouse->Scroll({0, 1});
  dispatcher->SetFocus({});
  Overflow(client);
  EXPECT_THAT(WithoutScrolls(Take(client)), ElementsAre("key 48 up canceled", "move 0@0,0 canceled",
                                                        "uncapture", "unfocus", "dropped"));
}

TEST_P(BacklogTest, AClientThatHangsBehindAKeymapLargerThanItsChannelIsFoundOut) {
  TestClient& client = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kKeyboard));
  Must(dispatcher->SetKeymap(std::string(600'000, 'k')));
  Advance(4s);
  Press(KEY_A);
  EXPECT_THAT(notices, IsEmpty());
  Advance(1s);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("keymap")));
  EXPECT_FALSE(dispatcher->State(client.token())->responding);
  EXPECT_THAT(Take(client), ::testing::Contains("keymap 600000"));
  EXPECT_TRUE(dispatcher->State(client.token())->responding);
}

TEST_P(BacklogTest, AClientThatReadsALongKeymapIsNotBlamedForTheHostsStalls) {
  TestClient& client = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kKeyboard));
  Must(dispatcher->SetKeymap(std::string(1'000'000, 'k')));
  for (int i = 0; i < 3; ++i) {
    client.consumer().Flush();
    client.TakeReady();
    clock.Advance(6s);
    Pump();
  }
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(BacklogTest, AWindowThatTheClientDoesNotKnowOfMayGoAfterAnOverflow) {
  TestClient& client = Focus(AddWindow());
  const Token menu = Must(dispatcher->ShareChannel(client.token(), WindowId{1}));
  Press(KEY_LEFTSHIFT);
  while (diagnostics.empty()) {
    Press(KEY_A);
    Release(KEY_A);
  }
  Must(dispatcher->RemoveChannel(menu));
  EXPECT_THAT(Take(client), ::testing::Contains("key 42 up canceled"));
}

TEST_P(BacklogTest, KeymapsThatTakeTurnsAreChargedOnceEach) {
  TestClient& client = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kKeyboard));
  for (int i = 0; i < 40; ++i) {
    Must(dispatcher->SetKeymap(std::string(64'000, static_cast<char>('a' + i % 2))));
    i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
  }
  EXPECT_GT(dispatcher->State(client.token())->queued_bytes, 64'000);
  EXPECT_THAT(Take(client), ::testing::Contains(::testing::StartsWith("key 30")).Times(40));
  EXPECT_EQ(dispatcher->State(client.token())->dropped, 0);
}

TEST_P(BacklogTest, WhatAClientsRequestsBringEarnsItNoFurtherRequests) {
  struct Recentring : DispatcherPolicy {
    void OnPointerCaptureChanged(Token /*holder*/) override {
      host->cursor().Warp({static_cast<float>(++changes % 50), 5});
    }
    Dispatcher* host = nullptr;
    int changes = 0;
  } policy;
  Dispatcher host(*looper, {.policy = &policy});
  policy.host = &host;
  TestClient client(Must(host.CreateChannel({.lane = GetParam()})), {.clock = &clock});
  Must(host.SetWindows({{.token = client.token(), .bounds = {0, 0, 100, 100}}}));
  host.SetFocus(client.token());
  host.cursor().MoveTo(DeviceId{1}, {60, 5});
  for (int i = 0; i < 3000; ++i) {
    client.consumer().RequestPointerCapture(i % 2 == 0);
    Pump();
    client.consumer().Flush();
    client.TakeReady();
  }
  EXPECT_THAT(policy.changes, ::testing::AllOf(::testing::Gt(100), ::testing::Lt(300)));
}

TEST_P(BacklogTest, AWindowWithAnEarlierOnesIdIsToldItsOwnStateThoughThatOnesEventsStillWait) {
  TestClient& client = Focus(
      AddWindow({.bounds = {0, 0, 9, 9}}, {Extra::kWindows, Extra::kGeometry, Extra::kKeyboard}));
  Must(dispatcher->SetKeymap(std::string(600'000, 'k')));
  for (int i = 0; i < 2; ++i) {
    const Token menu = Must(dispatcher->ShareChannel(client.token(), WindowId{1}));
    AddWindow(menu, {.bounds = {50, 0, 20, 30}});
    touch->Down(0, {55, 5});
    Must(dispatcher->RemoveChannel(menu));
    touch->Up(0);
    windows.pop_back();
  }
  Take(client);
  const auto count = [&](auto is) { return std::ranges::count_if(client.events, is); };
  EXPECT_EQ(count([](const InputEvent& e) { return e.geometry() && e.geometry()->height == 30; }),
            2);
  EXPECT_EQ(count([](const InputEvent& e) { return e.motion() != nullptr; }), 4);
}

TEST_P(BacklogTest, TheHeapOfAClientThatNeverReadsStaysWithinItsBound) {
  const auto heap = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  if (heap() == 0) GTEST_SKIP() << "a sanitizer owns the heap in this build";
  InputChannel channel = NewChannel();
  const Token token = channel.token();
  AddWindow(token, {.bounds = {0, 0, 100, 100}});
  dispatcher->SetFocus(token);
  const std::size_t before = heap();
  std::size_t most = before;
  for (int round = 0; round < 3000; ++round) {
    for (int i = 0; i < 4; ++i) i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
    for (int finger = 0; finger < round % 4; ++finger) touch->Down(finger, {1, 1});
    for (int finger = 0; finger < round % 4; ++finger) touch->Up(finger);
    if (round % 8 == 0) most = std::max(most, heap());
  }
  EXPECT_GT(dispatcher->State(token)->dropped, 0);
  EXPECT_GT(most - before, 512 << 10);
  EXPECT_LE(most - before, 1 << 20);
}

TEST_P(BacklogTest, DestroyingTheDispatcherEndsItsChannelsThoughAForkedChildHasThem) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  const ChildProcess helper([] { return pause(); }, {pair.host.fd()});
  Must(dispatcher->AddChannel(std::move(pair.host)));
  TestClient client(std::move(pair.client), {});
  AddWindow(client.token(), {});
  Focus(client);
  Press(KEY_W);
  Restart({});
  EXPECT_THAT(Poll(client), ElementsAre("key 17 down", "key 17 up canceled", "unfocus"));
  EXPECT_TRUE(absl::IsUnavailable(client.consumer().status()));
}

TEST_P(BacklogTest, AForkedChildThatDestroysItsDispatcherEndsNoChannel) {
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  const int host_fd = pair.host.fd();
  Must(dispatcher->AddChannel(std::move(pair.host)));
  TestClient client(std::move(pair.client), {});
  AddWindow(client.token(), {});
  Focus(client);
  EXPECT_EQ(ChildProcess([&] { return dispatcher.reset(), 0; }, {host_fd}).Wait(), 0);
  Press(KEY_W);
  EXPECT_THAT(Poll(client), ElementsAre("key 17 down"));
}

TEST_P(BacklogTest, ANoticeOfDropsComesBeforeEvenAPlainMove) {
  Restart({.delivery = {.max_unfinished = 1}});
  TestClient& client = Focus(AddWindow());
  mouse->Move({5, 5});
  Press(KEY_A);
  clock.Advance(11s);
  mouse->Move({5, 5});
  EXPECT_THAT(Take(client), ElementsAre("hover_enter 0@5,5", "dropped", "hover_move 0@5,5"));
}

}  // namespace
}  // namespace inputwire::test
