#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "inputwire/sdl_bridge.h"
#include "inputwire/usb_keys.h"
#include "integrations/sdl/host/events.h"
#include "integrations/sdl/host/real_controller.h"

namespace inputwire {
namespace {

using sdl::IsWindowEvent;
using sdl::PointOf;

std::optional<KeyCode> CodeOf(SDL_Scancode key) {
  constexpr auto kBeyondTheKeyboard = std::to_array<std::pair<SDL_Scancode, std::uint16_t>>({
      {SDL_SCANCODE_MUTE, KEY_MUTE},
      {SDL_SCANCODE_AUDIOMUTE, KEY_MUTE},
      {SDL_SCANCODE_VOLUMEUP, KEY_VOLUMEUP},
      {SDL_SCANCODE_VOLUMEDOWN, KEY_VOLUMEDOWN},
      {SDL_SCANCODE_AUDIOPLAY, KEY_PLAYPAUSE},
#ifdef INPUTWIRE_SDL3
      {SDL_SCANCODE_MEDIA_PLAY_PAUSE, KEY_PLAYPAUSE},
#endif
      {SDL_SCANCODE_AUDIOSTOP, KEY_STOPCD},
      {SDL_SCANCODE_AUDIONEXT, KEY_NEXTSONG},
      {SDL_SCANCODE_AUDIOPREV, KEY_PREVIOUSSONG},
      {SDL_SCANCODE_AC_BACK, KEY_BACK},
      {SDL_SCANCODE_AC_FORWARD, KEY_FORWARD},
      {SDL_SCANCODE_AC_HOME, KEY_HOMEPAGE},
      {SDL_SCANCODE_MODE, KEY_RIGHTALT},
      {SDL_SCANCODE_INTERNATIONAL1, KEY_RO},
      {SDL_SCANCODE_INTERNATIONAL3, KEY_YEN},
  });
  for (const auto& [scancode, code] : kBeyondTheKeyboard) {
    if (scancode == key) return KeyCode{code};
  }
  return KeyCodeFromUsb(key);
}

KeyboardState StateOf(Uint16 sdl_modifiers) {
  // With the mask that each has in XKB's standard keymaps.
  constexpr auto kModifiers = std::to_array<std::tuple<int, Modifier, std::uint32_t>>({
      {KMOD_SHIFT, Modifier::kShift, 1},
      {KMOD_CAPS, Modifier::kCapsLock, 2},
      {KMOD_CTRL, Modifier::kControl, 4},
      {KMOD_ALT, Modifier::kAlt, 8},
      {KMOD_NUM, Modifier::kNumLock, 16},
      {KMOD_GUI, Modifier::kSuper, 64},
      {KMOD_SCROLL, Modifier::kScrollLock, 0},
  });
  KeyboardState state;
  for (const auto& [bits, modifier, mask] : kModifiers) {
    if ((sdl_modifiers & bits) == 0) continue;
    state.modifiers.Set(modifier);
    (modifier >= Modifier::kCapsLock ? state.locked : state.depressed) |= mask;
  }
  if ((sdl_modifiers & KMOD_MODE) != 0) state.depressed |= 128;  // AltGr.
  return state;
}

// SDL releases every key before it tells of a lost focus.
bool FocusIsAboutToGo() {
  std::array<SDL_Event, 64> queued;
  const int count = SDL_PeepEvents(queued.data(), queued.size(), SDL_PEEKEVENT,
                                   sdl::kFirstWindowEvent, SDL_KEYUP);
  for (const SDL_Event& event :
       std::span(queued).first(static_cast<std::size_t>(std::max(count, 0)))) {
    if (event.type == SDL_KEYUP) continue;
    return IsWindowEvent(event, SDL_WINDOWEVENT_FOCUS_LOST);
  }
  return false;
}

}  // namespace

class SdlBridge::Impl {
 public:
  Impl(Dispatcher& dispatcher, const SdlBridgeOptions& options)
      : dispatcher_(dispatcher), options_(options), next_device_(options.first_device) {
    dispatcher_.AddDevice(keyboard_, {.name = "SDL keyboard", .sources = {Source::kKeyboard}});
    dispatcher_.AddDevice(mouse_id_, {.name = "SDL mouse", .sources = {Source::kMouse}});
    // The host may have taken the events that told of these.
    if (SDL_WasInit(SDL_INIT_GAMECONTROLLER) == 0) return;
    for (const sdl::JoystickHandle handle : sdl::Joysticks()) AddController(handle);
  }
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;

