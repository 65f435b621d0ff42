#include "cli/view_client.h"

#include <algorithm>
#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "cli/debug_client.h"
#include "inspector/protocol/json.h"
#include "inspector/protocol/text.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

constexpr int kFirstProtocolWithFocus = 3;
constexpr int kVersionOfSilentServers = 2;
constexpr std::size_t kMaxListBytes = 16 << 20;

struct ListedWindow {
  std::int64_t id = 0;
  std::string title{};
  bool focused = false;
};

absl::StatusOr<LineSocket> Request(std::uint16_t port, std::string_view request) {
  absl::StatusOr<LineSocket> socket = LineSocket::ConnectLoopback(port);
  if (socket.ok()) socket->WriteLine(request);
  return socket;
}

// Empty if the server closes without a word, as it does on a request that it does not know.
absl::StatusOr<std::string> AskLine(std::uint16_t port, std::string_view request) {
  absl::StatusOr<LineSocket> socket = Request(port, request);
  if (!socket.ok()) return socket.status();
  absl::StatusOr<std::string> line = socket->ReadLine(kAnswerTimeout);
  return absl::IsUnavailable(line.status()) ? std::string() : line;
}

absl::StatusOr<int> AskVersion(std::uint16_t port, std::string_view request) {
  const absl::StatusOr<std::string> line = AskLine(port, request);
  if (!line.ok()) return line.status();
  if (line->empty()) return kVersionOfSilentServers;
  if (const auto version = internal::ParseNumber<int>(internal::Trim(*line))) return *version;
  return absl::DataLossError("what listens on port " + std::to_string(port) + " is no ViewServer");
}

std::optional<ListedWindow> ParseWindowLine(std::string_view line) {
  const auto id = internal::ParseNumber<std::uint32_t>(internal::PopWord(line), 16);
  if (!id) return std::nullopt;
  return ListedWindow{*id, std::string(line)};
}

absl::StatusOr<std::vector<ListedWindow>> AskWindows(std::uint16_t port, int protocol) {
  absl::StatusOr<LineSocket> socket = Request(port, "LIST");
  if (!socket.ok()) return socket.status();
  std::vector<ListedWindow> windows;
  for (std::size_t bytes = 0;;) {
    const absl::StatusOr<std::string> line = socket->ReadLine(kAnswerTimeout);
    if (!line.ok()) return line.status();
    if (*line == "DONE." || *line == "DONE") break;
    bytes += line->size() + sizeof(ListedWindow);
    if (bytes > kMaxListBytes) return absl::DataLossError("the list of windows is too long");
    // Other servers pass on the newlines in titles, so some lines name no window.
    if (auto window = ParseWindowLine(*line)) windows.push_back(std::move(*window));
  }
  std::ranges::reverse(windows);
  if (protocol < kFirstProtocolWithFocus) {
    windows.push_back({-1, "(the focused window)", true});
    return windows;
  }
  const absl::StatusOr<std::string> line = AskLine(port, "GET_FOCUS");
  if (!line.ok()) return line.status();
  const std::optional<ListedWindow> focus = ParseWindowLine(*line);
  for (ListedWindow& window : windows) window.focused = focus && window.id == focus->id;
  return windows;
}

std::string ListAsText(int server, int protocol, const std::vector<ListedWindow>& windows) {
  std::string text =
      absl::StrFormat("ViewServer %d, protocol %d\n  %-8s  TITLE\n", server, protocol, "ID");
  for (const ListedWindow& window : windows) {
    absl::StrAppendFormat(&text, "%c %-8s  %s\n", window.focused ? '*' : ' ',
                          window.id < 0 ? "-1" : absl::StrFormat("%x", window.id),
                          internal::SafeText(window.title));
  }
  return text;
}

std::string ListAsJson(int server, int protocol, const std::vector<ListedWindow>& windows) {
  std::string list;
  for (const ListedWindow& window : windows) {
    absl::StrAppendFormat(&list, R"(%s{"id":%d,"title":%s,"focused":%s})", list.empty() ? "" : ",",
                          window.id, internal::ToJsonString(window.title),
                          window.focused ? "true" : "false");
  }
  return absl::StrFormat("{\"server\":%d,\"protocol\":%d,\"windows\":[%s]}\n", server, protocol,
                         list);
}

}  // namespace

absl::Status PrintViewServerWindows(const ViewClientOptions& options) {
  const absl::StatusOr<int> server = AskVersion(options.port, "SERVER");
  if (!server.ok()) return server.status();
  const absl::StatusOr<int> protocol = AskVersion(options.port, "PROTOCOL");
  if (!protocol.ok()) return protocol.status();

  std::optional<LineSocket> updates;
  if (options.follow && *protocol < kFirstProtocolWithFocus) {
    std::fprintf(stderr, "Not following: protocol %d has no updates\n", *protocol);
  } else if (options.follow) {
    absl::StatusOr<LineSocket> socket = Request(options.port, "AUTOLIST");
    if (!socket.ok()) return socket.status();
    updates = std::move(*socket);
  }
  for (std::string shown;;) {
    const auto windows = AskWindows(options.port, *protocol);
    if (!windows.ok()) return windows.status();
    const std::string text = (options.json ? ListAsJson : ListAsText)(*server, *protocol, *windows);
    if (std::exchange(shown, text) != text) {
      if (absl::Status status = Print(text); !status.ok()) return status;
    }
    if (!updates) return absl::OkStatus();
    if (const auto line = updates->ReadLine(Duration::max()); !line.ok()) return line.status();
  }
}

}  // namespace inputwire::cli
