#pragma once

#include "absl/status/status.h"
#include "capi/boundary.h"
#include "inputwire/input_event.h"
#include "transport/wire/message.h"

struct inputwire_event {
  inputwire::InputEvent value;
  const inputwire_client* holder = nullptr;  // The client that waits for it to be finished.
};

namespace inputwire::capi {

// The code for `status`, whose message becomes this thread's last if it is a failure.
int Report(const absl::Status& status);

// Fills in `out` from the payload, or with zeros if there is none.
template <typename Payload, typename Struct, typename Convert>
bool Fill(const Payload* payload, Struct* out, Convert convert) {
  return Write(payload != nullptr ? convert(*payload) : Struct{}, out) && payload != nullptr;
}

inline Duration TimeoutOf(int milliseconds) {
  return milliseconds < 0 ? Duration::max() : std::chrono::milliseconds(milliseconds);
}

inline Rect RectOf(const inputwire_rect& rect) { return {rect.x, rect.y, rect.width, rect.height}; }

inline KeyboardState StateOf(const inputwire_keyboard_state& state) {
  return {state.depressed, state.latched, state.locked, state.group,
          Modifiers::FromBits(static_cast<Modifiers::Bits>(state.modifiers))};
}

// Bits that this version does not know are for a later one, and ask for nothing.
inline Extras ExtrasOf(std::uint32_t bits) { return Extras::FromBits(bits) & internal::kAllExtras; }

}  // namespace inputwire::capi
