#pragma once

#include <type_traits>
#include <variant>

#include "inputwire/input_event.h"

namespace inputwire::internal {

struct EventVisit {
  template <typename Visitor>
  static void Apply(const InputEvent& event, Visitor& visitor) {
    const auto unwrap = [&]<typename Payload>(const Payload& payload) {
      if constexpr (std::is_same_v<Payload, InputEvent::IsMotion>) {
        visitor(event.motion_);
      } else if constexpr (!std::is_same_v<Payload, std::monostate>) {
        visitor(payload);
      }
    };
    std::visit(unwrap, event.payload_);
  }
};

// Calls `visitor` with the event as its own type, unless it is empty. A visitor that leaves out a
// kind of event does not compile.
template <typename Visitor>
void Visit(const InputEvent& event, Visitor visitor) {
  EventVisit::Apply(event, visitor);
}

}  // namespace inputwire::internal
