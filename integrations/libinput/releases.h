#pragma once

// Tells the user's releases from those that are made for a device that goes.

#include <optional>

#include "helpers/forced_release.h"
#include "inputwire/unique_fd.h"
#include "integrations/libinput/common.h"

namespace inputwire::from_libinput {

// None unless clients would act on it, as the end of a keystroke, a click or a stroke.
std::optional<Timestamp> TimeOfRelease(libinput_event* event);

// libinput hides the mark that the kernel puts on its own releases, so this opens the device again
// to see it. Where that fails, or under a grab, it can only tell that the device has gone already.
class ReleaseWitness {
 public:
  explicit ReleaseWitness(libinput_device* device);

  bool IsForced(Timestamp release);

 private:
  void CatchUp();

  const SysfsEntry sysfs_;
  UniqueFd fd_;
  internal::ForcedReleaseFinder finder_;
  std::optional<Timestamp> forced_at_;
  bool unplugged_ = false;
};

}  // namespace inputwire::from_libinput
