#include <unistd.h>

#include <cstdio>
#include <cstring>

#include "inputwire/channel_server.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

// The relative_x that a process printed, added up between the lines that are not moves.
std::vector<std::string> SumRuns(const Lines& lines) {
  Lines result;
  double sum = 0;
  for (const std::string& line : lines) {
    const std::size_t at = line.find("relative_x=");
    if (at != std::string::npos) {
      sum += std::stod(line.substr(at + std::strlen("relative_x=")));
      continue;
    }
    if (sum != 0) result.push_back(std::to_string(static_cast<int>(std::exchange(sum, 0))));
    result.push_back(line);
  }
  return result;
}

class DeliveryTest : public HostTest {
 protected:
  // A focused window whose process has been stopped.
  std::unique_ptr<ChildProcess> AddStoppedWindow() {
    InputChannel channel = NewChannel();
    token = channel.token();
    AddWindow(token, {.bounds = {0, 0, 100, 100}});
    dispatcher->SetFocus(token);
    auto process = Spawn(std::move(channel));
    ReadUntil(*process, "focus");
    RunUntil([&] { return dispatcher->State(token)->unfinished == 0; });
    process->Stop();
    return process;
  }

  Token token;
};
INPUTWIRE_ON_BOTH_LANES(DeliveryTest);

