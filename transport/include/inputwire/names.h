#pragma once

/// \file
/// Lower-case names, as the command prints them. A value that has none is "unknown".

#include <string_view>

#include "inputwire/channel.h"
#include "inputwire/diagnostic.h"
#include "inputwire/events.h"
#include "inputwire/export.h"
#include "inputwire/extra_events.h"
#include "inputwire/vibration.h"

namespace inputwire {

INPUTWIRE_API std::string_view Name(Source source);
INPUTWIRE_API std::string_view Name(KeyAction action);
INPUTWIRE_API std::string_view Name(MotionAction action);
INPUTWIRE_API std::string_view Name(DragAction action);
/// \since 0.2
INPUTWIRE_API std::string_view Name(ScrollSource source);
/// \since 0.2
INPUTWIRE_API std::string_view Name(GestureKind kind);
/// \since 0.2
INPUTWIRE_API std::string_view Name(GestureAction action);
/// \since 0.2
INPUTWIRE_API std::string_view Name(EventFlag flag);
/// \since 0.2
INPUTWIRE_API std::string_view Name(Modifier modifier);
INPUTWIRE_API std::string_view Name(Tool tool);
INPUTWIRE_API std::string_view Name(Axis axis);
INPUTWIRE_API std::string_view Name(Lane lane);
INPUTWIRE_API std::string_view Name(IoResult result);
INPUTWIRE_API std::string_view Name(Culprit culprit);
INPUTWIRE_API std::string_view Name(VibrationResult result);

}  // namespace inputwire
