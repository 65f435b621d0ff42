#pragma once

// Reading the debug protocol's JSON. ToJson writes it.

#include <optional>
#include <string>
#include <string_view>

#include "inputwire/debug_data.h"

namespace inputwire::internal {

std::optional<DebugSnapshot> SnapshotFromJson(std::string_view text);
std::optional<DebugRecord> RecordFromJson(std::string_view text);
std::optional<std::string> StringFromJson(std::string_view text);

}  // namespace inputwire::internal
