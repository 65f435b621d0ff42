#include "cli/commands.h"
#include "cli/debug_client.h"
#include "cli/interruption.h"
#include "inputwire/epoll_looper.h"
#include "inspector/protocol/json.h"
#include "inspector/viewserver/view_port.h"

namespace inputwire::cli {
namespace {

using internal::Change;

// Answers a ViewServer port from one debug connection, so that the host's user is asked only once.
// The port is on the worker's thread, and the connection on this one.
class Forwarder {
 public:
  Forwarder(EpollLooper& looper, std::unique_ptr<internal::Worker> worker, DebugClient client)
      : looper_(looper),
        client_(std::move(client)),
        worker_(std::move(worker)),
        port_(*worker_, ViewServerOptions().request_timeout,
              {.answer = std::bind_front(&Forwarder::Answer, this), .set_following = [](bool) {}}) {
  }
  ~Forwarder() { worker_->Stop(); }

  absl::Status Run(std::optional<std::uint16_t> port) {
    if (const auto reply = client_.Call("follow"); !reply.ok()) return reply.status();
    const auto quit =
        looper_.AddWatch(CatchInterruptions(), Interest::kReadable, [this] { looper_.Quit(); });
    if (!quit.ok()) return quit.status();
    const auto news = looper_.AddWatch(client_.fd(), Interest::kReadable, [this] { PassNews(); });
    if (!news.ok()) return news.status();
    status_ = port_.Listen(port);
    if (status_.ok()) status_ = worker_->Start();
    if (!status_.ok()) return status_;
    status_ = Print("Serving 127.0.0.1:" + std::to_string(port_.port()) +
                    ", where every local user can see the windows and their titles\n");
    PassNews();
    if (status_.ok()) looper_.Run();
    return status_;
  }

 private:
  void Answer(const internal::ViewRequest& request, const internal::ViewReplyCallback& done) {
    if (worker_->busy()) return done("");
    auto text = std::make_shared<std::string>();
    const auto ask = [this, request, text] {
      const absl::StatusOr<std::string> reply = client_.Call("view " + FormatViewRequest(request));
      if (!reply.ok()) return Fail(reply.status());
      *text = internal::StringFromJson(*reply).value_or("");
      PassNews();
    };
    worker_->CallHost(ask, [text, done] { done(*text); });
  }

  void PassNews() {
    internal::Changes changes;
    absl::StatusOr<std::string> notice;
    while ((notice = client_.NextNotice(Duration::zero())).ok()) {
      if (*notice == "changed windows") changes.Set(Change::kWindows);
      if (*notice == "changed focus") changes.Set(Change::kFocus);
    }
    if (!absl::IsDeadlineExceeded(notice.status())) return Fail(notice.status());
    if (!changes.empty()) worker_->loop().Post([this, changes] { port_.Notify(changes); });
  }

  void Fail(const absl::Status& status) {
    status_.Update(status);
    looper_.Quit();
  }

  EpollLooper& looper_;
  DebugClient client_;
  absl::Status status_;
  std::unique_ptr<internal::Worker> worker_;
  internal::ViewPort port_;
};

absl::Status RunForward(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("forward takes no operands");
  std::optional<std::uint16_t> port;
  if (arguments.Text("port") != "any") {
    port =
        static_cast<std::uint16_t>(arguments.Integer("port", kDefaultViewServerPort, 1024, 65535));
  }
  absl::StatusOr<DebugClient> client = DebugClient::Connect(arguments, DebugRight::kInspect);
  if (!client.ok()) return client.status();
  const auto looper = EpollLooper::Create();
  if (!looper.ok()) return looper.status();
  auto worker = internal::Worker::Create(**looper);
  if (!worker.ok()) return worker.status();
  return Forwarder(**looper, std::move(*worker), std::move(*client)).Run(port);
}

}  // namespace

Command ForwardCommand() {
  return {
      .name = "forward",
      .operands = "",
      .summary = "Serve a host's windows to Android's hierarchy tools, and so to every local user.",
      .options =
          WithDebugOptions({{"port", "N|any", "The loopback port, from 1024 up (default: 4939)."}}),
      .examples = {"inputwire forward", "inputwire forward --port any"},
      .run = RunForward,
  };
}

}  // namespace inputwire::cli
