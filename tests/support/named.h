#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "inputwire/names.h"

namespace inputwire::test {

// The reverse of Name.
template <typename Enum>
Enum Named(const std::string& name) {
  for (std::uint8_t value = 0; value < 64; ++value) {
    if (Name(Enum{value}) == name) return Enum{value};
  }
  throw std::runtime_error("unknown name \"" + name + "\"");
}

}  // namespace inputwire::test
