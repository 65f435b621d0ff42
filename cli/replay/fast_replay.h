#pragma once

#include <functional>

#include "cli/common_options.h"
#include "cli/replay/player.h"
#include "inputwire/epoll_looper.h"

namespace inputwire::cli {

// With --fast a recording starts here, and so does frame 0.
inline constexpr Timestamp kFastOrigin{std::chrono::seconds(1)};

// A frame sees what is stamped up to this long before it.
inline constexpr Duration kFrameLead = std::chrono::milliseconds(1);

// The clients of a replay that does not sleep.
class LockstepClients {
 public:
  // Whether any has events that it has not finished.
  virtual bool busy() const = 0;

  // Has them empty their channels ahead of the frame, so that a dense recording loses nothing.
  virtual absl::Status ReadBefore(Timestamp frame) = 0;
  virtual absl::Status Draw(Timestamp frame) = 0;

 protected:
  ~LockstepClients() = default;
};

// Moves the looper's clock from timer to timer and from frame to frame, until all is played.
absl::Status RunInLockstep(EpollLooper& looper, ManualClock& clock, const Player& player,
                           const FrameGrid& frames, LockstepClients& clients);

}  // namespace inputwire::cli
