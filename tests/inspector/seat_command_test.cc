// The seat's features, as watch, monitor, windows and inject show and make them.

#include <linux/input-event-codes.h>

#include <nlohmann/json.hpp>

#include "inputwire/channel_server.h"
#include "inputwire/local_channel.h"
#include "tests/inspector/debug_command.h"

namespace inputwire::test {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;

class SeatCommand : public DebugCommand {
 protected:
  static constexpr DeviceId kPad{4};

  // Its window takes the left one's place, and the focus.
  void AwaitWatcher(Running& watch) {
    watch.output.LineWith("focus");
    // Its acknowledgement comes after what it asked for.
    RunUntil([&] { return dispatcher_.IsCaughtUp(windows_[0].token); });
  }

  // It ends with ctrl+A down.
  void UseEveryFeature() {
    dispatcher_.AddDevice(kPad, {"Pad \"2\"", 0x1234, 0x56, {Source::kMouse, Source::kTouchpad}});
    Must(dispatcher_.SetKeymap("xkb_keymap {\n};"));
    dispatcher_.SetKeyboardState({.depressed = 4, .group = 1, .modifiers = Modifier::kControl});
    windows_[0].scale = 2;
    Must(dispatcher_.SetWindows(windows_));
    Cursor& cursor = dispatcher_.cursor();
    cursor.MoveBy(kPad, {10, 20}, {5, 10});
    cursor.Scroll(kPad, {.pixels = {0, -3}, .source = ScrollSource::kFinger});
    cursor.Scroll(kPad, {.source = ScrollSource::kFinger});
    cursor.Warp({30, 40});
    GestureEvent pinch{.device = kPad, .kind = GestureKind::kPinch, .fingers = 2};
    cursor.Gesture(pinch);
    pinch.action = GestureAction::kUpdate;
    pinch.scale = 1.5;
    pinch.angle = 0.25;
    cursor.Gesture(pinch);
    dispatcher_.SendText({.text = "é\x1b"});
    cursor.SetButton(kPad, Button::kRight, true);
    Must(dispatcher_.StartDrag(windows_[0].token));
    cursor.MoveBy(kPad, {1, 0}, {1, 0});
    Must(dispatcher_.TieDevice(DeviceId{5}, windows_[0].token));
    dispatcher_.SendKey({.device = DeviceId{5}, .code = KeyCode{KEY_B}});
    dispatcher_.SendKey({.code = KeyCode{KEY_A}});
  }

  static Words LinesUntil(Running& running, std::string_view part) {
    Words lines{running.output.Line()};
    while (lines.back().find(part) == std::string::npos && lines.back() != "(closed)") {
      lines.push_back(running.output.Line());
    }
    return lines;
  }

  static void ExpectLinesWith(const Words& lines, const Words& parts) {
    for (const std::string& part : parts) EXPECT_THAT(lines, ::testing::Contains(HasSubstr(part)));
  }

  ChannelServer listener_ = Must(ChannelServer::Listen(
      dispatcher_, {.socket = options_.socket,
                    .on_connected = [this](Token token, const ChannelRequest& /*request*/) {
                      windows_[0].token = token;
                      Must(dispatcher_.SetWindows(windows_));
                      dispatcher_.SetFocus(token);
                    }}));
};

TEST_F(SeatCommand, WatchPrintsNoNewKindOfLineUnasked) {
  Running watch = Launch({"watch", "--json"});
  AwaitWatcher(watch);
  UseEveryFeature();
  const Words lines = LinesUntil(watch, R"("code":30)");
  for (const std::string& line : lines) {
    EXPECT_THAT(nlohmann::json::parse(line).value("type", ""),
                ::testing::AnyOf("key", "motion", "drag"));
  }
  ExpectLinesWith(
      lines, {R"("accelerated_x":10.0)", R"("scroll_pixels_y":-3.0)",
              R"("scroll_stop":true,"modifiers":2,"scroll_source":"finger")", R"("warped":true)",
              R"("press_follows":true)", R"("tied":true)", R"("x":31.0,"y":40.0,"modifiers":2)"});
}

TEST_F(SeatCommand, WatchPrintsTheKindsThatAreAskedFor) {
  Running watch = Launch({"watch", "--json", "--also", "all"});
  AwaitWatcher(watch);
  UseEveryFeature();
  ExpectLinesWith(
      LinesUntil(watch, R"("code":30)"),
      {R"("device":4,"present":true,"name":"Pad \"2\"","vendor":4660,"product":86,)",
       R"("sources":["mouse","touchpad"],"rumble":false)",
       R"("bytes":15,"keymap":"xkb_keymap {\n};")",
       R"("depressed":4,"latched":0,"locked":0,"group":1,"modifiers":2)",
       R"("width":100.0,"height":200.0,"scale":2.0)", R"("kind":"pinch","action":"update")",
       R"("fingers":2,"x":30.0,"y":40.0,"dx":0.0,"dy":0.0,"scale":1.5,"angle":0.25)",
       R"("text":"\u00e9\u001b")"});

