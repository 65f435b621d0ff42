#pragma once

// The ViewServer protocol's requests and replies. See docs/debug-access.md.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "inputwire/view_server.h"
#include "inspector/protocol/snapshot.h"

namespace inputwire::internal {

struct ViewRequest {
  enum class Verb : std::uint8_t { kProtocol, kServer, kList, kGetFocus, kAutolist, kDump };

  Verb verb = Verb::kProtocol;
  DebugWindowId window{};  // For kDump.

  friend bool operator==(const ViewRequest&, const ViewRequest&) = default;
};

INPUTWIRE_API std::optional<ViewRequest> ParseViewRequest(std::string_view line);
INPUTWIRE_API std::string FormatViewRequest(const ViewRequest& request);

// Empty when the answer is to close. `tree` stands in for the window's regions in a dump.
INPUTWIRE_API std::string ViewReply(const ViewRequest& request, const DebugSnapshot& snapshot,
                                    const std::optional<ViewNode>& tree = std::nullopt);

}  // namespace inputwire::internal
