#include "dispatcher/loop/context.h"

#include "absl/cleanup/cleanup.h"

namespace inputwire::internal {

Context::Context(Looper& looper, const DispatcherOptions& options, std::function<void()> settle)
    : looper_(looper), options_(options), settle_(std::move(settle)) {
  if (options_.policy == nullptr) options_.policy = &default_policy_;
}

void Context::Notify(Notice notice) {
  if (serving_a_client_) return NotifyForClient(std::move(notice));
  notices_.emplace_back(std::move(notice));
}

void Context::NotifyForClient(Notice notice) {
  notices_.emplace_back([this, notice = std::move(notice)](DispatcherPolicy& policy) {
    serving_a_client_ = true;
    const absl::Cleanup done = [this] { serving_a_client_ = false; };
    notice(policy);
  });
}

void Context::Diagnose(Culprit culprit, std::string message) {
  Notify([diagnostic = Diagnostic{culprit, std::move(message)}](DispatcherPolicy& policy) {
    policy.OnDiagnostic(diagnostic);
  });
}

void Context::Cancel(const Chore& chore) {
  for (auto& notice : notices_) {
    Chore** waiting = std::get_if<Chore*>(&notice);
    if (waiting != nullptr && *waiting == &chore) *waiting = nullptr;
  }
}

[[gnu::noinline]] void Context::DeliverNotices() {
  if (notifying_) return;
  notifying_ = true;
  // By index, since a callback may add more.
  std::size_t next = 0;
  while (next < notices_.size()) {
    const auto notice = std::move(notices_[next++]);
    if (const auto* unhandled = std::get_if<Unhandled>(&notice)) {
      policy().OnUnhandledKey(unhandled->token, unhandled->key);
    } else if (const auto* tell = std::get_if<Notice>(&notice)) {
      (*tell)(policy());
    } else if (Chore* chore = *std::get_if<Chore*>(&notice)) {
      chore->Run();
    }
  }
  notices_.clear();
  notifying_ = false;
}

}  // namespace inputwire::internal
