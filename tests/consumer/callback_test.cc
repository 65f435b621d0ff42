#include <poll.h>
#include <sched.h>

#include <csignal>
#include <stdexcept>

#include "inputwire/receiver.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class CallbackTest : public HostTest {
 protected:
  void Open(ReceiverOptions options) {
    InputChannel channel = NewChannel();
    token = channel.token();
    AddWindow(token, {.bounds = {0, 0, 100, 100}});
    dispatcher->SetFocus(token);
    receiver = Must(InputReceiver::Create(std::move(channel), std::move(options)));
  }

  bool IsReadable() const {
    pollfd readable{receiver->fd(), POLLIN, 0};
    return poll(&readable, 1, 1000) == 1;
  }

  Token token;
  std::optional<InputReceiver> receiver;
  Lines seen;
};
INPUTWIRE_ON_BOTH_LANES(CallbackTest);

TEST_P(CallbackTest, AnExceptionPassesThroughAndTheEventsAfterItStillCome) {
  Open({.on_key = [&](const KeyEvent& key) {
    seen.emplace_back(key.action == KeyAction::kDown ? "down" : "up");
    if (seen.size() == 1) throw std::runtime_error("from the client");
    return true;
  }});
  Press(KEY_A);
  Release(KEY_A);
  EXPECT_THROW(receiver->Dispatch(), std::runtime_error);
  Pump();
  EXPECT_EQ(dispatcher->State(token)->unfinished, 1);
  EXPECT_TRUE(IsReadable());
  EXPECT_TRUE(receiver->Dispatch());
  Pump();
  EXPECT_THAT(seen, ElementsAre("down", "up"));
  EXPECT_TRUE(dispatcher->IsCaughtUp(token));
}

TEST_P(CallbackTest, AnExceptionFromOneVibrationAnswerLosesNoOther) {
  Open({.on_focus = [&](const FocusEvent& /*focus*/) { seen.emplace_back("focus"); }});
  receiver->vibrator().Query([](VibrationResult /*result*/) { throw std::runtime_error("first"); });
  receiver->vibrator().Query([&](VibrationResult /*result*/) { seen.emplace_back("second"); });
  Pump();
  EXPECT_THROW(receiver->Frame(clock.Now()), std::runtime_error);
  EXPECT_TRUE(IsReadable());
  receiver->Dispatch(Duration::max());
  EXPECT_THAT(seen, ElementsAre("second", "focus"));
}

TEST_P(CallbackTest, AVibrationCallbackMayDestroyItsReceiverOrConsumer) {
  Open({.on_focus = [&](const FocusEvent& /*focus*/) { seen.emplace_back("focus"); }});
  TestClient& client = AddClient();
  for (int i = 0; i < 2; ++i) {
    receiver->vibrator().Query(
        [&](VibrationResult /*result*/) { seen.emplace_back("receiver"), receiver.reset(); });
    client.consumer().vibrator().Query(
        [&](VibrationResult /*result*/) { seen.emplace_back("consumer"), client.Disconnect(); });
  }
  Restart({});
  EXPECT_FALSE(receiver->Dispatch());
  client.consumer().Frame(clock.Now());
  EXPECT_THAT(seen, ElementsAre("receiver", "consumer"));
}

TEST_P(CallbackTest, SettingACallbackAsksForItsKindOfEvent) {
  const auto note = [&](const auto& event) {
    InputEvent any;
    any.Assign(event);
    seen.push_back(Brief(any));
  };
  Open({.on_gesture = note,
        .on_text = note,
        .on_keymap = note,
        .on_keyboard = note,
        .on_device = note,
        .on_geometry = note});
  dispatcher->SendGesture({.kind = GestureKind::kHold, .fingers = 1});
  dispatcher->SendText({.text = "a"});
  Must(dispatcher->SetKeymap("map"));
  dispatcher->SetKeyboardState({.depressed = 1});
  dispatcher->AddDevice(DeviceId{1}, {.name = "pad"});
  receiver->Dispatch();
  EXPECT_THAT(seen, ElementsAre("size 100x100 at 1", "hold begin", "text a", "keymap 3",
                                "state 1 0 0 0", "device pad"));
}

TEST_P(CallbackTest, AnEndlessDispatchSleepsUntilInputOrASignalOrTheEnd) {
  InputChannel channel = NewChannel();
  token = channel.token();
  AddWindow(token, {});
  InputChannel duplicate = Must(channel.Duplicate());
  ChildProcess process(
      [&] {
        struct sigaction action{};
        action.sa_handler = [](int /*number*/) {};
        action.sa_flags = SA_RESTART;
        sigaction(SIGUSR1, &action, nullptr);
        const auto on_focus = [](const FocusEvent& /*event*/) { std::puts("focus"); };
        InputReceiver endless =
            Must(InputReceiver::Create(std::move(channel), {.on_focus = on_focus}));
        do {
          std::puts("waiting");
          std::fflush(stdout);
        } while (endless.Dispatch(Duration::max()));
        return 0;
      },
      {channel.fd()});
  const auto await_sleep = [&] {
    EXPECT_EQ(process.ReadLine(), "waiting");
    const std::string stat = "/proc/" + std::to_string(process.pid()) + "/stat";
    while (ReadFile(stat).find(") S ") == std::string::npos) sched_yield();
  };
  await_sleep();
  kill(process.pid(), SIGUSR1);
  await_sleep();
  EXPECT_THAT(Message(InputConsumer::Create(std::move(duplicate)).status()), HasSubstr("in use"));
  dispatcher->SetFocus(token);
  EXPECT_EQ(process.ReadLine(), "focus");
  Must(dispatcher->RemoveChannel(token));
  EXPECT_EQ(process.Wait(), 0);
}

TEST_P(CallbackTest, TheKeyboardsStateCanBeAskedForWithoutItsKeymap) {
  Open({.on_keyboard = [&](const KeyboardEvent& /*event*/) { seen.emplace_back("state"); }});
  dispatcher->SetKeyboardState({.depressed = 1});
  receiver->Dispatch();
  EXPECT_THAT(seen, ElementsAre("state"));
}

TEST_P(CallbackTest, DragsAndNoticesOfDropsHaveCallbacks) {
  Restart({.delivery = {.max_unfinished = 1}});
  Open({.on_drag = [&](const DragEvent& /*event*/) { seen.emplace_back("drag"); },
        .on_dropped = [&](const DroppedEvent& /*event*/) { seen.emplace_back("dropped"); }});
  Press(KEY_A);
  clock.Advance(11s);
  touch->Down(0, {5, 5});
  Must(dispatcher->StartDrag(token));
  for (; !dispatcher->IsCaughtUp(token); Pump()) receiver->Dispatch();
  EXPECT_THAT(seen, ElementsAre("dropped", "drag"));
}

}  // namespace
}  // namespace inputwire::test
