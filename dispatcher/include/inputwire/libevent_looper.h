#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/export.h"
#include "inputwire/looper.h"

struct event_base;

namespace inputwire {

/// A looper on libevent. Run it as any other `event_base`.
class INPUTWIRE_API LibeventLooper : public Looper {
 public:
  /// On the host's `base`, which must outlive it and have edge triggering (epoll's does), or
  /// without one on a base of its own.
  static absl::StatusOr<std::unique_ptr<LibeventLooper>> Create(event_base* base = nullptr);

  virtual event_base* base() const = 0;
};

}  // namespace inputwire
