#include "devices/translation/gamepad.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace inputwire::internal {
namespace {

// An axis that stands for a button presses it from here on.
constexpr float kHalfway = 0.5F;

}  // namespace

void Gamepad::SetLayout(Layout layout) {
  layout_ = std::move(layout);
  for (const Binding& binding : layout_.bindings) {
    if (binding.meaning.key != 0) continue;
    at_rest_.Set(binding.meaning.axis, 0);
    sent_.Set(binding.meaning.axis, sent_.Get(binding.meaning.axis));
  }
  NoteBindings();
}

void Gamepad::NoteBindings() {
  bound_axes_.reset();
  bound_keys_.reset();
  for (const Binding& binding : layout_.bindings) {
    if (binding.control.type == EV_ABS) bound_axes_.set(binding.control.code);
    if (binding.control.type == EV_KEY) bound_keys_.set(binding.control.code);
  }
}

void Gamepad::Apply(const Output& out) {
  for (Binding& binding : layout_.bindings) {
    if (!binding.on_trial || !state_.moved[binding.control.code]) continue;
    binding.on_trial = std::abs(state_.Signed(binding.control.code)) > kHalfway;
  }
  const auto failed = [&](const Binding& binding) {
    return binding.on_trial && state_.moved[binding.control.code];
  };
  if (std::erase_if(layout_.bindings, failed) > 0) NoteBindings();

  Axes axes = at_rest_;
  for (const Binding& binding : layout_.bindings) {
    if (binding.meaning.key != 0 || binding.on_trial) continue;
    const Axis axis = binding.meaning.axis;
    axes.Set(axis, std::clamp(axes.Get(axis) + Value(binding), -1.0F, 1.0F));
  }
  if (axes == sent_) return;
  sent_ = axes;
  out.Send(Source::kGamepad, MotionAction::kMove, {{.axes = axes}});
}

void Gamepad::Reset() { sent_ = at_rest_; }

// The kernel gives 0 for an axis until its first report, even where 0 is the end of its travel.
bool Gamepad::HasReported(unsigned code) const {
  return state_.known[code] && (state_.moved[code] || state_.values[code] != 0);
}

// From 0 to 1 along the control's travel. None outside that, and for a button that is up.
std::optional<float> Gamepad::Amount(const Control& control) const {
  if (control.type == EV_KEY) return state_.keys[control.code] ? std::optional(1.0F) : std::nullopt;
  if (!HasReported(control.code)) return std::nullopt;
  float amount =
      control.travel == Travel::kWhole ? state_.Unit(control.code) : state_.Signed(control.code);
  if (control.travel == Travel::kNegative) amount = -amount;
  if (amount < 0) return std::nullopt;
  return control.inverted ? 1 - amount : amount;
}

float Gamepad::Value(const Binding& binding) const {
  const Control& control = binding.control;
  const Meaning& meaning = binding.meaning;
  const std::optional<float> amount = Amount(control);
  if (!amount) return 0;
  if (meaning.travel != Travel::kWhole || IsTrigger(meaning.axis)) {
    const float value = IsHatAxis(meaning.axis) ? std::round(*amount) : *amount;
    return meaning.travel == Travel::kNegative ? -value : value;
  }
  if (control.type == EV_KEY || control.travel != Travel::kWhole) return 2 * *amount - 1;
  return control.inverted ? -state_.Signed(control.code) : state_.Signed(control.code);
}

bool Gamepad::IsPressed(unsigned key) const {
  return std::ranges::any_of(layout_.bindings, [&](const Binding& binding) {
    return binding.meaning.key == key && Amount(binding.control).value_or(0) >= kHalfway;
  });
}

}  // namespace inputwire::internal
