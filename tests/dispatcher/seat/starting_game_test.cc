// What a game needs of its host as it starts, and as a menu comes over it.

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kGamesPad{5};

class StartingGameTest : public HostTest {
 protected:
  StartingGameTest() {
    dispatcher->AddDevice(kGamesPad, {.name = "pad", .sources = {Source::kGamepad}});
    AddWindow(channel.token(), {.bounds = {0, 0, 100, 100}});
  }

  TestClient& Start(Extras extras = {}) {
    return clients.emplace_back(std::move(channel),
                                ConsumerOptions{.clock = &clock, .extras = extras});
  }

  InputChannel channel = NewChannel();
  const Token game = channel.token();
  TestClient& menu = AddWindow({.bounds = {100, 0, 100, 100}}, Extra::kGamepadFocus);
  VirtualGamepad pad{*dispatcher, {kGamesPad}};
};
INPUTWIRE_ON_BOTH_LANES(StartingGameTest);

TEST_P(StartingGameTest, APadComesBeforeItsInputAndGoesAfterIt) {
  dispatcher->SetFocus(game);
  pad.SetButton(KeyCode{BTN_NORTH}, true);
  dispatcher->RemoveDevice(kGamesPad);
  EXPECT_THAT(Take(Start(Extra::kDevices)), ElementsAre("focus", "device pad", "key 307 down",
                                                        "key 307 up canceled", "gone pad"));
}

TEST_P(StartingGameTest, APadComesBeforeTheFocusThatListsItsButton) {
  pad.SetButton(KeyCode{BTN_NORTH}, true);
  dispatcher->SetFocus(game);
  EXPECT_THAT(Take(Start(Extra::kDevices)), ElementsAre("device pad", "focus 307"));
}

TEST_P(StartingGameTest, TheKeymapComesBeforeKeysThatAreTypedAhead) {
  Must(dispatcher->SetKeymap("azerty"));
  dispatcher->SetKeyboardState({.locked = 2});
  dispatcher->SetFocus(game);
  Press(KEY_A);
  EXPECT_THAT(Take(Start(Extra::kKeyboard)),
              ElementsAre("focus", "keymap 6", "state 0 0 2 0", "key 30 down"));
}

TEST_P(StartingGameTest, AClientThatAsksForNothingSeesOnlyItsInput) {
  Must(dispatcher->SetKeymap("azerty"));
  dispatcher->SetFocus(game);
  Press(KEY_A);
  EXPECT_THAT(Take(Start()), ElementsAre("focus", "key 30 down"));
  EXPECT_TRUE(dispatcher->IsCaughtUp(game));
}

TEST_P(StartingGameTest, ARequestForCaptureWaitsForTheFocusAndCountsOnce) {
  TestClient& client = Start();
  client.consumer().RequestPointerCapture(true);
  EXPECT_THAT(Take(client), IsEmpty());
  dispatcher->SetFocus(game);
  EXPECT_THAT(Take(client), ElementsAre("focus", "capture"));
  dispatcher->SetFocus(menu.token());
  dispatcher->SetFocus(game);
  EXPECT_THAT(Take(client), ElementsAre("uncapture", "unfocus", "focus"));
}

TEST_P(StartingGameTest, ARequestForCaptureOutlastsASlowStart) {
  dispatcher->SetFocus(game);
  Advance(6s);
  TestClient& client = Start();
  client.consumer().RequestPointerCapture(true);
  EXPECT_THAT(Take(client), ElementsAre("focus", "capture"));
}

TEST_P(StartingGameTest, AClientThatHasNotAskedSeesNoRestatedFlag) {
  pad.SetAxes({{Axis::kHatX, 1}});
  dispatcher->SetFocus(game);
  TestClient& client = Start();
  Take(client);
  EXPECT_TRUE(client.events.back().motion()->flags.empty());
}

TEST_P(StartingGameTest, ARequestForCaptureThatWaitsCanBeTakenBack) {
  TestClient& client = Start();
  client.consumer().RequestPointerCapture(true);
  Pump();
  client.consumer().RequestPointerCapture(false);
  Pump();
  dispatcher->SetFocus(game);
  EXPECT_THAT(Take(client), ElementsAre("focus"));
}

TEST_P(StartingGameTest, ACapturedMousesLookIsNotKeptBackForTheResampler) {
  TestClient& client = Focus(Start());
  Must(dispatcher->SetPointerCapture(game, true));
  mouse->Move({5, 5});
  Take(client);
  for (int ms = 0; ms < 7; ++ms) {
    clock.Advance(1ms);
    mouse->Move({5, 5}, {1, 0});
  }
  client.consumer().Frame(clock.Now());
  EXPECT_THAT(client.TakeReady(), ElementsAre("hover_move 0@5,5 relative_x=7"));
  EXPECT_FALSE(client.events.back().motion()->resampled());
}

TEST_P(StartingGameTest, AGameThatAsksHearsWhereTheGamepadsAre) {
  Must(dispatcher->SetGamepadFocus(menu.token()));
  dispatcher->SetFocus(game);
  TestClient& client = Start(Extra::kGamepadFocus);
  EXPECT_THAT(Take(client), ElementsAre("focus", "no pads"));
  Must(dispatcher->SetGamepadFocus({}));
  pad.SetButton(KeyCode{BTN_SOUTH}, true);
  Must(dispatcher->SetGamepadFocus(menu.token()));
  EXPECT_THAT(Take(client), ElementsAre("pads", "key 304 down", "key 304 up canceled", "no pads"));
  EXPECT_THAT(Take(menu), ElementsAre("pads", "no pads", "pads"));
  Must(dispatcher->RemoveChannel(menu.token()));
  EXPECT_THAT(Take(menu), ElementsAre("no pads"));
  dispatcher->SetFocus({});
  EXPECT_THAT(Take(client), ElementsAre("pads", "unfocus", "no pads"));
}

}  // namespace
}  // namespace inputwire::test
