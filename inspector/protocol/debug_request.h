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

struct DebugRequest {
  DebugRight needs{};
  std::variant<WindowsRequest, FollowRequest, ViewRequest, MonitorRequest, ConfineRequest, KeyEvent,
               MotionEvent, WaitRequest, ButtonRequest, TextEvent>
      what;
};

// Only the syntax is checked: the dispatcher judges an event's values.
INPUTWIRE_API std::optional<DebugRequest> ParseDebugRequest(std::string_view line);

}  // namespace inputwire::internal
