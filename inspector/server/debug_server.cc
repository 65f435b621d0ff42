#include "inputwire/debug_server.h"

#include <utility>

#include "inspector/server/debug_service.h"

namespace inputwire {

using internal::DebugService;

struct DebugServer::Impl {
  DebugService::Host host;
  std::unique_ptr<DebugService> service{};
};

DebugServer::DebugServer(Dispatcher& dispatcher, DebugServerOptions options)
    : impl_(new Impl{{dispatcher, std::move(options)}}) {}

DebugServer::~DebugServer() {
  impl_->host.questions.clear();
  Stop();
}

absl::Status DebugServer::Start() {
  if (running()) return absl::FailedPreconditionError("debug access is on already");
  auto worker = internal::Worker::Create(impl_->host.dispatcher.looper());
  if (!worker.ok()) return worker.status();
  auto service = std::make_unique<DebugService>(std::move(*worker), impl_->host);
  if (absl::Status status = service->Start(); !status.ok()) return status;
  impl_->service = std::move(service);
  return absl::OkStatus();
}

void DebugServer::Stop() {
  impl_->service.reset();
  std::exchange(impl_->host.injectors, {}).clear();
  for (const AccessRequestId id : std::set(impl_->host.questions)) impl_->host.Withdraw(id);
}

bool DebugServer::running() const { return impl_->service != nullptr; }
std::string DebugServer::path() const { return running() ? impl_->service->path() : ""; }

void DebugServer::Answer(AccessRequestId id, AccessAnswer answer) {
  if (running() && impl_->host.questions.erase(id) > 0) impl_->service->Answer(id, answer);
}

void DebugServer::Disconnect(const std::optional<DebugKey>& key) {
  if (running()) impl_->service->Disconnect(key);
}

}  // namespace inputwire
