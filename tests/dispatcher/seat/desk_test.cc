// What a compositor says of its monitors and devices, and asks of the seat.

#include "inputwire/injector.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class DeskTest : public HostTest {
 protected:
  static constexpr DeviceId kDevice{5};
  Cursor& cursor = dispatcher->cursor();
};
INPUTWIRE_ON_BOTH_LANES(DeskTest);

TEST_P(DeskTest, AWindowLiesAcrossTwoMonitorsOfOneDisplay) {
  TestClient& client = AddWindow({.bounds = {700, 0, 200, 900}});
  Must(cursor.SetLayout({{DisplayId{0}, {0, 0, 800, 900}},
                         {DisplayId{0}, {-800, 0, 800, 600}},
                         {DisplayId{1}, {800, 0, 100, 100}}}));
  EXPECT_EQ(cursor.BoundsOf(DisplayId{0}), (Rect{-800, 0, 1600, 900}));
  EXPECT_EQ(cursor.position(), Point(1200, 450));
  cursor.MoveBy(kDevice, {-350, 0}, {1, 0});
  cursor.MoveBy(kDevice, {-100, 0}, {1, 0});
  EXPECT_THAT(Take(client), ElementsAre(HasSubstr("hover_enter 0@150,450"), HasSubstr("0@50,450")));
  cursor.MoveBy(kDevice, {-300, 300}, {1, 0});  // Below the smaller monitor.
  EXPECT_EQ(cursor.position(), Point(450, 599));
  const std::vector<DisplayArea> both = cursor.layout();
  cursor.Warp({1000, 50});
  Must(cursor.SetLayout({both[0]}));
  EXPECT_EQ(cursor.position(), Point(200, 50));
  Must(cursor.SetLayout(both));
  cursor.Warp({1590, 50});
  cursor.MoveBy(kDevice, {30, 0}, {1, 0});
  EXPECT_EQ(std::pair(cursor.display(), cursor.position()), std::pair(DisplayId{1}, Point(20, 50)));
}

TEST_P(DeskTest, ARotatedScreensCornersStayWithinItsArea) {
  constexpr Rect kArea{100, 50, 400, 200};
  TestClient& client = AddWindow({.bounds = kArea});
  VirtualTouchscreen screen(*dispatcher, {kDevice});
  for (const auto& [rotation, corner] :
       {std::pair(Rotation::k90, Point(400, 0)), std::pair(Rotation::k180, Point(400, 200)),
        std::pair(Rotation::k270, Point(0, 200)), std::pair(Rotation::k0, Point(0, 0))}) {
    Must(dispatcher->RotateDevice(kDevice, rotation, kArea));
    for (const auto& [at, expected] :
         {std::pair(Point(100, 50), corner), std::pair(Point(300, 150), Point(200, 100))}) {
      EXPECT_EQ(screen.Down(0, at), SendResult::kRouted);
      screen.Up(0);
      Take(client);
      EXPECT_NEAR(client.events.back().motion()->position().x, expected.x, 0.1);
      EXPECT_NEAR(client.events.back().motion()->position().y, expected.y, 0.1);
    }
  }
  screen.Down(0, {150, 100});
  Must(dispatcher->RotateDevice(kDevice, Rotation::k90, kArea));
  EXPECT_THAT(Take(client).back(), HasSubstr("cancel"));
  EXPECT_FALSE(dispatcher->RotateDevice(kDevice, Rotation::k90, {}).ok());
}

TEST_P(DeskTest, OnlyTheUsersOwnInputIsActivity) {
  Focus(AddWindow());
  EXPECT_EQ(dispatcher->last_activity(), Timestamp());
  for (int move = 0; move < 3; ++move) {
    Advance(1s);
    cursor.MoveBy(kDevice, {1, 0}, {1, 0});
    EXPECT_EQ(dispatcher->last_activity(), looper->Now());
  }
  cursor.MoveBy(DeviceId{6}, {1, 0}, {1, 0});
  Press(30);
  const Timestamp pressed = looper->Now();
  Advance(1s);
  cursor.Warp({50, 50});
  UpdateWindows();
  dispatcher->RemoveDevice(kDevice);
  Injector(*dispatcher).SendKey({.code = KeyCode{31}});
  EXPECT_EQ(dispatcher->last_activity(), pressed);
}

TEST_P(DeskTest, TheWindowAtAPointIsTheOneThatATouchWouldReach) {
  AddWindow({.bounds = {0, 0, 100, 100}, .spy = true});
  TestClient& front = AddWindow({.bounds = {0, 0, 50, 50}});
  TestClient& back = AddWindow();
  EXPECT_EQ(dispatcher->WindowAt({10, 10}), front.token());
  EXPECT_EQ(dispatcher->WindowAt({50, 10}), back.token());
  EXPECT_EQ(dispatcher->WindowAt({10, 10}, DisplayId{1}), Token());
}

TEST_P(DeskTest, AButtonWithNoBitIsAKey) {
  TestClient& client = Focus(AddWindow());
  for (const bool pressed : {true, false}) cursor.SetButton(kDevice, Button{0x100}, pressed);
  EXPECT_THAT(Take(client), ElementsAre("key 256 down", "key 256 up"));
  EXPECT_EQ(cursor.SetButton(kDevice, Button{30}, true), SendResult::kRefused);
}

}  // namespace
}  // namespace inputwire::test