  ~Impl() {
    dispatcher_.RemoveDevice(keyboard_);
    dispatcher_.RemoveDevice(mouse_id_);
    for (const auto& [id, screen] : screens_) dispatcher_.RemoveDevice(screen.device);
  }

  bool Forward(const SDL_Event& event) {
    const EventSink::Batch batch(dispatcher_);
    time_ = times_.Of(event);
    switch (event.type) {
      case SDL_KEYDOWN:
      case SDL_KEYUP:
        return Forward(event.key);
      case SDL_TEXTINPUT:
        dispatcher_.SendText({.time = time_,
                              .device = keyboard_,
                              .display = options_.display,
                              .text = event.text.text});
        return true;
      case SDL_MOUSEMOTION:
        Forward(event.motion);
        return true;
      case SDL_MOUSEBUTTONDOWN:
      case SDL_MOUSEBUTTONUP:
        Forward(event.button);
        return true;
      case SDL_MOUSEWHEEL:
        Forward(event.wheel);
        return true;
      case SDL_FINGERDOWN:
      case SDL_FINGERMOTION:
      case SDL_FINGERUP:
#ifdef INPUTWIRE_SDL3
      case SDL_EVENT_FINGER_CANCELED:
#endif
        Forward(event.tfinger);
        return true;
      case SDL_CONTROLLERDEVICEADDED:
        AddController(sdl::DeviceOf(event).which);
        return true;
      case SDL_CONTROLLERDEVICEREMOVED:
        controllers_.erase(sdl::DeviceOf(event).which);
        return true;
      case SDL_CONTROLLERBUTTONDOWN:
      case SDL_CONTROLLERBUTTONUP:
        ForwardToController(sdl::ButtonOf(event));
        return true;
      case SDL_CONTROLLERAXISMOTION:
        ForwardToController(sdl::AxisOf(event));
        return true;
      default:
        NoticeWindow(event);
        return false;
    }
  }

 private:
  struct Screen {
    Screen(Dispatcher& dispatcher, const VirtualDeviceOptions& identity)
        : device(identity.device), touches(dispatcher, identity) {
      dispatcher.AddDevice(device, {.name = "SDL touchscreen", .sources = {Source::kTouchscreen}});
    }

    DeviceId device;
    VirtualTouchscreen touches;
  };

  DeviceId NextDevice() {
    return std::exchange(next_device_, DeviceId{static_cast<std::int32_t>(next_device_) + 1});
  }

  bool Forward(const SDL_KeyboardEvent& event) {
    if (options_.states_modifiers) dispatcher_.SetKeyboardState(StateOf(sdl::KeyOf(event).mod));
    const std::optional<KeyCode> code = CodeOf(sdl::KeyOf(event).scancode);
    if (!code || event.repeat) return code.has_value();
    const bool down = event.type == SDL_KEYDOWN;
    if (down ? !keys_.insert(*code).second : keys_.erase(*code) == 0) return true;
    if (!down && FocusIsAboutToGo()) {
      CancelKeys();
      return true;
    }
    dispatcher_.SendKey({.time = time_,
                         .device = keyboard_,
                         .display = options_.display,
                         .action = down ? KeyAction::kDown : KeyAction::kUp,
                         .code = *code});
    return true;
  }

  void Forward(const SDL_MouseMotionEvent& event) {
    if (event.which == SDL_TOUCH_MOUSEID) return;
    const Point from = mouse_.cursor().position();
    const Point to = PointOf(event.x, event.y);
    const Point delta = PointOf(event.xrel, event.yrel);
    // An edge stops SDL's position along one axis, and its deltas go on. They count in full only in
    // a move that stays in place, so the position goes first.
    const bool is_stopped = (to.x == from.x && delta.x != 0) || (to.y == from.y && delta.y != 0);
    if (is_stopped && to != from) mouse_.Move(to, {}, time_);
    mouse_.Move(to, delta, time_);
  }

  void Forward(const SDL_MouseButtonEvent& event) {
    constexpr std::array kButtons{Button::kNone,  Button::kLeft, Button::kMiddle,
                                  Button::kRight, Button::kSide, Button::kExtra};
    if (event.which == SDL_TOUCH_MOUSEID || event.button >= kButtons.size()) return;
    // A window that appears under the cursor gets a click with no motion before it.
    const Point position = PointOf(event.x, event.y);
    if (position != mouse_.cursor().position()) mouse_.Move(position, {}, time_);
    mouse_.SetButton(kButtons[event.button], event.type == SDL_MOUSEBUTTONDOWN, time_);
  }

