#include "inputwire/channel_server.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <list>
#include <utility>

#include "absl/strings/str_cat.h"
#include "dispatcher/dispatcher_core.h"
#include "dispatcher/loop/allowance.h"
#include "dispatcher/server/grants.h"
#include "dispatcher/server/listening_socket.h"
#include "transport/channel/hello.h"

namespace inputwire {
namespace {

constexpr std::size_t kMaxCallers = 32;
constexpr int kMaxAcceptsInATurn = 64;
constexpr std::int64_t kAcceptBurst = 256;
constexpr Duration kAcceptPause = std::chrono::milliseconds(100);

}  // namespace

class ChannelServer::Impl {
 public:
  Impl(Dispatcher& dispatcher, const internal::ConnectionSet& connections,
       ChannelServerOptions options, std::unique_ptr<internal::ListeningSocket> socket)
      : dispatcher_(dispatcher),
        options_(std::move(options)),
        socket_(std::move(socket)),
        resume_(looper().AddTimer([this] { watch_->SetInterest(Interest::kReadable); })),
        grants_(looper(),
                [&connections](Token token) { return connections.Find(token) != nullptr; }) {}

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

  Looper& looper() const { return dispatcher_.looper(); }

  // A limited number in a turn and in a second, so that input never waits long behind a crowd.
  void Accept() {
    // No caller is pushed out in the turn that let it in.
    std::size_t silent = 0;
    for (int count = 0; count < kMaxAcceptsInATurn && silent < kMaxCallers; ++count) {
      UniqueFd fd = NextCaller();
      if (!fd) return;
      const std::optional<CallerRef> caller = Enrol(std::move(fd));
      if (caller && !Answer(*caller)) ++silent;
    }
  }

  UniqueFd NextCaller() {
    // An honest crowd needs only a moment to take up its channels, so it waits once before
    // refusals.
    const bool crowded = grants_.TooManyInFlight() && !std::exchange(waited_for_crowd_, true);
    if (crowded || !accepts_.TrySpend(looper().Now())) {
      Pause();
      return {};
    }
    UniqueFd fd(accept4(socket_->fd(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (fd) return fd;
    accepts_.Earn(1, kAcceptBurst);
    if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED) return {};
    // The socket stays readable, and the loop would spin until there is a descriptor to spare.
    const absl::Status error = internal::SystemError("cannot accept a client for now");
    Pause();
    Diagnose(Culprit::kSystem, std::string(error.message()));
    return {};
  }

  std::optional<CallerRef> Enrol(UniqueFd fd) {
    const std::optional<PeerCredentials> peer = internal::CredentialsOf(fd.get());
    if (!peer) return std::nullopt;
    if (callers_.size() == kMaxCallers && !Answer(callers_.begin())) {
      TurnAway(callers_.begin(), Culprit::kClient, "it sent no request");
    }
    const auto caller =
        callers_.insert(callers_.end(), Caller{std::move(fd), *peer, nullptr, nullptr});
    auto watch = looper().AddWatch(caller->fd.get(), Interest::kReadable,
                                   [this, caller] { Answer(caller); });
    if (!watch.ok()) {
      TurnAway(caller, Culprit::kSystem, std::string(watch.status().message()));
      return std::nullopt;
    }
    caller->watch = std::move(*watch);
    caller->timeout = looper().AddTimer([this, caller] {
      if (!Answer(caller)) TurnAway(caller, Culprit::kClient, "it sent no request in time");
    });
    caller->timeout->Set(internal::After(looper().Now(), options_.handshake_timeout));
    return caller;
  }

  void Pause() {
    watch_->SetInterest({});
    resume_->Set(looper().Now() + kAcceptPause);
  }

  // Returns false, and does nothing, if the caller has yet to speak.
  bool Answer(CallerRef caller) {
    pollfd request{caller->fd.get(), POLLIN, 0};
    if (poll(&request, 1, 0) <= 0) return false;
    const auto packet =
        internal::PeekPacket(caller->fd.get(), internal::kMaxHello, internal::WithFds::kNo);
    if (!packet.ok() || packet->bytes.empty()) {
      callers_.erase(caller);
    } else if (const auto hello = internal::ParseHello(packet->bytes); !hello.ok()) {
      TurnAway(caller, Culprit::kClient, std::string(hello.status().message()));
    } else {
      Consider(caller, {caller->peer, {hello->name, hello->lane}});
    }
    return true;
  }

  void Consider(CallerRef caller, const ChannelRequest& request) {
    if (!(options_.admit ? options_.admit(request) : request.peer.uid == geteuid())) {
      return TurnAway(caller, Culprit::kClient, "the host does not admit it");
    }
    grants_.Update();
    if (grants_.count() >= options_.max_channels ||
        grants_.CountFor(request.peer.pid) >= options_.max_channels_per_process) {
      return TurnAway(caller, Culprit::kClient, "too many channels are open");
    }
    if (grants_.TooManyInFlight()) {
      return TurnAway(caller, Culprit::kClient, "too many channels have not been put to use");
    }
    Grant(caller, request);
  }

  void Grant(CallerRef caller, const ChannelRequest& request) {
    const auto fail = [&](Culprit culprit, const absl::Status& status) {
      TurnAway(caller, culprit, std::string(status.message()));
    };
    absl::StatusOr<ChannelPair> pair = InputChannel::OpenPair(request.channel);
    if (!pair.ok()) return fail(Culprit::kSystem, pair.status());
    // A ring's descriptors wait in the hello that the host's end has sent.
    UniqueFd ring_sender;
    if (request.channel.lane == Lane::kRing) {
      absl::StatusOr<InputChannel> copy = pair->host.Duplicate();
      if (!copy.ok()) return fail(Culprit::kSystem, copy.status());
      ring_sender = std::move(*copy).Release();
    }
    const Token token = pair->client.token();
    if (const absl::Status added = dispatcher_.AddChannel(std::move(pair->host)); !added.ok()) {
      return fail(Culprit::kSystem, added);
    }
    if (const absl::Status sent = pair->client.SendOver(caller->fd.get()); !sent.ok()) {
      dispatcher_.RemoveChannel(token).IgnoreError();
      return fail(Culprit::kClient, sent);
    }
    waited_for_crowd_ = false;
    caller->watch.reset();
    shutdown(caller->fd.get(), SHUT_RDWR);
    grants_.Add(token, request.peer.pid, {std::move(caller->fd), std::move(ring_sender)});
    callers_.erase(caller);
    if (options_.on_connected) options_.on_connected(token, request);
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
  ChannelServerOptions options_;
  std::unique_ptr<internal::ListeningSocket> socket_;
  std::unique_ptr<Looper::Watch> watch_;
  std::unique_ptr<Looper::Timer> resume_;
  internal::Allowance accepts_{kAcceptBurst, std::chrono::milliseconds(5)};
  std::list<Caller> callers_;
  internal::Grants grants_;
  bool waited_for_crowd_ = false;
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
