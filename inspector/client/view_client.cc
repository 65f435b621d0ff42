#include "inputwire/view_client.h"

#include <algorithm>
#include <utility>

#include "helpers/words.h"
#include "inspector/client/line_socket.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::LineSocket;

constexpr Duration kAnswerTimeout = std::chrono::seconds(15);
constexpr int kFirstProtocolWithFocus = 3;
constexpr int kVersionOfSilentServers = 2;
constexpr std::size_t kMaxListBytes = 16 << 20;

absl::StatusOr<LineSocket> Request(std::uint16_t port, std::string_view request) {
  absl::StatusOr<LineSocket> socket = LineSocket::ConnectLoopback(port, kAnswerTimeout);
  if (socket.ok()) socket->WriteLine(request);
  return socket;
}

// Empty if the server closes without a word, as it does on a request that it does not know.
absl::StatusOr<std::string> AskLine(std::uint16_t port, std::string_view request) {
  absl::StatusOr<LineSocket> socket = Request(port, request);
  if (!socket.ok()) return socket.status();
  absl::StatusOr<std::string> line = socket->ReadLine(Now() + kAnswerTimeout);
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
  return ListedWindow{id, std::string(line)};
}

absl::StatusOr<std::vector<ListedWindow>> AskWindows(std::uint16_t port, int protocol) {
  absl::StatusOr<LineSocket> socket = Request(port, "LIST");
  if (!socket.ok()) return socket.status();
  std::vector<ListedWindow> windows;
  for (std::size_t bytes = 0;;) {
    const absl::StatusOr<std::string> line = socket->ReadLine(Now() + kAnswerTimeout);
    if (!line.ok()) return line.status();
    if (*line == "DONE." || *line == "DONE") break;
    bytes += line->size() + sizeof(ListedWindow);
    if (bytes > kMaxListBytes) return absl::DataLossError("the list of windows is too long");
    // Other servers pass on the newlines in titles, so some lines name no window.
    if (auto window = ParseWindowLine(*line)) windows.push_back(std::move(*window));
  }
  std::ranges::reverse(windows);
  if (protocol < kFirstProtocolWithFocus) {
    windows.push_back({std::nullopt, "(the focused window)", true});
    return windows;
  }
  const absl::StatusOr<std::string> line = AskLine(port, "GET_FOCUS");
  if (!line.ok()) return line.status();
  const std::optional<ListedWindow> focus = ParseWindowLine(*line);
  for (ListedWindow& window : windows) window.focused = focus && window.id == focus->id;
  return windows;
}

}  // namespace

struct ViewClient::Impl {
  std::uint16_t port;
  int server;
  int protocol;
  std::optional<LineSocket> updates{};
};

absl::StatusOr<ViewClient> ViewClient::Connect(std::uint16_t port) {
  const absl::StatusOr<int> server = AskVersion(port, "SERVER");
  if (!server.ok()) return server.status();
  const absl::StatusOr<int> protocol = AskVersion(port, "PROTOCOL");
  if (!protocol.ok()) return protocol.status();
  return ViewClient(std::make_unique<Impl>(Impl{port, *server, *protocol}));
}

ViewClient::ViewClient(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
ViewClient::ViewClient(ViewClient&&) noexcept = default;
ViewClient& ViewClient::operator=(ViewClient&&) noexcept = default;
ViewClient::~ViewClient() = default;

int ViewClient::server_version() const { return impl_->server; }
int ViewClient::protocol_version() const { return impl_->protocol; }

absl::StatusOr<std::vector<ListedWindow>> ViewClient::Windows() const {
  return AskWindows(impl_->port, impl_->protocol);
}

absl::Status ViewClient::Follow() {
  if (impl_->protocol < kFirstProtocolWithFocus) {
    return absl::UnimplementedError("protocol " + std::to_string(impl_->protocol) +
                                    " has no updates");
  }
  absl::StatusOr<LineSocket> socket = Request(impl_->port, "AUTOLIST");
  if (socket.ok()) impl_->updates = std::move(*socket);
  return socket.status();
}

absl::StatusOr<bool> ViewClient::AwaitChange(Duration timeout) {
  if (!impl_->updates) return absl::FailedPreconditionError("call Follow first");
  absl::Status status = impl_->updates->ReadLine(internal::After(Now(), timeout)).status();
  if (status.ok() || absl::IsDeadlineExceeded(status)) return status.ok();
  return status;
}

}  // namespace inputwire
