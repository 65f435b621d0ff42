// An engine that is a host. SDL's virtual joysticks stand for real ones.

#include "inputwire/sdl_bridge.h"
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
    description.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION;
    description.type = SDL_JOYSTICK_TYPE_GAMECONTROLLER;
    description.naxes = SDL_CONTROLLER_AXIS_MAX;
    description.nbuttons = SDL_CONTROLLER_BUTTON_MAX;
    description.name = name;
    description.userdata = &pad;
    description.Rumble = [](void* self, Uint16 strong, Uint16 weak) {
      static_cast<Pad*>(self)->rumble = {strong, weak};
      return 0;
    };
    pad.joystick = SDL_JoystickOpen(SDL_JoystickAttachVirtualEx(&description));
  }

  Lines Poll() {
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) bridge->Forward(event);
    return Take(game);
  }

  void Key(SDL_EventType type, SDL_Scancode key, Uint16 modifiers = 0, Uint8 repeat = 0) {
    SDL_Event event{.key = {}};
    event.key.type = type;
    event.key.repeat = repeat;
    event.key.keysym = {key, SDLK_UNKNOWN, modifiers, 0};
    EXPECT_TRUE(bridge->Forward(event));
  }

  void Click(SDL_EventType type, Uint32 which, Uint8 button) {
    bridge->Forward({.button = {type, 0, 0, which, button, 0, 1, 0, 30, 40}});
  }

  void Finger(SDL_EventType type, SDL_TouchID screen, SDL_FingerID finger, float x) {
    bridge->Forward(
        {.tfinger = {type, 0, screen, finger, x, 0.5, 0, 0, 1, SDL_GetWindowID(window)}});
  }

  void Tell(SDL_WindowEventID what) {
    EXPECT_FALSE(bridge->Forward(
        {.window = {SDL_WINDOWEVENT, 0, 0, static_cast<Uint8>(what), 0, 0, 0, 0, 0}}));
  }

  Pad one, two;
  RunningSdl sdl;
  SDL_Window* window = SDL_CreateWindow("", 0, 0, 200, 100, 0);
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
  Key(SDL_KEYDOWN, SDL_SCANCODE_A, KMOD_CAPS | KMOD_RCTRL, 1);
  bridge->Forward({.text = {SDL_TEXTINPUT, 0, 0, "Ä"}});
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
    SDL_Event release{.key = {SDL_KEYUP, 0, 0, 0, 0, 0, 0, {key, 0, 0, 0}}};
    SDL_PushEvent(&release);
  }
  SDL_Event loss{.window = {SDL_WINDOWEVENT, 0, 0, SDL_WINDOWEVENT_FOCUS_LOST, 0, 0, 0, 0, 0}};
  SDL_PushEvent(&loss);
  EXPECT_THAT(Poll(), testing::UnorderedElementsAre("key 30 down", "key 48 down",
                                                    "key 30 up canceled", "key 48 up canceled"));
}

TEST_P(SdlBridgeTest, SoAreThoseOfARemovedPad) {
  Plug(one, "one");
  Poll();
  SDL_JoystickSetVirtualButton(one.joystick, SDL_CONTROLLER_BUTTON_A, 1);
  Poll();
  SDL_JoystickDetachVirtual(0);
  EXPECT_THAT(Poll(), testing::Contains("key " + std::to_string(BTN_SOUTH) + " up canceled"));
}

TEST_P(SdlBridgeTest, MediaKeysAreCarriedAndUnknownOnesLeftToTheHost) {
  Key(SDL_KEYDOWN, SDL_SCANCODE_VOLUMEUP);
  EXPECT_THAT(Take(game), ElementsAre("key " + std::to_string(KEY_VOLUMEUP) + " down"));
  EXPECT_FALSE(
      bridge->Forward({.key = {SDL_KEYDOWN, 0, 0, 1, 0, 0, 0, {SDL_SCANCODE_APP1, 0, 0, 0}}}));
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

  SDL_Event wheel{.wheel = {}};
  wheel.wheel.type = SDL_MOUSEWHEEL;
  wheel.wheel.preciseY = 0.5;
  bridge->Forward(wheel);
  Take(game);
  EXPECT_EQ(game.events.back().motion()->Sum(Axis::kScrollY), 60);
  Tell(SDL_WINDOWEVENT_LEAVE);
  EXPECT_THAT(Take(game), ElementsAre(HasSubstr("hover_exit")));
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

  SDL_JoystickDetachVirtual(1);
  EXPECT_EQ(Poll().back(), "gone two");
  bridge.reset();
  bridge.emplace(*dispatcher);
  EXPECT_THAT(Take(game), testing::IsSupersetOf({"gone one", "device one"}));
}

}  // namespace
}  // namespace inputwire::test
