#pragma once

// Keys, rights and the key file as text.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "inputwire/debug_keys.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxLabel = 128;
inline constexpr std::size_t kMaxApprovedKeys = 1024;

// "ed25519:" and 64 hex digits.
INPUTWIRE_API std::string FormatKey(const DebugKey& key);
INPUTWIRE_API std::optional<DebugKey> ParseKey(std::string_view text);

// The reverse of Describe. There is at least one right.
INPUTWIRE_API std::optional<DebugRights> ParseRights(std::string_view text);

INPUTWIRE_API bool IsLabel(std::string_view text);

// One mistake anywhere fails the whole file, with a message that starts with its line number.
INPUTWIRE_API absl::StatusOr<std::vector<ApprovedKey>> ParseKeyFile(std::string_view text);
INPUTWIRE_API std::string FormatKeyFile(const std::vector<ApprovedKey>& keys);

}  // namespace inputwire::internal
