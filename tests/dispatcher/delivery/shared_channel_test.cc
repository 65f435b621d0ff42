// Several windows on one channel, and channels that end in the host.

#include "inputwire/local_channel.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class SharedChannelTest : public HostTest {
 protected:
  Token AddMenu(Token channel) {
    const Token menu = Must(dispatcher->ShareChannel(channel, WindowId{7}));
    AddWindow(menu, {.title = "menu", .bounds = {100, 0, 100, 100}, .timeout = 1s});
    return menu;
  }

  // With a star for each event of the menu.
  Lines TakeMarked(TestClient& client) {
    Lines lines = Take(client);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const auto mark = [&](const auto* event) {
        if (event != nullptr && event->window == WindowId{7}) lines[i] += "*";
      };
      const InputEvent& event = client.events[i];
      mark(event.key()), mark(event.motion()), mark(event.focus()), mark(event.capture());
    }
    return lines;
  }

  LocalChannel AddPanel() {
    const auto note = [this](const InputEvent& event) {
      seen.push_back(Brief(event));
      if (on_event) on_event();
      return false;
    };
    LocalChannel panel =
        Must(LocalChannel::Create(*dispatcher, {.name = "panel", .on_event = note}));
    AddWindow(panel.token(), {.bounds = {0, 0, 100, 100}});
    return panel;
  }

  Lines seen;
  std::function<void()> on_event;
};
INPUTWIRE_ON_BOTH_LANES(SharedChannelTest);

TEST_P(SharedChannelTest, TwoWindowsHaveOneOrderAndStreamsOfTheirOwn) {
  for (const std::size_t window : {1, 1024}) {
    Restart({.delivery = {.max_unfinished = window}});
    windows.clear();
    TestClient& client = Focus(AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kWindows));
    const Token menu = AddMenu(client.token());
    touch->Down(0, {5, 5});
    touch->Down(1, {105, 5});
    Press(KEY_A);
    dispatcher->SetFocus(menu);
    Release(KEY_A);
    EXPECT_THAT(TakeMarked(client),
                ElementsAre("down 0@5,5", "move 0@5,5", "down 1@5,5*", "key 30 down",
                            "key 30 up canceled", "unfocus", "focus 30*", "key 30 up*"));
    Must(dispatcher->RemoveChannel(client.token()));
    EXPECT_THAT(TakeMarked(client),
                ElementsAre("cancel 0@5,5 canceled", "cancel 1@5,5 canceled*", "unfocus*"));
    EXPECT_FALSE(dispatcher->State(menu));
  }
}

TEST_P(SharedChannelTest, RemovingAFurtherWindowEndsWhatItHoldsAndFreesItsId) {
  TestClient& client = AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kWindows);
  const Token menu = AddMenu(client.token());
  EXPECT_TRUE(
      absl::IsAlreadyExists(dispatcher->ShareChannel(client.token(), WindowId{7}).status()));
  EXPECT_FALSE(dispatcher->ShareChannel(client.token(), WindowId{0}).ok());
  EXPECT_FALSE(dispatcher->ShareChannel({}, WindowId{1}).ok());
  EXPECT_THAT(Describe(dispatcher->State()),
              HasSubstr("\"menu\": display 0, 100x100 at 100,0, owner 0, channel 1"));
  dispatcher->SetFocus(menu);
  client.consumer().RequestPointerCapture(true);
  Pump();
  Press(KEY_A);
  Must(dispatcher->RemoveChannel(menu));
  EXPECT_THAT(TakeMarked(client), ElementsAre("focus*", "capture*", "key 30 down*", "uncapture*",
                                              "key 30 up canceled*", "unfocus*"));
  EXPECT_TRUE(dispatcher->ShareChannel(client.token(), WindowId{7}).ok());
  EXPECT_EQ(touch->Down(0, {5, 5}), SendResult::kRouted);
}

