// What an admitted client can do.

#include "inputwire/virtual_devices.h"
#include "tests/inspector/debug_host.h"

namespace inputwire::test {
namespace {

using ::testing::AllOf;

class DebugRightsTest : public DebugHost {
 protected:
  DebugRightsTest() { StartServer(); }
};

TEST_F(DebugRightsTest, EachRightGrantsOnlyItself) {
  const std::vector<std::pair<std::string, DebugRight>> requests = {
      {"windows", DebugRight::kInspect},
      {"follow", DebugRight::kInspect},
      {"view LIST", DebugRight::kInspect},
      {"monitor", DebugRight::kMonitor},
      {"key-up -1 30", DebugRight::kInject},
      {"touch-up -1 1 1", DebugRight::kInject},
      {"scroll 9 1 1 0 1", DebugRight::kInject},
      {"confine 1", DebugRight::kInject},
      {"wait", DebugRight::kInject}};
  // The key has them all: a connection gets only what it asked for.
  Must(ApproveKey(options_.key_file, {KeyPair(1).key, kAllRights}));
  for (const DebugRight held : {DebugRight::kInspect, DebugRight::kMonitor, DebugRight::kInject}) {
    for (const auto& [request, needed] : requests) {
      SCOPED_TRACE(Describe(held) + ": " + request);
      Wire wire = Knock(KeyPair(1), Describe(held));
      ASSERT_EQ(wire.Line(), "ok");
      wire.Write(request + "\n");
      if (held == needed) {
        EXPECT_THAT(wire.Line(), StartsWith("ok"));
      } else {
        EXPECT_EQ(wire.Rest(), "error that takes the " + Describe(needed) + " right\n");
      }
    }
  }
}

TEST_F(DebugRightsTest, AMalformedRequestEndsTheConnection) {
  for (const char* request : {"", "windows now", "key-down -1", "key-down -1 70000", "view CAPTURE",
                              "touch-down -1 1 x", "confine -1"}) {
    Wire wire = Admitted(kAllRights);
    wire.Write(request + std::string("\nwindows\n"));
    EXPECT_EQ(wire.Rest(), "error the request is not understood\n") << request;
  }
}

TEST_F(DebugRightsTest, WindowsIsJsonInWhichTitlesStayText) {
  windows_ = {{.token = left_.token,
               .title = "a\"\n\x1b[2J\xc2\x9b\xff",
               .owner = OwnerId{7},
               .bounds = {1, 2, 3, 4.5}}};
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_THAT(
      Admitted(DebugRight::kInspect).Call("windows"),
      StartsWith(
          R"(ok {"enabled":true,"focused_display":0,"capture_holder":0,"windows":[{"id":1,)"
          R"("title":"a\"\n\u001b[2J\u009b\ufffd","display":0,"owner":7,)"
          R"("bounds":{"x":1.0,"y":2.0,"width":3.0,"height":4.5},"focused":true,"visible":true,)"
          R"("focusable":true,"touchable":true,"spy":false,"touchable_region":null}],)"
          R"("channels":[{"id":1,"name":"left-app","lane":"socket","responding":true,)"));
}

TEST_F(DebugRightsTest, AFollowerHearsOfChangesButNotOfInput) {
  Wire wire = Admitted(DebugRight::kInspect);
  Wire monitor = Admitted(DebugRight::kMonitor, KeyPair(2));
  EXPECT_EQ(monitor.Call("monitor"), "ok");
  EXPECT_EQ(wire.Call("follow"), "ok");
  Type(KeyCode{30});
  dispatcher_.SetFocus(right_.token);
  EXPECT_EQ(wire.Line(), "changed focus");
  windows_[0].title = "New";
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_EQ(wire.Line(), "changed windows");

  right_.hung = true;
  Type(KeyCode{30});
  clock_.Advance(6s);
  EXPECT_EQ(wire.Line(), "changed channels");
  EXPECT_THAT(wire.Call("windows"), HasSubstr(R"("right-app","lane":"socket","responding":false)"));
  server_->Disconnect();
  EXPECT_THAT(monitor.Rest(), AllOf(Not(HasSubstr("changed")), Not(HasSubstr("New"))));
}

TEST_F(DebugRightsTest, AMonitorSeesWhereEachEventWentAndWhyOneWasDropped) {
  Wire wire = Admitted(DebugRight::kMonitor);
  EXPECT_EQ(wire.Call("monitor"), "ok");
  dispatcher_.SendKey({.device = DeviceId{3}, .code = KeyCode{30}});
  RunUntil([&] { return !left_.keys.empty(); });
  const std::string event =
      R"("event":)" + std::to_string(static_cast<std::uint64_t>(left_.keys[0].id));
  EXPECT_EQ(wire.LineWith(event),
            R"(record {"type":"key",)" + event +
                R"(,"t":1000000000,"action":"down","device":3,"source":"keyboard",)"
                R"("injected":false,"code":30})");
  EXPECT_EQ(wire.LineWith(event),
            R"(record {"type":"sent",)" + event +
                R"(,"t":1000000000,"channel":1,"name":"left-app","what":"key down"})");
  EXPECT_EQ(wire.LineWith(event),
            R"(record {"type":"finished",)" + event +
                R"(,"t":1000000000,"channel":1,"name":"left-app","event_t":1000000000,)"
                R"("sent_t":1000000000,"read_t":1000000000,"handled":true})");

  VirtualTouchscreen screen(dispatcher_, {.device = DeviceId{4}});
  screen.Down(0, {500, 20});
  EXPECT_THAT(wire.LineWith("motion"), HasSubstr(R"("pointers":[{"id":0,"x":500.0,"y":20.0}])"));
  EXPECT_THAT(wire.LineWith("dropped"), HasSubstr(R"("channel":0,"name":"","reason":")"));
}

TEST_F(DebugRightsTest, AMonitorThatDoesNotReadLosesRecordsAndIsToldWhileInputGoesOn) {
  Wire stuck = Admitted(DebugRight::kMonitor);
  Wire reader = Admitted(DebugRight::kMonitor);
  EXPECT_EQ(stuck.Call("monitor"), "ok");
  EXPECT_EQ(reader.Call("monitor"), "ok");
  // Rounds are small enough for the reader to lose nothing, and come to about 3 MB.
  constexpr std::size_t kRounds = 20;
  constexpr std::size_t kKeysPerRound = 400;
  for (std::size_t round = 0; round < kRounds; ++round) {
    for (std::size_t key = 0; key < kKeysPerRound; key += 2) Type(KeyCode{30});
    for (std::size_t finished = 0; finished < kKeysPerRound;) {
      const std::string line = reader.Line();
      ASSERT_THAT(line, AllOf(StartsWith("record"), Not(HasSubstr("lost"))));
      finished += line.find(R"("type":"finished")") != std::string::npos ? 1 : 0;
    }
  }
  EXPECT_EQ(left_.got.size(), kRounds * kKeysPerRound);
  EXPECT_THAT(stuck.LineWith("lost"), StartsWith(R"(record {"type":"lost","count":)"));
}

TEST_F(DebugRightsTest, InjectedEventsAreFlaggedAndCanBeWaitedFor) {
  Wire wire = Admitted(DebugRight::kInject);
  EXPECT_EQ(wire.Call("touch-down -1 150 10"), "ok routed");
  EXPECT_EQ(wire.Call("touch-move 0 160 20"), "ok routed");
  EXPECT_EQ(wire.Call("touch-up -1 160 20"), "ok routed");
  EXPECT_EQ(wire.Call("wait"), "ok finished");
  EXPECT_THAT(right_.got,
              ElementsAre("down 50,10 injected", "move 60,20 injected", "up 60,20 injected"));
  EXPECT_EQ(wire.Call("touch-down -1 nan 10"), "ok refused");
  EXPECT_EQ(wire.Call("touch-down -1 900 10"), "ok no_target");

  left_.hung = true;
  EXPECT_EQ(wire.Call("key-down -1 30"), "ok routed");
  wire.Write("wait\n");
  AgeUntilLine(wire);
  EXPECT_EQ(wire.Line(), "ok timeout");
}

TEST_F(DebugRightsTest, WhatAnInjectorHoldsIsCancelledHoweverItEnds) {
  const std::vector<std::function<void(Wire&)>> endings = {
      [](Wire& wire) { wire.Close(); }, [&](Wire&) { Must(ClearKeys(options_.key_file)); },
      [&](Wire&) { server_->Stop(); }};
  for (const auto& end : endings) {
    Wire wire = Admitted(DebugRight::kInject);
    EXPECT_EQ(wire.Call("key-down -1 30"), "ok routed");
    end(wire);
    RunUntil([&] { return left_.got.size() == 2; });
    EXPECT_THAT(std::exchange(left_.got, {}),
                ElementsAre("30 down injected", "30 up canceled injected"));
  }
}

TEST_F(DebugRightsTest, AnInjectedHotkeyMayStopTheServer) {
  policy_.on_key = [this] { server_->Stop(); };
  Wire wire = Admitted(DebugRight::kInject);
  EXPECT_EQ(wire.Call("key-down -1 30"), "(closed)");
  RunUntil([&] { return left_.got.size() == 2; });
  EXPECT_THAT(left_.got, ElementsAre("30 down injected", "30 up canceled injected"));
}

TEST_F(DebugRightsTest, InjectionCanBeConfinedByTheClientOrTheHost) {
  Wire own_choice = Admitted(DebugRight::kInject);
  EXPECT_EQ(own_choice.Call("confine 2"), "ok");
  EXPECT_EQ(own_choice.Call("key-down -1 30"), "ok no_target");

  options_.inject_owner = OwnerId{2};
  StartServer();
  Wire wire = Admitted(DebugRight::kInject);
  EXPECT_EQ(wire.Call("key-down -1 30"), "ok no_target");
  EXPECT_EQ(wire.Call("touch-down -1 150 10"), "ok routed");
  EXPECT_EQ(Admitted(DebugRight::kInject).Call("confine 1"),
            "error injection is confined to another owner");
  EXPECT_THAT(left_.got, IsEmpty());
}

TEST_F(DebugRightsTest, SignedEventsTellGenuineFromInjectedAndForged) {
  Type(KeyCode{30});
  Wire wire = Admitted(DebugRight::kInject);
  EXPECT_EQ(wire.Call("key-down -1 31"), "ok routed");
  RunUntil([&] { return left_.keys.size() == 3; });
  KeyEvent genuine = left_.keys[0];
  KeyEvent injected = left_.keys[2];
  EXPECT_EQ(dispatcher_.Verify(genuine), Verdict::kGenuine);
  EXPECT_EQ(dispatcher_.Verify(injected), Verdict::kInjected);

  const auto other_signer = Must(CreateHmacSigner());
  EXPECT_EQ(Dispatcher(*looper_, {.signer = other_signer.get()}).Verify(genuine),
            Verdict::kUnverified);
  genuine.code = KeyCode{28};
  injected.flags = {};
  EXPECT_EQ(dispatcher_.Verify(genuine), Verdict::kUnverified);
  EXPECT_EQ(dispatcher_.Verify(injected), Verdict::kUnverified);
}

}  // namespace
}  // namespace inputwire::test
