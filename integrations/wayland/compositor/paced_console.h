#pragma once

#include <map>
#include <memory>

#include "inputwire/libinput.h"
#include "integrations/wayland/compositor/compositor.h"

struct wlr_device;

namespace inputwire::compositor {

// A console's devices, with a fast mouse paced. wlroots has no way to put off reading its libinput
// context, so this takes that context's place, and opens the devices through wlroots' session.
class PacedConsole {
 public:
  explicit PacedConsole(Compositor& compositor) : compositor_(compositor) {}

  // Call it before the compositor starts. It does nothing in a window of another desktop.
  absl::Status Open();

 private:
  int OpenDevice(const char* path);
  void CloseDevice(int fd);

  Compositor& compositor_;
  std::map<int, wlr_device*> files_;
  std::unique_ptr<LibinputSeat> seat_;
  Signals signals_;
};

}  // namespace inputwire::compositor
