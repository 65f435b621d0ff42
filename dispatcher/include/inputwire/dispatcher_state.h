#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "inputwire/channel.h"
#include "inputwire/export.h"
#include "inputwire/latency.h"
#include "inputwire/window.h"

namespace inputwire {

struct ConnectionState {
  Token token{};
  std::uint32_t number = 0;  ///< Counts channels from 1. Unlike the token, it is safe to show.
  std::string name{};
  Lane lane = Lane::kSocket;
  bool responding = true;
  std::size_t queued = 0;        ///< Events waiting for room in the channel.
  std::size_t queued_bytes = 0;  ///< What counts against `DeliveryOptions::max_bytes`.
  std::size_t unfinished = 0;    ///< Events sent and not yet finished.
  std::uint64_t merged = 0;      ///< Moves merged into later ones.
  std::uint64_t dropped = 0;     ///< Events dropped as stale, or for lack of room.
  Latency sent{};                ///< From an event's time until the host wrote it to the channel.
  Latency read{};                ///< From an event's time until the client read it.
  Latency finished{};  ///< From an event's time until its acknowledgement reached the host.
  /// From an event's time until it was on the screen, as the client reports in a `Timeline`.
  Latency presented{};
  bool local = false;  ///< True for a `LocalChannel`, whose `lane` means nothing. \since 0.2
  /// The tokens that `Dispatcher::ShareChannel` gave for this channel. \since 0.2
  std::vector<Token> shared_with{};

  /// Whether this is the connection of the window with that token. \since 0.2
  bool Serves(Token window) const {
    return window == token || std::count(shared_with.begin(), shared_with.end(), window) != 0;
  }
};

struct WindowState {
  Window window{};
  bool focused = false;  ///< Whether the window has the focus of the display that it is on.
};

/// A copy of a dispatcher's state at one moment.
struct DispatcherState {
  bool enabled = true;
  DisplayId focused_display{};
  Token capture_holder{};
  std::vector<WindowState> windows{};          ///< Front to back.
  std::vector<ConnectionState> connections{};  ///< Oldest first.
};

/// Several lines for a person to read. They show no token, and their layout may change.
INPUTWIRE_API std::string Describe(const DispatcherState& state);

}  // namespace inputwire
