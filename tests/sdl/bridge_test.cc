// An engine that is a host. SDL's virtual joysticks stand for real ones.

#include "inputwire/sdl_bridge.h"
#include "tests/sdl/sdl_events.h"
#include "tests/sdl/sdl_fixture.h"

namespace inputwire::test {
namespace {

class SdlBridgeTest : public HostTest {
 protected:
  struct Pad {
    SDL_Joystick* joystick = nullptr;
    std::pair<int, int> rumble;
  };

  SdlBridgeTest() {
    mouse.reset();
    touch.reset();
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    Take(game);
    game.events.clear();
  }

  static void Plug(Pad& pad, const char* name) {
    SDL_VirtualJoystickDesc description{};
#ifdef INPUTWIRE_SDL3
    description.version = sizeof description;
    static constexpr bool kSuccess = true;
#else
    description.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION;
    static constexpr int kSuccess = 0;
#endif
    description.type = SDL_JOYSTICK_TYPE_GAMECONTROLLER;
    description.naxes = SDL_CONTROLLER_AXIS_MAX;
    description.nbuttons = SDL_CONTROLLER_BUTTON_MAX;
    description.name = name;
    description.userdata = &pad;
    description.Rumble = [](void* self, Uint16 strong, Uint16 weak) {
      static_cast<Pad*>(self)->rumble = {strong, weak};
      return kSuccess;
    };
    pad.joystick = SDL_JoystickOpen(SDL_JoystickAttachVirtualEx(&description));
  }

  Lines Poll() {
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) bridge->Forward(event);
    return Take(game);
  }

  void Key(SDL_EventType type, SDL_Scancode key, Uint16 modifiers = 0, bool repeat = false) {
    EXPECT_TRUE(bridge->Forward(SdlKey(type, key, modifiers, repeat)));
  }

  void Click(SDL_EventType type, Uint32 which, Uint8 button) {
    SDL_Event event = EventOfType(type);
    event.button.which = which;
    event.button.button = button;
    event.button.x = 30;
    event.button.y = 40;
    bridge->Forward(event);
  }

  void Finger(SDL_EventType type, SDL_TouchID screen, SDL_FingerID finger, float x) {
    SDL_Event event = SdlFinger(type, screen, finger);
    event.tfinger.x = x;
    event.tfinger.y = 0.5;
    event.tfinger.pressure = 1;
    event.tfinger.windowID = SDL_GetWindowID(window);
    bridge->Forward(event);
  }

  void Tell(Uint32 what) { EXPECT_FALSE(bridge->Forward(SdlWindowEvent(what))); }

