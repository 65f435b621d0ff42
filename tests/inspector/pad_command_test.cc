// Injected gamepads, from the command and the debug protocol to a game.

#include <linux/input-event-codes.h>

#include "inputwire/tick_input.h"
#include "tests/inspector/debug_command.h"

namespace inputwire::test {
namespace {

class PadCommand : public DebugCommand {
 protected:
  // A game takes the left window. Nothing reads for it, so the commands do not wait for it.
  TickInput StartGame() {
    InputChannel channel = Must(dispatcher_.CreateChannel({.name = "game"}));
    windows_[0].token = channel.token();
    Must(dispatcher_.SetWindows(windows_));
    dispatcher_.SetFocus(windows_[0].token);
    return Must(TickInput::Create(std::move(channel), {.consumer = {.clock = &clock_}}));
  }
};

TEST_F(PadCommand, StepsReachTheirPadsAndWhatIsLeftHeldIsCancelled) {
  StartApproved("inject");
  Output({"inject", "pad", "tap", "tl+South", "press", "dpad_up", "pad", "2", "press", "BTN_WEST",
          "pad", "1", "unplug", "plug", "press", "north", "release", "north"});
  RunUntil([&] { return left_.got.size() == 10; });
  EXPECT_THAT(left_.got, ElementsAre("310 down injected", "304 down injected", "304 up injected",
                                     "310 up injected", "544 down injected", "308 down injected",
                                     "544 up canceled injected", "307 down injected",
                                     "307 up injected", "308 up canceled injected"));
  EXPECT_EQ(left_.keys[0].source, Source::kGamepad);
  EXPECT_NE(left_.keys[5].device, left_.keys[0].device);
}

TEST_F(PadCommand, AGameSeesPlayersAndTheirAxesUntilTheCommandDies) {
  StartApproved("inject");
  TickInput game = StartGame();
  const Tick* tick = nullptr;
  const auto play_until = [&](const std::function<bool()>& done) {
    RunUntil([&] { return (tick = game.Advance(kNever)) != nullptr && done(); });
  };
  {
    // The pause outlasts the test, which kills the command.
    const Running command =
        Launch({"inject", "pad",    "1",     "plug",    "pad",  "2",       "stick", "left",  "-1",
                "0",      "stick",  "right", "0",       "1",    "trigger", "right", "0.5",   "pad",
                "1",      "unplug", "plug",  "trigger", "left", "1",       "pause", "600000"});
    play_until([&] { return tick->pads[0].left_trigger == 1; });
    EXPECT_FLOAT_EQ(tick->pads[1].left_stick.x, -1);
    EXPECT_FLOAT_EQ(tick->pads[1].right_stick.y, 1);
    EXPECT_FLOAT_EQ(tick->pads[1].right_trigger, 0.5);
    EXPECT_FALSE(tick->pads[2].connected) << "the first came back as the same player";
  }
  play_until([&] { return !tick->pads[0].connected && !tick->pads[1].connected; });
  EXPECT_EQ(tick->pads[1].left_stick.x, 0);
}

TEST_F(PadCommand, InputNeedsAWindowAndPluggingDoesNot) {
  StartApproved("inject");
  EXPECT_THAT(Run({"inject", "pad", "tap", "south", "--owner", "2"}).errors,
              HasSubstr("no window got it"));
  EXPECT_THAT(Run({"inject", "pad", "tap", "south", "--display", "3"}).errors,
              HasSubstr("no window got it"));
  Output({"inject", "pad", "plug", "pause", "0", "unplug", "--display", "3"});
  EXPECT_THAT(left_.got, IsEmpty());
}

TEST_F(PadCommand, MistakesAreFoundBeforeAnythingIsSent) {
  for (auto [words, complaint] : std::vector<std::pair<Words, std::string>>{
           {{}, "pad needs a step"},
           {{"2"}, "pad 2 needs a step"},
           {{"9", "plug"}, "pad takes a number from 1 to 8, not \"9\""},
           {{"unplg"}, "did you mean unplug?"},
           {{"tap"}, "tap takes a button"},
           {{"tap", "x"}, "\"x\" is not a gamepad's button (south, east,"},
           {{"tap", "tl+suoth"}, "did you mean south?"},
           {{"stick", "1", "0"}, "stick takes left or right"},
           {{"stick", "left", "0"}, "stick takes a Y from -1 to 1"},
           {{"stick", "left", "nan", "0"}, "stick takes an X"},
           {{"trigger", "left", "-1"}, "trigger takes a number from 0 to 1"},
           {{"trigger", "left", "-.5"}, "trigger takes a number from 0 to 1"},
           {{"pause", "1.5"}, "pause takes whole milliseconds"},
           {{"release", "east"}, "pad 1 does not have east down"},
           {{"press", "east", "tap", "east"}, "pad 1 has east down already"},
           {{"plug", "plug"}, "pad 1 is plugged in already"},
           {{"unplug"}, "pad 1 is not plugged in"},
           {{"plug", "unplug", "tap", "east"}, "pad 1 is unplugged"}}) {
    words.insert(words.begin(), {"inject", "pad"});
    const CommandResult result = Run(words);
    EXPECT_EQ(result.status, 2) << complaint;
    EXPECT_THAT(result.errors, HasSubstr(complaint));
  }
}

TEST_F(PadCommand, TheProtocolGivesReasonsAndKeepsConnectionsApart) {
  StartServer();
  Wire wire = Admitted(DebugRight::kInject);
  Wire other = Admitted(DebugRight::kInject, KeyPair(2));
  EXPECT_THAT(wire.Call("pad-plug -1 1"), StartsWith("ok -"));
  EXPECT_EQ(wire.Call("pad-plug -1 1"), "ok refused gamepad 1 is plugged in already");
  EXPECT_EQ(wire.Call("pad-plug -1 9"), "ok refused a gamepad's number is from 1 to 8");
  EXPECT_EQ(wire.Call("pad-axes 1 left_trigger 2"), "ok refused");
  EXPECT_EQ(wire.Call("pad-axes 1 hat_x 1 left_stick_y -0.5"), "ok routed");
  EXPECT_EQ(wire.Call("pad-down 1 304"), "ok routed");
  for (const char* request : {"pad-up 1 304", "pad-axes 1 hat_x 0", "pad-unplug 1"}) {
    EXPECT_EQ(other.Call(request), "ok refused gamepad 1 is not plugged in");
  }
  EXPECT_EQ(wire.Call("pad-up 1 304"), "ok routed");
  EXPECT_EQ(wire.Call("pad-unplug 1"), "ok");
  for (const char* request :
       {"pad-plug 1", "pad-down 1", "pad-axes 1 hat_x", "pad-axes 1 pressure 1"}) {
    EXPECT_EQ(Admitted(DebugRight::kInject).Call(request), "error the request is not understood");
  }
  for (const char* request : {"pad-plug -1 1", "pad-unplug 1", "pad-down 1 304", "pad-axes 1"}) {
    EXPECT_EQ(Admitted(DebugRight::kInspect).Call(request), "error that takes the inject right");
  }
}

TEST_F(PadCommand, AnOldHostIsNamedAsTheCause) {
  const UniqueFd listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (!listener) std::abort();
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  (options_.socket + "-debug").copy(address.sun_path, sizeof address.sun_path - 1);
  ASSERT_EQ(bind(listener.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
  ASSERT_EQ(listen(listener.get(), 1), 0);

  Running command = Launch({"inject", "pad", "tap", "south"});
  UniqueFd accepted;
  RunUntil([&] {
    accepted = UniqueFd(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC));
    return static_cast<bool>(accepted);
  });
  // This is what releases 0.1 and 0.2 say.
  Wire host = Wrap(std::move(accepted));
  EXPECT_THAT(host.Call("inputwire-debug 1 " + std::string(64, '0')), StartsWith("auth"));
  EXPECT_EQ(host.Call("ok"), "pad-plug -1 1");
  host.Write("error the request is not understood\n");
  const CommandResult result = command.Finish();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors, HasSubstr("too old to inject gamepads"));
}

}  // namespace
}  // namespace inputwire::test
