#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/signer.h"

namespace inputwire {

/// An HMAC-SHA256 signer for `DispatcherOptions::signer`. Its key is random and is never stored, so
/// no other signer can make or check the same signatures. Any thread.
INPUTWIRE_API absl::StatusOr<std::unique_ptr<EventSigner>> CreateHmacSigner();

}  // namespace inputwire
