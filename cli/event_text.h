#pragma once

// Events as lines of output.

#include <functional>
#include <string>

#include "cli/usage/command.h"
#include "inputwire/receiver.h"
#include "inspector/protocol/json_text.h"

namespace inputwire::cli {

// Such as KEY_A or BTN_LEFT; the number, if it has no name.
std::string CodeName(unsigned code);

// Such as "shift+ctrl".
std::string Names(Modifiers modifiers);

// --also, which asks for further kinds of event.
Option AlsoOption();
Extras ExtrasFrom(Arguments& arguments);

// Options whose callbacks pass every usual kind of event to `handle`, and those of `extras`.
ReceiverOptions ForEveryEvent(const std::function<void(const InputEvent&)>& handle,
                              Extras extras = {});

// The members of the event's JSON object, from "type" on.
internal::JsonObject JsonMembers(const InputEvent& event);

std::string Readable(const InputEvent& event);

}  // namespace inputwire::cli
