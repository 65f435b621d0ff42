// Devices as members of a seat. All data here is synthetic.

#include "tests/devices/recordings/samples.h"
#include "tests/devices/synthetic.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class DeviceSeatTest : public HostTest {
 protected:
  DeviceSeatTest() {
    mouse.reset();
    touch.reset();
  }

  // What it holds at its end stays held.
  std::unique_ptr<Recording> Play(const std::string& content, int device,
                                  DisplayId display = kFocusedDisplay, int size = 1000) {
    auto recording = Must(Recording::Open(
        "test", content, {.mapping = {size, size, display}, .first_device = DeviceId{device}}));
    while (Must(recording->NextTime())) recording->PlayNext(*dispatcher, clock.Now());
    return recording;
  }

  // The one motion with this action that the client has had.
  static const MotionBatch& Only(const TestClient& client, MotionAction action) {
    const auto fits = [&](const InputEvent& event) {
      return event.motion() != nullptr && event.motion()->action == action;
    };
    EXPECT_EQ(std::ranges::count_if(client.events, fits), 1) << Name(action);
    const auto index =
        static_cast<std::size_t>(std::ranges::find_if(client.events, fits) - client.events.begin());
    return *client.events.at(index).motion();
  }
};
INPUTWIRE_ON_BOTH_LANES(DeviceSeatTest);

TEST_P(DeviceSeatTest, MiceOfSeparateRecordingsShareOneCursor) {
  TestClient& left = AddWindow({.bounds = {0, 0, 400, 1000}});
  TestClient& right = AddWindow({.bounds = {400, 0, 600, 1000}});
  const auto ball = Play(EventLines({{Rel(REL_X, -400)}}), 1);
  const auto buttons = Play(EventLines({{Key(BTN_LEFT, 1)}}), 2);
  Take(left);
  EXPECT_EQ(Only(left, MotionAction::kDown).pointers[0].position(), Point(100, 500));
  EXPECT_THAT(Take(right), IsEmpty());
  buttons->Finish(*dispatcher);
  EXPECT_TRUE(dispatcher->cursor().buttons().empty());
  Take(left);
  Only(left, MotionAction::kCancel);
}

TEST_P(DeviceSeatTest, ButtonOnOneOfARecordingsMiceDragsWithTheOther) {
  TestClient& client = AddWindow({.bounds = {0, 0, 1000, 1000}});
  const auto both = Play(R"(devices:
- events:
  - evdev: [[1, 0, 1, 272, 1], [1, 0, 0, 0, 0]]
  - evdev: [[3, 0, 1, 272, 0], [3, 0, 0, 0, 0]]
- events:
  - evdev: [[2, 0, 2, 0, 30], [2, 0, 0, 0, 0]]
)",
                         1);
  Take(client);
  EXPECT_EQ(Only(client, MotionAction::kMove).pointers[0].position(), Point(530, 500));
  EXPECT_EQ(Only(client, MotionAction::kUp).pointers[0].position(), Point(530, 500));
}

TEST_P(DeviceSeatTest, MouseGoesOnFromAWarpAndKeepsToItsOwnDisplay) {
  const auto first = Play(EventLines({{Rel(REL_X, 1)}}), 1, DisplayId{0});
  dispatcher->cursor().Warp({10, 20});
  const auto second = Play(EventLines({{Rel(REL_X, 5)}}), 2, DisplayId{0});
  TestClient& far = AddWindow({.display = DisplayId{1}, .bounds = {0, 0, 1000, 1000}});
  const auto third = Play(EventLines({{Rel(REL_X, 7)}}), 3, DisplayId{1});
  EXPECT_EQ(dispatcher->cursor().position(), Point(15, 20));
  Take(far);
  EXPECT_EQ(Only(far, MotionAction::kHoverEnter).pointers[0].position(), Point(507, 500));
}

TEST_P(DeviceSeatTest, AfterTheLastMouseHasGoneTheNextStartsAtItsOwnCentre) {
  const std::string nudge = EventLines({{Rel(REL_X, 10)}});
  const Cursor& cursor = dispatcher->cursor();
  for (const int size : {100, 100, 4000}) {
    Play(nudge, 1, kFocusedDisplay, size)->Finish(*dispatcher);
    EXPECT_EQ(cursor.position(), Point(size / 2.F + 10, size / 2.F));
  }
  const auto stays = Play(nudge, 2);
  Play(nudge, 1)->Finish(*dispatcher);
  Play(nudge, 1)->Finish(*dispatcher);
  EXPECT_EQ(cursor.position(), Point(530, 500));
}

