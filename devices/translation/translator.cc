#include "devices/translation/translator.h"

#include <utility>

#include "transport/events/held_input.h"

namespace inputwire::internal {
namespace {

// The other codes are a pointer's buttons, or tell which tool touches.
bool IsKey(unsigned code) {
  const bool mouse = code >= BTN_MOUSE && code < BTN_JOYSTICK;
  const bool digitiser = code >= BTN_DIGI && code < BTN_WHEEL;
  return code != KEY_RESERVED && code < KEY_CNT && !mouse && !digitiser;
}

bool IsGamepadButton(unsigned code) {
  return (code >= BTN_JOYSTICK && code < BTN_DIGI) ||
         (code >= BTN_DPAD_UP && code <= BTN_DPAD_RIGHT) ||
         (code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40);
}

Source SourceOfKey(unsigned code, const Description& device, Surface surface) {
  // A pad may borrow media keys such as Back. Some keyboards claim axes, but they have letters.
  const bool borrowed = surface == Surface::kGamepad && !device.keys[KEY_A] && code > KEY_COMPOSE;
  return borrowed || IsGamepadButton(code) ? Source::kGamepad : Source::kKeyboard;
}

// Any other value is the device's auto-repeat.
bool IsPressOrRelease(const RawEvent& event) {
  return event.type == EV_KEY && event.code < KEY_CNT && (event.value == 0 || event.value == 1);
}

}  // namespace

Translator::Translator(const Description& description, DeviceId device,
                       const DeviceMapping& mapping, DiagnosticCallback on_diagnostic)
    : state_{.description = description, .mapping = mapping},
      device_(device),
      surface_(SurfaceOf(description)),
      on_diagnostic_(std::move(on_diagnostic)),
      mouse_(state_, surface_) {
  if (surface_ == Surface::kScreen) touch_.emplace(state_, Source::kTouchscreen);
  if (surface_ == Surface::kTouchpad) touch_.emplace(state_, Source::kTouchpad);
  if (surface_ == Surface::kGamepad) gamepad_.emplace(state_);
  if (surface_ == Surface::kPen || (surface_ == Surface::kScreen && description.absolute[ABS_X])) {
    pen_.emplace(state_, /*alone=*/surface_ == Surface::kPen);
  }
}

void Translator::Seed(Frame frame) {
  for (const RawEvent& event : frame) {
    if (event.type != EV_KEY || (event.code >= BTN_TOOL_PEN && event.code <= BTN_TOOL_LENS)) {
      Store(event);
    }
  }
  if (touch_) touch_->Seed(frame);
}

void Translator::Apply(Frame frame, EventSink& sink, Timestamp time) {
  for (const RawEvent& event : frame) Store(event);
  const Output out{sink, time, device_, state_.mapping.display};
  // Keys go first, so that a modifier applies to a click in the same frame.
  SendKeys(frame, out);
  if (pen_) pen_->Apply(frame, out);
  if (touch_) touch_->Apply(frame, pen_ && pen_->is_near(), out);
  if (gamepad_) gamepad_->Apply(out);
  mouse_.Apply(frame, out);
  if (touch_ && touch_->overflowed() && !std::exchange(told_of_overflow_, true) && on_diagnostic_) {
    on_diagnostic_({Culprit::kDevice, "more than 16 contacts at once: the later ones are ignored"});
  }
}

void Translator::Reset(EventSink& sink) {
  state_.keys.reset();
  sent_keys_.reset();
  mouse_.Reset();
  if (touch_) touch_->Reset();
  if (pen_) pen_->Reset();
  if (gamepad_) {
    gamepad_->Reset();
    state_.known.reset();  // Or a stick whose return was lost would be pushed again.
  }
  sink.ResetDevice(device_);
}

void Translator::Store(const RawEvent& event) {
  if (IsPressOrRelease(event)) state_.keys[event.code] = event.value == 1;
  if (event.type == EV_ABS && event.code < ABS_CNT) {
    state_.values[event.code] = event.value;
    state_.known.set(event.code);
  }
}

void Translator::SendKeys(Frame frame, const Output& out) {
  std::uint32_t next_scan_code = 0;
  for (const RawEvent& event : frame) {
    if (event.Is(EV_MSC, MSC_SCAN)) next_scan_code = static_cast<std::uint32_t>(event.value);
    if (event.type != EV_KEY) continue;
    const std::uint32_t scan_code = std::exchange(next_scan_code, 0);
    const bool pressed = event.value == 1;
    if (!IsPressOrRelease(event) || !IsKey(event.code) || sent_keys_[event.code] == pressed)
      continue;
    if (pressed && sent_keys_.count() == HeldInput::kMaxKeys) continue;
    sent_keys_[event.code] = pressed;
    out.sink.SendKey({.time = out.time,
                      .device = out.device,
                      .source = SourceOfKey(event.code, state_.description, surface_),
                      .display = out.display,
                      .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                      .code = KeyCode{event.code},
                      .scan_code = scan_code});
  }
}

std::vector<Source> SourcesOf(const Description& device) {
  const Surface surface = SurfaceOf(device);
  const auto has_key_of = [&](Source source) {
    for (unsigned code = 0; code < KEY_CNT; ++code) {
      if (device.keys[code] && IsKey(code) && SourceOfKey(code, device, surface) == source) {
        return true;
      }
    }
    return false;
  };
  std::vector<Source> sources;
  if (has_key_of(Source::kKeyboard)) sources.push_back(Source::kKeyboard);
  if (surface == Surface::kScreen) sources.push_back(Source::kTouchscreen);
  if (surface == Surface::kPen || (surface == Surface::kScreen && device.keys[BTN_TOOL_PEN])) {
    sources.push_back(Source::kStylus);
  }
  if (surface == Surface::kMouse || device.relative[REL_X] || device.relative[REL_WHEEL] ||
      (surface == Surface::kNone && device.keys[BTN_LEFT])) {
    sources.push_back(Source::kMouse);
  }
  if (surface == Surface::kTouchpad) sources.push_back(Source::kTouchpad);
  if (surface == Surface::kGamepad || has_key_of(Source::kGamepad)) {
    sources.push_back(Source::kGamepad);
  }
  return sources;
}

}  // namespace inputwire::internal
