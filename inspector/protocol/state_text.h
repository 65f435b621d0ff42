#pragma once

#include <cstddef>
#include <string>

#include "inputwire/input_event.h"

namespace inputwire::internal {

// Sets `text` to what a state says, for a person, such as "gained" for a focus. It allocates
// nothing if `text` has room for `max_bytes`.
void DescribeState(const InputEvent& event, std::size_t max_bytes, std::string& text);

}  // namespace inputwire::internal
