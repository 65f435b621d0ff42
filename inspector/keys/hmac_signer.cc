#include "inputwire/hmac_signer.h"

#include <sodium.h>

#include <array>

#include "inspector/protocol/handshake.h"

namespace inputwire {
namespace {

static_assert(sizeof(Signature) == crypto_auth_hmacsha256_BYTES);

class HmacSigner final : public EventSigner {
 public:
  HmacSigner() {
    std::array<std::uint8_t, crypto_auth_hmacsha256_KEYBYTES> key{};
    crypto_auth_hmacsha256_keygen(key.data());
    crypto_auth_hmacsha256_init(&keyed_, key.data(), key.size());
    sodium_memzero(key.data(), key.size());
  }
  ~HmacSigner() override { sodium_memzero(&keyed_, sizeof keyed_); }

  Signature Sign(std::span<const std::byte> bytes) const override {
    crypto_auth_hmacsha256_state state = keyed_;
    crypto_auth_hmacsha256_update(&state, reinterpret_cast<const std::uint8_t*>(bytes.data()),
                                  bytes.size());
    Signature signature{};
    crypto_auth_hmacsha256_final(&state, signature.data());
    return signature;
  }

 private:
  crypto_auth_hmacsha256_state keyed_{};  // Saves hashing the key's two blocks for each event.
};

}  // namespace

absl::StatusOr<std::unique_ptr<EventSigner>> CreateHmacSigner() {
  if (absl::Status status = internal::StartSodium(); !status.ok()) return status;
  return std::make_unique<HmacSigner>();
}

}  // namespace inputwire
