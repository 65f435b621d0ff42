#pragma once

#include <memory>

#include "inputwire/export.h"
#include "inputwire/looper.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// Whether an evdev event may be part of a report that is a mouse's move and nothing else.
INPUTWIRE_API bool IsPartOfMove(unsigned type, unsigned code);

// Hears of all that an evdev device does but its moves, and of its unplugging. It opens the device
// a second time, and has the kernel leave the moves out there.
class INPUTWIRE_API PressWatch {
 public:
  // `device_fd` must stay open. `on_press` may destroy this.
  PressWatch(Looper& looper, int device_fd, Looper::Callback on_press);

  // Call it after reading a move. It is false for good if the device cannot be opened again, and
  // otherwise until the second descriptor has heard a report, which it never does under a grab.
  bool Works();

  // It calls back only while it is on, and works.
  void SetOn(bool on);

 private:
  enum class State : std::uint8_t { kUnopened, kOnTrial, kWorking, kUnavailable };

  bool Open();
  bool Mask();
  Flags<Interest> interest() const;

  Looper& looper_;
  const int device_fd_;
  const Looper::Callback on_press_;
  State state_ = State::kUnopened;
  bool on_ = false;
  UniqueFd fd_;
  std::unique_ptr<Looper::Watch> watch_;
};

}  // namespace inputwire::internal
