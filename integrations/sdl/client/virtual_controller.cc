#include "integrations/sdl/client/virtual_controller.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace inputwire::sdl {
namespace {

// A pad's first press often comes with the news of it, before the game can have opened it. A game
// that takes longer than this gets only the present state.
constexpr Duration kTimeToOpen = std::chrono::seconds(1);
constexpr std::size_t kMaxUnshown = 1024;

// SDL would otherwise guess one from the name, which is right for the real pad and not for this.
void AddMapping(int index) {
  std::array<char, 33> guid{};
  SDL_JoystickGetGUIDString(SDL_JoystickGetDeviceGUID(index), guid.data(), guid.size());
  std::string mapping = std::string(guid.data()) + ",*,";  // Each keeps its own name.
  for (int button = 0; button < SDL_CONTROLLER_BUTTON_MAX; ++button) {
    mapping += SDL_GameControllerGetStringForButton(static_cast<SDL_GameControllerButton>(button));
    mapping += ":b" + std::to_string(button) + ",";
  }
  for (int axis = 0; axis < SDL_CONTROLLER_AXIS_MAX; ++axis) {
    mapping += SDL_GameControllerGetStringForAxis(static_cast<SDL_GameControllerAxis>(axis));
    mapping += ":a" + std::to_string(axis) + ",";
  }
  SDL_GameControllerAddMapping(mapping.c_str());
}

Sint16 Scaled(float value) {
  return static_cast<Sint16>(std::lround(std::clamp(value, -1.F, 1.F) * kFullAxis));
}

// SDL takes a trigger whose first move is to its middle for one that rests there.
void StirTriggers(SDL_Joystick* joystick) {
  for (const int trigger : {SDL_CONTROLLER_AXIS_TRIGGERLEFT, SDL_CONTROLLER_AXIS_TRIGGERRIGHT}) {
    SDL_JoystickSetVirtualAxis(joystick, trigger, Scaled(-1));
  }
  SDL_JoystickUpdate();
}

}  // namespace

void VirtualController::Attach(const DeviceInfo& info) {
  swaps_north_and_west_ |= info.swaps_north_and_west;
  if (attached_at_ != kNever) return;
  attached_at_ = Time();
  const std::string name = info.name.empty() ? "Gamepad" : info.name;
  SDL_VirtualJoystickDesc description{};
  description.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION;
  description.type = SDL_JOYSTICK_TYPE_GAMECONTROLLER;
  description.naxes = kAxes.size();
  description.nbuttons = SDL_CONTROLLER_BUTTON_MAX;
  description.nhats = 1;
  description.vendor_id = info.vendor;
  description.product_id = info.product;
  description.name = name.c_str();
  description.userdata = this;
  description.Rumble = [](void* self, Uint16 strong, Uint16 weak) {
    static_cast<VirtualController*>(self)->has_rumbled_ = true;
    static_cast<VirtualController*>(self)->on_rumble_(
        {static_cast<float>(strong) / kFullRumble, static_cast<float>(weak) / kFullRumble});
    return 0;
  };
  const int index = SDL_JoystickAttachVirtualEx(&description);
  if (index < 0) return;
  id_ = SDL_JoystickGetDeviceInstanceID(index);
  AddMapping(index);
}

VirtualController::~VirtualController() {
  if (SDL_WasInit(SDL_INIT_JOYSTICK) == 0) return;
  for (int index = 0; index < SDL_NumJoysticks(); ++index) {
    if (SDL_JoystickGetDeviceInstanceID(index) == id_) SDL_JoystickDetachVirtual(index);
  }
}

void VirtualController::SetButton(KeyCode code, bool pressed) {
  const auto place = static_cast<std::size_t>(code);
  if (place >= keys_.size() || keys_[place] == pressed) return;
  keys_[place] = pressed;
  OnChanged();
}

