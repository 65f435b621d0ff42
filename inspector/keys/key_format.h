#pragma once

// Keys, rights and the key file as text.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "inputwire/debug_keys.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxLabel = 128;
inline constexpr std::size_t kMaxApprovedKeys = 1024;

// Whether the key file and the handshake can carry these.
absl::Status CheckClaim(DebugRights rights, std::string_view label);

// One mistake anywhere fails the whole file, with a message that starts with its line number.
INPUTWIRE_API absl::StatusOr<std::vector<ApprovedKey>> ParseKeyFile(std::string_view text);
INPUTWIRE_API std::string FormatKeyFile(const std::vector<ApprovedKey>& keys);

}  // namespace inputwire::internal
