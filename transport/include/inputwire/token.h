#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "absl/status/statusor.h"
#include "inputwire/export.h"

namespace inputwire {

/// The 128 random bits that both ends of a channel share, and by which a host knows it. The
/// default, all zero, names no channel.
struct INPUTWIRE_API Token {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  /// A new one, from the kernel's random source. Any thread.
  static absl::StatusOr<Token> Generate();

  explicit operator bool() const { return (high | low) != 0; }
  friend auto operator<=>(const Token&, const Token&) = default;
};

}  // namespace inputwire

/// \cond
template <>
struct std::hash<inputwire::Token> {
  std::size_t operator()(const inputwire::Token& token) const { return token.high ^ token.low; }
};
/// \endcond
