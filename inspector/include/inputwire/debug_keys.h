#pragma once

/// \file
/// The file of keys that a `DebugServer` admits without asking. See docs/debug-access.md.
///
/// These functions wait for the disk, and may be called from any thread or process at once. An
/// empty `path` means `inputwire/approved-keys` under `XDG_CONFIG_HOME`. A damaged file gives
/// `kDataLoss` and is left as it is. A running server notices each change.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/flags.h"

namespace inputwire {

/// What a debug client may do. No right implies another.
enum class DebugRight : std::uint8_t {
  kInspect = 1 << 0,  ///< See windows, their titles, the focus and the queues.
  kMonitor = 1 << 1,  ///< See every event, and so everything that is typed.
  kInject = 1 << 2,   ///< Make input.
};
using DebugRights = Flags<DebugRight>;

/// Such as "inspect,monitor". Any thread.
INPUTWIRE_API std::string Describe(DebugRights rights);

/// The reverse of `Describe`, for at least one right. Any thread. \since 0.2
INPUTWIRE_API std::optional<DebugRights> ParseDebugRights(std::string_view text);

/// A debug client's Ed25519 public key.
struct DebugKey {
  std::array<std::uint8_t, 32> bytes{};

  friend bool operator==(const DebugKey&, const DebugKey&) = default;
};

/// "SHA256:" and 43 characters, for a person to compare with what the client prints. Any thread.
INPUTWIRE_API std::string Fingerprint(const DebugKey& key);

/// "ed25519:" and 64 hex digits, and the parsing of that form. Any thread.
/// \since 0.2
/// @{
INPUTWIRE_API std::string FormatDebugKey(const DebugKey& key);
INPUTWIRE_API std::optional<DebugKey> ParseDebugKey(std::string_view text);
/// @}

/// The public half of the key in the file `identity`, which is made if it is not there. Empty means
/// `inputwire/identity` under `XDG_CONFIG_HOME`. \since 0.2
INPUTWIRE_API absl::StatusOr<DebugKey> OwnDebugKey(const std::string& identity = {});

/// Whether `text` will do as an `ApprovedKey::label`. Any thread. \since 0.2
INPUTWIRE_API bool IsKeyLabel(std::string_view text);

struct ApprovedKey {
  DebugKey key{};
  DebugRights rights{};  ///< At least one.
  /// For people: up to 128 bytes of UTF-8, with no control characters and no space at either end.
  std::string label{};

  friend bool operator==(const ApprovedKey&, const ApprovedKey&) = default;
};

/// Oldest first. A file that does not exist holds none.
INPUTWIRE_API absl::StatusOr<std::vector<ApprovedKey>> ListKeys(const std::string& path);

/// Adds the key to the file. If the key is there already, it gains these rights, and its label is
/// replaced.
INPUTWIRE_API absl::Status ApproveKey(const std::string& path, const ApprovedKey& approved);

/// Removes the key, which ends its connections. `kNotFound` if it is not there.
INPUTWIRE_API absl::Status RevokeKey(const std::string& path, const DebugKey& key);

/// Removes every key, which ends their connections.
INPUTWIRE_API absl::Status ClearKeys(const std::string& path);

}  // namespace inputwire
