#pragma once

#include <bit>

#include "inputwire/flags.h"

namespace inputwire::internal {

// From the lowest bit up.
template <typename Enum, typename Visit>
void ForEachFlag(Flags<Enum> flags, Visit visit) {
  for (unsigned bits = flags.bits(); bits != 0; bits &= bits - 1) {
    visit(static_cast<Enum>(1U << std::countr_zero(bits)));
  }
}

}  // namespace inputwire::internal