TEST_P(DeliveryTest, AClientStoppedForTenSecondsStaysConnectedAndGetsItsClick) {
  const auto stopped = AddStoppedWindow();
  TestClient& healthy = AddWindow({.bounds = {100, 0, 100, 100}});
  touch->Down(0, {150, 5});
  Take(healthy);
  for (int i = 0; i < 80'000; ++i) {
    clock.Advance(125us);
    mouse->Move(i == 40'000 ? Point{42, 43} : Point{1, 1}, {1, 0});
    if (i == 40'000) {
      mouse->SetButton(Button::kLeft, true);
      mouse->SetButton(Button::kLeft, false);
    }
    if (i % 1000 != 0) continue;
    ASSERT_LE(dispatcher->State(token)->queued_bytes, 1 << 20);
    touch->Move(0, {150, 6});
    healthy.consumer().Flush();
    ASSERT_THAT(healthy.TakeReady(), ElementsAre("move 0@50,6"));
    Pump();
  }
  Press(KEY_ESC);
  stopped->Continue();
  EXPECT_THAT(SumRuns(ReadUntil(*stopped, "key")),
              ElementsAre("40001", "hover_exit 0@42,43", "down 0@42,43", "button_press 0@42,43",
                          "button_release 0@42,43", "up 0@42,43", "hover_enter 0@42,43", "39999",
                          "key 1 down"));
  EXPECT_THAT(notices, ElementsAre(HasSubstr("not responding"), "responding"));
}

TEST_P(DeliveryTest, MovesMergeExactlyAndNeverAcrossARelease) {
  const auto stopped = AddStoppedWindow();
  mouse->SetButton(Button::kLeft, true);
  mouse->SetButton(Button::kRight, true);
  for (int i = 0; i < 5000; ++i) mouse->Move({}, {1, -1});
  mouse->SetButton(Button::kRight, false);
  for (int i = 0; i < 5000; ++i) mouse->Move({}, {1, -1});
  Press(KEY_ESC);
  stopped->Continue();
  const Lines lines = ReadUntil(*stopped, "key");
  EXPECT_THAT(SumRuns(lines), ElementsAre("down 0@0,0", "button_press 0@0,0", "button_press 0@0,0",
                                          "5000", "button_release 0@0,0", "5000", "key 1 down"));
  EXPECT_EQ(lines.at(lines.size() - 2), "move 0@0,0 relative_x=5000 relative_y=-5000");
}

TEST_P(DeliveryTest, EachDevicesMergedEventSaysHowManyItStandsFor) {
  Restart({.delivery = {.max_unfinished = 1}});
  TestClient& client = Focus(AddWindow());
  touch->Down(0, {0, 0});
  for (int i = 1; i <= 50; ++i) {
    touch->Move(0, {static_cast<float>(i), 0});
    mouse->Scroll({0, 15});
  }
  for (const float hat : {1.F, 0.F, 0.F}) {
    dispatcher->SendMotion(
        {.source = Source::kGamepad, .pointers = {{.axes = {{Axis::kHatX, hat}}}}});
  }
  EXPECT_THAT(Take(client), ElementsAre("down 0@0,0", "move 0@50,0", "scroll 0@0,0 scroll_y=750",
                                        "move 0@0,0", "move 0@0,0"));
  EXPECT_EQ(client.events[1].motion()->merged, 49);
  EXPECT_EQ(client.events[3].motion()->pointers[0].axes.Get(Axis::kHatX), 1);
  EXPECT_EQ(dispatcher->State(client.token())->merged, 99);
}

TEST_P(DeliveryTest, PressesThatOverflowCancelWhatIsHeldAndInputResumesCleanly) {
  TestClient& client = Focus(AddWindow());
  Press(KEY_LEFTSHIFT);
  touch->Down(0, {1, 1});
  for (int i = 0; i < 10'000; ++i) {
    Press(KEY_A);
    Release(KEY_A);
    if (i == 1000) dispatcher->SetTouchMode(true);
    if (i % 50 != 0) continue;
    ASSERT_LE(dispatcher->State(client.token())->queued_bytes, 1 << 20);
  }
  Lines lines = Take(client);
  const std::size_t keys =
      std::erase_if(lines, [](const std::string& line) { return line.starts_with("key 30"); });
  EXPECT_THAT(lines, ElementsAre("key 42 down", "down 0@1,1", "key 42 up canceled",
                                 "cancel 0@1,1 canceled", "touch mode", "dropped"));
  EXPECT_LT(keys, 20'000);
  EXPECT_EQ(client.checker.held(), "");
  EXPECT_THAT(diagnostics, ElementsAre(HasSubstr("too far behind")));

  Release(KEY_LEFTSHIFT);
  touch->Up(0);
  touch->Down(0, {2, 2});
  EXPECT_THAT(Take(client), ElementsAre("down 0@2,2"));
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(DeliveryTest, StaleInputIsDroppedWithoutBreakingAStream) {
  Restart({.key_repeat = std::nullopt, .delivery = {.max_unfinished = 1}});
  TestClient& client = Focus(AddWindow());
  Press(KEY_A);
  Release(KEY_A);
  Press(KEY_B);
  touch->Down(0, {1, 1});
  Advance(10s);
  touch->Up(0);
  Release(KEY_B);
  Press(KEY_C);
  EXPECT_THAT(Take(client), ElementsAre("key 30 down", "key 30 up", "dropped", "key 46 down"));
  EXPECT_EQ(client.events[2].dropped()->count, 2);

  EXPECT_EQ(touch->Down(0, {1, 1}, clock.Now() - 10s), SendResult::kStale);
  touch->Down(1, {2, 2});
  EXPECT_EQ(dispatcher->SendKey({.time = clock.Now() - 10s, .code = KeyCode{KEY_D}}),
            SendResult::kStale);
  EXPECT_THAT(Take(client), IsEmpty());
}

TEST_P(DeliveryTest, AStoppedClientIsReportedOnceAndThenItsRecovery) {
  const auto stopped = AddStoppedWindow();
  Press(KEY_LEFTCTRL);
  Advance(4999ms);
  EXPECT_THAT(notices, IsEmpty());
  Release(KEY_LEFTCTRL);
  Advance(3s);
  EXPECT_THAT(Describe(dispatcher->State()),
              HasSubstr("2 unfinished, 0 merged, 0 dropped, NOT RESPONDING"));
  stopped->Continue();
  RunUntil([&] { return dispatcher->State(token)->unfinished == 0; });
  Advance(1min);
  EXPECT_THAT(notices, ElementsAre("not responding: key down, 5000 ms", "responding"));
  EXPECT_EQ(looper->next_deadline(), kNever);
}

TEST_P(DeliveryTest, OneWithheldAcknowledgementTimesOutByItsWindowsLimit) {
  TestClient& client = AddWindow({.bounds = {0, 0, 9, 9}, .timeout = 1s});
  client.finishing = false;
  touch->Down(0, {1, 1});
  Take(client);
  const Receipt withheld = client.events[0].receipt();
  client.finishing = true;
  Advance(2s);
  touch->Up(0);
  EXPECT_THAT(Take(client), ElementsAre("up 0@1,1"));
  EXPECT_THAT(notices, ElementsAre("not responding: touchscreen down, 1000 ms"));
  client.consumer().Finish(withheld);
  Pump();
  EXPECT_EQ(notices.back(), "responding");
}

TEST_P(DeliveryTest, LatencyIsCountedAtEachStage) {
  TestClient& client = AddWindow({.title = "a\ntitle", .bounds = {0, 0, 9, 9}});
  client.finishing = false;
  const Timestamp start = clock.Now() - 1ms;
  touch->Down(0, {1, 1}, start);
  clock.Advance(1ms);
  Take(client);
  clock.Advance(2ms);
  client.consumer().Finish(client.events[0].receipt());
  client.consumer().ReportTimeline(
      {client.events[0].motion()->id, start, start + 7ms, start + 8ms});
  Pump();
  const ConnectionState state = *dispatcher->State(client.token());
  EXPECT_THAT((std::array{state.sent.p50, state.read.p50, state.finished.p99, state.presented.max}),
              ElementsAre(1ms, 2ms, 4ms, 8ms));
  EXPECT_THAT(Describe(dispatcher->State()), HasSubstr("\"a\\ntitle\": display 0, 9x9 at 0,0"));
}

TEST_P(DeliveryTest, APollingHostReadsAcknowledgementsWhenAsked) {
  Restart({.waiting = Waiting::kPoll});
  TestClient& client = AddWindow();
  touch->Down(0, {1, 1});
  Take(client);
  EXPECT_EQ(dispatcher->State(client.token())->unfinished, GetParam() == Lane::kRing ? 1 : 0);
  dispatcher->Poll();
  EXPECT_EQ(dispatcher->State(client.token())->unfinished, 0);
}

TEST_P(DeliveryTest, WhenTheHostIsKilledTheClientCancelsAllAndAReconnectStartsClean) {
  const std::string path = scratch() / "socket";
  const auto serve = [&] {
    const auto own_looper = Must(EpollLooper::Create());
    Dispatcher host(*own_looper);
    VirtualMouse own_mouse(host, {DeviceId{2}});
    VirtualTouchscreen own_touch(host, {DeviceId{3}});
    const auto hold_everything = [&](Token peer, const ChannelRequest& /*request*/) {
      Must(host.SetWindows({{.token = peer, .bounds = {0, 0, 9, 9}}}));
      host.SetFocus(peer);
      host.SendKey({.code = KeyCode{KEY_LEFTCTRL}});
      host.SendKey({.code = KeyCode{KEY_LEFTSHIFT}});
      own_mouse.SetButton(Button::kLeft, true);
      own_touch.Down(0, {5, 5});
      dprintf(STDOUT_FILENO, "sent\n");
    };
    const ChannelServer server =
        Must(ChannelServer::Listen(host, {.socket = path, .on_connected = hold_everything}));
    dprintf(STDOUT_FILENO, "listening\n");
    own_looper->Run();
    return 0;
  };
  for (int round = 0; round < 2; ++round) {
    ChildProcess host(serve);
    ASSERT_EQ(host.ReadLine(), "listening");
    TestClient client(Must(InputChannel::Connect({path, {.lane = GetParam()}})), {});
    ASSERT_EQ(host.ReadLine(), "sent");
    host.Kill();
    EXPECT_THAT(Take(client),
                ElementsAre("focus", "key 29 down", "key 42 down", "down 0@0,0",
                            "button_press 0@0,0", "down 0@5,5", "key 29 up canceled",
                            "key 42 up canceled", "button_release 0@0,0 canceled",
                            "cancel 0@0,0 canceled", "cancel 0@5,5 canceled", "unfocus"));
    EXPECT_TRUE(absl::IsUnavailable(client.consumer().status()));
  }
}

}  // namespace
}  // namespace inputwire::test
