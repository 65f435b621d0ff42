#pragma once

#include <cstddef>
#include <span>

#include "inputwire/events.h"

namespace inputwire {

/// Makes signatures with a key that only the host has. Calls come on the looper's thread, and
/// must not throw.
class EventSigner {
 public:
  virtual ~EventSigner() = default;

  /// The same bytes always give the same signature.
  virtual Signature Sign(std::span<const std::byte> bytes) const = 0;
};

enum class Verdict : std::uint8_t {
  kUnverified,  ///< Forged, altered or never signed.
  kGenuine,     ///< The dispatcher sent exactly this event, from a device.
  kInjected,    ///< The dispatcher sent exactly this event, from an `Injector`.
};

}  // namespace inputwire
