#pragma once

#include "inputwire/vibrator_service.h"

namespace inputwire::test {

// A motor that only says whether it runs.
struct SwitchMotor final : Motor {
  void Run(std::chrono::milliseconds /*length*/, Amplitude /*amplitude*/) override { on = true; }
  void Stop() override { on = false; }
  bool on = false;
};

}  // namespace inputwire::test
