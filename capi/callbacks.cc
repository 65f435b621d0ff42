#include "capi/callbacks.h"

#include <type_traits>

#include "inputwire/names.h"

namespace inputwire::capi {

template <typename Event, typename Callback, typename... Arguments>
auto Callbacks::CallAbout(const Event& event, Callback callback, Arguments... arguments) {
  using Result = std::invoke_result_t<Callback, void*, const inputwire_event*, Arguments...>;
  if (callback == nullptr) return Result();
  inputwire_event given;
  given.value.Assign(event);
  return Call(callback, &given, arguments...);
}

bool Callbacks::InterceptKey(const KeyEvent& event) {
  return CallAbout(event, options_.intercept_key);
}

bool Callbacks::InterceptPress(const MotionEvent& press) {
  return CallAbout(press, options_.intercept_press);
}

void Callbacks::OnTakenMotion(const MotionEvent& event) { CallAbout(event, options_.taken_motion); }

bool Callbacks::RepeatTakenKey(const KeyEvent& event) {
  return CallAbout(event, options_.repeat_taken_key);
}

std::optional<KeyboardState> Callbacks::UpdateKeyboard(const KeyEvent& event) {
  inputwire_keyboard_state state{};
  state.size = sizeof state;
  if (!CallAbout(event, options_.update_keyboard, &state)) return std::nullopt;
  return StateOf(state);
}

void Callbacks::OnUnhandledKey(Token token, const KeyEvent& event) {
  inputwire_event key;
  key.value.Assign(event);
  Call(options_.unhandled_key, channels_.NumberOf(token), &key);
}

void Callbacks::OnUnfocusedDown(Token token) {
  Call(options_.unfocused_down, channels_.NumberOf(token));
}

bool Callbacks::AllowPointerCapture(Token token) {
  return options_.allow_capture == nullptr ||
         Call(options_.allow_capture, channels_.NumberOf(token));
}

void Callbacks::OnPointerCaptureChanged(Token holder) {
  Call(options_.capture_changed, channels_.NumberOf(holder));
}

void Callbacks::OnDragEnded(Token target, Point position) {
  Call(options_.drag_ended, channels_.NumberOf(target), position.x, position.y);
}

void Callbacks::OnNotResponding(Token token, const OverdueEvent& /*event*/) {
  Call(options_.responding_changed, channels_.NumberOf(token), false);
}

void Callbacks::OnResponding(Token token) {
  Call(options_.responding_changed, channels_.NumberOf(token), true);
}

// A policy must not throw, and so these two guard the strings that they make.

void Callbacks::OnDisconnected(Token token, const absl::Status& reason) {
  Guard([&] {
    Call(options_.disconnected, channels_.NumberOf(token), std::string(reason.message()).c_str());
  });
  channels_.Remove(token);
}

void Callbacks::OnDiagnostic(const Diagnostic& diagnostic) {
  Guard([&] {
    Call(options_.diagnostic,
         (std::string(Name(diagnostic.culprit)) + ": " + diagnostic.message).c_str());
  });
}

}  // namespace inputwire::capi
