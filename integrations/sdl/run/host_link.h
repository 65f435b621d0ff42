#pragma once

#include <cstdint>
#include <memory>

#include "integrations/sdl/client/pad_set.h"

namespace inputwire::sdl {

// Keeps an unmodified game's pads tied to its host, for as long as SDL's joysticks are up.
class HostLink {
 public:
  // Many games count their pads once, as they start, so this waits a little for the host's list.
  HostLink();

  // `pumps` is whether this is the thread that pumps SDL's events, and so may look at windows.
  void Update(bool pumps);

  PadSet& pads() { return pads_; }

 private:
  enum class Route : std::uint8_t { kUnknown, kSocket, kCompositor };

  absl::Status Connect(Duration timeout);
  absl::Status Open(absl::StatusOr<InputChannel> channel);
  void Reconnect();
  void FollowWindows(bool pumps);

  PadSet pads_{{}, {.real_numbers = true}};
  Route route_ = Route::kUnknown;
  std::shared_ptr<void> own_connection_;  // To the compositor, until the game has a window.
  Timestamp started_at_ = Now();
  Timestamp retry_at_{};
};

}  // namespace inputwire::sdl
