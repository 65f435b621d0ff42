#pragma once

#include <initializer_list>
#include <type_traits>

#include "inputwire/export.h"

namespace inputwire {

/// A set of the one-bit values of `Enum`. Bits that this version has no name for are kept.
template <typename Enum>
class Flags {
 public:
  using Bits = std::underlying_type_t<Enum>;

  constexpr Flags() = default;
  constexpr Flags(Enum flag) : bits_(static_cast<Bits>(flag)) {}
  constexpr Flags(std::initializer_list<Enum> flags) {
    for (const Enum flag : flags) Set(flag);
  }
  static constexpr Flags FromBits(Bits bits) {
    Flags flags;
    flags.bits_ = bits;
    return flags;
  }

  constexpr Bits bits() const { return bits_; }
  constexpr bool empty() const { return bits_ == 0; }

  /// Whether all of `flags` are in the set.
  constexpr bool Has(Flags flags) const { return (bits_ & flags.bits_) == flags.bits_; }
  constexpr void Set(Flags flags, bool on = true) {
    bits_ = static_cast<Bits>(on ? bits_ | flags.bits_ : bits_ & ~flags.bits_);
  }

  friend constexpr Flags operator|(Flags a, Flags b) {
    return FromBits(static_cast<Bits>(a.bits_ | b.bits_));
  }
  friend constexpr Flags operator&(Flags a, Flags b) {
    return FromBits(static_cast<Bits>(a.bits_ & b.bits_));
  }
  friend constexpr bool operator==(Flags, Flags) = default;

 private:
  Bits bits_ = 0;
};

}  // namespace inputwire
