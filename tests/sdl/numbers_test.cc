// A game that reads its pads as plain joysticks.

#include "tests/sdl/game_fixture.h"

namespace inputwire::test {
namespace {

class SdlNumbersTest : public SdlGameTest {
 protected:
  SdlNumbersTest() { Start({.real_numbers = true}); }

  void PlugMapped(const std::string& fields) {
    dispatcher->AddDevice(kFirst, {.name = "pad",
                                   .vendor = 1,
                                   .product = 2,
                                   .sources = {Source::kGamepad},
                                   .sdl_mapping = "03000000010000000200000000000000,*," + fields});
    Frame();
  }

  SDL_Joystick* joystick() const { return SDL_GameControllerGetJoystick(opened.at(0)); }

  std::vector<int> ButtonsDown() const {
    std::vector<int> down;
    for (int button = 0; button < SDL_JoystickNumButtons(joystick()); ++button) {
      if (SDL_JoystickGetButton(joystick(), button)) down.push_back(button);
    }
    return down;
  }
};
INPUTWIRE_ON_BOTH_LANES(SdlNumbersTest);

TEST_P(SdlNumbersTest, TheHostsMappingNumbersEachControlAndTheControllerIsTheSame) {
  PlugMapped(
      "buttons:9,axes:4,hats:1,a:b2,key312:b5,lefty:a1~,lefttrigger:a3,dpleft:h0.8,dpup:-a0,");
  first.SetButton(KeyCode{BTN_SOUTH}, true);
  first.SetButton(KeyCode{BTN_TL2}, true);
  first.SetAxes(
      {{Axis::kLeftStickY, 1}, {Axis::kLeftTrigger, 1}, {Axis::kHatX, -1}, {Axis::kHatY, -1}});
  EXPECT_THAT(Frame(), testing::UnorderedElementsAre("+a", "+dpleft", "+dpup"));
  EXPECT_EQ(SDL_JoystickNumButtons(joystick()), 9);
  EXPECT_THAT(ButtonsDown(), ElementsAre(2, 5));
  EXPECT_EQ(SDL_JoystickGetHat(joystick(), 0), SDL_HAT_LEFT);
  EXPECT_EQ(SDL_JoystickGetAxis(joystick(), 0), -SDL_JOYSTICK_AXIS_MAX);
  EXPECT_EQ(SDL_JoystickGetAxis(joystick(), 1), -SDL_JOYSTICK_AXIS_MAX);
  EXPECT_EQ(SDL_JoystickGetAxis(joystick(), 3), SDL_JOYSTICK_AXIS_MAX);
  EXPECT_NEAR(AxisOf(SDL_CONTROLLER_AXIS_LEFTY), SDL_JOYSTICK_AXIS_MAX, 1);
}

TEST_P(SdlNumbersTest, ButtonsThatSdlHasNoNameForStillMakeAController) {
  PlugMapped("key288:b0,key313:b1,key544:b2,");
  for (const int code : {BTN_TRIGGER, BTN_TR2, BTN_DPAD_UP})
    first.SetButton(static_cast<KeyCode>(code), true);
  EXPECT_THAT(Frame(), ElementsAre("+a", "+dpup"));
  EXPECT_THAT(ButtonsDown(), ElementsAre(0, 1, 2));
  EXPECT_EQ(AxisOf(SDL_CONTROLLER_AXIS_TRIGGERRIGHT), SDL_JOYSTICK_AXIS_MAX);
}

TEST_P(SdlNumbersTest, WithoutTheHostsWordSdlsMappingForTheModelDecides) {
  Plug(kFirst, "Microsoft X-Box 360 pad", true);
  Frame();
  for (const int code : {BTN_X, BTN_TL, BTN_START})
    first.SetButton(static_cast<KeyCode>(code), true);
  EXPECT_THAT(Frame(), ElementsAre("+x", "+leftshoulder", "+start"));
  EXPECT_THAT(ButtonsDown(), ElementsAre(2, 4, 7));
}

TEST_P(SdlNumbersTest, AMappingThatMakesNoSenseGivesTheNumbersOfSdlsEnums) {
  PlugMapped("a:b4000000000,key9999:b0,:,b:h,x");
  first.SetButton(KeyCode{BTN_START}, true);
  EXPECT_THAT(Frame(), ElementsAre("+start"));
  EXPECT_THAT(ButtonsDown(), ElementsAre(SDL_CONTROLLER_BUTTON_START));
}

TEST_P(SdlNumbersTest, SoDoesAGameThatHasNotAskedForTheRealOnes) {
  Start({});
  PlugMapped("start:b1,");
  first.SetButton(KeyCode{BTN_START}, true);
  Frame();
  EXPECT_THAT(ButtonsDown(), ElementsAre(SDL_CONTROLLER_BUTTON_START));
}

}  // namespace
}  // namespace inputwire::test
