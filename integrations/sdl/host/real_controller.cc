#include "integrations/sdl/host/real_controller.h"

#include <algorithm>

#include "helpers/identity.h"
#include "helpers/sdl_element.h"

namespace inputwire::sdl {
namespace {

class ControllerMotor final : public Motor {
 public:
  explicit ControllerMotor(std::shared_ptr<SDL_GameController> controller)
      : controller_(std::move(controller)) {}

  void Run(std::chrono::milliseconds length, Amplitude amplitude) override {
    SDL_GameControllerRumble(controller_.get(), static_cast<Uint16>(amplitude.strong * kFullRumble),
                             static_cast<Uint16>(amplitude.weak * kFullRumble),
                             static_cast<Uint32>(length.count()));
  }
  void Stop() override { SDL_GameControllerRumble(controller_.get(), 0, 0, 0); }

 private:
  std::shared_ptr<SDL_GameController> controller_;
};

bool HasRumble(SDL_GameController* controller) {
#ifdef INPUTWIRE_SDL3
  return SDL_GetBooleanProperty(SDL_GetGamepadProperties(controller),
                                SDL_PROP_GAMEPAD_CAP_RUMBLE_BOOLEAN, false);
#else
  return SDL_GameControllerHasRumble(controller) == SDL_TRUE;
#endif
}

// See DeviceInfo::sdl_mapping.
std::string MappingOf(SDL_GameController* controller) {
  SDL_Joystick* joystick = SDL_GameControllerGetJoystick(controller);
  std::string mapping = TextOf(SDL_JoystickGetGUID(joystick)) +
                        ",*,buttons:" + std::to_string(SDL_JoystickNumButtons(joystick)) +
                        ",axes:" + std::to_string(SDL_JoystickNumAxes(joystick)) +
                        ",hats:" + std::to_string(SDL_JoystickNumHats(joystick)) + ",";
  const std::string listed = TakeString(SDL_GameControllerMapping(controller));
  for (std::string_view rest = listed; !rest.empty();) {
    std::string_view control = internal::TakeUpTo(rest, ",");
    const std::string_view name = internal::TakeUpTo(control, ":");
    const auto element = internal::ToSdlElement(name, control);
    const std::string field = element ? internal::FieldOf(*element) : "";
    if (mapping.size() + field.size() <= kMaxSdlMapping) mapping += field;
  }
  return mapping;
}

DeviceInfo InfoOf(SDL_GameController* controller) {
  const auto or_empty = [](const char* text) { return text != nullptr ? text : ""; };
  DeviceInfo info{or_empty(SDL_GameControllerName(controller)),
                  SDL_GameControllerGetVendor(controller),
                  SDL_GameControllerGetProduct(controller),
                  {Source::kGamepad}};
  info.identity = internal::IdentityOf(info.vendor, info.product,
                                       or_empty(SDL_GameControllerGetSerial(controller)));
  info.sdl_mapping = MappingOf(controller);
  return info;
}

}  // namespace

RealController::RealController(SDL_GameController* opened, Dispatcher& dispatcher,
                               VibratorService* vibration, const VirtualDeviceOptions& identity)
    : controller_(opened, SDL_GameControllerClose),
      dispatcher_(dispatcher),
      vibration_(vibration),
      device_(identity.device),
      gamepad_(dispatcher, identity) {
  if (vibration_ != nullptr && HasRumble(opened)) {
    vibration_->SetMotor(device_, std::make_shared<ControllerMotor>(controller_));
  }
  dispatcher_.AddDevice(device_, InfoOf(opened));
}

RealController::~RealController() {
  dispatcher_.RemoveDevice(device_);
  if (vibration_ != nullptr) vibration_->SetMotor(device_, nullptr);
}

void RealController::Forward(const SDL_ControllerButtonEvent& event, Timestamp time) {
  const bool pressed = event.type == SDL_CONTROLLERBUTTONDOWN;
  if (event.button >= pressed_.size() || pressed_[event.button] == pressed) return;
  pressed_[event.button] = pressed;
  for (const auto& [axis, negative, positive] : kHatAxes) {
    if (event.button != negative && event.button != positive) continue;
    gamepad_.SetAxes({{axis, (pressed_[positive] ? 1.F : 0.F) - (pressed_[negative] ? 1.F : 0.F)}},
                     time);
    return;
  }
  for (const auto& [button, code] : kButtonCodes) {
    if (button == event.button) return void(gamepad_.SetButton(KeyCode{code}, pressed, time));
  }
}

void RealController::Forward(const SDL_ControllerAxisEvent& event, Timestamp time) {
  if (event.axis >= kAxes.size()) return;
  const Axis axis = kAxes[event.axis];
  const float value = std::max(static_cast<float>(event.value) / kFullAxis, -1.F);
  if (value == axes_.Get(axis)) return;
  axes_.Set(axis, value);
  gamepad_.SetAxes(axes_, time);
}

}  // namespace inputwire::sdl
