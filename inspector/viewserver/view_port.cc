#include "inspector/viewserver/view_port.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include <utility>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxViewConnections = 10;
constexpr std::uint16_t kLowestPort = 1024;

}  // namespace

class ViewPort::Client final : public LineConnection {
 public:
  explicit Client(ViewPort& port) : port_(port) {}

  void Notify(DebugChanges changes) {
    if (!following_) return;
    if (congested()) return Close();
    if (changes.Has(DebugChange::kWindows)) Send("LIST UPDATE\n");
    if (changes.Has(DebugChange::kFocus)) Send("FOCUS UPDATE\n");
  }

 private:
  void OnLine(std::string_view line) override {
    const std::optional<ViewRequest> request = ParseViewRequest(line);
    if (!request) return Close();
    if (request->verb == ViewRequest::Verb::kAutolist) {
      following_ = true;
      if (port_.followers_++ == 0) port_.backend_.set_following(true);
      return;
    }
    StopReading();
    port_.backend_.answer(*request, WhileOpen([this](const std::string& reply) { Finish(reply); }));
  }

  void OnEnd() override {
    if (following_ && --port_.followers_ == 0) port_.backend_.set_following(false);
  }

  ViewPort& port_;
  bool following_ = false;
};

ViewPort::ViewPort(Worker& worker, Duration request_timeout, Backend backend)
    : backend_(std::move(backend)),
      server_(worker, {.max_connections = kMaxViewConnections,
                       .request_timeout = request_timeout,
                       .make_connection = [this] { return std::make_shared<Client>(*this); }}) {}

absl::Status ViewPort::Listen(std::optional<std::uint16_t> port) {
  const std::string name = "port " + std::to_string(port.value_or(0));
  if (port && *port < kLowestPort) return absl::InvalidArgumentError(name + " is below 1024");
  socket_.Reset(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (!socket_) return SystemError("cannot open a socket");
  sockaddr_in address{.sin_family = AF_INET,
                      .sin_port = htons(port.value_or(0)),
                      .sin_addr = {htonl(INADDR_LOOPBACK)},
                      .sin_zero = {}};
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  // The server closes first, so a restart would otherwise wait for old connections to expire.
  const int reuse = 1;
  if (setsockopt(socket_.get(), SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse) < 0 ||
      bind(socket_.get(), generic, size) < 0 || listen(socket_.get(), SOMAXCONN) < 0 ||
      getsockname(socket_.get(), generic, &size) < 0) {
    return SystemError("cannot listen on " + name);
  }
  port_ = ntohs(address.sin_port);
  return server_.Accept(socket_.get());
}

void ViewPort::Notify(DebugChanges changes) {
  server_.ForEach<Client>([&](Client& client) { client.Notify(changes); });
}

}  // namespace inputwire::internal
