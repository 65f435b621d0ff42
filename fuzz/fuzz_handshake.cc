// The input is used as a line from a client, as a patch to a good proof, and as a label to sign.
// Only what the key's holder signed for this challenge is ever accepted. Once admitted, no request
// that makes input takes a lesser right than inject.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "inspector/keys/key_format.h"
#include "inspector/protocol/debug_request.h"
#include "inspector/protocol/handshake.h"

namespace inputwire::internal {
namespace {

void Require(bool holds) {
  if (!holds) std::abort();
}

void CheckHandshake(const std::string& input) {
  Require(StartSodium().ok());
  static const Identity identity({1});
  const Challenge challenge{.nonce = {2}, .host_user = 1000};
  const ApprovedKey claim{identity.key(), DebugRight::kInspect, "synthetic"};
  static const std::string proof = identity.Prove(challenge, claim.rights, claim.label);

  // Hex digits may change their case, and blanks their number, but the claim may not change.
  std::string patched = proof;
  for (std::size_t at = 0; at + 1 < input.size(); at += 2) {
    patched[static_cast<std::uint8_t>(input[at]) % patched.size()] = input[at + 1];
  }
  for (const std::string& line : {input, patched}) {
    const absl::StatusOr<ApprovedKey> result = CheckProof(line, challenge);
    Require(result.ok() ? *result == claim : line != proof && !result.status().message().empty());
  }

  const std::string labelled = identity.Prove(challenge, claim.rights, input);
  const absl::StatusOr<ApprovedKey> result = CheckProof(labelled, challenge);
  Require(!result.ok() || (result->rights == claim.rights && IsKeyLabel(result->label)));
  if (IsKeyLabel(input)) {
    Require(result.ok() && result->label == input);
    Require(!CheckProof(labelled, {.nonce = {3}, .host_user = 1000}).ok());
  }

  if (const absl::StatusOr<Challenge> greeting = ParseGreeting(input, 0); greeting.ok()) {
    const absl::StatusOr<Challenge> again = ParseGreeting(FormatGreeting(*greeting), 0);
    Require(again.ok() && again->nonce == greeting->nonce);
  }
  if (const std::optional<DebugRequest> request = ParseDebugRequest(input)) {
    const bool makes_input = std::holds_alternative<KeyEvent>(request->what) ||
                             std::holds_alternative<MotionEvent>(request->what) ||
                             std::holds_alternative<ButtonRequest>(request->what) ||
                             std::holds_alternative<TextEvent>(request->what) ||
                             std::holds_alternative<PlugRequest>(request->what) ||
                             std::holds_alternative<UnplugRequest>(request->what) ||
                             std::holds_alternative<PadButtonRequest>(request->what) ||
                             std::holds_alternative<PadAxesRequest>(request->what);
    Require(!makes_input || request->needs == DebugRight::kInject);
    Require(std::holds_alternative<MonitorRequest>(request->what) ==
            (request->needs == DebugRight::kMonitor));
  }
}

}  // namespace
}  // namespace inputwire::internal

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::internal::CheckHandshake(std::string(data, data + size));
  return 0;
}
