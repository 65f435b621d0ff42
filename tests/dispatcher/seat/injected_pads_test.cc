#include <cmath>

#include "inputwire/injector.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

constexpr KeyCode kSouth{BTN_SOUTH};

class InjectedPadsTest : public HostTest {
 protected:
  TestClient& game =
      Focus(AddWindow({.owner = OwnerId{1}, .bounds = {0, 0, 9, 9}}, Extra::kDevices));
  std::optional<Injector> injector{std::in_place, *dispatcher};
};
INPUTWIRE_ON_BOTH_LANES(InjectedPadsTest);

TEST_P(InjectedPadsTest, EachIsAListedDeviceWithItsOwnButtonsAndAxes) {
  const DeviceId first = Must(injector->PlugGamepad(1));
  const DeviceId second = Must(injector->PlugGamepad(2));
  EXPECT_NE(first, second);
  EXPECT_NE(first, injector->device());
  Must(injector->SetGamepadAxes(1, {{Axis::kLeftStickX, -1}}));
  Must(injector->SetGamepadButton(1, kSouth, true));
  Must(injector->SetGamepadAxes(2, {{Axis::kLeftTrigger, 1}}));
  EXPECT_EQ(Must(injector->SetGamepadButton(2, kSouth, true)), SendResult::kRouted);
  ASSERT_EQ(Take(game).size(), 6U);
  EXPECT_EQ(game.events[0].device()->device, first);
  EXPECT_THAT(game.events[0].device()->info.sources, ElementsAre(Source::kGamepad));
  EXPECT_EQ(game.events[2].motion()->device, first);
  EXPECT_EQ(game.events[4].motion()->pointers[0].axes, Axes({{Axis::kLeftTrigger, 1}}));
  const KeyEvent key = *game.events[5].key();
  EXPECT_EQ(key.device, second);
  EXPECT_EQ(key.source, Source::kGamepad);
  EXPECT_TRUE(key.flags.Has(EventFlag::kInjected));
  EXPECT_THAT(Take(AddClient(Extra::kDevices)),
              ElementsAre("device Injected gamepad 1", "device Injected gamepad 2"));
}

TEST_P(InjectedPadsTest, UnpluggingCancelsThatPadAloneAndTheRestGoWithTheInjector) {
  for (const int pad : {1, 2}) {
    Must(injector->PlugGamepad(pad));
    Must(injector->SetGamepadButton(pad, kSouth, true));
  }
  Must(injector->SetGamepadAxes(1, {{Axis::kLeftStickX, 1}}));
  Take(game);
  Must(injector->UnplugGamepad(1));
  ASSERT_THAT(Take(game),
              ElementsAre("key 304 up canceled", HasSubstr("canceled"), "gone Injected gamepad 1"));
  EXPECT_EQ(game.events.end()[-2].motion()->pointers[0].axes.Get(Axis::kLeftStickX), 0);

  injector.reset();
  EXPECT_THAT(Take(game), ElementsAre("key 304 up canceled", "gone Injected gamepad 2"));
  EXPECT_THAT(Take(AddClient(Extra::kDevices)), IsEmpty());
}

TEST_P(InjectedPadsTest, BadCallsChangeNothing) {
  EXPECT_TRUE(absl::IsInvalidArgument(injector->PlugGamepad(0).status()));
  EXPECT_TRUE(absl::IsInvalidArgument(injector->PlugGamepad(kMaxInjectedGamepads + 1).status()));
  EXPECT_TRUE(absl::IsInvalidArgument(injector->PlugGamepad(1, DisplayId{-2}).status()));
  EXPECT_TRUE(absl::IsNotFound(injector->UnplugGamepad(1)));
  EXPECT_TRUE(absl::IsNotFound(injector->SetGamepadButton(1, kSouth, true).status()));
  EXPECT_TRUE(absl::IsNotFound(injector->SetGamepadAxes(1, {}).status()));
  Must(injector->PlugGamepad(1));
  EXPECT_TRUE(absl::IsAlreadyExists(injector->PlugGamepad(1).status()));
  EXPECT_EQ(Must(injector->SetGamepadButton(1, kSouth, false)), SendResult::kRefused);
  EXPECT_EQ(Must(injector->SetGamepadAxes(1, {{Axis::kLeftStickX, NAN}})), SendResult::kRefused);
  EXPECT_THAT(Take(game), ElementsAre("device Injected gamepad 1"));
}

