#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace inputwire {

/// Whose fault something was.
enum class Culprit : std::uint8_t { kHost, kClient, kDevice, kSystem };

/// Something that went wrong and was dealt with. The libraries print nothing themselves.
struct Diagnostic {
  Culprit culprit = Culprit::kSystem;
  std::string message{};  ///< One line for a person. Its wording may change.
};

using DiagnosticCallback = std::function<void(const Diagnostic&)>;

}  // namespace inputwire
