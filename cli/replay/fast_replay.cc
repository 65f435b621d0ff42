#include "cli/replay/fast_replay.h"

#include <algorithm>

namespace inputwire::cli {
namespace {

// Frames go on this long after input stops, so that a predictive resampler can settle.
constexpr Duration kSettling = std::chrono::milliseconds(100);

// A key that is held into a gap repeats for this long. The rest of the gap is skipped.
constexpr Duration kLongestSteppedGap = std::chrono::seconds(10);

// Each is at most a packet, and a socket holds a few dozen of the largest.
constexpr int kTurnsBetweenReads = 8;

}  // namespace

absl::Status RunInLockstep(EpollLooper& looper, ManualClock& clock, const Player& player,
                           const FrameGrid& frames, LockstepClients& clients) {
  for (std::int64_t frame = 1;; ++frame) {
    if (!clients.busy() && frames.At(frame) > player.last_time() + kSettling) {
      if (player.next_time() == kNever) return absl::OkStatus();
      if (looper.next_deadline() > player.last_time() + kLongestSteppedGap)
        clock.Set(player.next_time());
      frame =
          std::max(frame, frames.From(std::max(looper.next_deadline(), clock.Now()) + kFrameLead));
    }
    const Timestamp time = frames.At(frame);
    for (int turns = 1; looper.next_deadline() <= time - kFrameLead; ++turns) {
      clock.Set(std::max(clock.Now(), looper.next_deadline()));
      looper.Dispatch();
      if (turns % kTurnsBetweenReads != 0) continue;
      if (absl::Status status = clients.ReadBefore(time); !status.ok()) return status;
    }
    clock.Set(std::max(clock.Now(), time - kFrameLead));
    if (absl::Status status = clients.Draw(time); !status.ok()) return status;
    while (looper.Dispatch()) {
    }
  }
}

}  // namespace inputwire::cli
