#include "cli/replay/client_process.h"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "absl/strings/str_cat.h"
#include "cli/event_text.h"
#include "transport/events/motion.h"
#include "transport/os/latency_histogram.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

using internal::RetryOnInterrupt;

constexpr int kOutputFailed = 3;

struct Order {
  enum class Kind : std::int64_t { kRead, kDraw, kFinish };
  Kind kind;
  Timestamp frame;
};

template <typename T>
void Tell(int control, const T& value) {
  // A peer that is gone shows in the next read.
  internal::SendPacket(control, std::as_bytes(std::span(&value, 1))).IgnoreError();
}

// The child's side.
class Client {
 public:
  Client(const ClientOptions& options, int control) : options_(options), control_(control) {}

  int Run() {
    absl::StatusOr<InputChannel> channel = InputChannel::ReceiveFrom(control_);
    if (!channel.ok()) return 1;
    ReceiverOptions settings =
        ForEveryEvent([this](const InputEvent& event) { Note(event); }, options_.extras);
    settings.frame_timeout = Duration::max();
    settings.consumer = {.resampler = options_.resampler,
                         .clock = options_.lockstep ? &clock_ : nullptr,
                         .extras = options_.extras};
    absl::StatusOr<InputReceiver> receiver =
        InputReceiver::Create(std::move(*channel), std::move(settings));
    if (!receiver.ok()) return 1;
    frame_ = options_.frames.origin;
    receiver->Frame(frame_);
    Tell(control_, true);

    if (!options_.lockstep && !DrawUntilOrdered(*receiver)) return kOutputFailed;
    Order order{};
    while (RetryOnInterrupt([&] { return read(control_, &order, sizeof order); }) > 0) {
      if (order.kind == Order::Kind::kFinish) break;
      clock_.Set(frame_ = order.frame);
      order.kind == Order::Kind::kDraw ? receiver->Frame(frame_) : receiver->Dispatch();
      if (!Print()) return kOutputFailed;
      Tell(control_, true);
    }
    summary_.delivered = delivered_.Summary();
    Tell(control_, summary_);
    return 0;
  }

 private:
  bool DrawUntilOrdered(InputReceiver& receiver) {
    std::array<pollfd, 2> fds{{{control_, POLLIN, 0}, {receiver.fd(), POLLIN, 0}}};
    frame_ = options_.frames.At(options_.frames.From(Now()));
    while (fds[0].revents == 0) {
      const timespec timeout = internal::ToTimespec(std::max(frame_ - Now(), Duration::zero()));
      ppoll(fds.data(), fds.size(), &timeout, nullptr);
      if (Now() < frame_) {
        receiver.Dispatch();
      } else {
        frame_ = options_.frames.At(options_.frames.From(Now() + Duration(1)) - 1);
        receiver.Frame(frame_);
        frame_ = options_.frames.At(options_.frames.From(frame_) + 1);
      }
      if (!Print()) return false;
    }
    return true;
  }

  void Note(const InputEvent& event) {
    const Timestamp now = options_.lockstep ? frame_ : Now();
    if (const KeyEvent* key = event.key()) {
      ++summary_.keys;
      delivered_.Add(now - key->time);
    } else if (const MotionBatch* motion = event.motion()) {
      summary_.motions += motion->samples().size();
      summary_.batches += internal::IsMove(motion->action) && !motion->samples().empty() ? 1 : 0;
      summary_.resampled += motion->resampled() ? 1 : 0;
      for (const Sample& sample : motion->samples()) delivered_.Add(now - sample.time);
    }
    if (!options_.json) return;
    internal::JsonObject line;
    line.Add("window", options_.window).Add("pid", pid_).Add("frame", frame_);
    absl::StrAppend(&lines_, line.AddAll(JsonMembers(event)).text(), "\n");
  }

  bool Print() {
    if (lines_.empty()) return true;
    if (lockf(options_.output_lock, F_LOCK, 0) < 0) return false;
    const bool written = std::fputs(lines_.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
    lines_.clear();
    return lockf(options_.output_lock, F_ULOCK, 0) == 0 && written;
  }

  const ClientOptions& options_;
  int control_;
  pid_t pid_ = getpid();
  ManualClock clock_;
  Timestamp frame_;
  std::string lines_;
  ClientSummary summary_;
  internal::LatencyHistogram delivered_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<ClientProcess>> ClientProcess::Start(const ClientOptions& options) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) < 0) {
    return internal::SystemError("cannot start a client");
  }
  UniqueFd near_end(ends[0]);
  const UniqueFd far_end(ends[1]);
  const pid_t pid = fork();
  if (pid < 0) return internal::SystemError("cannot start a client");
  if (pid > 0) return std::make_unique<ClientProcess>(pid, std::move(near_end));

  // Ctrl-C reaches the whole group, and it is for the host to wind things up.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  near_end.Reset();
  _exit(Client(options, far_end.get()).Run());
}

ClientProcess::~ClientProcess() {
  if (reaped_) return;
  kill(pid_, SIGKILL);
  RetryOnInterrupt([&] { return waitpid(pid_, nullptr, 0); });
}

absl::Status ClientProcess::Give(const InputChannel& channel) {
  if (absl::Status sent = channel.SendOver(control_.get()); !sent.ok()) return sent;
  return AwaitReply({});
}

absl::Status ClientProcess::ReadBefore(Timestamp frame) {
  Tell(control_.get(), Order{Order::Kind::kRead, frame});
  return AwaitReply({});
}

absl::Status ClientProcess::Draw(Timestamp frame) {
  Tell(control_.get(), Order{Order::Kind::kDraw, frame});
  return AwaitReply({});
}

absl::StatusOr<ClientSummary> ClientProcess::Finish() {
  Tell(control_.get(), Order{Order::Kind::kFinish, {}});
  ClientSummary summary;
  if (absl::Status status = AwaitReply(std::as_writable_bytes(std::span(&summary, 1)));
      !status.ok())
    return status;
  return summary;
}

absl::Status ClientProcess::AwaitReply(std::span<std::byte> reply) {
  if (RetryOnInterrupt(
          [&] { return recv(control_.get(), reply.data(), reply.size(), MSG_TRUNC); }) > 0) {
    return absl::OkStatus();
  }
  int status = 0;
  RetryOnInterrupt([&] { return waitpid(pid_, &status, 0); });
  reaped_ = true;
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE)
    return absl::CancelledError("the output was closed");
  if (WIFEXITED(status) && WEXITSTATUS(status) == kOutputFailed) {
    return absl::UnavailableError("cannot write to standard output");
  }
  return absl::UnavailableError(absl::StrCat("client process ", pid_, " ended early"));
}

}  // namespace inputwire::cli