  windows_[1].token = Must(dispatcher_.ShareChannel(windows_[0].token, WindowId{7}));
  Must(dispatcher_.SetWindows(windows_));
  dispatcher_.SetFocus(windows_[1].token);
  EXPECT_THAT(watch.output.LineWith(R"("focused":true)"), HasSubstr(R"("window_id":7)"));
}

TEST_F(SeatCommand, WatchGivesPeopleNames) {
  Running watch = Launch({"watch", "--also", "text,devices"});
  AwaitWatcher(watch);
  UseEveryFeature();
  const Words lines = LinesUntil(watch, "KEY_A");
  EXPECT_THAT(lines.back(), EndsWith("code=KEY_A repeat=0 canceled=false modifiers=ctrl"));
  ExpectLinesWith(lines, {"button=BTN_RIGHT", R"(text="é\u001b")", "id=1234:0056"});
  EXPECT_THAT(lines, ::testing::Each(Not(StartsWith("gesture"))));
}

TEST_F(SeatCommand, MonitorShowsEachFeature) {
  StartApproved("monitor");
  Running monitor = Launch({"monitor"});
  Running json = Launch({"monitor", "--json"});
  AwaitErrors(monitor, "Monitoring");
  AwaitErrors(json, "Monitoring");
  Running watch = Launch({"watch", "--also", "all"});
  AwaitWatcher(watch);
  UseEveryFeature();
  ExpectLinesWith(
      LinesUntil(monitor, "keyboard down KEY_A with ctrl, device 0"),
      {"focus (lost) to 1", "focus (gained) to 3", R"(device (4 present: Pad "2"))",
       "keymap (15 bytes)", "keyboard (depressed 4, latched 0, locked 0, group 1, ctrl)",
       "geometry (100x200 at scale 2)", "accelerated_x=10", "scroll by finger", ", scroll_stop",
       ", warped", ", tied", "pinch update (30, 40) fingers=2 dx=0 dy=0 scale=1.5 angle=0.25",
       R"(text "é\u001b")", "button_press BTN_RIGHT", "drag (move at 31,40, ctrl)",
       "keyboard down KEY_A with ctrl"});
  ExpectLinesWith(LinesUntil(json, R"("code":30)"),
                  {R"("what":"focus","detail":"gained")", R"("scroll_source":"finger")",
                   R"("scale":1.5,"angle":0.25)", R"("text":"\u00e9\u001b")"});
}

TEST_F(SeatCommand, TextTakesTheSameRightsAsKeys) {
  StartServer();
  Wire inspector = Admitted(DebugRight::kInspect);
  Wire monitor = Admitted(DebugRight::kMonitor, KeyPair(2));
  EXPECT_EQ(inspector.Call("follow"), "ok");
  EXPECT_EQ(monitor.Call("monitor"), "ok");
  dispatcher_.SendText({.text = "secret"});
  EXPECT_THAT(monitor.LineWith(R"("type":"text")"), HasSubstr("secret"));
  EXPECT_THAT(inspector.Call("windows"), AllOf(StartsWith("ok {"), Not(HasSubstr("secret"))));
  for (Wire* wire : {&inspector, &monitor}) {
    wire->Write("text -1 \"x\"\n");
    EXPECT_EQ(wire->LineWith("error"), "error that takes the inject right");
  }
}

