#pragma once

// A dispatcher's state as debug clients see it: windows have ids, and nothing has a token.

#include "inputwire/debug_data.h"

namespace inputwire::internal {

inline constexpr DebugWindowId kFirstBareWindow{0x40000000};
inline constexpr DebugWindowId kFocusedWindow{0xffffffff};

INPUTWIRE_API DebugSnapshot MakeSnapshot(const DispatcherState& state);

// Null if there is none.
const DebugWindow* FindWindow(const DebugSnapshot& snapshot, DebugWindowId id);

}  // namespace inputwire::internal