TEST_P(SharedChannelTest, AClientThatHasNotAskedGetsOnlyItsOwnWindowsEvents) {
  TestClient& client = AddWindow();
  dispatcher->SetFocus(AddMenu(client.token()));
  EXPECT_EQ(touch->Down(0, {105, 5}), SendResult::kNoTarget);
  EXPECT_THAT(Take(client), IsEmpty());
}

TEST_P(SharedChannelTest, AChannelIsHeldToItsShortestTimeout) {
  TestClient& client = AddWindow({.bounds = {0, 0, 100, 100}}, Extra::kWindows);
  AddMenu(client.token());
  touch->Down(0, {5, 5});
  Advance(1s);
  EXPECT_THAT(notices, ElementsAre("not responding: touchscreen down, 1000 ms"));
}

TEST_P(SharedChannelTest, ALocalChannelGetsItsEventsAsTheCallEndsAndTakesNoDescriptor) {
  const std::size_t fds = CountOpenFds();
  const LocalChannel panel = AddPanel();
  EXPECT_EQ(CountOpenFds(), fds);
  dispatcher->SetFocus(panel.token());
  {
    const EventSink::Batch batch(*dispatcher);
    Press(KEY_A);
    EXPECT_THAT(seen, ElementsAre("focus"));
  }
  EXPECT_THAT(seen, ElementsAre("focus", "key 30 down"));
  EXPECT_THAT(notices, ElementsAre("unhandled 30 down"));
  EXPECT_TRUE(dispatcher->IsCaughtUp(panel.token()));
  EXPECT_THAT(Describe(dispatcher->State()), HasSubstr("\"panel\": in the host"));
  EXPECT_FALSE(dispatcher->RemoveChannel(panel.token()).ok());
  EXPECT_FALSE(LocalChannel::Create(*dispatcher, {}).ok());
}

TEST_P(SharedChannelTest, APausedLocalChannelQueuesMergesAndStopsResponding) {
  LocalChannel panel = AddPanel();
  on_event = [&] { panel.SetPaused(true); };
  for (int i = 0; i < 10'000; ++i) {
    mouse->Move({5, 5}, {1, 0});
    if (i == 5000) mouse->SetButton(Button::kLeft, true);
  }
  Advance(5s);
  EXPECT_EQ(seen.size(), 1);
  EXPECT_THAT(notices, ElementsAre("not responding: mouse hover_move, 5000 ms"));
  on_event = nullptr;
  panel.SetPaused(false);
  EXPECT_LT(seen.size(), 100);
  EXPECT_THAT(Lines(seen.end() - 3, seen.end()),
              ElementsAre("down 0@5,5", "button_press 0@5,5", "move 0@5,5 relative_x=4999"));
  EXPECT_EQ(notices.back(), "responding");
}

TEST_P(SharedChannelTest, ALocalChannelsCallbackMayUseTheDispatcherAndDestroyTheChannel) {
  std::optional<LocalChannel> panel = AddPanel();
  const Token token = panel->token();
  on_event = [&] { seen.size() == 1 ? dispatcher->SetFocus(token) : panel.reset(); };
  {
    const EventSink::Batch batch(*dispatcher);
    touch->Down(0, {5, 5});
    touch->Up(0);
  }
  EXPECT_THAT(seen, ElementsAre("down 0@5,5", "up 0@5,5"));
  EXPECT_FALSE(dispatcher->State(token));
}

TEST_P(SharedChannelTest, AWindowThatGoesLeavesItsIdOutOfTouchMode) {
  TestClient& other = AddClient(Extra::kWindows);
  const Token popup = Must(dispatcher->ShareChannel(other.token(), WindowId{5}));
  AddWindow(popup, {});
  dispatcher->SetTouchMode(true);
  Must(dispatcher->RemoveChannel(popup));
  EXPECT_THAT(Take(other), ElementsAre("touch mode", "key mode"));
}

}  // namespace
}  // namespace inputwire::test