TEST_F(SeatCommand, MonitorGivesOneTrueReasonForEachDrop) {
  StartApproved("monitor,inject");
  Running monitor = Launch({"monitor", "--json"});
  AwaitErrors(monitor, "Monitoring");
  Run({"inject", "key", "b", "--owner", "2"});
  const auto touch = [&](MotionAction action, float x) {
    dispatcher_.SendMotion({.action = action, .pointers = {{.x = x, .y = 10}}});
  };
  touch(MotionAction::kDown, 500);
  touch(MotionAction::kUp, 10);
  touch(MotionAction::kDown, 10);
  dispatcher_.SendKey({.code = KeyCode{KEY_C}});
  dispatcher_.CancelInput();
  touch(MotionAction::kUp, 10);
  dispatcher_.SendKey({.action = KeyAction::kUp, .code = KeyCode{KEY_C}});
  Type(KeyCode{KEY_A});
  Words reasons;
  for (const std::string& line : LinesUntil(monitor, R"("code":30)")) {
    const nlohmann::json record = nlohmann::json::parse(line);
    if (record["type"] == "dropped") reasons.push_back(record["reason"]);
  }
  EXPECT_THAT(reasons,
              ElementsAre(HasSubstr("confined"), HasSubstr("confined"),
                          "no client's window is there", "its gesture began in no client's window",
                          "its gesture was cancelled", "its press was cancelled"));
}

TEST_F(SeatCommand, WindowsShowsSharedAndLocalChannels) {
  StartApproved("inspect");
  const LocalChannel panel = Must(LocalChannel::Create(
      dispatcher_, {.on_event = [](const InputEvent& /*event*/) { return true; }}));
  const Token menu = Must(dispatcher_.ShareChannel(left_.token, WindowId{1}));
  windows_.push_back({.token = menu, .title = "Menu", .bounds = {0, 0, 5, 5}});
  windows_.push_back({.token = panel.token(), .title = "Panel", .bounds = {0, 0, 5, 5}});
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_THAT(Output({"windows"}), AllOf(HasSubstr("shares-1 \"Menu\""),
                                         HasSubstr("local \"Panel\""), Not(HasSubstr("no-"))));
  const nlohmann::json state = nlohmann::json::parse(Output({"windows", "--json"}));
  EXPECT_EQ(state["windows"][2]["channel"], 1);
  EXPECT_NE(state["windows"][2]["id"], 1);
  EXPECT_EQ(state["channels"][2]["local"], true);
}

TEST_F(SeatCommand, InjectMovesClicksAndTypes) {
  StartApproved("inject");
  Output({"inject", "move", "110", "20"});
  RunUntil([&] { return right_.got.size() == 2; });
  EXPECT_THAT(right_.got, ElementsAre("hover_enter 10,20 injected", StartsWith("hover_exit")));

  Running watch = Launch({"watch", "--also", "text"});
  AwaitWatcher(watch);
  Output({"inject", "click", "10", "20", "middle"});
  EXPECT_THAT(LinesUntil(watch, "action=up"),
              ElementsAre(HasSubstr("hover_enter"), HasSubstr("hover_exit"),
                          HasSubstr("action=down"), HasSubstr("press button=BTN_MIDDLE"),
                          HasSubstr("release button=BTN_MIDDLE"), HasSubstr("action=up")));

  std::string long_word;
  for (int i = 0; i < 500; ++i) long_word += "試";
  Output({"inject", "text", "a\"b", long_word, "end"});
  std::string typed;
  while (!typed.ends_with("end")) {
    const std::string line = watch.output.LineWith("text=");
    const std::size_t start = line.find('"') + 1;
    typed += line.substr(start, line.rfind('"') - start);
  }
  EXPECT_EQ(typed, "a\"b " + long_word + " end");
  EXPECT_EQ(Run({"inject", "text", "\xff"}).status, 2);
  EXPECT_EQ(Run({"inject", "click", "1", "1", "south"}).status, 2);
}

}  // namespace
}  // namespace inputwire::test
