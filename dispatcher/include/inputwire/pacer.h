#pragma once

#include <memory>

#include "absl/status/status.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"

namespace inputwire {

namespace internal {
class PacedDevice;
class PacerCore;
}  // namespace internal

/// Spares a host the wake-up for each report of a fast mouse. See docs/pacing.md.
///
/// Put the same pacer in the options of all devices and playbacks. A fast mouse is then read once
/// in each interval, and its reports are sent as one batch, each with its own time. Any other input
/// wakes the host at once, and the waiting moves are sent ahead of it. If the mouse is grabbed, or
/// cannot be opened a second time, its own buttons and wheel wait too, for up to 1 ms.
///
/// A pacer belongs to its looper's thread, and must outlive all that it paces. \since 0.3
class INPUTWIRE_API Pacer {
 public:
  static constexpr Duration kDefaultInterval = std::chrono::milliseconds(2);
  /// The kernel keeps only 5 ms of an 8 kHz mouse's reports.
  static constexpr Duration kMaxInterval = std::chrono::milliseconds(4);

  /// `looper` must outlive the pacer.
  explicit Pacer(Looper& looper);
  Pacer(const Pacer&) = delete;
  Pacer& operator=(const Pacer&) = delete;
  ~Pacer();

  Looper& looper() const;
  Duration interval() const;

  /// The longest that a move may wait. Zero switches pacing off. It fails if `interval` is negative
  /// or over `kMaxInterval`.
  absl::Status SetInterval(Duration interval);

  /// Sends the moves that are waiting. Call it just before drawing a frame. It costs nothing while
  /// no mouse is being paced. It does nothing if called from a callback that a paced device's input
  /// has caused.
  void ReadNow();

 private:
  friend class internal::PacedDevice;

  std::unique_ptr<internal::PacerCore> core_;
};

}  // namespace inputwire
