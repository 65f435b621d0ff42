#include "inputwire/injector.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

// Depends on every byte, which is all that these tests need.
struct ToySigner final : EventSigner {
  Signature Sign(std::span<const std::byte> bytes) const override {
    Signature signature{};
    std::uint32_t state = 1;
    for (const std::byte byte : bytes) state = state * 31 + std::to_integer<std::uint32_t>(byte);
    for (std::size_t i = 0; i < 4; ++i) signature[i] = static_cast<std::uint8_t>(state >> (8 * i));
    return signature;
  }
};

class InjectionTest : public HostTest {
 protected:
  void Await(Injector& injector) {
    injector.WhenFinished([this](absl::Status status) { outcome = std::move(status); }, 1s);
  }

  std::optional<absl::Status> outcome;
};
INPUTWIRE_ON_BOTH_LANES(InjectionTest);

TEST_P(InjectionTest, InjectedEventsAreFlaggedAndCancelledWithTheirInjector) {
  TestClient& client = Focus(AddWindow());
  {
    Injector injector(*dispatcher);
    injector.SendKey({.code = KeyCode{KEY_LEFTCTRL}});
    Press(KEY_LEFTSHIFT);
  }
  EXPECT_THAT(Take(client), ElementsAre("key 29 down", "key 42 down", "key 29 up canceled"));
  EXPECT_TRUE(client.events[0].key()->flags.Has(EventFlag::kInjected));
  EXPECT_EQ(client.events[1].key()->modifiers, Modifiers(Modifier::kShift));
}

TEST_P(InjectionTest, AConfinedInjectorReachesOnlyItsOwnersWindows) {
  TestClient& own = AddWindow({.owner = OwnerId{1}, .bounds = {0, 0, 9, 9}});
  TestClient& other = Focus(AddWindow({.owner = OwnerId{2}, .bounds = {9, 0, 9, 9}}));
  TestClient& monitor = AddClient();
  Must(dispatcher->AddMonitor(monitor.token()));
  intercept = [](const KeyEvent& /*key*/) { return true; };
  Injector injector(*dispatcher, {.owner = OwnerId{1}});
  VirtualTouchscreen screen(injector, {});
  EXPECT_EQ(injector.SendKey({.code = KeyCode{KEY_A}}), SendResult::kNoTarget);
  EXPECT_EQ(screen.Down(0, {10, 1}), SendResult::kNoTarget);
  EXPECT_EQ(screen.Down(1, {1, 1}), SendResult::kRouted);
  EXPECT_THAT(Take(own), ElementsAre("down 1@1,1"));
  EXPECT_THAT(Take(other), IsEmpty());
  EXPECT_THAT(Take(monitor), IsEmpty());
  EXPECT_FALSE(dispatcher->StartDrag(own.token()).ok());

  WindowOf(own).owner = OwnerId{2};
  UpdateWindows();
  EXPECT_THAT(Take(own), ElementsAre("cancel 1@1,1 canceled"));
}

TEST_P(InjectionTest, WaitingEndsWithTheFinishTheTimeoutOrTheClient) {
  TestClient& client = Focus(AddWindow());
  Injector injector(*dispatcher);
  injector.SendKey({.code = KeyCode{KEY_A}});
  Await(injector);
  Advance(999ms);
  EXPECT_FALSE(outcome);
  Take(client);
  EXPECT_EQ(outcome, absl::OkStatus());

  injector.SendKey({.code = KeyCode{KEY_B}});
  Await(injector);
  Advance(1s);
  EXPECT_TRUE(absl::IsDeadlineExceeded(*outcome));
  Await(injector);
  client.Disconnect();
  Pump();
  EXPECT_TRUE(absl::IsUnavailable(*outcome));
}

TEST_P(InjectionTest, OnlyAnUnalteredSignedEventVerifies) {
  static const ToySigner signer;
  Restart({.signer = &signer});
  TestClient& client = Focus(AddWindow());
  Injector injector(*dispatcher);
  Press(KEY_A);
  touch->Down(0, {1, 1});
  touch->Move(0, {2, 2});
  injector.SendKey({.code = KeyCode{KEY_B}});
  Take(client);
  KeyEvent key = *client.events.at(0).key();
  MotionEvent down = *client.events.at(1).motion();
  KeyEvent injected = *client.events.at(3).key();
  EXPECT_EQ(dispatcher->Verify(key), Verdict::kGenuine);
  EXPECT_EQ(dispatcher->Verify(down), Verdict::kGenuine);
  EXPECT_EQ(dispatcher->Verify(*client.events[2].motion()), Verdict::kUnverified);
  EXPECT_EQ(dispatcher->Verify(injected), Verdict::kInjected);
  key.code = KeyCode{KEY_Y};
  down.pointers[0].x = 50;
  injected.flags = {};
  EXPECT_EQ(dispatcher->Verify(key), Verdict::kUnverified);
  EXPECT_EQ(dispatcher->Verify(down), Verdict::kUnverified);
  EXPECT_EQ(dispatcher->Verify(injected), Verdict::kUnverified);
}

TEST_P(InjectionTest, AnObserverFollowsAnEventFromSourceToFinishOrDrop) {
  struct Log final : DispatcherObserver {
    void OnMotion(const MotionEvent& /*event*/) override { lines.emplace_back("in"); }
    void OnSent(Token /*token*/, EventId /*id*/, std::string_view what,
                Timestamp /*now*/) override {
      lines.emplace_back(what);
    }
    void OnDropped(Token /*token*/, EventId /*id*/, std::string_view why) override {
      lines.emplace_back(why);
    }
    void OnFinished(Token /*token*/, const FinishedEvent& /*event*/) override {
      lines.emplace_back("finished");
    }
    Lines lines;
  } log;
  TestClient& client = AddWindow();
  dispatcher->AddObserver(log);
  touch->Down(0, {1, 1});
  Take(client);
  mouse->Move({500, 500});
  dispatcher->RemoveObserver(log);
  EXPECT_THAT(log.lines, ElementsAre("in", "touchscreen down", "finished", "in",
                                     HasSubstr("no client's window is there")));
}

}  // namespace
}  // namespace inputwire::test
