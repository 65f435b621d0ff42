#pragma once

#include "inspector/client/debug_link.h"

namespace inputwire::internal {

// Answers a ViewServer port from one debug connection, so that the host's user is asked only once.
absl::Status ForwardViewRequests(DebugLink& link, const ForwardOptions& options);

}  // namespace inputwire::internal
