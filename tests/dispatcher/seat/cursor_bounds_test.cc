// Whatever moves the cursor, it stays in its layout and its confinement, and a jump is a warp.

#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kTrackball{5};
constexpr DisplayArea kLaptop{DisplayId{0}, {0, 0, 800, 600}};
constexpr DisplayArea kMonitor{DisplayId{1}, {800, 0, 800, 600}};

class CursorBoundsTest : public HostTest {
 protected:
  Cursor& cursor = dispatcher->cursor();
};
INPUTWIRE_ON_BOTH_LANES(CursorBoundsTest);

TEST_P(CursorBoundsTest, ATabletOfAnUnpluggedDisplayCannotTakeTheCursorThere) {
  Must(cursor.SetLayout({kLaptop, kMonitor}));
  VirtualMouse tablet(*dispatcher, {DeviceId{6}, kMonitor.display, true});
  tablet.Move({10, 10});
  Must(cursor.SetLayout({kLaptop}));
  tablet.Move({5000, 10});
  EXPECT_EQ(cursor.display(), kLaptop.display);
  EXPECT_EQ(cursor.position(), Point(799, 10));
}

TEST_P(CursorBoundsTest, ALockOutlastsTheFirstLayout) {
  cursor.MoveBy(kTrackball, {100, 100}, {});
  Must(cursor.Confine({{100, 100, 0, 0}}));
  cursor.Offer(kLaptop);
  cursor.MoveBy(kTrackball, {50, 0}, {});
  EXPECT_EQ(cursor.position(), Point(100, 100));
}

TEST_P(CursorBoundsTest, TheHoverFollowsTheFirstLayoutToItsDisplay) {
  TestClient& client = AddWindow();
  cursor.MoveTo(kTrackball, {50, 50});
  Must(cursor.SetLayout({kMonitor, kLaptop}));
  EXPECT_THAT(Take(client), ElementsAre("hover_enter 0@50,50", HasSubstr("hover_exit")));
}

TEST_P(CursorBoundsTest, ACursorThatIsPushedAgainstAnEdgeNeverStepsBack) {
  Must(cursor.SetLayout({kLaptop}));
  for (const float edge : {800.F, 400.F}) {
    if (edge < kLaptop.area.width) Must(cursor.Confine({{0, 0, edge, 600}}));
    cursor.Warp({edge - 2, 10});
    for (int i = 0; i < 12; ++i) {
      const float before = cursor.position().x;
      cursor.MoveBy(kTrackball, {0.25F, 0}, {1, 0});
      EXPECT_GE(cursor.position().x, before);
      EXPECT_LT(cursor.position().x, edge);
    }
  }
}

TEST_P(CursorBoundsTest, ATabletThatTakesTheCursorFromAnotherMouseWarpsItAndKeepsItsOwnMotion) {
  TestClient& client = AddWindow();
  constexpr DeviceId kTablet{6};
  for (const bool pressed : {false, true}) {
    cursor.MoveTo(kTablet, {10, 10});
    cursor.MoveBy(kTrackball, {80, 0}, {80, 0});
    cursor.SetButton(kTrackball, Button::kLeft, pressed);
    Take(client);
    cursor.MoveTo(kTablet, {11, 10});
    EXPECT_THAT(Take(client), ElementsAre(::testing::EndsWith("move 0@11,10 warped"),
                                          ::testing::EndsWith("move 0@11,10 relative_x=1")));
  }
}

TEST_P(CursorBoundsTest, CrossingAGapIsAWarpAndMeetingAnEdgeIsNot) {
  TestClient& client = AddWindow();
  Must(cursor.Confine({{0, 0, 10, 100}, {90, 0, 10, 100}}));
  cursor.MoveTo(kTrackball, {5, 5});
  Take(client);
  cursor.MoveBy(kTrackball, {30, 0}, {});
  cursor.MoveBy(kTrackball, {50, 0}, {});
  EXPECT_THAT(Take(client),
              ElementsAre("hover_move 0@9,5", "hover_move 0@90,5 warped", "hover_move 0@90,5"));
}

TEST_P(CursorBoundsTest, ATabletWarpsTheCursorHoweverFarItsOwnPenHasGone) {
  TestClient& client = AddWindow();
  cursor.MoveTo(DeviceId{6}, {5, 5});
  cursor.MoveBy(kTrackball, {85, 85}, {});
  Take(client);
  cursor.MoveTo(DeviceId{6}, {50, 50});
  EXPECT_EQ(Take(client).at(0), "hover_move 0@50,50 warped");
}

TEST_P(CursorBoundsTest, AMouseThatKnowsItsPositionCrossesDisplaysWithNoWarp) {
  TestClient& client = AddWindow({.bounds = kLaptop.area});
  Must(cursor.SetLayout({kLaptop, kMonitor}));
  cursor.MoveTo(kTrackball, {798, 5});
  cursor.SetButton(kTrackball, Button::kLeft, true);
  Take(client);
  cursor.MoveTo(kTrackball, {1, 5}, {}, {}, kMonitor.display);
  EXPECT_THAT(Take(client), ElementsAre("move 0@801,5"));
}

}  // namespace
}  // namespace inputwire::test