  Pad one, two;
  RunningSdl running;
#ifdef INPUTWIRE_SDL3
  SDL_Window* window = SDL_CreateWindow("", 200, 100, 0);
#else
  SDL_Window* window = SDL_CreateWindow("", 0, 0, 200, 100, 0);
#endif
  TestClient& game =
      Focus(AddWindow({.bounds = {0, 0, 200, 100}}, {Extra::kText, Extra::kDevices}));
  VibratorService vibration{*dispatcher};
  std::optional<SdlBridge> bridge{std::in_place, *dispatcher,
                                  SdlBridgeOptions{.vibration = &vibration}};
};
INPUTWIRE_ON_BOTH_LANES(SdlBridgeTest);

TEST_P(SdlBridgeTest, KeysHaveSdlsLocksAndTextFollowsThem) {
  Key(SDL_KEYUP, SDL_SCANCODE_RETURN);  // The one that started the program.
  Key(SDL_KEYDOWN, SDL_SCANCODE_A, KMOD_CAPS | KMOD_RCTRL);
  Key(SDL_KEYDOWN, SDL_SCANCODE_A, KMOD_CAPS | KMOD_RCTRL, true);
  bridge->Forward(SdlText("Ä"));
  Tell(SDL_WINDOWEVENT_FOCUS_LOST);
  Key(SDL_KEYUP, SDL_SCANCODE_A);
  ASSERT_THAT(Take(game), ElementsAre("key 30 down", HasSubstr("Ä"), "key 30 up canceled"));
  EXPECT_EQ(game.events[0].key()->modifiers, Modifiers({Modifier::kCapsLock, Modifier::kControl}));
  EXPECT_THAT(diagnostics, IsEmpty());
}

TEST_P(SdlBridgeTest, TheReleasesThatComeWithALostFocusAreCancels) {
  Poll();
  for (const SDL_Scancode key : {SDL_SCANCODE_A, SDL_SCANCODE_B}) {
    Key(SDL_KEYDOWN, key);
    SDL_Event release = SdlKey(SDL_KEYUP, key);
    SDL_PushEvent(&release);
  }
  SDL_Event loss = SdlWindowEvent(SDL_WINDOWEVENT_FOCUS_LOST);
  SDL_PushEvent(&loss);
  EXPECT_THAT(Poll(), testing::UnorderedElementsAre("key 30 down", "key 48 down",
                                                    "key 30 up canceled", "key 48 up canceled"));
}

TEST_P(SdlBridgeTest, SoAreThoseOfARemovedPad) {
  Plug(one, "one");
  Poll();
  SDL_JoystickSetVirtualButton(one.joystick, SDL_CONTROLLER_BUTTON_A, 1);
  Poll();
  SDL_JoystickDetachVirtual(sdl::Joysticks().at(0));
  EXPECT_THAT(Poll(), testing::Contains("key " + std::to_string(BTN_SOUTH) + " up canceled"));
}

TEST_P(SdlBridgeTest, MediaKeysAreCarriedAndUnknownOnesLeftToTheHost) {
  Key(SDL_KEYDOWN, SDL_SCANCODE_VOLUMEUP);
  EXPECT_THAT(Take(game), ElementsAre("key " + std::to_string(KEY_VOLUMEUP) + " down"));
  EXPECT_FALSE(bridge->Forward(SdlKey(SDL_KEYDOWN, SDL_SCANCODE_SOFTLEFT)));
}

TEST_P(SdlBridgeTest, AMouseClicksWhereSdlSaysScrollsAndLeaves) {
  Click(SDL_MOUSEBUTTONDOWN, 0, SDL_BUTTON_RIGHT);
  Tell(SDL_WINDOWEVENT_LEAVE);
  Click(SDL_MOUSEBUTTONUP, 0, SDL_BUTTON_RIGHT);
  const Lines click = Take(game);
  EXPECT_THAT(click, testing::IsSupersetOf({"down 0@30,40", "up 0@30,40"}));
  EXPECT_EQ(std::ranges::count_if(game.events,
                                  [](const InputEvent& event) {
                                    return event.motion()->action_button == Button::kRight;
                                  }),
            2);

  bridge->Forward(SdlWheel(0.5));
  Take(game);
  EXPECT_EQ(game.events.back().motion()->Sum(Axis::kScrollY), 60);
  Tell(SDL_WINDOWEVENT_LEAVE);
  EXPECT_THAT(Take(game), ElementsAre(HasSubstr("hover_exit")));
}

TEST_P(SdlBridgeTest, ARelativeMouseGoesOnAlongTheAxisThatAnEdgeStops) {
  SDL_Event move = EventOfType(SDL_MOUSEMOTION);
  move.motion.x = 199;
  move.motion.xrel = 20;
  move.motion.yrel = 3;
  for (int step = 0; step < 2; ++step) {
    move.motion.y += 3;
    bridge->Forward(move);
    Take(game);
  }
  EXPECT_EQ(game.events.back().motion()->Sum(Axis::kAcceleratedX), 20);
  EXPECT_EQ(game.events.back().motion()->Sum(Axis::kAcceleratedY), 3);
}

TEST_P(SdlBridgeTest, FingersAreInPixelsAndWhatSdlMakesUpOfThemIsLeftOut) {
  Click(SDL_MOUSEBUTTONDOWN, SDL_TOUCH_MOUSEID, SDL_BUTTON_LEFT);
  Finger(SDL_FINGERDOWN, SDL_MOUSE_TOUCHID, 0, 0.1F);
  Finger(SDL_FINGERDOWN, 7, 100, 0.25);
  Finger(SDL_FINGERDOWN, 7, 200, 0.5);
  Finger(SDL_FINGERMOTION, 7, 200, 0.75);
  Finger(SDL_FINGERUP, 7, 100, 0.25);
  bridge.reset();
  EXPECT_THAT(
      Take(game),
      ElementsAre("device SDL touchscreen", "down 0@50,50", "pointer_down(1) 0@50,50 1@100,50",
                  "move 0@50,50 1@150,50", "pointer_up(0) 0@50,50 1@150,50", "gone SDL keyboard",
                  "gone SDL mouse", HasSubstr("cancel"), "gone SDL touchscreen"));
}

TEST_P(SdlBridgeTest, ControllersComeAndGoAndRumbleGoesBackToTheRightOne) {
  Plug(one, "one");
  Plug(two, "two");
  ASSERT_THAT(Poll(), ElementsAre("device one", "device two"));
  const DeviceEvent second = *game.events[1].device();
  EXPECT_TRUE(second.info.has_rumble);
  EXPECT_THAT(second.info.sdl_mapping, testing::AllOf(HasSubstr(",axes:6,"), HasSubstr(",x:b2,")));

  SDL_JoystickSetVirtualButton(two.joystick, SDL_CONTROLLER_BUTTON_X, 1);
  SDL_JoystickSetVirtualButton(two.joystick, SDL_CONTROLLER_BUTTON_DPAD_UP, 1);
  SDL_JoystickSetVirtualAxis(two.joystick, SDL_CONTROLLER_AXIS_LEFTX, SDL_JOYSTICK_AXIS_MIN);
  SDL_JoystickSetVirtualAxis(two.joystick, SDL_CONTROLLER_AXIS_TRIGGERRIGHT, SDL_JOYSTICK_AXIS_MAX);
  EXPECT_THAT(Poll(), testing::Contains("key " + std::to_string(BTN_WEST) + " down"));
  const MotionBatch& state = *game.events.back().motion();
  EXPECT_EQ(state.device, second.device);
  EXPECT_EQ(state.pointers[0].axes,
            Axes({{Axis::kLeftStickX, -1}, {Axis::kRightTrigger, 1}, {Axis::kHatY, -1}}));

  game.consumer().vibrator().Play({{0ms, 500ms}, std::nullopt, {1, 0}, second.device});
  Pump();
  EXPECT_EQ(one.rumble, std::pair(0, 0));
  EXPECT_EQ(two.rumble, std::pair(0xffff, 0));

  SDL_JoystickDetachVirtual(sdl::Joysticks().at(1));
  EXPECT_EQ(Poll().back(), "gone two");
  bridge.reset();
  bridge.emplace(*dispatcher);
  EXPECT_THAT(Take(game), testing::IsSupersetOf({"gone one", "device one"}));
}

#ifdef INPUTWIRE_SDL3
TEST_P(SdlBridgeTest, EventsKeepSdlsTimesOnTheHostsClock) {
  SDL_Event press = SdlKey(SDL_KEYDOWN, SDL_SCANCODE_A);
  press.common.timestamp = 1;
  const Duration least_age(SDL_GetTicksNS() - 1);
  bridge->Forward(press);
  const Duration most_age(SDL_GetTicksNS());
  Take(game);
  const Duration age = clock.Now() - game.events.at(0).key()->time;
  EXPECT_THAT(age, testing::AllOf(testing::Ge(least_age), testing::Le(most_age)));
}

TEST_P(SdlBridgeTest, AFingerThatSdlCancelsIsCancelled) {
  Finger(SDL_FINGERDOWN, 7, 100, 0.25);
  Finger(SDL_EVENT_FINGER_CANCELED, 7, 100, 0.25);
  EXPECT_THAT(Take(game).back(), HasSubstr("cancel"));
}
#endif

}  // namespace
}  // namespace inputwire::test