TEST_P(DeviceSeatTest, TheHostsWarpAndLayoutOutlastTheMice) {
  const std::string nudge = EventLines({{Rel(REL_X, 10)}});
  Cursor& cursor = dispatcher->cursor();
  Play(nudge, 1)->Finish(*dispatcher);
  cursor.Warp({20, 30});
  Play(nudge, 1)->Finish(*dispatcher);
  EXPECT_EQ(cursor.position(), Point(30, 30));
  Must(cursor.SetLayout({{kFocusedDisplay, {0, 0, 45, 45}}}));
  Play(nudge, 1)->Finish(*dispatcher);
  Play(nudge, 1)->Finish(*dispatcher);
  EXPECT_EQ(cursor.position(), Point(44, 30));
}

TEST_P(DeviceSeatTest, ALayoutThatTheHostHasOfferedOutlastsTheMice) {
  const std::string nudge = EventLines({{Rel(REL_X, 10)}});
  Play(nudge, 1)->Finish(*dispatcher);
  dispatcher->cursor().Offer({kFocusedDisplay, {0, 0, 1000, 1000}});
  Play(nudge, 1, kFocusedDisplay, 100)->Finish(*dispatcher);
  EXPECT_EQ(dispatcher->cursor().position(), Point(520, 500));
}

TEST_P(DeviceSeatTest, AConfinementOutlastsTheMice) {
  const std::string nudge = EventLines({{Rel(REL_X, 10)}});
  Play(nudge, 1)->Finish(*dispatcher);
  Must(dispatcher->cursor().Confine({{0, 0, 50, 50}}));
  Play(nudge, 1, DisplayId{0})->Finish(*dispatcher);
  EXPECT_EQ(dispatcher->cursor().position(), Point(49, 49));
}

TEST_P(DeviceSeatTest, AbsoluteMouseGivesDeltasAndItsWheelASource) {
  TestClient& client = AddWindow({.bounds = {0, 0, 1000, 1000}});
  const std::string tablet =
      Hardware{{BTN_LEFT}, {REL_WHEEL}, {{ABS_X, 3999}, {ABS_Y, 3999}}}.Header() +
      EventLines({{Abs(ABS_X, 400), Abs(ABS_Y, 400)}, {Abs(ABS_X, 440)}, {Rel(REL_WHEEL, 1)}});
  const auto recording = Play(tablet, 1);
  Take(client);
  const Axes& step = Only(client, MotionAction::kHoverMove).pointers[0].axes;
  EXPECT_EQ(step.Get(Axis::kRelativeX), 40);
  EXPECT_EQ(step.Get(Axis::kAcceleratedX), 10);
  EXPECT_EQ(Only(client, MotionAction::kScroll).scroll_source, ScrollSource::kWheel);
  EXPECT_EQ(Only(client, MotionAction::kScroll).pointers[0].axes.Get(Axis::kScrollY), 120);
  EXPECT_EQ(PlayText(tablet).Sum(Axis::kRelativeX), 40);
}

class SinkTest : public Fixture {};

TEST_F(SinkTest, SinkWithNoCursorGetsEachMouseByItself) {
  const Replay replay = PlayText(R"(devices:
- events: [evdev: [[1, 0, 2, 0, 30], [1, 0, 0, 0, 0]]]
- events: [evdev: [[2, 0, 2, 1, 5], [2, 0, 0, 0, 0]]]
)");
  ASSERT_THAT(replay.Motions(), ElementsAre("hover_move 530,500", "hover_move 500,505"));
  EXPECT_EQ(replay.sink.motions[1].device, DeviceId{2});
  EXPECT_TRUE(replay.sink.motions[1].pointers[0].axes ==
              Axes({{Axis::kRelativeX, 0}, {Axis::kRelativeY, 5}}));
}

TEST_F(SinkTest, RecordedDevicesAnnounceThemselvesInEveryFormat) {
  for (const std::string& clean : AllFormats()) {
    const std::string named =
        Replaced(clean, "screen\"\n    codes", "screen\"\n    id: [3, 1, 2, 3]\n    codes");
    const std::string listed =
        Replaced(named, "event2\n  name", "event2\n  vendor 0001\n  product 0002\n  name");
    EXPECT_THAT(PlayText(Replaced(listed, "screen", "écran")).sink.roster,
                ElementsAre("1 is Synthetic écran, 1:2, touchscreen", "1 is gone"));
  }
}

TEST_F(SinkTest, DeviceAnnouncesItselfAgainOnceItsKindIsClear) {
  EXPECT_THAT(PlayOn({{BTN_LEFT}, {}, {{ABS_X}, {ABS_Y}}},
                     {{Abs(ABS_X, 1)}, {Abs(ABS_X, 2)}, {Abs(ABS_X, 3)}})
                  .sink.roster,
              ElementsAre("1 is Synthetic, 1234:5678, touchscreen, mouse",
                          "1 is Synthetic, 1234:5678, mouse", "1 is gone"));
}

}  // namespace
}  // namespace inputwire::test
