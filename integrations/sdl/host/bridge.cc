#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "inputwire/sdl_bridge.h"
#include "inputwire/usb_keys.h"
#include "integrations/sdl/host/real_controller.h"

namespace inputwire {
namespace {

Point PointOf(int x, int y) { return {static_cast<float>(x), static_cast<float>(y)}; }

std::optional<KeyCode> CodeOf(SDL_Scancode key) {
  constexpr auto kBeyondTheKeyboard = std::to_array<std::pair<SDL_Scancode, std::uint16_t>>({
      {SDL_SCANCODE_MUTE, KEY_MUTE},
      {SDL_SCANCODE_AUDIOMUTE, KEY_MUTE},
      {SDL_SCANCODE_VOLUMEUP, KEY_VOLUMEUP},
      {SDL_SCANCODE_VOLUMEDOWN, KEY_VOLUMEDOWN},
      {SDL_SCANCODE_AUDIOPLAY, KEY_PLAYPAUSE},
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
  const int count =
      SDL_PeepEvents(queued.data(), queued.size(), SDL_PEEKEVENT, SDL_WINDOWEVENT, SDL_KEYUP);
  for (const SDL_Event& event :
       std::span(queued).first(static_cast<std::size_t>(std::max(count, 0)))) {
    if (event.type == SDL_KEYUP) continue;
    return event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_FOCUS_LOST;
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
    for (int index = 0; index < SDL_NumJoysticks(); ++index) AddController(index);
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
    switch (event.type) {
      case SDL_KEYDOWN:
      case SDL_KEYUP:
        return Forward(event.key);
      case SDL_TEXTINPUT:
        dispatcher_.SendText(
            {.device = keyboard_, .display = options_.display, .text = event.text.text});
        return true;
      case SDL_MOUSEMOTION:
        if (event.motion.which == SDL_TOUCH_MOUSEID) return true;
        mouse_.Move(PointOf(event.motion.x, event.motion.y),
                    PointOf(event.motion.xrel, event.motion.yrel));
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
        Forward(event.tfinger);
        return true;
      case SDL_CONTROLLERDEVICEADDED:
        AddController(event.cdevice.which);
        return true;
      case SDL_CONTROLLERDEVICEREMOVED:
        controllers_.erase(event.cdevice.which);
        return true;
      case SDL_CONTROLLERBUTTONDOWN:
      case SDL_CONTROLLERBUTTONUP:
        ForwardToController(event.cbutton);
        return true;
      case SDL_CONTROLLERAXISMOTION:
        ForwardToController(event.caxis);
        return true;
      case SDL_WINDOWEVENT:
        Notice(event.window);
        return false;
      default:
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
    if (options_.states_modifiers) dispatcher_.SetKeyboardState(StateOf(event.keysym.mod));
    const std::optional<KeyCode> code = CodeOf(event.keysym.scancode);
    if (!code || event.repeat != 0) return code.has_value();
    const bool down = event.type == SDL_KEYDOWN;
    if (down ? !keys_.insert(*code).second : keys_.erase(*code) == 0) return true;
    if (!down && FocusIsAboutToGo()) {
      CancelKeys();
      return true;
    }
    dispatcher_.SendKey({.device = keyboard_,
                         .display = options_.display,
                         .action = down ? KeyAction::kDown : KeyAction::kUp,
                         .code = *code});
    return true;
  }

  void Forward(const SDL_MouseButtonEvent& event) {
    constexpr std::array kButtons{Button::kNone,  Button::kLeft, Button::kMiddle,
                                  Button::kRight, Button::kSide, Button::kExtra};
    if (event.which == SDL_TOUCH_MOUSEID || event.button >= kButtons.size()) return;
    // A window that appears under the cursor gets a click with no motion before it.
    const Point position = PointOf(event.x, event.y);
    if (position != mouse_.cursor().position()) mouse_.Move(position);
    mouse_.SetButton(kButtons[event.button], event.type == SDL_MOUSEBUTTONDOWN);
  }

  void Forward(const SDL_MouseWheelEvent& event) {
    constexpr float kDetent = 120;
    // An event that a program made itself may have only the whole detents.
    Point detents{event.preciseX, event.preciseY};
    if (detents == Point()) detents = PointOf(event.x, event.y);
    if (event.which == SDL_TOUCH_MOUSEID || detents == Point()) return;
    mouse_.Scroll({detents.x * kDetent, detents.y * kDetent});
  }

  void Forward(const SDL_TouchFingerEvent& event) {
    // A touchpad's fingers are nowhere on the window, and SDL has made a mouse of them.
    const bool is_touchpad = SDL_GetTouchDeviceType(event.touchId) > SDL_TOUCH_DEVICE_DIRECT;
    if (event.touchId == SDL_MOUSE_TOUCHID || is_touchpad) return;
    auto screen = screens_.find(event.touchId);
    if (screen == screens_.end()) {
      const VirtualDeviceOptions identity{NextDevice(), options_.display};
      screen = screens_.try_emplace(event.touchId, dispatcher_, identity).first;
    }
    VirtualTouchscreen& touches = screen->second.touches;
    if (event.type == SDL_FINGERUP) return void(touches.Up(event.fingerId));
    const Point size = SizeOf(SDL_GetWindowFromID(event.windowID));
    const TouchPoint touch{event.fingerId,
                           {event.x * size.x, event.y * size.y},
                           {{Axis::kPressure, std::clamp(event.pressure, 0.F, 1.F)}}};
    event.type == SDL_FINGERDOWN ? touches.Land(touch) : touches.MoveTogether({&touch, 1});
  }

  // In the units of its mouse events, which a renderer's logical size changes.
  static Point SizeOf(SDL_Window* window) {
    if (window == nullptr) window = SDL_GetKeyboardFocus();
    int width = 0;
    int height = 0;
    if (SDL_Renderer* renderer = window != nullptr ? SDL_GetRenderer(window) : nullptr) {
      SDL_RenderGetLogicalSize(renderer, &width, &height);
    }
    if (window != nullptr && width == 0) SDL_GetWindowSize(window, &width, &height);
    return PointOf(width, height);
  }

  void CancelKeys() {
    keys_.clear();
    dispatcher_.ResetDevice(keyboard_);
  }

  void Notice(const SDL_WindowEvent& event) {
    if (event.event == SDL_WINDOWEVENT_LEAVE && mouse_.cursor().buttons().empty()) mouse_.Reset();
    if (event.event == SDL_WINDOWEVENT_FOCUS_LOST) CancelKeys();
    // A lock can change while the keyboard is elsewhere.
    if (event.event == SDL_WINDOWEVENT_FOCUS_GAINED && options_.states_modifiers) {
      dispatcher_.SetKeyboardState(StateOf(SDL_GetModState()));
    }
  }

  void AddController(int index) {
    const SDL_JoystickID id = SDL_JoystickGetDeviceInstanceID(index);
    if (controllers_.contains(id) || SDL_IsGameController(index) == SDL_FALSE) return;
    SDL_GameController* opened = SDL_GameControllerOpen(index);
    if (opened == nullptr) return;
    controllers_.try_emplace(id, opened, dispatcher_, options_.vibration,
                             VirtualDeviceOptions{NextDevice(), options_.display});
  }

  template <typename Event>
  void ForwardToController(const Event& event) {
    const auto found = controllers_.find(event.which);
    if (found == controllers_.end()) return;
    // SDL puts a pad's buttons and axes to rest before it tells of the removal.
    if (found->second.is_attached()) return found->second.Forward(event);
    controllers_.erase(found);
  }

  Dispatcher& dispatcher_;
  SdlBridgeOptions options_;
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
