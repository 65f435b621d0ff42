#include "inspector/client/forwarder.h"

#include "inputwire/epoll_looper.h"
#include "inspector/protocol/json.h"
#include "inspector/viewserver/view_port.h"

namespace inputwire::internal {
namespace {

// The port is on the worker's thread, and the link on this one.
class Forwarder {
 public:
  Forwarder(EpollLooper& looper, std::unique_ptr<Worker> worker, DebugLink& link)
      : looper_(looper),
        link_(link),
        worker_(std::move(worker)),
        port_(*worker_, ViewServerOptions().request_timeout,
              {.answer = std::bind_front(&Forwarder::Answer, this), .set_following = [](bool) {}}) {
  }
  ~Forwarder() { worker_->Stop(); }

  absl::Status Run(const ForwardOptions& options) {
    if (const auto reply = link_.Call("follow"); !reply.ok()) return reply.status();
    std::unique_ptr<Looper::Watch> stop;
    if (options.stop_fd >= 0) {
      auto watch =
          looper_.AddWatch(options.stop_fd, Interest::kReadable, [this] { looper_.Quit(); });
      if (!watch.ok()) return watch.status();
      stop = std::move(*watch);
    }
    const auto news = looper_.AddWatch(link_.fd(), Interest::kReadable, [this] { PassNews(); });
    if (!news.ok()) return news.status();
    status_ = port_.Listen(options.port);
    if (status_.ok()) status_ = worker_->Start();
    if (!status_.ok()) return status_;
    if (options.on_listening) options.on_listening(port_.port());
    PassNews();
    if (status_.ok()) looper_.Run();
    return status_;
  }

 private:
  void Answer(const ViewRequest& request, const ViewReplyCallback& done) {
    if (worker_->busy()) return done("");
    auto text = std::make_shared<std::string>();
    const auto ask = [this, request, text] {
      const absl::StatusOr<std::string> reply = link_.Call("view " + FormatViewRequest(request));
      if (!reply.ok()) return Fail(reply.status());
      *text = StringFromJson(*reply).value_or("");
      PassNews();
    };
    worker_->CallHost(ask, [text, done] { done(*text); });
  }

  void PassNews() {
    absl::StatusOr<DebugChanges> news;
    while ((news = link_.NextChanges(Duration::zero())).ok() && !news->empty()) {
      worker_->loop().Post([this, changes = *news] { port_.Notify(changes); });
    }
    if (!news.ok()) Fail(news.status());
  }

  void Fail(const absl::Status& status) {
    status_.Update(status);
    looper_.Quit();
  }

  EpollLooper& looper_;
  DebugLink& link_;
  absl::Status status_;
  std::unique_ptr<Worker> worker_;
  ViewPort port_;
};

}  // namespace

absl::Status ForwardViewRequests(DebugLink& link, const ForwardOptions& options) {
  const auto looper = EpollLooper::Create();
  if (!looper.ok()) return looper.status();
  auto worker = Worker::Create(**looper);
  if (!worker.ok()) return worker.status();
  return Forwarder(**looper, std::move(*worker), link).Run(options);
}

}  // namespace inputwire::internal
