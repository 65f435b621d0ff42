#pragma once

// A dispatcher's state as debug clients see it: windows have ids, and nothing has a token.

#include <cstdint>
#include <string>
#include <vector>

#include "inputwire/dispatcher_state.h"

namespace inputwire::internal {

// A window's channel's number, or for one without a channel, its place after kFirstBareWindow.
enum class WindowId : std::uint32_t {};
inline constexpr WindowId kFirstBareWindow{0x40000000};
inline constexpr WindowId kFocusedWindow{0xffffffff};

struct WindowInfo {
  WindowId id{};
  Window window{};
  bool focused = false;  // On its own display.
};

struct Snapshot {
  bool enabled = true;
  DisplayId focused_display{};
  std::uint32_t capture_holder = 0;   // A channel's number, or 0.
  std::vector<WindowInfo> windows{};  // As in the state: front to back.
  std::vector<ConnectionState> connections{};

  // Null if there is none.
  INPUTWIRE_API const WindowInfo* Find(WindowId id) const;
};

INPUTWIRE_API Snapshot MakeSnapshot(const DispatcherState& state);

}  // namespace inputwire::internal
