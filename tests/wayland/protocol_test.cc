// Where the protocols ask for more than passing each event on.

#include "inputwire/virtual_devices.h"
#include "pointer-gestures-unstable-v1-client.h"
#include "relative-pointer-unstable-v1-client.h"
#include "tablet-unstable-v2-client.h"
#include "tests/wayland/bare_compositor.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::IsSupersetOf;
using ::testing::Not;

class WaylandProtocolTest : public WaylandBridgeTest {
 protected:
  // Down the display is to the right in the surface, at half the scale.
  void TurnAndShrink() {
    Must(dispatcher_.SetWindows({{.token = TokenOf(*bridge_, main_.resource),
                                  .bounds = {100, 100, 200, 200},
                                  .transform = Transform{0, 0.5, -50, -0.5, 0, 150}}}));
  }

  void WantRelativeMotion() {
    auto* manager =
        app_.Bind<zwp_relative_pointer_manager_v1>(zwp_relative_pointer_manager_v1_interface);
    app_.Listen(zwp_relative_pointer_manager_v1_get_relative_pointer(manager, app_.pointer),
                "relative");
    Heard();
  }

  void WantPinches() {
    auto* manager = app_.Bind<zwp_pointer_gestures_v1>(zwp_pointer_gestures_v1_interface);
    app_.Listen(zwp_pointer_gestures_v1_get_pinch_gesture(manager, app_.pointer), "pinch");
    Heard();
  }

  void WantTablets() {
    auto* manager = app_.Bind<zwp_tablet_manager_v2>(zwp_tablet_manager_v2_interface);
    app_.Listen(zwp_tablet_manager_v2_get_tablet_seat(manager, app_.seat), "tablets");
    Heard();
  }

  void Pinch(GestureAction action, Point delta = {}) {
    cursor_.Gesture({.device = kDevice,
                     .kind = GestureKind::kPinch,
                     .action = action,
                     .fingers = 2,
                     .delta = delta});
  }

  void Lock(inputwire_rect region) {
    const inputwire_wayland_constraint lock{sizeof lock, &region, 1, nullptr, true, {}};
    inputwire_wayland_constrain(bridge_.get(), main_.resource, &lock);
  }

  VirtualStylus pen_{dispatcher_, {DeviceId{2}}};
};

TEST_F(WaylandProtocolTest, DeltasAreInTheSurfacesCoordinates) {
  TurnAndShrink();
  MoveTo(150, 150);
  WantRelativeMotion();
  cursor_.MoveBy(kDevice, {0, 20}, {0, 7});
  cursor_.Scroll(kDevice, {.detents = {0, -120}});
  cursor_.Scroll(kDevice, {.pixels = {10, 0}, .source = ScrollSource::kFinger});
  EXPECT_THAT(Heard(),
              ElementsAre("relative.relative_motion 10 0 7 0", "pointer.motion 35 75",
                          "pointer.axis_source 0", "pointer.axis_discrete 1 1",
                          "pointer.axis 1 7.5", "pointer.axis_source 1", "pointer.axis 0 -5"));
}

TEST_F(WaylandProtocolTest, SoAreThoseOfAGestureWithNoHoverBeforeIt) {
  TurnAndShrink();
  cursor_.Warp({150, 150});
  WantPinches();
  Pinch(GestureAction::kBegin);
  Pinch(GestureAction::kUpdate, {0, 8});
  EXPECT_THAT(Heard(), Contains("pinch.update 4 0 1 0"));
}

TEST_F(WaylandProtocolTest, ALockedPointerStaysStillAsItsWindowMoves) {
  MoveTo(150, 150);
  Lock({0, 0, 200, 200});
  Heard();
  shown_[0].second = {50, 60, 400, 400};
  Publish();
  EXPECT_THAT(Heard(), IsEmpty());
  EXPECT_EQ(cursor_.position(), (Point{100, 110}));
}

TEST_F(WaylandProtocolTest, ALockThatBeginsWithinABatchHoldsWhereItBegan) {
  MoveTo(150, 150);
  Lock({100, 0, 20, 200});
  Heard();
  {
    const EventSink::Batch batch(dispatcher_);
    for (const float x : {55.F, 30.F, 30.F}) cursor_.MoveBy(kDevice, {x, 0}, {1, 0});
  }
  EXPECT_THAT(Heard(), ElementsAre("pointer.motion 105 50"));
  EXPECT_EQ(cursor_.position(), (Point{205, 150}));
}

TEST_F(WaylandProtocolTest, APassingPenLeavesTheMousesDragAlone) {
  MoveTo(150, 150);
  cursor_.SetButton(kDevice, Button::kLeft, true);
  Heard();
  pen_.Move({.x = 200, .y = 200}, true);
  pen_.Leave();
  EXPECT_THAT(Heard(), IsEmpty());
  cursor_.SetButton(kDevice, Button::kLeft, false);
  EXPECT_THAT(Heard(), ElementsAre("pointer.button 272 0"));
}

