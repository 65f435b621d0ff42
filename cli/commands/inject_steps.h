#pragma once

#include <functional>
#include <vector>

#include "cli/usage/command.h"
#include "inputwire/debug_client.h"

namespace inputwire::cli {

// One request of `inject`. A step with neither function only lets its time come.
struct InjectStep {
  Duration at{};  // From the first.
  std::function<absl::StatusOr<SendResult>(DebugClient&)> send{};
  std::function<absl::Status(DebugClient&)> arrange{};  // For what needs no window, like plugging.
};

// For operands that begin with `pad`. A tap lasts for `hold`. Mistakes are left in the arguments.
std::vector<InjectStep> PlanPadSteps(Arguments& arguments, DisplayId display, Duration hold);

}  // namespace inputwire::cli
