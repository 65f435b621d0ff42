// SDL itself reads the same pad with the same mapping, and has to agree.

#define SDL_MAIN_HANDLED
#include <SDL.h>

#include <map>
#include <random>

#include "tests/kernel/device_fixture.h"

namespace inputwire::test {
namespace {

// It has what makes SDL's numbering hard: buttons on both sides of BTN_JOYSTICK, a gap among the
// axes, a hat that is not the first, and analogue axes on hats' codes.
constexpr std::initializer_list<Input> kControls = {{EV_KEY, KEY_BACK},
                                                    {EV_KEY, BTN_TRIGGER},
                                                    {EV_KEY, BTN_THUMB},
                                                    {EV_KEY, BTN_SOUTH},
                                                    {EV_KEY, BTN_EAST},
                                                    {EV_KEY, BTN_TRIGGER_HAPPY1},
                                                    {EV_ABS, ABS_X, 255},
                                                    {EV_ABS, ABS_Y, 32767, -32768},
                                                    {EV_ABS, ABS_RZ, 1023},
                                                    {EV_ABS, ABS_GAS, 255},
                                                    {EV_ABS, ABS_HAT0X, 255, 0, 1},
                                                    {EV_ABS, ABS_HAT1X, 1, -1},
                                                    {EV_ABS, ABS_HAT1Y, 1, -1},
                                                    {EV_ABS, ABS_HAT2Y, 255, 0, 1}};

constexpr std::pair<SDL_GameControllerButton, int> kSdlButtons[] = {
    {SDL_CONTROLLER_BUTTON_A, BTN_SOUTH},          {SDL_CONTROLLER_BUTTON_B, BTN_EAST},
    {SDL_CONTROLLER_BUTTON_X, BTN_WEST},           {SDL_CONTROLLER_BUTTON_Y, BTN_NORTH},
    {SDL_CONTROLLER_BUTTON_BACK, BTN_SELECT},      {SDL_CONTROLLER_BUTTON_START, BTN_START},
    {SDL_CONTROLLER_BUTTON_GUIDE, BTN_MODE},       {SDL_CONTROLLER_BUTTON_LEFTSHOULDER, BTN_TL},
    {SDL_CONTROLLER_BUTTON_RIGHTSHOULDER, BTN_TR}, {SDL_CONTROLLER_BUTTON_LEFTSTICK, BTN_THUMBL},
    {SDL_CONTROLLER_BUTTON_RIGHTSTICK, BTN_THUMBR}};

constexpr std::pair<SDL_GameControllerAxis, Axis> kSdlAxes[] = {
    {SDL_CONTROLLER_AXIS_LEFTX, Axis::kLeftStickX},
    {SDL_CONTROLLER_AXIS_LEFTY, Axis::kLeftStickY},
    {SDL_CONTROLLER_AXIS_RIGHTX, Axis::kRightStickX},
    {SDL_CONTROLLER_AXIS_RIGHTY, Axis::kRightStickY},
    {SDL_CONTROLLER_AXIS_TRIGGERLEFT, Axis::kLeftTrigger},
    {SDL_CONTROLLER_AXIS_TRIGGERRIGHT, Axis::kRightTrigger}};

class SdlMappingTest : public DeviceTest {
 protected:
  ~SdlMappingTest() override { SDL_Quit(); }

