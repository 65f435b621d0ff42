#pragma once

// Events as lines of output.

#include <functional>
#include <string>

#include "inputwire/receiver.h"

namespace inputwire::cli {

// Options whose callbacks pass every kind of event to `handle`.
ReceiverOptions ForEveryEvent(const std::function<void(const InputEvent&)>& handle);

// The members of the event's JSON object, from "type" on, without the braces.
std::string JsonMembers(const InputEvent& event);

std::string Readable(const InputEvent& event);

}  // namespace inputwire::cli
