#include "integrations/sdl/client/pad_set.h"

#include <algorithm>

namespace inputwire::sdl {
namespace {

// For pads that the host never lists, and so never removes either.
constexpr std::size_t kMaxControllers = 16;

struct SystemTime final : Clock {
  Timestamp Now() const override { return inputwire::Now(); }
};

}  // namespace

absl::Status PadSet::Open(InputChannel channel) {
  ReceiverOptions options = game_;
  options.on_key = [this](const KeyEvent& event) { return OnKey(event); };
  options.on_motion = [this](const MotionBatch& event) { OnMotion(event); };
  options.on_device = [this](const DeviceEvent& event) { OnDevice(event); };
  // The buttons that a focus lists as held are left out, since SDL would make presses of them.
  options.on_focus = [this](const FocusEvent& event) {
    OnFocus(event.focused);
    if (game_.on_focus) game_.on_focus(event);
  };
  options.on_gamepad_focus = [this](const GamepadFocusEvent& event) {
    OnFocus(event.focused);
    if (game_.on_gamepad_focus) game_.on_gamepad_focus(event);
  };
  if (SDL_MAJOR_VERSION > 2)
    options.on_sensor = [this](const SensorEvent& event) { OnSensor(event); };
  absl::StatusOr<InputReceiver> created = InputReceiver::Create(std::move(channel), options);
  if (!created.ok()) return created.status();

  const JoystickLock lock;
  receiver_ = std::make_unique<InputReceiver>(std::move(*created));
  for (auto& [device, controller] : controllers_) {
    unconfirmed_.insert(device);
    controller.Rest();
  }
  rumble_.Renew();
  has_list_ = false;
  // Input can overtake the list of devices, but this answer cannot.
  receiver_->vibrator().Query([this](VibrationResult /*result*/) { has_list_ = true; });
  return absl::OkStatus();
}

bool PadSet::Update() {
  if (!receiver_) return false;
  const JoystickLock lock;
  thread_ = std::this_thread::get_id();
  // All of them first: a new joystick may get the id of one that a restart has ended.
  for (auto& [device, controller] : controllers_) controller.CatchUp();
  const bool open = receiver_->Dispatch();
  while (open && has_list_ && !unconfirmed_.empty()) Remove(*unconfirmed_.begin());
  if (JoysticksAreUp()) AttachNewPads();
  rumble_.Send(receiver_->vibrator(), clock().Now());
  return open;
}

void PadSet::RemoveAll() {
  const JoystickLock lock;
  controllers_.clear();
  unconfirmed_.clear();
  rumble_ = {};
}

std::string PadSet::RealGuidOf(std::string_view virtual_guid) const {
  for (const auto& [device, controller] : controllers_) {
    const std::optional<VirtualJoystick>& joystick = controller.joystick();
    if (joystick && joystick->guid() == virtual_guid) return joystick->layout().guid();
  }
  return "";
}

void PadSet::AddGamesMapping(std::string_view mapping) {
  const std::string guid(internal::TakeUpTo(mapping, ","));
  if (guid.empty()) return;
  games_mappings_[guid] = mapping;
  for (const auto& [device, controller] : controllers_) {
    if (controller.joystick() && controller.joystick()->layout().guid() == guid)
      ApplyGamesMapping(controller);
  }
}

void PadSet::ApplyGamesMapping(const VirtualController& controller) const {
  const std::optional<VirtualJoystick>& joystick = controller.joystick();
  if (!joystick) return;
  const auto found = games_mappings_.find(joystick->layout().guid());
  if (found != games_mappings_.end()) joystick->SetMapping(found->second);
}

bool PadSet::OnKey(const KeyEvent& event) {
  if (event.source != Source::kGamepad) return game_.on_key && game_.on_key(event);
  const JoystickLock lock;
  rumble_.NoteInput(event.flags.Has(EventFlag::kCanceled));
  VirtualController* controller = FindOrAdd(event.device);
  if (controller != nullptr) controller->SetButton(event.code, event.action == KeyAction::kDown);
  return controller != nullptr;
}

void PadSet::OnMotion(const MotionBatch& event) {
  if (event.source != Source::kGamepad) {
    if (game_.on_motion) game_.on_motion(event);
    return;
  }
  const JoystickLock lock;
  rumble_.NoteInput(event.flags.Has(EventFlag::kCanceled));
  VirtualController* controller = FindOrAdd(event.device);
  if (controller == nullptr) return;
  if (event.action == MotionAction::kCancel) return controller->SetAxes({}, false);
  // Each sample, since a tap on the hat is two of them.
  for (const Sample& sample : event.samples()) {
    controller->SetAxes(sample.pointers[0].axes, event.flags.Has(EventFlag::kRestated));
  }
}

void PadSet::OnSensor(const SensorEvent& event) {
  {
    const JoystickLock lock;
    const auto found = controllers_.find(event.device);
    if (found != controllers_.end()) found->second.Sense(event);
  }
  if (game_.on_sensor) game_.on_sensor(event);
}

void PadSet::OnFocus(bool focused) {
  const JoystickLock lock;
  if (focused) rumble_.Renew();
}

void PadSet::OnDevice(const DeviceEvent& event) {
  {
    const JoystickLock lock;
    if (event.present) {
      rumble_.SetHasMotor(event.device, event.info.has_rumble);
      const bool is_pad = std::ranges::count(event.info.sources, Source::kGamepad) != 0;
      if (VirtualController* controller = is_pad ? FindOrAdd(event.device) : nullptr) {
        controller->Describe(event.info);
      }
    } else {
      Remove(event.device);
    }
  }
  if (game_.on_device) game_.on_device(event);
}

VirtualController* PadSet::FindOrAdd(DeviceId device) {
  unconfirmed_.erase(device);
  const auto found = controllers_.find(device);
  if (found != controllers_.end()) return &found->second;
  if (controllers_.size() == kMaxControllers) {
    const auto injected = controllers_.lower_bound(DeviceId{-1});
    if (injected == controllers_.end()) return nullptr;
    Remove(injected->first);
  }
  const auto on_rumble = [this, device](Amplitude level) {
    if (rumble_.Set(device, level) && thread_ == std::this_thread::get_id()) {
      rumble_.Send(receiver_->vibrator(), clock().Now());
    }
  };
  return &controllers_.try_emplace(device, clock(), on_rumble).first->second;
}

void PadSet::Remove(DeviceId device) {
  controllers_.erase(device);
  unconfirmed_.erase(device);
  rumble_.Remove(device);
}

void PadSet::AttachNewPads() {
  for (auto& [device, controller] : controllers_) {
    // A host of release 0.1 does not list its pads, and an injector need not.
    if (controller.joystick() || !(controller.info() || has_list_)) continue;
    controller.Attach(LayoutFor(controller.info().value_or(DeviceInfo())));
    ApplyGamesMapping(controller);
  }
}

JoystickLayout PadSet::LayoutFor(const DeviceInfo& info) const {
  if (!options_.real_numbers) return JoystickLayout::Standard();
  // SDL keeps one mapping for all virtual pads of one name and model.
  for (const auto& [device, other] : controllers_) {
    const DeviceInfo twin = other.info().value_or(DeviceInfo());
    const std::optional<VirtualJoystick>& joystick = other.joystick();
    if (joystick && twin.name == info.name && twin.vendor == info.vendor &&
        twin.product == info.product) {
      return joystick->layout();
    }
  }
  return JoystickLayout::Real(info);
}

const Clock& PadSet::clock() const {
  static const SystemTime* const kSystem = new SystemTime;
  return game_.consumer.clock != nullptr ? *game_.consumer.clock : *kSystem;
}

}  // namespace inputwire::sdl
