#include <algorithm>
#include <map>
#include <thread>

#include "inputwire/sdl_gamepads.h"
#include "integrations/sdl/client/rumble.h"
#include "integrations/sdl/client/virtual_controller.h"

namespace inputwire {
namespace {

// For pads that the host never lists, and so never removes either.
constexpr std::size_t kMaxControllers = 16;

// SDL holds it as it asks for rumble, from any thread, so it guards our state too.
struct JoystickLock {
  JoystickLock() { SDL_LockJoysticks(); }
  JoystickLock(const JoystickLock&) = delete;
  JoystickLock& operator=(const JoystickLock&) = delete;
  ~JoystickLock() { SDL_UnlockJoysticks(); }
};

}  // namespace

class SdlGamepads::Impl {
 public:
  explicit Impl(ReceiverOptions game) : game_(std::move(game)) {}
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;
  ~Impl() { RemoveAll(); }

  absl::Status Open(InputChannel channel) {
    ReceiverOptions options = game_;
    options.on_key = [this](const KeyEvent& event) { return OnKey(event); };
    options.on_motion = [this](const MotionBatch& event) { OnMotion(event); };
    options.on_focus = [this](const FocusEvent& event) { OnFocus(event); };
    options.on_gamepad_focus = [this](const GamepadFocusEvent& event) { OnGamepadFocus(event); };
    options.on_device = [this](const DeviceEvent& event) { OnDevice(event); };
    options.on_disconnect = [this](const absl::Status& reason) {
      RemoveAll();
      if (game_.on_disconnect) game_.on_disconnect(reason);
    };
    absl::StatusOr<InputReceiver> created = InputReceiver::Create(std::move(channel), options);
    if (!created.ok()) return created.status();
    receiver_ = std::make_unique<InputReceiver>(std::move(*created));
    // Input can overtake the list of devices, but this answer cannot.
    receiver_->vibrator().Query([this](VibrationResult /*result*/) { has_list_ = true; });
    return absl::OkStatus();
  }

  bool Update() {
    const JoystickLock lock;
    thread_ = std::this_thread::get_id();
    for (auto& [device, controller] : controllers_) controller.CatchUp();
    const bool open = receiver_->Dispatch();
    // An injector, or a host of release 0.1, does not list its pads.
    if (has_list_) {
      for (auto& [device, controller] : controllers_) controller.Attach({});
    }
    rumble_.Send(receiver_->vibrator());
    return open;
  }

  InputReceiver& receiver() { return *receiver_; }

 private:
  bool OnKey(const KeyEvent& event) {
    if (event.source != Source::kGamepad) return game_.on_key && game_.on_key(event);
    const JoystickLock lock;
    rumble_.NoteInput(event.flags.Has(EventFlag::kCanceled));
    sdl::VirtualController* controller = Find(event.device);
    if (controller != nullptr) controller->SetButton(event.code, event.action == KeyAction::kDown);
    return controller != nullptr;
  }

  void OnMotion(const MotionBatch& event) {
    if (event.source != Source::kGamepad) {
      if (game_.on_motion) game_.on_motion(event);
      return;
    }
    const JoystickLock lock;
    rumble_.NoteInput(event.flags.Has(EventFlag::kCanceled));
    sdl::VirtualController* controller = Find(event.device);
    if (controller == nullptr) return;
    if (event.action == MotionAction::kCancel) return controller->SetAxes({});
    // Each sample, since a tap on the hat is two of them.
    for (const Sample& sample : event.samples()) controller->SetAxes(sample.pointers[0].axes);
  }

  void OnFocus(const FocusEvent& event) {
    {
      const JoystickLock lock;
      if (event.focused) rumble_.Renew();
      for (const HeldKey& key : event.held_keys) {
        if (key.source == Source::kGamepad) {
          OnKey({.device = key.device, .source = key.source, .code = key.code});
        }
      }
    }
    if (game_.on_focus) game_.on_focus(event);
  }

  void OnGamepadFocus(const GamepadFocusEvent& event) {
    if (event.focused) {
      const JoystickLock lock;
      rumble_.Renew();
    }
    if (game_.on_gamepad_focus) game_.on_gamepad_focus(event);
  }

  void OnDevice(const DeviceEvent& event) {
    {
      const JoystickLock lock;
      if (!event.present) {
        controllers_.erase(event.device);
        rumble_.Remove(event.device);
      } else {
        rumble_.SetHasMotor(event.device, event.info.has_rumble);
        if (std::ranges::count(event.info.sources, Source::kGamepad) != 0) {
          if (sdl::VirtualController* controller = Find(event.device))
            controller->Attach(event.info);
        }
      }
    }
    if (game_.on_device) game_.on_device(event);
  }

  // Adds it if it is new.
  sdl::VirtualController* Find(DeviceId device) {
    const auto found = controllers_.find(device);
    if (found != controllers_.end()) return &found->second;
    if (controllers_.size() == kMaxControllers) {
      // Injectors' ids count down, so this is the one that has been there longest.
      const auto listed = controllers_.lower_bound(DeviceId{0});
      if (listed == controllers_.begin()) return nullptr;
      rumble_.Remove(std::prev(listed)->first);
      controllers_.erase(std::prev(listed));
    }
    const auto on_rumble = [this, device](Amplitude level) {
      rumble_.Set(device, level);
      if (thread_ == std::this_thread::get_id()) rumble_.Send(receiver_->vibrator());
    };
    return &controllers_.try_emplace(device, game_.consumer.clock, on_rumble).first->second;
  }

  void RemoveAll() {
    const JoystickLock lock;
    controllers_.clear();
  }

  ReceiverOptions game_;
  sdl::Rumble rumble_;
  std::unique_ptr<InputReceiver> receiver_;
  std::map<DeviceId, sdl::VirtualController> controllers_;
  bool has_list_ = false;
  std::thread::id thread_ = std::this_thread::get_id();  // The one that may use the receiver.
};

absl::StatusOr<SdlGamepads> SdlGamepads::Create(InputChannel client_end, ReceiverOptions options) {
  if (SDL_WasInit(SDL_INIT_JOYSTICK) == 0) {
    return absl::FailedPreconditionError("call SDL_Init with SDL_INIT_GAMECONTROLLER first");
  }
  SDL_SetHintWithPriority(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1", SDL_HINT_OVERRIDE);
  auto impl = std::make_unique<Impl>(std::move(options));
  if (absl::Status status = impl->Open(std::move(client_end)); !status.ok()) return status;
  return SdlGamepads(std::move(impl));
}

SdlGamepads::SdlGamepads(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
SdlGamepads::SdlGamepads(SdlGamepads&&) noexcept = default;
SdlGamepads& SdlGamepads::operator=(SdlGamepads&&) noexcept = default;
SdlGamepads::~SdlGamepads() = default;

bool SdlGamepads::Update() { return impl_->Update(); }

InputReceiver& SdlGamepads::receiver() { return impl_->receiver(); }

}  // namespace inputwire
