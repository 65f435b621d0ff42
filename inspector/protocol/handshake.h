#pragma once

// How a debug client proves its key. Lines here have no line end.

#include <sys/types.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "inputwire/debug_keys.h"

namespace inputwire::internal {

// Call it before anything else here.
INPUTWIRE_API absl::Status StartSodium();

// The debug socket's name, given the host's.
INPUTWIRE_API std::string DebugSocketName(const std::string& host_socket);

struct Challenge {
  std::array<std::uint8_t, 32> nonce{};
  // Each side has this from the kernel. It is signed too, so that another user's socket cannot pass
  // a host's challenge off as its own.
  uid_t host_user = 0;
};

INPUTWIRE_API Challenge NewChallenge();
INPUTWIRE_API std::string FormatGreeting(const Challenge& challenge);
INPUTWIRE_API absl::StatusOr<Challenge> ParseGreeting(std::string_view line, uid_t host_user);

// A debug client's key pair.
class INPUTWIRE_API Identity {
 public:
  using Seed = std::array<std::uint8_t, 32>;

  explicit Identity(const Seed& seed);
  Identity(const Identity&) = default;
  Identity& operator=(const Identity&) = default;
  ~Identity();

  // Reads the file, or makes it. An empty path means the default.
  static absl::StatusOr<Identity> LoadOrCreate(const std::string& path);

  const DebugKey& key() const { return key_; }

  // The answer to `challenge`.
  std::string Prove(const Challenge& challenge, DebugRights rights, std::string_view label) const;

 private:
  DebugKey key_;
  std::array<std::uint8_t, 64> secret_{};
};

// What the client asks for, if the holder of that key signed just this for `challenge`.
INPUTWIRE_API absl::StatusOr<ApprovedKey> CheckProof(std::string_view line,
                                                     const Challenge& challenge);

}  // namespace inputwire::internal
