#pragma once

#include "inputwire/pacer.h"

namespace inputwire::internal {

// What a Pacer reads: a live device, one of libinput's, or a recording. The pacer decides when, and
// the device knows how.
//
//   reports   |     |||||||||||||P|||||||||||||            P is a press
//   reads     |     ||       |   |       |       |       |
//                    <------------- paused -------------->
//
// A device is paused from the first move that closely follows another, until a read finds none.
class INPUTWIRE_API PacedDevice {
 public:
  // With a null pacer, it is never paused.
  explicit PacedDevice(Pacer* pacer);
  PacedDevice(const PacedDevice&) = delete;
  PacedDevice& operator=(const PacedDevice&) = delete;
  virtual ~PacedDevice();

  // Call this in place of Read when the device wakes the host. It may destroy the device.
  void Wake();

  // For each report that is a move and nothing else, with the report's own time.
  void NoteMove(Timestamp time);

  // The next move is another mouse's, and says nothing of how fast either is.
  void ForgetMoves() { last_move_ = kNever; }

  // The kernel has dropped reports, so this device's moves will wait less for a while. Returns
  // whether the user has yet to be told.
  bool NoteOverflow();

  bool is_paused() const;

  // Whether pacing is on, and the device has moved as a mouse does.
  bool is_paced() const;

 private:
  friend class PacerCore;

  // Sends what is ready, as one batch. It may leave for the next call what is newer than `until`.
  virtual void Read(Timestamp until) = 0;

  // The time of the oldest report that is ready, or kNever if that is not known.
  virtual Timestamp OldestReport() { return kNever; }

  // While the device is paused, its moves must not wake the host.
  virtual void SetPaused(bool paused) = 0;

  // Whether all but its moves would still wake the host.
  virtual bool CanWakeForPresses() = 0;

  PacerCore* const pacer_;
  Timestamp last_move_ = kNever;
  Duration gap_{};  // Between its last two moves.
  Duration wait_after_overflow_ = Duration::max();
  Timestamp last_overflow_ = kNever;
};

}  // namespace inputwire::internal