TEST_P(InjectedPadsTest, NoOneElsesDeviceIsWithinReach) {
  dispatcher->AddDevice(DeviceId{1}, {.name = "real", .sources = {Source::kGamepad}});
  Press(BTN_SOUTH, 1);
  const DeviceId pad = Must(injector->PlugGamepad(1));
  Must(injector->SetGamepadButton(1, kSouth, true));
  Take(game);

  Injector other(*dispatcher);
  EXPECT_TRUE(absl::IsNotFound(other.UnplugGamepad(1)));
  for (const DeviceId device : {DeviceId{1}, pad}) {
    other.AddDevice(device, {.name = "false"});
    other.RemoveDevice(device);
    EXPECT_EQ(other.SendKey({.device = device, .action = KeyAction::kUp, .code = kSouth}),
              SendResult::kRefused);
  }
  EXPECT_NE(Must(other.PlugGamepad(1)), pad);
  Must(other.UnplugGamepad(1));
  EXPECT_THAT(Take(game), ElementsAre("device Injected gamepad 1", "gone Injected gamepad 1"));
}

TEST_P(InjectedPadsTest, TheyAreBoundedAndLeaveTheHostAllItsPlaces) {
  Injector second(*dispatcher);
  Injector third(*dispatcher);
  for (int pad = 1; pad <= kMaxInjectedGamepads; ++pad) {
    Must(injector->PlugGamepad(pad));
    Must(second.PlugGamepad(pad));
  }
  EXPECT_TRUE(absl::IsResourceExhausted(third.PlugGamepad(1).status()));
  for (int device = 0; device < 256; ++device) dispatcher->AddDevice(DeviceId{device}, {});
  Must(second.UnplugGamepad(3));
  Must(third.PlugGamepad(1));
  EXPECT_THAT(diagnostics, IsEmpty());
  EXPECT_EQ(Take(AddClient(Extra::kDevices)).size(), 256U + 16);
}

TEST_P(InjectedPadsTest, AConfinedPadIsThereForItsOwnersClientsAlone) {
  TestClient& other = AddWindow({.owner = OwnerId{2}, .bounds = {9, 0, 9, 9}}, Extra::kDevices);
  injector.emplace(*dispatcher, InjectorOptions{OwnerId{1}});
  Must(injector->PlugGamepad(1));
  Must(injector->SetGamepadButton(1, kSouth, true));
  EXPECT_THAT(Take(game), ElementsAre("device Injected gamepad 1", "key 304 down"));
  EXPECT_THAT(Take(other), IsEmpty());

  std::swap(WindowOf(game).owner, WindowOf(other).owner);
  UpdateWindows();
  EXPECT_EQ(Must(injector->SetGamepadButton(1, KeyCode{BTN_EAST}, true)), SendResult::kNoTarget);
  EXPECT_THAT(Take(game), ElementsAre("key 304 up canceled", "gone Injected gamepad 1"));
  EXPECT_THAT(Take(other), ElementsAre("device Injected gamepad 1"));
}

TEST_P(InjectedPadsTest, TheyFollowTheGamepadsFocus) {
  TestClient& menu = AddWindow({.bounds = {9, 0, 9, 9}});
  Must(dispatcher->SetGamepadFocus(menu.token()));
  Must(injector->PlugGamepad(1));
  Must(injector->SetGamepadButton(1, kSouth, true));
  EXPECT_THAT(Take(menu), ElementsAre(HasSubstr("key 304 down")));
  EXPECT_THAT(Take(game), ElementsAre("device Injected gamepad 1"));
}

TEST_P(InjectedPadsTest, AWaitCoversAPadThatHasSinceGone) {
  Must(injector->PlugGamepad(1));
  Must(injector->SetGamepadButton(1, kSouth, true));
  Must(injector->UnplugGamepad(1));
  std::optional<absl::Status> outcome;
  injector->WhenFinished([&](absl::Status status) { outcome = std::move(status); });
  Pump();
  EXPECT_FALSE(outcome);
  Take(game);
  EXPECT_EQ(outcome, absl::OkStatus());
}

TEST_P(InjectedPadsTest, ThePolicyMayUnplugAPadAsItPresses) {
  Must(injector->PlugGamepad(1));
  intercept = [&](const KeyEvent& /*key*/) { return !injector->UnplugGamepad(1).ok(); };
  EXPECT_EQ(Must(injector->SetGamepadButton(1, kSouth, true)), SendResult::kTaken);
  EXPECT_THAT(Take(game), ElementsAre("device Injected gamepad 1", "gone Injected gamepad 1"));
}

}  // namespace
}  // namespace inputwire::test
