#pragma once

// Events as lines of output.

#include <functional>
#include <string>

#include "inputwire/receiver.h"
#include "transport/os/json_text.h"

namespace inputwire::cli {

// Options whose callbacks pass every kind of event to `handle`.
ReceiverOptions ForEveryEvent(const std::function<void(const InputEvent&)>& handle);

// The members of the event's JSON object, from "type" on.
internal::JsonObject JsonMembers(const InputEvent& event);

std::string Readable(const InputEvent& event);

}  // namespace inputwire::cli