  void Forward(const SDL_MouseWheelEvent& event) {
    constexpr float kDetent = 120;
    const Point detents = sdl::DetentsOf(event);
    if (event.which == SDL_TOUCH_MOUSEID || detents == Point()) return;
    mouse_.Scroll({detents.x * kDetent, detents.y * kDetent}, time_);
  }

  void Forward(const SDL_TouchFingerEvent& event) {
    const auto [id, contact, is_made_up] = sdl::FingerOf(event);
    // A touchpad's fingers are nowhere on the window, and SDL has made a mouse of them.
    if (is_made_up || SDL_GetTouchDeviceType(id) > SDL_TOUCH_DEVICE_DIRECT) return;
    auto screen = screens_.find(id);
    if (screen == screens_.end()) {
      const VirtualDeviceOptions identity{NextDevice(), options_.display};
      screen = screens_.try_emplace(id, dispatcher_, identity).first;
    }
    VirtualTouchscreen& touches = screen->second.touches;
    SDL_Window* window = SDL_GetWindowFromID(event.windowID);
    if (window == nullptr) window = SDL_GetKeyboardFocus();
    const Point size = window != nullptr ? sdl::SizeOf(window) : Point();
    const TouchPoint touch{contact,
                           {event.x * size.x, event.y * size.y},
                           {{Axis::kPressure, std::clamp(event.pressure, 0.F, 1.F)}}};
    if (event.type == SDL_FINGERDOWN) {
      touches.Land(touch, time_);
    } else if (event.type == SDL_FINGERMOTION) {
      touches.MoveTogether({&touch, 1}, time_);
    } else if (event.type == SDL_FINGERUP) {
      touches.Up(contact, time_);
    } else {
      touches.Cancel(contact, time_);
    }
  }

  void CancelKeys() {
    keys_.clear();
    dispatcher_.ResetDevice(keyboard_);
  }

  void NoticeWindow(const SDL_Event& event) {
    if (IsWindowEvent(event, SDL_WINDOWEVENT_LEAVE) && mouse_.cursor().buttons().empty())
      mouse_.Reset();
    if (IsWindowEvent(event, SDL_WINDOWEVENT_FOCUS_LOST)) CancelKeys();
    // A lock can change while the keyboard is elsewhere.
    if (IsWindowEvent(event, SDL_WINDOWEVENT_FOCUS_GAINED) && options_.states_modifiers) {
      dispatcher_.SetKeyboardState(StateOf(SDL_GetModState()));
    }
  }

  void AddController(sdl::JoystickHandle handle) {
    const SDL_JoystickID id = sdl::IdOf(handle);
    if (controllers_.contains(id) || !SDL_IsGameController(handle)) return;
    SDL_GameController* opened = SDL_GameControllerOpen(handle);
    if (opened == nullptr) return;
    controllers_.try_emplace(id, opened, dispatcher_, options_.vibration,
                             VirtualDeviceOptions{NextDevice(), options_.display});
  }

  template <typename Event>
  void ForwardToController(const Event& event) {
    const auto found = controllers_.find(event.which);
    if (found == controllers_.end()) return;
    // SDL puts a pad's buttons and axes to rest before it tells of the removal.
    if (found->second.is_attached()) return found->second.Forward(event, time_);
    controllers_.erase(found);
  }

  Dispatcher& dispatcher_;
  SdlBridgeOptions options_;
  sdl::EventTimes times_{dispatcher_.looper()};
  Timestamp time_{};  // Of the event that is being forwarded.
  DeviceId next_device_;
  DeviceId keyboard_ = NextDevice();
  DeviceId mouse_id_ = NextDevice();
  std::set<KeyCode> keys_;
  VirtualMouse mouse_{dispatcher_, {mouse_id_, options_.display, /*shares_cursor=*/true}};
  std::map<SDL_TouchID, Screen> screens_;
  std::map<SDL_JoystickID, sdl::RealController> controllers_;
};

SdlBridge::SdlBridge(Dispatcher& dispatcher, const SdlBridgeOptions& options)
    : impl_(std::make_unique<Impl>(dispatcher, options)) {}

SdlBridge::~SdlBridge() = default;

bool SdlBridge::Forward(const SDL_Event& event) { return impl_->Forward(event); }

}  // namespace inputwire