void VirtualController::SetAxes(const Axes& axes) {
  axes_ = axes;
  has_analogue_triggers_ |= axes.Get(Axis::kLeftTrigger) > 0 || axes.Get(Axis::kRightTrigger) > 0;
  OnChanged();
}

VirtualController::State VirtualController::Present() const {
  State state;
  for (const auto& [button, code] : kButtonCodes) {
    if (keys_[code]) state.buttons.set(button);
  }
  for (const auto& [axis, negative, positive] : kHatAxes) {
    if (axes_.Get(axis) != 0) state.buttons.set(axes_.Get(axis) < 0 ? negative : positive);
  }
  for (std::size_t i = 0; i < kAxes.size(); ++i) state.axes[i] = Scaled(axes_.Get(kAxes[i]));
  // As a joystick's axis, a trigger rests at one end. Some pads have buttons in their place.
  for (const auto& [trigger, code] : {std::pair{SDL_CONTROLLER_AXIS_TRIGGERLEFT, BTN_TL2},
                                      {SDL_CONTROLLER_AXIS_TRIGGERRIGHT, BTN_TR2}}) {
    const float pull = keys_[code] && !has_analogue_triggers_ ? 1 : axes_.Get(kAxes[trigger]);
    state.axes[trigger] = Scaled(2 * pull - 1);
  }
  return state;
}

void VirtualController::OnChanged() {
  if (unshown_.size() == kMaxUnshown) unshown_.pop_back();
  unshown_.push_back(Present());
  CatchUp();
}

void VirtualController::CatchUp() {
  SDL_Joystick* joystick = SDL_JoystickFromInstanceID(id_);
  const bool was_open = std::exchange(opened_, joystick != nullptr);
  if (!was_open && unshown_.size() > 1 && Time() - attached_at_ > kTimeToOpen) {
    unshown_.erase(unshown_.begin(), unshown_.end() - 1);
  }
  // As it closes a pad, SDL stops only a rumble that has a time limit.
  if (joystick == nullptr && std::exchange(has_rumbled_, false)) on_rumble_({0, 0});
  if (joystick == nullptr) return;
  if (!was_open) {
    StirTriggers(joystick);
    if (unshown_.empty()) Show(Present(), joystick);
  }
  for (const State& state : unshown_) Show(state, joystick);
  unshown_.clear();
}

void VirtualController::Show(State state, SDL_Joystick* joystick) const {
  if (swaps_north_and_west_ &&
      state.buttons[SDL_CONTROLLER_BUTTON_X] != state.buttons[SDL_CONTROLLER_BUTTON_Y]) {
    state.buttons.flip(SDL_CONTROLLER_BUTTON_X).flip(SDL_CONTROLLER_BUTTON_Y);
  }
  for (std::size_t i = 0; i < state.axes.size(); ++i) {
    SDL_JoystickSetVirtualAxis(joystick, static_cast<int>(i), state.axes[i]);
  }
  for (std::size_t i = 0; i < state.buttons.size(); ++i) {
    SDL_JoystickSetVirtualButton(joystick, static_cast<int>(i), state.buttons[i] ? 1 : 0);
  }
  // For games that take it for a plain joystick.
  const auto way = [&](SDL_GameControllerButton button, int bit) {
    return state.buttons[button] ? bit : 0;
  };
  const int hat = way(SDL_CONTROLLER_BUTTON_DPAD_UP, SDL_HAT_UP) |
                  way(SDL_CONTROLLER_BUTTON_DPAD_DOWN, SDL_HAT_DOWN) |
                  way(SDL_CONTROLLER_BUTTON_DPAD_LEFT, SDL_HAT_LEFT) |
                  way(SDL_CONTROLLER_BUTTON_DPAD_RIGHT, SDL_HAT_RIGHT);
  SDL_JoystickSetVirtualHat(joystick, 0, static_cast<Uint8>(hat));
  // SDL sees only the state at an update, and would miss a tap between two.
  SDL_JoystickUpdate();
}

}  // namespace inputwire::sdl
