#include "devices/translation/translator.h"

#include <linux/input.h>

#include <algorithm>
#include <utility>

#include "transport/events/held_input.h"

namespace inputwire::internal {
namespace {

// Any other value is the device's auto-repeat.
bool IsPressOrRelease(const RawEvent& event) {
  return event.type == EV_KEY && event.code < KEY_CNT && (event.value == 0 || event.value == 1);
}

// Only Sony's and Nintendo's drivers name the face buttons by where they are.
bool GoesByLetters(const Description& gamepad) {
  constexpr std::uint16_t kSony = 0x054c;
  constexpr std::uint16_t kNintendo = 0x057e;
  return gamepad.HasKeyIn(BTN_X, BTN_Y) && gamepad.id.vendor != kSony &&
         gamepad.id.vendor != kNintendo;
}

}  // namespace

Translator::Translator(const Description& description, DeviceId device,
                       const DeviceMapping& mapping, std::shared_ptr<Family> family,
                       DiagnosticCallback on_diagnostic)
    : device_(device),
      family_(std::move(family)),
      on_diagnostic_(std::move(on_diagnostic)),
      state_{.description = description, .mapping = mapping},
      mouse_(state_, device_) {
  Become(Classify());
  std::vector<RawEvent> start;
  for (std::uint16_t code = 0; code < ABS_CNT; ++code) {
    // The kernel keeps a contact's values for each slot, and what a header gives for them is void.
    if (!description.start[code] || (Contact::Holds(code) && IsMultiTouch(description))) continue;
    start.push_back({.type = EV_ABS, .code = code, .value = *description.start[code]});
  }
  Seed(start);
  FindPartner();
}

void Translator::Seed(Frame frame) {
  Store(frame);
  state_.moved.reset();
  for (unsigned code = 0; code < KEY_CNT; ++code) {
    if (code < BTN_TOOL_PEN || code > BTN_TOOL_LENS) state_.keys.reset(code);
  }
  omissions_.Seed(frame);
  if (touch_) touch_->Seed(frame);
}

void Translator::PresumeLandings() {
  if (touch_) touch_->PresumeLandings();
}

void Translator::Redescribe(const Description& description, EventSink& sink) {
  const Surface before = Classify();
  state_.description = description;
  const Surface surface = Classify();
  if (surface == before) {
    FitParts();
  } else {
    if (touch_ || pen_ || gamepad_ || mouse_.is_pressed()) Reset(sink);
    Become(surface);
  }
  Restate(sink);
}

void Translator::Announce(EventSink& sink, bool has_motor) {
  if (announced_) return;
  FindPartner();
  const Description& device = state_.description;
  announced_ = {device.name, device.id.vendor, device.id.product, Sources(), has_motor};
  announced_->swaps_north_and_west =
      gamepad_ && !gamepad_->binds_buttons() && GoesByLetters(device);
  announced_->identity = IdentityOf(device, surface_);
  announced_->has_sensors = gamepad_ && partner_ != nullptr;
  if (gamepad_ && device.complete) {
    announced_->sdl_mapping =
        SdlNumbering(device).MappingOf(gamepad_->layout(), announced_->swaps_north_and_west);
  }
  // So that the host finds the cursor in its place before the mouse has moved.
  if (std::ranges::count(announced_->sources, Source::kMouse) != 0) mouse_.CursorOn(sink);
  sink.AddDevice(device_, *announced_);
  if (sensors_ && partner_ != nullptr) partner_->Restate(sink);
}

bool Translator::IsSensorsOf(const Translator& gamepad, bool by_name) const {
  if (by_name && !state_.description.name.starts_with(gamepad.state_.description.name))
    return false;
  return sensors_ && gamepad.gamepad_ &&
         Sensors::BelongTo(state_.description, gamepad.state_.description);
}

void Translator::FindPartner() {
  std::vector<Translator*>& others = family_->members;
  if (std::ranges::count(others, this) == 0) others.push_back(this);
  // Most recordings have no serial numbers. Drivers name the sensors after their gamepad.
  for (const bool by_name : {true, false}) {
    for (Translator* other : others) {
      if (partner_ != nullptr || other->partner_ != nullptr) continue;
      if (IsSensorsOf(*other, by_name) || other->IsSensorsOf(*this, by_name)) {
        partner_ = other;
        other->partner_ = this;
      }
    }
  }
}

// Returns the partner that it had.
Translator* Translator::Leave() {
  std::erase(family_->members, this);
  if (partner_ != nullptr) partner_->partner_ = nullptr;
  return std::exchange(partner_, nullptr);
}

void Translator::Restate(EventSink& sink) {
  const bool has_sensors = gamepad_ && partner_ != nullptr;
  if (!announced_ || (announced_->sources == Sources() && announced_->has_sensors == has_sensors))
    return;
  Announce(sink, std::exchange(announced_, std::nullopt)->has_rumble);
}

void Translator::Apply(Frame frame, EventSink& sink, Timestamp time) {
  AxisSet changed = Store(frame);
  if (surface_ == Surface::kScreenOrMouse) {
    TellScreenFromMouse(changed);
    if (surface_ != Surface::kScreenOrMouse) Restate(sink);
  }
  const Output out{sink, time, device_, state_.mapping.display};
  // Keys go first, so that a modifier applies to a click in the same frame.
  SendKeys(frame, out);
  if (pen_) pen_->Apply(frame, out);
  if (touch_) touch_->Apply(frame, pen_ && pen_->is_near(), out);
  if (gamepad_) {
    gamepad_->Apply(out);
    changed &= ~gamepad_->bound_axes();
  }
  if (sensors_) {
    sensors_->Apply(frame,
                    {sink, time, partner_ != nullptr ? partner_->device_ : device_, out.display});
    changed &= ~Sensors::kAxes;
  }
  mouse_.Apply(frame, out);
  if (const std::string warning = omissions_.Check(frame, changed); !warning.empty()) Warn(warning);
  if (touch_ && touch_->overflowed() && !std::exchange(told_of_overflow_, true)) {
    Warn("more than 16 contacts at once: the later ones are ignored");
  }
}

void Translator::Reset(EventSink& sink) {
  Release(sink);
  sink.ResetDevice(device_);
}

void Translator::Remove(EventSink& sink) {
  Release(sink);
  mouse_.LeaveCursor();
  announced_.reset();
  if (Translator* partner = Leave()) partner->Restate(sink);
  sink.RemoveDevice(device_);
}

void Translator::Release(EventSink& sink) {
  state_.keys.reset();
  sent_keys_.reset();
  mouse_.Reset(sink);
  if (touch_) touch_->Reset();
  if (pen_) pen_->Reset();
  if (gamepad_) {
    gamepad_->Reset();
    state_.known.reset();  // Or a stick whose return was lost would be pushed again.
  }
}

Surface Translator::Classify() const {
  const Description& device = state_.description;
  const Surface surface = SurfaceOf(device);
  // Three pedals look like an accelerometer, but nobody writes a mapping for one of those.
  const bool pedals = surface == Surface::kAccelerometer &&
                      !device.properties[INPUT_PROP_ACCELEROMETER] &&
                      family_->gamepads->Find(device);
  return pedals ? Surface::kGamepad : surface;
}

void Translator::Become(Surface surface) {
  surface_ = surface;
  touch_.reset();
  pen_.reset();
  gamepad_.reset();
  if (surface == Surface::kScreen) touch_.emplace(state_, Source::kTouchscreen);
  if (surface == Surface::kTouchpad) touch_.emplace(state_, Source::kTouchpad);
  if (surface == Surface::kGamepad) gamepad_.emplace(state_);
  FitParts();
}

void Translator::FitParts() {
  const Description& device = state_.description;
  const bool has_pen =
      surface_ == Surface::kPen || (surface_ == Surface::kScreen && device.absolute[ABS_X]);
  if (has_pen && !pen_) pen_.emplace(state_, /*alone=*/surface_ == Surface::kPen);
  if (gamepad_)
    gamepad_->SetLayout(family_->gamepads->Find(device).value_or(DefaultLayout(device)));
  if (!Sensors::AreIn(device)) {
    sensors_.reset();
  } else if (!sensors_) {
    sensors_.emplace(state_);
  }
  mouse_.SetSurface(surface_);
  omissions_.SetSurface(device, surface_);
}

// A screen moves only under a finger, though some report the place a frame before the touch.
void Translator::TellScreenFromMouse(const AxisSet& changed) {
  const Description& device = state_.description;
  if (state_.keys[device.keys[BTN_TOUCH] ? BTN_TOUCH : BTN_LEFT]) return Become(Surface::kScreen);
  if (changed[ABS_X] || changed[ABS_Y]) ++hovers_;
  const int enough = device.id.bus == BUS_VIRTUAL ? 1 : 2;
  if (hovers_ >= enough || state_.keys[BTN_LEFT] || state_.keys[BTN_RIGHT]) Become(Surface::kMouse);
}

// Returns the axes that changed.
AxisSet Translator::Store(Frame frame) {
  AxisSet changed;
  for (const RawEvent& event : frame) {
    if (IsPressOrRelease(event)) state_.keys[event.code] = event.value == 1;
    if (event.type != EV_ABS || event.code >= ABS_CNT) continue;
    if (!state_.known[event.code] || state_.values[event.code] != event.value)
      changed.set(event.code);
    state_.values[event.code] = event.value;
    state_.known.set(event.code);
  }
  state_.moved |= changed;
  return changed;
}

void Translator::SendKeys(Frame frame, const Output& out) {
  const bool renamed = gamepad_ && gamepad_->binds_buttons();
  std::uint32_t next_scan_code = 0;
  for (const RawEvent& event : frame) {
    if (event.Is(EV_MSC, MSC_SCAN)) next_scan_code = static_cast<std::uint32_t>(event.value);
    if (event.type != EV_KEY) continue;
    const std::uint32_t scan_code = std::exchange(next_scan_code, 0);
    if (!IsPressOrRelease(event) || !IsKey(event.code)) continue;
    if (renamed && gamepad_->Binds(event.code)) continue;
    if (renamed && IsGamepadButton(event.code)) {
      // Under its own code it could pass for one of those that the mapping makes.
      if (event.value == 1) omissions_.AddButton(event.code);
      continue;
    }
    SetKey(event.code, event.value == 1, SourceOfKey(event.code, state_.description, surface_),
           scan_code, out);
  }
  if (!renamed) return;
  gamepad_->ForEachButton(
      [&](std::uint16_t code, bool pressed) { SetKey(code, pressed, Source::kGamepad, 0, out); });
}

void Translator::SetKey(std::uint16_t code, bool pressed, Source source, std::uint32_t scan_code,
                        const Output& out) {
  if (sent_keys_[code] == pressed || (pressed && sent_keys_.count() == HeldInput::kMaxKeys)) return;
  sent_keys_[code] = pressed;
  // A release goes the way of its press, whatever the device has since turned out to be.
  if (pressed) gamepad_keys_[code] = source == Source::kGamepad;
  out.sink.SendKey({.time = out.time,
                    .device = out.device,
                    .source = gamepad_keys_[code] ? Source::kGamepad : Source::kKeyboard,
                    .display = out.display,
                    .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                    .code = KeyCode{code},
                    .scan_code = scan_code});
}

void Translator::Warn(const std::string& message) const {
  if (on_diagnostic_) on_diagnostic_({Culprit::kDevice, message});
}

}  // namespace inputwire::internal
