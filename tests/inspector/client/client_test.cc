// The public clients, as a test rig uses them.

#include <linux/input-event-codes.h>
#include <sys/eventfd.h>

#include <atomic>
#include <future>

#include "inputwire/debug_client.h"
#include "inputwire/trace_writer.h"
#include "inputwire/view_client.h"
#include "tests/inspector/debug_host.h"

namespace inputwire::test {
namespace {

class Rig : public DebugHost {
 protected:
  using Kind = DebugRecord::Kind;

  Rig() { client_options_ = {.socket = options_.socket, .identity = scratch() / "identity"}; }

  // Makes a blocking call on another thread, while this one runs the host.
  template <typename Call>
  auto Await(Call call) -> decltype(call()) {
    auto result = std::async(std::launch::async, call);
    RunUntil([&] { return result.wait_for(0s) == std::future_status::ready; });
    return result.get();
  }

  DebugClient Approved(DebugRights rights) {
    Must(ApproveKey(options_.key_file, {Must(OwnDebugKey(client_options_.identity)), rights}));
    StartServer();
    client_options_.rights = rights;
    return Must(Await([&] { return DebugClient::Connect(client_options_); }));
  }

  DebugClientOptions client_options_;
};

TEST_F(Rig, ListsWindowsAndFollowsChanges) {
  DebugClient rig = Approved(DebugRight::kInspect);
  const DebugSnapshot before = Must(Await([&] { return rig.Windows(); }));
  ASSERT_EQ(before.windows.size(), 2U);
  EXPECT_EQ(before.Focused()->window.title, "Left");
  EXPECT_EQ(before.windows[1].window.bounds.x, 100);
  EXPECT_EQ(before.connections[1].name, "right-app");

  Must(Await([&] { return rig.Follow(); }));
  EXPECT_TRUE(Must(rig.NextChanges(0s)).empty());
  dispatcher_.SetFocus(right_.token);
  EXPECT_TRUE(Must(Await([&] { return rig.NextChanges(); })).Has(DebugChange::kFocus));
  EXPECT_EQ(Must(Await([&] { return rig.Windows(); })).Focused()->window.title, "Right side");
}

TEST_F(Rig, InjectsAndMonitorsOnOneConnection) {
  DebugClient rig = Approved(kAllRights);
  std::vector<DebugRecord> records;
  Await([&] {
    Must(rig.Monitor());
    EXPECT_EQ(Must(rig.NextRecord(0s)), std::nullopt);
    EXPECT_EQ(Must(rig.Touch(MotionAction::kDown, {150, 20})), SendResult::kRouted);
    Must(rig.Touch(MotionAction::kUp, {150, 20}));
    Must(rig.Key(KeyAction::kDown, KeyCode{KEY_A}));
    Must(rig.Key(KeyAction::kUp, KeyCode{KEY_A}));
    EXPECT_EQ(Must(rig.Scroll({500, 500}, {0, 120})), SendResult::kNoTarget);
    Must(rig.WaitUntilFinished());
    while (records.empty() || records.back().kind != Kind::kDropped) {
      records.push_back(*Must(rig.NextRecord()));
    }
  });
  EXPECT_THAT(right_.got, ElementsAre("down 50,20 injected", "up 50,20 injected"));
  EXPECT_THAT(left_.got, ElementsAre("30 down injected", "30 up injected"));
  const auto touch = std::ranges::find(records, Kind::kMotion, &DebugRecord::kind);
  ASSERT_NE(touch, records.end());
  EXPECT_EQ(touch->pointers[0].point.x, 150);
  EXPECT_EQ(touch[1].kind, Kind::kSent);
  EXPECT_EQ(touch[1].channel_name, "right-app");
}

TEST_F(Rig, ABadEventLeavesItUsableAndAMissingRightDoesNot) {
  DebugClient rig = Approved(DebugRight::kInject);
  Await([&] {
    Must(rig.Confine(OwnerId{1}));
    EXPECT_TRUE(absl::IsInvalidArgument(rig.Touch(MotionAction::kScroll, {}).status()));
    EXPECT_TRUE(absl::IsAborted(rig.Touch(MotionAction::kDown, {NAN, 0}).status()));
    EXPECT_EQ(Must(rig.Touch(MotionAction::kDown, {150, 20})), SendResult::kNoTarget);
    const absl::Status denied = rig.Windows().status();
    EXPECT_THAT(Message(denied), HasSubstr("inspect right"));
    EXPECT_EQ(rig.WaitUntilFinished(), denied);
    EXPECT_EQ(rig.NextRecord().status(), denied);
  });
}

TEST_F(Rig, ARefusedGamepadCallSaysWhyAndLeavesItUsable) {
  DebugClient rig = Approved(DebugRight::kInject);
  const DeviceId pad = Await([&] {
    const absl::Status refused = rig.UnplugGamepad(2);
    EXPECT_TRUE(absl::IsAborted(refused));
    EXPECT_THAT(Message(refused), HasSubstr("gamepad 2 is not plugged in"));
    const DeviceId device = Must(rig.PlugGamepad(2));
    EXPECT_TRUE(absl::IsInvalidArgument(rig.SetGamepadAxes(2, {{Axis::kPressure, 1}}).status()));
    EXPECT_TRUE(absl::IsAborted(rig.SetGamepadAxes(2, {{Axis::kHatX, NAN}}).status()));
    EXPECT_EQ(Must(rig.SetGamepadButton(2, KeyCode{BTN_EAST}, true)), SendResult::kRouted);
    Must(rig.WaitUntilFinished());
    return device;
  });
  EXPECT_EQ(left_.keys.at(0).device, pad);
}

TEST_F(Rig, IsToldThatTheUserIsAskedAndWhatTheAnswerWas) {
  options_.confirm = [&](const AccessRequest& it) { server_->Answer(it.id, AccessAnswer::kDeny); };
  StartServer();
  DebugKey shown;
  client_options_.on_pending = [&](const DebugKey& key) { shown = key; };
  const auto connect = [&] { return DebugClient::Connect(client_options_).status(); };
  EXPECT_TRUE(absl::IsPermissionDenied(Await(connect)));
  EXPECT_EQ(shown, Must(OwnDebugKey(client_options_.identity)));
  client_options_.label = "two\nlines";
  EXPECT_TRUE(absl::IsInvalidArgument(connect()));
}

TEST_F(Rig, ForwardsToAViewClientUntilItIsStopped) {
  DebugClient rig = Approved(DebugRight::kInspect);
  const UniqueFd stop(eventfd(0, EFD_CLOEXEC));
  std::atomic<std::uint16_t> port = 0;
  auto forwarding = std::async(std::launch::async, [&] {
    return rig.Forward({std::nullopt, [&](std::uint16_t number) { port = number; }, stop.get()});
  });
  RunUntil([&] { return port != 0; });

  ViewClient viewer = Must(Await([&] { return ViewClient::Connect(port); }));
  EXPECT_EQ(viewer.protocol_version(), 4);
  EXPECT_TRUE(absl::IsFailedPrecondition(viewer.AwaitChange().status()));
  Must(viewer.Follow());
  const std::vector<ListedWindow> windows = Must(Await([&] { return viewer.Windows(); }));
  ASSERT_EQ(windows.size(), 2U);
  EXPECT_TRUE(windows[0].focused);
  EXPECT_EQ(windows[1].title, "Right side");
  EXPECT_FALSE(Must(viewer.AwaitChange(0s)));
  dispatcher_.SetFocus(right_.token);
  EXPECT_TRUE(Must(Await([&] { return viewer.AwaitChange(); })));

  eventfd_write(stop.get(), 1);
  Must(forwarding.get());
}

TEST_F(Rig, ATraceOfItsOwnDispatcherIsCompleteWithoutClose) {
  const std::string path = scratch() / "trace.json";
  {
    const TraceWriter trace = Must(TraceWriter::Open(path, &dispatcher_));
    Type(KeyCode{KEY_A});
  }
  EXPECT_THAT(ReadFile(path), HasSubstr(R"("name":"sent key up")"));
  EXPECT_THAT(ReadFile(path), ::testing::EndsWith("]}\n"));
}

TEST_F(Rig, AJapaneseTitleShowsEverywhere) {
  const std::string title = "設定ウィンドウ😀";
  windows_[0].title = title + "\x1b\"\xff";
  windows_[1].title.clear();
  while (windows_[1].title.size() < 5000) windows_[1].title += "窓";
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_THAT(Describe(dispatcher_.State()), HasSubstr(title + "\\u001b"));
  EXPECT_THAT(Message(dispatcher_.SetWindows({{.title = title, .bounds = {0, 0, NAN, 1}}})),
              HasSubstr(title));

  std::string diagnosed;
  policy_.on_diagnostic = [&](const Diagnostic& it) { diagnosed = it.message; };
  const InputChannel broken = Must(dispatcher_.CreateChannel({.name = title}));
  ASSERT_EQ(send(broken.fd(), "?", 1, 0), 1);
  RunUntil([&] { return !diagnosed.empty(); });
  EXPECT_THAT(diagnosed, HasSubstr(title));

  DebugClient rig = Approved(DebugRight::kInspect);
  const DebugSnapshot snapshot = Must(Await([&] { return rig.Windows(); }));
  EXPECT_EQ(snapshot.windows[0].window.title, title + "\x1b\"\ufffd");
  EXPECT_THAT(ToJson(snapshot), HasSubstr(R"(\u30a6\ud83d\ude00\u001b\"\ufffd")"));
  EXPECT_EQ(snapshot.windows[1].window.title, windows_[1].title.substr(0, 4095));

  ViewServer views(dispatcher_, {.port = std::nullopt});
  Must(views.Start());
  EXPECT_THAT(AskPort(views.port(), "DUMP -1\n"), HasSubstr(title));
}

}  // namespace
}  // namespace inputwire::test
