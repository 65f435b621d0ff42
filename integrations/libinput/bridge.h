#pragma once

#include "inputwire/libinput.h"

namespace inputwire::from_libinput {

// Every bridge that LibinputBridge::Create makes.
class CancellingBridge : public LibinputBridge {
 public:
  // Cancels what the device holds, so that the releases which follow go no further.
  virtual void Cancel(libinput_device* device) = 0;
};

}  // namespace inputwire::from_libinput
