#include "inspector/server/debug_service.h"

#include <sys/socket.h>

#include <algorithm>
#include <utility>

#include "inspector/protocol/handshake.h"
#include "inspector/server/debug_session.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxSessions = 32;
constexpr int kMaxOpenQuestions = 4;
constexpr int kQuestionBurst = 10;
constexpr Duration kQuestionInterval = std::chrono::seconds(2);

}  // namespace

void DebugService::Host::Withdraw(AccessRequestId id) {
  if (questions.erase(id) > 0 && options.on_withdrawn) options.on_withdrawn(id);
}

DebugService::DebugService(std::unique_ptr<Worker> worker, Host& host)
    : host_(host),
      worker_(std::move(worker)),
      keys_(worker_->loop(), std::bind_front(&DebugService::OnKeysReloaded, this)),
      inspection_(*worker_, host.dispatcher, host.options.view_tree,
                  std::bind_front(&DebugService::OnNews, this)),
      server_(*worker_, {.max_connections = kMaxSessions,
                         .refusal = "error the host has too many debug connections\n",
                         .request_timeout = host.options.request_timeout,
                         .make_connection = [this] {
                           return std::make_shared<DebugSession>(*this,
                                                                 AccessRequestId{++host_.sessions});
                         }}) {}

DebugService::~DebugService() { worker_->Stop(); }

absl::Status DebugService::Start() {
  if (absl::Status status = StartSodium(); !status.ok()) return status;
  if (absl::Status status = keys_.Start(host_.options.key_file); !status.ok()) return status;
  auto socket = ListeningSocket::Open(DebugSocketName(host_.options.socket), SOCK_STREAM);
  if (!socket.ok()) return socket.status();
  socket_ = std::move(*socket);
  if (absl::Status status = server_.Accept(socket_->fd()); !status.ok()) return status;
  worker_->loop().Post([this] { keys_.Reload(); });
  return worker_->Start();
}

void DebugService::Answer(AccessRequestId id, AccessAnswer answer) {
  worker_->loop().Post([this, id, answer] {
    server_.ForEach<DebugSession>([&](DebugSession& session) {
      if (session.id() == id) session.OnAnswer(answer);
    });
  });
}

void DebugService::Disconnect(const std::optional<DebugKey>& key) {
  worker_->loop().Post([this, key] {
    server_.ForEach<DebugSession>([&](DebugSession& session) {
      if (!key || session.key() == key) session.Fail("the host ended this connection");
    });
  });
}

bool DebugService::TakeQuestion() {
  int open = 0;
  server_.ForEach<DebugSession>([&](DebugSession& session) { open += session.asking() ? 1 : 0; });
  const Timestamp now = worker_->loop().Now();
  const Timestamp paid_until = std::max(questions_paid_until_, now) + kQuestionInterval;
  if (open >= kMaxOpenQuestions || paid_until > now + kQuestionBurst * kQuestionInterval ||
      worker_->busy()) {
    return false;
  }
  questions_paid_until_ = paid_until;
  return true;
}

void DebugService::UpdateWatching(Looper::Callback ready) {
  auto watching = Inspection::Watching::kNothing;
  server_.ForEach<DebugSession>(
      [&](DebugSession& session) { watching = std::max(watching, session.watching()); });
  inspection_.Watch(watching, std::move(ready));
}

void DebugService::Report(const absl::Status& problem) {
  if (problem.ok() || !host_.options.on_diagnostic || worker_->busy()) return;
  worker_->CallHost([&host = host_, problem] {
    host.options.on_diagnostic({Culprit::kHost, "debug keys: " + std::string(problem.message())});
  });
}

void DebugService::OnKeysReloaded(const absl::Status& problem) {
  Report(problem);
  server_.ForEach<DebugSession>([](DebugSession& session) { session.OnKeysReloaded(); });
}

void DebugService::OnNews(DebugChanges changes, const std::vector<DebugRecord>& records) {
  DebugSession::News news{.changes = changes};
  for (const DebugRecord& record : records) {
    news.lines += "record " + ToJson(record) + "\n";
    news.records += record.kind == DebugRecord::Kind::kLost ? record.lost : 1;
  }
  server_.ForEach<DebugSession>([&](DebugSession& session) { session.OnNews(news); });
}

}  // namespace inputwire::internal
