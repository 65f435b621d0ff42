#include "inspector/protocol/handshake.h"

#include <sodium.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inspector/keys/key_format.h"
#include "inspector/keys/private_file.h"
#include "inspector/protocol/text.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::string_view kIdentityHeader = "inputwire-identity 1";

using ProofSignature = std::array<std::uint8_t, crypto_sign_BYTES>;

std::string SignedText(const Challenge& challenge, std::string_view claim) {
  return FormatGreeting(challenge) + "\n" + std::to_string(challenge.host_user) + "\n" +
         std::string(claim);
}

const std::uint8_t* BytesOf(const std::string& text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

absl::StatusOr<Identity> LoadIdentity(const std::string& path) {
  const absl::StatusOr<std::string> content = ReadPrivateFile(path, S_IRWXG | S_IRWXO);
  if (!content.ok()) return content.status();
  std::string_view text = *content;
  Identity::Seed seed{};
  if (Trim(PopLine(text)) != kIdentityHeader || !FromHex(Trim(PopLine(text)), seed)) {
    return absl::DataLossError(path + " is not an inputwire identity; remove it to get a new one");
  }
  return Identity(seed);
}

}  // namespace

absl::Status StartSodium() {
  return sodium_init() < 0 ? absl::InternalError("cannot start libsodium") : absl::OkStatus();
}

std::string DebugSocketName(const std::string& host_socket) {
  return SocketNameOrDefault(host_socket) + "-debug";
}

Challenge NewChallenge() {
  Challenge challenge{.host_user = geteuid()};
  randombytes_buf(challenge.nonce.data(), challenge.nonce.size());
  return challenge;
}

std::string FormatGreeting(const Challenge& challenge) {
  return "inputwire-debug 1 " + ToHex(challenge.nonce);
}

absl::StatusOr<Challenge> ParseGreeting(std::string_view line, uid_t host_user) {
  Challenge challenge{.host_user = host_user};
  if (PopWord(line) != "inputwire-debug" || PopWord(line) != "1" ||
      !FromHex(PopWord(line), challenge.nonce)) {
    return absl::FailedPreconditionError("the host does not speak version 1 of the debug protocol");
  }
  return challenge;
}

Identity::Identity(const Seed& seed) {
  crypto_sign_seed_keypair(key_.bytes.data(), secret_.data(), seed.data());
}

Identity::~Identity() { sodium_memzero(secret_.data(), secret_.size()); }

absl::StatusOr<Identity> Identity::LoadOrCreate(const std::string& path) {
  if (absl::Status status = StartSodium(); !status.ok()) return status;
  const absl::StatusOr<std::string> file = PathOrDefault(path, "identity");
  if (!file.ok()) return file.status();
  if (auto found = LoadIdentity(*file); !absl::IsNotFound(found.status())) return found;

  const absl::StatusOr<UniqueFd> lock = LockForWriting(*file);
  if (!lock.ok()) return lock.status();
  // Another process may have made it while we waited.
  if (auto found = LoadIdentity(*file); !absl::IsNotFound(found.status())) return found;
  Seed seed{};
  randombytes_buf(seed.data(), seed.size());
  const std::string content = std::string(kIdentityHeader) + "\n" + ToHex(seed) + "\n";
  if (absl::Status status = ReplacePrivateFile(*file, content); !status.ok()) return status;
  return Identity(seed);
}

std::string Identity::Prove(const Challenge& challenge, DebugRights rights,
                            std::string_view label) const {
  std::string claim = FormatDebugKey(key_) + " " + Describe(rights);
  if (!label.empty()) claim.append(" ").append(label);
  const std::string text = SignedText(challenge, claim);
  ProofSignature signature{};
  crypto_sign_detached(signature.data(), nullptr, BytesOf(text), text.size(), secret_.data());
  return "auth " + ToHex(signature) + " " + claim;
}

absl::StatusOr<ApprovedKey> CheckProof(std::string_view line, const Challenge& challenge) {
  ProofSignature signature{};
  const bool has_signature = PopWord(line) == "auth" && FromHex(PopWord(line), signature);
  const std::string text = SignedText(challenge, line);
  const std::optional<DebugKey> key = ParseDebugKey(PopWord(line));
  const std::optional<DebugRights> rights = ParseDebugRights(PopWord(line));
  if (!has_signature || !key || !rights || !IsKeyLabel(line)) {
    return absl::InvalidArgumentError("expected: auth SIGNATURE KEY RIGHTS [LABEL]");
  }
  if (crypto_sign_verify_detached(signature.data(), BytesOf(text), text.size(),
                                  key->bytes.data()) != 0) {
    return absl::UnauthenticatedError("the signature does not answer this challenge");
  }
  return ApprovedKey{*key, *rights, std::string(line)};
}

}  // namespace inputwire::internal
