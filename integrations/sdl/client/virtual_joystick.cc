#include "integrations/sdl/client/virtual_joystick.h"

#include <algorithm>
#include <array>
#include <utility>

namespace inputwire::sdl {
namespace {

VirtualJoystick& Self(void* userdata) { return *static_cast<VirtualJoystick*>(userdata); }

void Write(const JoystickState& state, SDL_Joystick* joystick) {
  int index = 0;
  for (const Sint16 value : state.axes) SDL_JoystickSetVirtualAxis(joystick, index++, value);
  index = 0;
  for (const bool down : state.buttons) SDL_JoystickSetVirtualButton(joystick, index++, down);
  index = 0;
  for (const Uint8 hat : state.hats) SDL_JoystickSetVirtualHat(joystick, index++, hat);
}

// sdl2-compat 2.32.54 announces a virtual pad twice, and so does the SDL3 beneath it.
void DropRepeatedAnnouncement(JoystickHandle handle) {
  std::pair search{handle, 0};
  SDL_FilterEvents(
      [](void* userdata, SDL_Event* event) -> decltype(SDL_EventFilter()(nullptr, nullptr)) {
        auto& [wanted, found] = *static_cast<decltype(search)*>(userdata);
        return event->type != SDL_CONTROLLERDEVICEADDED || DeviceOf(*event).which != wanted ||
               ++found == 1;
      },
      &search);
}

}  // namespace

VirtualJoystick::VirtualJoystick(const DeviceInfo& info, JoystickLayout layout,
                                 std::function<void(Amplitude)> on_rumble)
    : layout_(std::move(layout)) {
  AllowBackgroundEvents();  // SDL_Quit forgets it.
  Attach(info);
  on_rumble_ = std::move(on_rumble);
}

VirtualJoystick::~VirtualJoystick() {
  if (const std::optional<JoystickHandle> handle = Find()) SDL_JoystickDetachVirtual(*handle);
}

void VirtualJoystick::Attach(const DeviceInfo& info) {
  const JoystickState rest = layout_.Show({});
  SDL_VirtualJoystickDesc description{};
  description.type = SDL_JOYSTICK_TYPE_GAMECONTROLLER;
  description.naxes = static_cast<Uint16>(rest.axes.size());
  description.nbuttons = static_cast<Uint16>(rest.buttons.size());
  description.nhats = static_cast<Uint16>(rest.hats.size());
  description.vendor_id = info.vendor;
  description.product_id = info.product;
  description.name = info.name.empty() ? "Gamepad" : info.name.c_str();
  description.userdata = this;
  description.Update = [](void* self) { Self(self).OnUpdate(); };
#ifdef INPUTWIRE_SDL3
  constexpr std::array<SDL_VirtualJoystickSensorDesc, 2> kSensors{
      {{SDL_SENSOR_GYRO, 0}, {SDL_SENSOR_ACCEL, 0}}};
  description.version = sizeof description;
  description.sensors = kSensors.data();
  description.nsensors = info.has_sensors ? kSensors.size() : 0;
  description.SetSensorsEnabled = [](void* self, bool enabled) {
    Self(self).senses_ = enabled;
    return true;
  };
  description.Rumble = [](void* self, Uint16 strong, Uint16 weak) {
    Self(self).OnRumble(strong, weak);
    return true;
  };
  const JoystickHandle handle = SDL_AttachVirtualJoystick(&description);
  if (handle == 0) return;
#else
  description.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION;
  description.Rumble = [](void* self, Uint16 strong, Uint16 weak) {
    Self(self).OnRumble(strong, weak);
    return Self(self).rumble_succeeded_;
  };
  const JoystickHandle handle = SDL_JoystickAttachVirtualEx(&description);
  if (handle < 0) return;
#endif
  id_ = IdOf(handle);
  guid_ = TextOf(GuidOf(handle));
  // SDL would otherwise guess a mapping, by the pad's name or its number of buttons.
  SetMapping("*," + layout_.ControllerFields());  // Each keeps its own name.
  DropRepeatedAnnouncement(handle);
#ifndef INPUTWIRE_SDL3
  // Some versions of sdl2-compat take 0 for a failure, and then never send a rumble's end.
  if (SDL_Joystick* joystick = IsCompat() ? SDL_JoystickOpen(handle) : nullptr) {
    if (SDL_JoystickRumble(joystick, 1, 1, 1) != 0) rumble_succeeded_ = 1;
    SDL_JoystickClose(joystick);
  }
#endif
}

void VirtualJoystick::SetMapping(const std::string& name_and_fields) const {
  std::string mapping = guid_ + "," + name_and_fields;
  SDL_GameControllerAddMapping(mapping.c_str());
  // For a pad with no ids, SDL 2.26 finds only a mapping that lacks the checksum of the name.
  if (guid_.compare(12, 4, "0000") != 0) {
    SDL_GameControllerAddMapping(mapping.replace(4, 4, "0000").c_str());
  }
}

std::optional<JoystickHandle> VirtualJoystick::Find() const {
  if (!JoysticksAreUp()) return std::nullopt;
  for (const JoystickHandle handle : Joysticks()) {
    // After a restart, sdl2-compat gives out the same ids again.
    if (IdOf(handle) == id_ && TextOf(GuidOf(handle)) == guid_) return handle;
  }
  return std::nullopt;
}

// SDL updates a joystick as it opens it, and takes the first value of each axis for its rest.
void VirtualJoystick::OnUpdate() {
  SDL_Joystick* joystick = SDL_JoystickFromInstanceID(id_);
  if (joystick == nullptr || SDL_JoystickGetAxisInitialState(joystick, 0, nullptr)) return;
  was_opened_ = true;
  OnRumble(0, 0);  // As it closes a pad, SDL stops only a rumble that has a time limit.
  JoystickState rest = layout_.Show({});
  // It distrusts a rest at the very end, and would take a trigger's first half pull for its rest.
  constexpr Sint16 kNearTheEnd = SDL_JOYSTICK_AXIS_MAX - 1;
  for (Sint16& value : rest.axes) value = std::clamp<Sint16>(value, -kNearTheEnd, kNearTheEnd);
  Write(rest, joystick);
}

void VirtualJoystick::OnRumble(Uint16 strong, Uint16 weak) const {
  if (!on_rumble_) return;  // It is still being attached.
  on_rumble_({static_cast<float>(strong) / kFullRumble, static_cast<float>(weak) / kFullRumble});
}

void VirtualJoystick::Show(const PadState& pad) const {
  SDL_Joystick* joystick = SDL_JoystickFromInstanceID(id_);
  if (joystick == nullptr) return;
  Write(layout_.Show(pad), joystick);
  SDL_JoystickUpdate();
}

// SDL2's virtual joysticks have no sensors.
void VirtualJoystick::Show([[maybe_unused]] const SensorEvent& sample) {
#ifdef INPUTWIRE_SDL3
  sensor_time_ += sample.span;
  for (const auto& [sensor, reading] : {std::pair{SDL_SENSOR_GYRO, sample.angular_velocity},
                                        {SDL_SENSOR_ACCEL, sample.acceleration}}) {
    SDL_Joystick* joystick = SDL_JoystickFromInstanceID(id_);
    if (joystick == nullptr || !senses_) return;
    const std::array values{reading.x, reading.y, reading.z};
    SDL_SendJoystickVirtualSensorData(joystick, sensor, static_cast<Uint64>(sensor_time_.count()),
                                      values.data(), values.size());
    SDL_JoystickUpdate();  // Before 3.2.22, a second reading in one update corrupts the heap.
  }
#endif
}

}  // namespace inputwire::sdl