  // Moves one control at a time, and compares all of them after each move.
  void Compare(const input_id& id, const std::string& controls) {
    const UinputDevice pad("Synthetic pad with a long name", kControls, id);
    SDL_setenv("SDL_JOYSTICK_DISABLE_UDEV", "1", 1);
    SDL_SetHint(SDL_HINT_JOYSTICK_HIDAPI, "0");
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    ASSERT_EQ(SDL_Init(SDL_INIT_GAMECONTROLLER), 0) << SDL_GetError();
    int index = SDL_NumJoysticks() - 1;
    while (index >= 0 && SDL_JoystickPathForIndex(index) != pad.path()) --index;
    ASSERT_GE(index, 0);
    // The GUID is SDL's own, with its checksum of the name.
    std::array<char, 33> guid{};
    SDL_JoystickGetGUIDString(SDL_JoystickGetDeviceGUID(index), guid.data(), guid.size());
    const std::string mapping = guid.data() + (",Synthetic," + controls);
    ASSERT_GE(SDL_GameControllerAddMapping(mapping.c_str()), 0) << SDL_GetError();
    SDL_GameController* theirs = SDL_GameControllerOpen(index);
    ASSERT_NE(theirs, nullptr) << SDL_GetError();
    WriteFile(scratch() / "mappings", mapping);
    Replay ours;
    const auto device = Watch(pad, ours, scratch() / "mappings");

    const auto move = [&](const Input& control, int value) {
      pad.Send({{control.type, control.code, value}});
      SDL_GameControllerUpdate();
      Drain();
    };
    // SDL holds an axis back until it has really moved.
    for (const Input& control : kControls) {
      if (control.type != EV_ABS) continue;
      for (const int value : {control.value, control.minimum, control.value}) move(control, value);
    }
    std::mt19937 random(1);
    for (int step = 0; step < 300 && !HasFailure(); ++step) {
      const Input& control = kControls.begin()[random() % kControls.size()];
      // In fifths, which keeps clear of the halfway points, where the two may round apart.
      const int fifths = static_cast<int>(random() % 6);
      const int span = control.value - control.minimum;
      const int value = control.type == EV_KEY ? fifths % 2 : control.minimum + span * fifths / 5;
      SCOPED_TRACE(::testing::Message() << mapping << ": code " << control.code << " to " << value);
      move(control, value);
      ExpectSame(theirs, ours.sink);
    }
    EXPECT_THAT(ours.sink.sdl_mapping,
                ::testing::StartsWith(guid.data() + std::string(",*,buttons:6,axes:6,hats:1,")));
    EXPECT_THAT(ours.sink.problems, IsEmpty());
    EXPECT_GT(ours.sink.keys.size(), 20);
    EXPECT_GT(ours.sink.motions.size(), 20);
  }

  static void ExpectSame(SDL_GameController* theirs, const CheckingSink& ours) {
    const auto pressed = [&](SDL_GameControllerButton button) {
      return static_cast<int>(SDL_GameControllerGetButton(theirs, button));
    };
    std::map<int, int> keys;
    for (const KeyEvent& key : ours.keys)
      keys[static_cast<int>(key.code)] = key.action == KeyAction::kDown ? 1 : 0;
    for (const auto& [button, code] : kSdlButtons) EXPECT_EQ(keys[code], pressed(button)) << code;
    const Axes axes = ours.motions.empty() ? Axes() : ours.motions.back().pointers[0].axes;
    for (const auto& [sdl_axis, axis] : kSdlAxes) {
      EXPECT_NEAR(axes.Get(axis), SDL_GameControllerGetAxis(theirs, sdl_axis) / 32767.0, 0.02)
          << Name(axis);
    }
    EXPECT_EQ(axes.Get(Axis::kHatX),
              pressed(SDL_CONTROLLER_BUTTON_DPAD_RIGHT) - pressed(SDL_CONTROLLER_BUTTON_DPAD_LEFT));
    EXPECT_EQ(axes.Get(Axis::kHatY),
              pressed(SDL_CONTROLLER_BUTTON_DPAD_DOWN) - pressed(SDL_CONTROLLER_BUTTON_DPAD_UP));
  }
};

TEST_F(SdlMappingTest, WholeAxesButtonsAndAHatAgree) {
  Compare({BUS_USB, 0x1234, 0x5678, 0x111},
          "a:b3,b:b2,x:b0,y:b1,back:b5,start:b4,leftx:a1,lefty:a0~,rightx:a5,righty:a4,"
          "lefttrigger:a2,righttrigger:a3~,dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8,");
}

TEST_F(SdlMappingTest, HalvesAndControlsOfAnotherSortAgreeOnAPadWithNoIds) {
  Compare({BUS_BLUETOOTH, 0, 0, 0},
          "dpleft:-a0,dpright:+a0,dpup:b0,dpdown:b1,lefttrigger:+a1,righttrigger:-a1,guide:a2,"
          "leftshoulder:+a3,rightshoulder:-a3,+leftx:h0.2,-leftx:h0.8,leftstick:h0.1,"
          "rightstick:h0.4,+righty:b2,a:b5,b:a5~,platform:Linux,");
}

}  // namespace
}  // namespace inputwire::test
