#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "inputwire/events.h"
#include "inputwire/token.h"

namespace inputwire {

/// Who a window belongs to: a user id, an application, or whatever else the host treats as a unit
/// of trust.
enum class OwnerId : std::uint32_t {};

/// A place that input can go to.
struct Window {
  /// The token of the window's channel, or a token from `Dispatcher::ShareChannel`. No other window
  /// or monitor may have the same token. A window with an empty token swallows the input that hits
  /// it.
  Token token{};
  std::string title{};
  DisplayId display{};
  OwnerId owner{};
  Rect bounds{};  ///< On the display.
  /// From the display to the window's own pixels. By default the corner of `bounds` becomes 0, 0.
  std::optional<Transform> transform{};
  /// Where it can be hit, in its own pixels. By default, all of `bounds`.
  std::optional<std::vector<Rect>> touchable_region{};
  bool visible = true;
  bool focusable = true;
  bool touchable = true;
  /// While this window is touched, further fingers may go to other windows.
  bool split_touch = true;
  /// If the only pointer slides onto another window, this window gets a cancel, and the other
  /// window gets a down.
  bool slippery = false;
  /// The window gets `MotionAction::kOutside` when a press begins in a window below.
  bool watch_outside = false;
  /// The window gets a copy of the pointer input over it, and the input still goes to the window
  /// below.
  bool spy = false;
  /// Windows below do not count as obscured by this window: see `EventFlag::kObscured`.
  bool trusted = false;
  /// How long an event may stay unfinished before the client counts as not responding.
  Duration timeout = std::chrono::seconds(5);
  /// How many of the display's pixels the client should draw for each unit of its layout. By
  /// default it is the number of display pixels to one window pixel, as `transform` implies.
  /// \since 0.2
  std::optional<float> scale{};
};

}  // namespace inputwire
