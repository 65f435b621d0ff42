#pragma once

// The debug protocol's JSON. What is written is one line of printable ASCII, whatever went in.

#include <optional>
#include <string>
#include <string_view>

#include "inspector/protocol/record.h"
#include "inspector/protocol/snapshot.h"

namespace inputwire::internal {

INPUTWIRE_API std::string ToJson(const Snapshot& snapshot);
INPUTWIRE_API std::string ToJson(const Record& record);
INPUTWIRE_API std::string ToJsonString(std::string_view text);

INPUTWIRE_API std::optional<Snapshot> SnapshotFromJson(std::string_view text);
INPUTWIRE_API std::optional<Record> RecordFromJson(std::string_view text);
INPUTWIRE_API std::optional<std::string> StringFromJson(std::string_view text);

}  // namespace inputwire::internal
