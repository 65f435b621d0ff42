// A device that goes never clicks.

#include "tests/kernel/libinput_fixture.h"

namespace inputwire::test {
namespace {

TEST_F(LibinputTest, TheKernelsOwnReleasesAreCancels) {
  const auto keys = PlugKeys();
  const auto mouse = PlugMouse();
  Open({keys.get(), mouse.get()});
  keys->Send({{EV_KEY, KEY_A, 1}});
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  RunUntil([&] { return !main_->keys.empty() && main_->Got(MotionAction::kButtonPress); });
  for (int repeat = 0; repeat < 100; ++repeat) {
    keys->Write({{EV_KEY, KEY_A, 2}, {EV_SYN, SYN_REPORT, 1}});
    Drain();
  }
  for (const UinputDevice* device : {keys.get(), mouse.get()}) device->Inhibit(true);
  keys->Inhibit(false);
  for (const int value : {1, 0}) keys->Send({{EV_KEY, KEY_B, value}});
  RunUntil([&] { return main_->keys.size() == 4 && main_->Got(MotionAction::kButtonRelease); });
  EXPECT_THAT(main_->keys, ElementsAre("down 30", "cancel 30", "down 48", "up 48"));
  EXPECT_TRUE(main_->All(MotionAction::kButtonRelease).at(0).flags.Has(EventFlag::kCanceled));
}

TEST_F(LibinputTest, SoAreLibinputsAsItClosesADevice) {
  const auto keys = PlugKeys();
  int opened = -1;
  const auto switch_and_return = [&](libinput_event* event) {
    if (libinput_event_get_type(event) != LIBINPUT_EVENT_KEYBOARD_KEY) return false;
    libinput_event_keyboard* key = libinput_event_get_keyboard_event(event);
    if (libinput_event_keyboard_get_key(key) != KEY_F2 ||
        libinput_event_keyboard_get_key_state(key) != LIBINPUT_KEY_STATE_PRESSED) {
      return false;
    }
    seat_->Suspend();
    Must(seat_->Resume());
    return true;
  };
  Open({keys.get()},
       {.open = [&](const char* path, int flags) { return opened = open(path, flags); },
        .close = close,
        .intercept = switch_and_return});
  for (const unsigned code : {KEY_A, KEY_F2}) keys->Send({{EV_KEY, code, 1}});
  RunUntil([&] { return main_->vendors.contains(DeviceId{2}); });
  keys->Send({{EV_KEY, KEY_B, 1}});
  RunUntil([&] { return main_->keys.size() == 3; });
  ioctl(opened, EVIOCREVOKE, 0);
  RunUntil([&] { return main_->keys.size() == 4; });
  EXPECT_THAT(main_->keys, ElementsAre("down 30", "cancel 30", "down 48", "cancel 48"));
}

}  // namespace
}  // namespace inputwire::test
