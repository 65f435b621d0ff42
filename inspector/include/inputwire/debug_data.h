#pragma once

/// \file
/// What a host tells its debug clients. All are plain values, for any thread, and none holds a
/// token. Titles and names are as their owners gave them, so they may hold control characters.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "inputwire/dispatcher_state.h"
#include "inputwire/export.h"
#include "inputwire/observer.h"

namespace inputwire {

/// Identifies a window by its channel's `ConnectionState::number`. Windows that have no channel of
/// their own are numbered from 0x40000000, front to back. \since 0.2
enum class DebugWindowId : std::uint32_t {};

/// \since 0.2
struct DebugWindow {
  DebugWindowId id{};
  Window window{};       ///< Only the fields that `inputwire windows --json` prints are filled in.
  bool focused = false;  ///< Whether the window has the focus of the display that it is on.
  std::uint32_t channel = 0;  ///< The number of the window's own or shared channel, or 0.
};

/// A host's windows and channels at one moment. \since 0.2
struct DebugSnapshot {
  bool enabled = true;
  DisplayId focused_display{};
  std::uint32_t capture_holder = 0;            ///< A channel's number, or 0.
  std::vector<DebugWindow> windows{};          ///< Front to back.
  std::vector<ConnectionState> connections{};  ///< Oldest first.

  /// The one of `windows` that gets the keys, or null.
  INPUTWIRE_API const DebugWindow* Focused() const;
};

/// \since 0.2
enum class DebugChange : std::uint8_t {
  kWindows = 1 << 0,
  kFocus = 1 << 1,
  kConnections = 1 << 2,  ///< A channel came or went, or stopped or started responding.
};
/// \since 0.2
using DebugChanges = Flags<DebugChange>;

/// One step on an event's way: a call of `DispatcherObserver`, as a value. \since 0.2
struct DebugRecord {
  /// `kGesture` and `kText` come only if `DebugClientOptions::extras` asks for them.
  enum class Kind : std::uint8_t {
    kKey,
    kMotion,
    kSent,
    kDropped,
    kFinished,
    kLost,
    kGesture,
    kText
  };

  struct Position {
    PointerId id{};
    Point point{};  ///< In display pixels.
  };

  Kind kind = Kind::kKey;
  EventId id{};
  Timestamp time{};    ///< Of the event, the write, the drop or the acknowledgement.
  std::string text{};  ///< The action, what was sent, or why it was dropped.

  /// For `kKey`, `kMotion`, `kGesture` and `kText`.
  /// @{
  DeviceId device{};
  Source source{};
  bool injected = false;
  KeyCode code{};
  InlineVector<Position, kMaxPointers> pointers{};
  /// @}

  /// For `kSent`, `kDropped` and `kFinished`. `channel` is 0 if no window was found.
  /// @{
  std::uint32_t channel = 0;
  std::string channel_name{};
  /// @}

  FinishedEvent finished{};  ///< For `kFinished`.
  std::uint64_t lost = 0;    ///< For `kLost`: how many records are missing here.

  /// For `kKey`, `kMotion`, `kGesture` and `kText`, where they apply.
  /// @{
  EventFlags flags{};  ///< All but `kInjected`.
  Modifiers modifiers{};
  Button button = Button::kNone;
  std::optional<ScrollSource> scroll_source{};
  Axes axes{};  ///< The first pointer's.
  /// @}

  GestureEvent gesture{};  ///< For `kGesture`: its kind, fingers, position, delta, scale and angle.
  /// For `kText`, the first 128 bytes of the text. For `kSent` of a state, such as the focus, the
  /// new state in words, such as "gained".
  std::string detail{};
};

/// One line of printable ASCII, with the fields that docs/debug-access.md lists.
/// \since 0.2
/// @{
INPUTWIRE_API std::string ToJson(const DebugSnapshot& snapshot);
INPUTWIRE_API std::string ToJson(const DebugRecord& record);
/// @}

}  // namespace inputwire
