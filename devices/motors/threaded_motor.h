#pragma once

#include <chrono>
#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/diagnostic.h"
#include "inputwire/motor.h"

namespace inputwire::internal {

struct MotorCommand {
  std::chrono::milliseconds length{};  // 0 to stop.
  Amplitude amplitude{};
};

// It is called and destroyed on the motor's own thread, and may block.
class MotorDriver {
 public:
  virtual ~MotorDriver() = default;
  virtual absl::Status Execute(const MotorCommand& command) = 0;
};

absl::StatusOr<std::unique_ptr<Motor>> StartMotor(std::unique_ptr<MotorDriver> driver,
                                                  DiagnosticCallback on_diagnostic);

}  // namespace inputwire::internal
