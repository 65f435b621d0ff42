#include "dispatcher/loop/context.h"

#include <algorithm>

#include "dispatcher/delivery/wait_queue.h"

namespace inputwire::internal {

Context::Context(Looper& looper, const DispatcherOptions& options, std::function<void()> settle)
    : looper_(looper), options_(options), settle_(std::move(settle)) {
  if (options_.policy == nullptr) options_.policy = &default_policy_;
  DeliveryOptions& delivery = options_.delivery;
  delivery.max_bytes = std::max<std::size_t>(delivery.max_bytes, 64 << 10);
  delivery.max_unfinished = std::clamp<std::size_t>(
      delivery.max_unfinished, 1, delivery.max_bytes / 4 / WaitQueue::kBytesPerEvent);
}

void Context::Diagnose(Culprit culprit, std::string message) {
  Notify([diagnostic = Diagnostic{culprit, std::move(message)}](DispatcherPolicy& policy) {
    policy.OnDiagnostic(diagnostic);
  });
}

void Context::DeliverNotices() {
  if (notifying_) return;
  notifying_ = true;
  // By index, since a callback may add more.
  std::size_t next = 0;
  while (next < notices_.size()) {
    const auto notice = std::move(notices_[next++]);
    if (const auto* unhandled = std::get_if<Unhandled>(&notice)) {
      policy().OnUnhandledKey(unhandled->token, unhandled->key);
    } else {
      std::get<Notice>(notice)(policy());
    }
  }
  notices_.clear();
  notifying_ = false;
}

}  // namespace inputwire::internal
