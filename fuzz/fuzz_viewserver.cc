// The input's first line is a request, and the rest is every text that a reply can hold. Replies
// keep their shape: no text adds a line, ends a list early, or makes a property's length wrong.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "inspector/protocol/text.h"
#include "inspector/viewserver/view_protocol.h"

namespace inputwire::internal {
namespace {

using Verb = ViewRequest::Verb;

void Require(bool holds) {
  if (!holds) std::abort();
}

void CheckLines(const std::string& reply, std::ptrdiff_t lines, bool terminated) {
  Require(std::ranges::count(reply, '\n') == lines && reply.ends_with('\n'));
  Require(std::ranges::none_of(reply, [](unsigned char c) { return c < ' ' && c != '\n'; }));
  Require(reply.find("DONE") == (terminated ? reply.size() - 6 : std::string::npos));
}

// Reads a node's line as a Java client does, by the lengths alone.
void CheckNode(std::string_view line) {
  line.remove_prefix(line.find_first_not_of(' '));
  Require(PopWord(line).find('@') != std::string_view::npos && line.starts_with("mID="));
  while (!line.empty()) {
    const std::size_t equals = line.find('=');
    const std::size_t comma = line.find(',');
    Require(equals < comma && comma != std::string_view::npos);
    int units = ParseNumber<int>(line.substr(equals + 1, comma - equals - 1)).value_or(-1);
    line.remove_prefix(comma + 1);
    while (units > 0 && !line.empty()) {
      const auto lead = static_cast<unsigned char>(line[0]);
      const std::size_t bytes = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      Require(bytes <= line.size());
      line.remove_prefix(bytes);
      units -= bytes == 4 ? 2 : 1;
    }
    Require(units == 0 && line.starts_with(' '));
    line.remove_prefix(1);
  }
}

void CheckDump(const std::string& reply) {
  CheckLines(reply, 3, true);
  std::string_view rest = reply;
  CheckNode(PopLine(rest));
  CheckNode(PopLine(rest));
}

void CheckViewServer(std::string_view input) {
  const std::optional<ViewRequest> request = ParseViewRequest(PopLine(input));
  if (!request) return;
  Require(ParseViewRequest(FormatViewRequest(*request)) == request);

  const std::string text(input);
  const DebugSnapshot snapshot{.windows = {{DebugWindowId{1}, {.title = text}, true}}};
  const std::string reply = ViewReply(*request, snapshot);
  if (request->verb == Verb::kAutolist) return Require(reply.empty());
  if (request->verb == Verb::kList) return CheckLines(reply, 2, true);
  if (request->verb != Verb::kDump) return CheckLines(reply, 1, false);
  if (request->window != DebugWindowId{1} && request->window != kFocusedWindow) {
    return Require(reply.empty());
  }
  CheckDump(reply);
  const ViewNode tree{
      .type = text, .id = text, .text = text, .properties = {{text, text}}, .children = {{}}};
  CheckDump(ViewReply(*request, snapshot, tree));
}

}  // namespace
}  // namespace inputwire::internal

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::internal::CheckViewServer(std::string(data, data + size));
  return 0;
}
