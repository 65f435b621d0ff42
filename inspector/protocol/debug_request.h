#pragma once

// What an admitted debug client can ask. See docs/debug-access.md.

#include <optional>
#include <string_view>
#include <variant>

#include "inputwire/debug_keys.h"
#include "inputwire/extra_events.h"
#include "inspector/viewserver/view_protocol.h"

namespace inputwire::internal {

struct WindowsRequest {};
struct FollowRequest {};
struct MonitorRequest {};
struct WaitRequest {};
struct ConfineRequest {
  OwnerId owner{};
};

// A press or release of the mouse's only button: two motions.
struct ButtonRequest {
  MotionEvent first{};
  MotionEvent second{};
};

// `pad` is the connection's own number for a gamepad.
struct PlugRequest {
  DisplayId display{};
  int pad = 0;
};
struct UnplugRequest {
  int pad = 0;
};
struct PadButtonRequest {
  int pad = 0;
  KeyCode button{};
  bool pressed = false;
};
struct PadAxesRequest {
  int pad = 0;
  Axes changed{};
};

// Every release ends a connection with these words for a request that it does not know.
inline constexpr std::string_view kNotUnderstood = "the request is not understood";

struct DebugRequest {
  DebugRight needs{};
  std::variant<WindowsRequest, FollowRequest, ViewRequest, MonitorRequest, ConfineRequest, KeyEvent,
               MotionEvent, WaitRequest, ButtonRequest, TextEvent, PlugRequest, UnplugRequest,
               PadButtonRequest, PadAxesRequest>
      what;
};

// Only the syntax is checked: the dispatcher judges an event's values.
INPUTWIRE_API std::optional<DebugRequest> ParseDebugRequest(std::string_view line);

}  // namespace inputwire::internal
