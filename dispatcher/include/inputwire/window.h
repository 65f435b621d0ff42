#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "inputwire/events.h"
#include "inputwire/token.h"

namespace inputwire {

/// Who a window belongs to: a user id, an application, or whatever the host draws trust around.
enum class OwnerId : std::uint32_t {};

/// A place that input can go to.
struct Window {
  /// Its channel's, or one from `Dispatcher::ShareChannel`, which no other window or monitor has.
  /// Without one, it swallows what hits it.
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
  bool split_touch = true;     ///< While it is touched, further fingers may go to other windows.
  bool slippery = false;       ///< A lone pointer that slides off it goes on in the next window.
  bool watch_outside = false;  ///< It gets `MotionAction::kOutside`.
  bool spy = false;            ///< It gets a copy of what hits it, which goes on to the one below.
  bool trusted = false;        ///< It does not count as obscuring the windows below it.
  /// How long an event may stay unfinished before the client counts as not responding.
  Duration timeout = std::chrono::seconds(5);
  /// How many of the display's pixels the client should draw for each unit of its layout. By
  /// default it is how many there are to one of the window's own. \since 0.2
  std::optional<float> scale{};
};

}  // namespace inputwire
