#include "inputwire/channel_server.h"

#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <list>

#include "absl/strings/str_cat.h"
#include "dispatcher/dispatcher_core.h"
#include "dispatcher/loop/allowance.h"
#include "dispatcher/server/listening_socket.h"
#include "transport/channel/hello.h"

namespace inputwire {
namespace {

constexpr std::size_t kMaxCallers = 32;
constexpr Duration kAcceptPause = std::chrono::milliseconds(100);

}  // namespace

class ChannelServer::Impl {
 public:
  Impl(Dispatcher& dispatcher, const internal::ConnectionSet& connections,
       ChannelServerOptions options, std::unique_ptr<internal::ListeningSocket> socket)
      : dispatcher_(dispatcher),
        connections_(connections),
        options_(std::move(options)),
        socket_(std::move(socket)),
        resume_(looper().AddTimer([this] { watch_->SetInterest(Interest::kReadable); })) {}

  absl::Status Start() {
    auto watch = looper().AddWatch(socket_->fd(), Interest::kReadable, [this] { Accept(); });
    if (watch.ok()) watch_ = std::move(*watch);
    return watch.status();
  }

  const std::string& path() const { return socket_->path(); }

 private:
  // A peer that has connected, and has yet to say what it wants.
  struct Caller {
    UniqueFd fd;
    PeerCredentials peer;
    std::unique_ptr<Looper::Watch> watch;
    std::unique_ptr<Looper::Timer> timeout;
  };
  using CallerRef = std::list<Caller>::iterator;

  struct Grant {
    Token token;
    pid_t pid;
  };

  Looper& looper() const { return dispatcher_.looper(); }

  // One a turn and a limited number a second, so that input never waits behind a crowd.
  void Accept() {
    if (!accepts_.TrySpend(looper().Now())) {
      Pause();
      return;
    }
    UniqueFd fd(accept4(socket_->fd(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (!fd) {
      if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED) return;
      // The socket stays readable, and the loop would spin until there is a descriptor to spare.
      const absl::Status error = internal::SystemError("cannot accept a client for now");
      Pause();
      Diagnose(Culprit::kSystem, std::string(error.message()));
      return;
    }
    const std::optional<PeerCredentials> peer = internal::CredentialsOf(fd.get());
    if (!peer) return;
    internal::RefuseDescriptors(fd.get());
    if (callers_.size() == kMaxCallers)
      TurnAway(callers_.begin(), Culprit::kClient, "it sent no request");

    const auto caller =
        callers_.insert(callers_.end(), Caller{std::move(fd), *peer, nullptr, nullptr});
    auto watch = looper().AddWatch(caller->fd.get(), Interest::kReadable,
                                   [this, caller] { Answer(caller); });
    if (!watch.ok()) {
      TurnAway(caller, Culprit::kSystem, std::string(watch.status().message()));
      return;
    }
    caller->watch = std::move(*watch);
    caller->timeout = looper().AddTimer(
        [this, caller] { TurnAway(caller, Culprit::kClient, "it sent no request in time"); });
    caller->timeout->Set(internal::After(looper().Now(), options_.handshake_timeout));
  }

  void Pause() {
    watch_->SetInterest({});
    resume_->Set(looper().Now() + kAcceptPause);
  }

  void Answer(CallerRef caller) {
    const auto packet =
        internal::PeekPacket(caller->fd.get(), internal::kMaxHello, internal::WithFds::kNo);
    if (!packet.ok() || packet->bytes.empty()) {
      callers_.erase(caller);
      return;
    }
    const absl::StatusOr<internal::Hello> hello = internal::ParseHello(packet->bytes);
    if (!hello.ok())
      return TurnAway(caller, Culprit::kClient, std::string(hello.status().message()));

    const ChannelRequest request{caller->peer, {hello->name, hello->lane}};
    if (!(options_.admit ? options_.admit(request) : request.peer.uid == geteuid())) {
      return TurnAway(caller, Culprit::kClient, "the host does not admit it");
    }
    if (!HasRoomFor(request.peer.pid))
      return TurnAway(caller, Culprit::kClient, "too many channels are open");
    const absl::StatusOr<InputChannel> channel = dispatcher_.CreateChannel(request.channel);
    if (!channel.ok())
      return TurnAway(caller, Culprit::kSystem, std::string(channel.status().message()));
    if (const absl::Status sent = channel->SendOver(caller->fd.get()); !sent.ok()) {
      dispatcher_.RemoveChannel(channel->token()).IgnoreError();
      return TurnAway(caller, Culprit::kClient, std::string(sent.message()));
    }
    grants_.push_back({channel->token(), request.peer.pid});
    callers_.erase(caller);
    if (options_.on_connected) options_.on_connected(channel->token(), request);
  }

  bool HasRoomFor(pid_t pid) {
    std::erase_if(grants_,
                  [&](const Grant& grant) { return connections_.Find(grant.token) == nullptr; });
    const auto own = std::count_if(grants_.begin(), grants_.end(),
                                   [&](const Grant& grant) { return grant.pid == pid; });
    return grants_.size() < options_.max_channels &&
           std::cmp_less(own, options_.max_channels_per_process);
  }

  void TurnAway(CallerRef caller, Culprit culprit, const std::string& reason) {
    const pid_t pid = caller->peer.pid;
    internal::SendGoodbye(caller->fd.get(), reason);
    callers_.erase(caller);
    Diagnose(culprit, absl::StrCat("process ", pid, " gets no channel: ", reason));
  }

  void Diagnose(Culprit culprit, std::string message) const {
    if (options_.on_diagnostic) options_.on_diagnostic({culprit, std::move(message)});
  }

  Dispatcher& dispatcher_;
  const internal::ConnectionSet& connections_;
  ChannelServerOptions options_;
  std::unique_ptr<internal::ListeningSocket> socket_;
  std::unique_ptr<Looper::Watch> watch_;
  std::unique_ptr<Looper::Timer> resume_;
  internal::Allowance accepts_{256, std::chrono::milliseconds(5)};
  std::list<Caller> callers_;
  std::vector<Grant> grants_;
};

absl::StatusOr<ChannelServer> ChannelServer::Listen(Dispatcher& dispatcher,
                                                    ChannelServerOptions options) {
  auto socket = internal::ListeningSocket::Open(internal::SocketNameOrDefault(options.socket),
                                                SOCK_SEQPACKET);
  if (!socket.ok()) return socket.status();
  auto impl = std::make_unique<Impl>(dispatcher, dispatcher.core_->connections, std::move(options),
                                     std::move(*socket));
  if (absl::Status status = impl->Start(); !status.ok()) return status;
  return ChannelServer(std::move(impl));
}

ChannelServer::ChannelServer(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
ChannelServer::ChannelServer(ChannelServer&&) noexcept = default;
ChannelServer& ChannelServer::operator=(ChannelServer&&) noexcept = default;
ChannelServer::~ChannelServer() = default;

const std::string& ChannelServer::path() const { return impl_->path(); }

}  // namespace inputwire