TEST_F(WaylandProtocolTest, ThePointerGoesBackToTheMouseAsAPenLeaves) {
  MoveTo(150, 150);
  pen_.Move({.x = 200, .y = 200}, false);
  Heard();
  pen_.Leave();
  EXPECT_THAT(Heard(), ElementsAre("pointer.leave main", "pointer.enter main 50 50"));
}

TEST_F(WaylandProtocolTest, ATabletsMouseKeepsItsButtonsAndIsAnnouncedWithItsWheel) {
  pen_.Move({.tool = Tool::kMouse, .x = 150, .y = 150}, false);
  pen_.SetButton(Button::kLeft, true);
  pen_.SetButton(Button::kLeft, false);
  EXPECT_THAT(Heard(), Contains("pointer.button 272 1"));
  WantTablets();
  pen_.Move({.tool = Tool::kMouse, .x = 151, .y = 150}, false);
  dispatcher_.SendMotion(
      {.device = DeviceId{2},
       .source = Source::kStylus,
       .action = MotionAction::kScroll,
       .pointers = {{.tool = Tool::kMouse, .x = 151, .y = 150, .axes = {{Axis::kScrollY, -120}}}}});
  EXPECT_THAT(Heard(), IsSupersetOf({"tool.type 326", "tool.capability 6", "tool.wheel 15 1"}));
}

TEST_F(WaylandProtocolTest, AToolSendsOnlyWhatItWasAnnouncedWithAndIsAnnouncedAgainBetweenStrokes) {
  WantTablets();
  const Pointer raised{.x = 150, .y = 150, .axes = {{Axis::kDistance, 1}}};
  pen_.Move({.x = 150, .y = 150}, true);
  pen_.Move(raised, true);
  EXPECT_THAT(Heard(), Not(Contains("tool.distance 65535")));
  pen_.Move(raised, false);
  pen_.Move(raised, false);
  EXPECT_THAT(Heard(),
              IsSupersetOf({"tool.up", "tool.proximity_out", "tool.removed", "tool.capability 3",
                            "tool.proximity_in main", "tool.distance 65535"}));
}

TEST_F(WaylandProtocolTest, APenBringsItsButtonInAndReleasesItThere) {
  WantTablets();
  pen_.Move({.x = 50, .y = 50}, false);
  pen_.SetButton(Button::kStylus, true);
  pen_.Move({.x = 150, .y = 150}, false);
  EXPECT_THAT(Heard(), Contains("tool.button 331 1"));
  pen_.SetButton(Button::kStylus, false);
  EXPECT_THAT(Heard(), Contains("tool.button 331 0").Times(1));
}

TEST_F(WaylandProtocolTest, AnyButtonIsThePointersAndACancelIsNoClick) {
  MoveTo(150, 150);
  Heard();
  for (const bool pressed : {true, false}) {
    for (const DeviceId mouse : {kDevice, DeviceId{5}})
      cursor_.SetButton(mouse, Button{0x100}, pressed);
  }
  EXPECT_THAT(Heard(), ElementsAre("pointer.button 256 1", "pointer.button 256 0"));
  cursor_.SetButton(DeviceId{5}, Button{0x100}, true);
  dispatcher_.ResetDevice(DeviceId{5});
  EXPECT_THAT(Heard(), ElementsAre("pointer.button 256 1", "pointer.leave main",
                                   "pointer.enter main -1 -1", "pointer.button 256 0",
                                   "pointer.leave main", "pointer.enter main 50 50"));
}

TEST_F(WaylandProtocolTest, APenLeavesALockedPointerAlone) {
  MoveTo(150, 150);
  Lock({0, 0, 200, 200});
  Heard();
  pen_.Move({.x = 200, .y = 200}, true);
  pen_.Leave();
  EXPECT_THAT(Heard(), IsEmpty());
}

TEST_F(WaylandProtocolTest, AnObjectThatIsMadeLateGetsNoEndWithoutAStart) {
  VirtualTouchscreen screen(dispatcher_, {DeviceId{3}});
  MoveTo(150, 150);
  const auto begin = [&] {
    screen.Down(0, {150, 150});
    Pinch(GestureAction::kBegin);
    cursor_.SetButton(kDevice, Button::kLeft, true);
  };
  const auto of_late_objects = [&] {
    std::vector<std::string> lines = Heard();
    std::erase_if(lines, [](const std::string& line) {
      return line == "late.frame" || !(line.starts_with("late.") || line.starts_with("pinch."));
    });
    return lines;
  };
  begin();
  app_.Listen(wl_seat_get_touch(app_.seat), "late");
  app_.Listen(wl_seat_get_pointer(app_.seat), "late");
  WantPinches();
  screen.Up(0);
  Pinch(GestureAction::kEnd);
  cursor_.SetButton(kDevice, Button::kLeft, false);
  EXPECT_THAT(of_late_objects(), IsEmpty());
  begin();
  EXPECT_THAT(of_late_objects(),
              ElementsAre(::testing::StartsWith("late.down"), "pinch.begin main 2",
                          ::testing::StartsWith("late.button")));
}

}  // namespace
}  // namespace inputwire::test
