#pragma once

#include <cstdint>
#include <optional>

#include "inputwire/events.h"
#include "inputwire/export.h"

namespace inputwire {

/// The Linux code for a usage on USB's keyboard page, which is what an `SDL_Scancode` is. It knows
/// the keys of a 105-key keyboard, and F13 to F24. Any thread.
INPUTWIRE_API std::optional<KeyCode> KeyCodeFromUsb(std::uint32_t usage);

}  // namespace inputwire
