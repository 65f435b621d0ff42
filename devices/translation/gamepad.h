#pragma once

#include <bitset>

#include "devices/gamepads/layout.h"
#include "devices/translation/device_state.h"

namespace inputwire::internal {

// A gamepad's sticks, triggers and hat, and the buttons that its layout renames.
class Gamepad {
 public:
  explicit Gamepad(const DeviceState& state) : state_(state) {}

  void SetLayout(Layout layout);

  // Calls `set(code, pressed)` for each button that the layout makes.
  template <typename Set>
  void ForEachButton(Set set) const {
    for (const Binding& binding : layout_.bindings) {
      if (binding.meaning.key != 0) set(binding.meaning.key, IsPressed(binding.meaning.key));
    }
  }

  void Apply(const Output& out);
  void Reset();

  const Layout& layout() const { return layout_; }
  const AxisSet& bound_axes() const { return bound_axes_; }
  bool binds_buttons() const { return layout_.binds_buttons; }
  bool Binds(unsigned key) const { return bound_keys_[key]; }

 private:
  void NoteBindings();
  bool HasReported(unsigned code) const;
  std::optional<float> Amount(const Control& control) const;
  float Value(const Binding& binding) const;
  bool IsPressed(unsigned key) const;

  const DeviceState& state_;
  Layout layout_;
  AxisSet bound_axes_;
  std::bitset<KEY_CNT> bound_keys_;
  Axes at_rest_;
  Axes sent_;
};

}  // namespace inputwire::internal
