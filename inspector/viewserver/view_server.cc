#include "inputwire/view_server.h"

#include "inspector/server/inspection.h"
#include "inspector/server/worker.h"
#include "inspector/viewserver/view_port.h"

namespace inputwire {
namespace {

using internal::Inspection;

// All that exists only between Start and Stop.
struct RunningViewServer {
  RunningViewServer(std::unique_ptr<internal::Worker> new_worker, Dispatcher& dispatcher,
                    const ViewServerOptions& options)
      : worker(std::move(new_worker)),
        inspection(*worker, dispatcher, options.view_tree,
                   [this](DebugChanges changes, const auto&) { port.Notify(changes); }),
        port(*worker, options.request_timeout,
             {.answer = std::bind_front(&Inspection::AnswerView, &inspection),
              .set_following = [this](bool following) {
                using enum Inspection::Watching;
                inspection.Watch(following ? kChanges : kNothing);
              }}) {}
  ~RunningViewServer() { worker->Stop(); }

  std::unique_ptr<internal::Worker> worker;
  Inspection inspection;
  internal::ViewPort port;
};

}  // namespace

struct ViewServer::Impl {
  Dispatcher& dispatcher;
  ViewServerOptions options;
  std::unique_ptr<RunningViewServer> running{};
};

ViewServer::ViewServer(Dispatcher& dispatcher, ViewServerOptions options)
    : impl_(new Impl{dispatcher, std::move(options)}) {}

ViewServer::~ViewServer() = default;

absl::Status ViewServer::Start() {
  if (running()) return absl::FailedPreconditionError("the ViewServer is running already");
  auto worker = internal::Worker::Create(impl_->dispatcher.looper());
  if (!worker.ok()) return worker.status();
  auto server =
      std::make_unique<RunningViewServer>(std::move(*worker), impl_->dispatcher, impl_->options);
  if (absl::Status status = server->port.Listen(impl_->options.port); !status.ok()) return status;
  if (absl::Status status = server->worker->Start(); !status.ok()) return status;
  impl_->running = std::move(server);
  return absl::OkStatus();
}

void ViewServer::Stop() { impl_->running.reset(); }
bool ViewServer::running() const { return impl_->running != nullptr; }
std::uint16_t ViewServer::port() const { return running() ? impl_->running->port.port() : 0; }

}  // namespace inputwire
