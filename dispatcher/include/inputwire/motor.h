#pragma once

#include <chrono>

#include "inputwire/vibration.h"

namespace inputwire {

/// Something that vibrates. Calls come on the looper's thread, and must neither block nor throw.
/// Each call replaces the previous one. A motor may skip commands, but must carry out the latest.
class Motor {
 public:
  virtual ~Motor() = default;

  /// Runs for `length`, which is 1 ms to 1 s, and then stops by itself.
  virtual void Run(std::chrono::milliseconds length, Amplitude amplitude) = 0;
  virtual void Stop() = 0;
};

}  // namespace inputwire
