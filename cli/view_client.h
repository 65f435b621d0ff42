#pragma once

#include <cstdint>

#include "absl/status/status.h"

namespace inputwire::cli {

struct ViewClientOptions {
  std::uint16_t port = 0;
  bool follow = false;
  bool json = false;
};

// Prints the windows of any ViewServer on this machine, front first.
absl::Status PrintViewServerWindows(const ViewClientOptions& options);

}  // namespace inputwire::cli
