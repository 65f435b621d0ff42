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
  ///
  /// libevent ends the process if it runs out of descriptors while it makes a base. This sees first
  /// that there are enough, but cannot keep another thread from taking the last in between.
  static absl::StatusOr<std::unique_ptr<LibeventLooper>> Create(event_base* base = nullptr);

  virtual event_base* base() const = 0;

  /// `event_base_loop(base(), flags)`, for callbacks that may throw: an exception from one of this
  /// looper's ends the loop, and is thrown again from here. If you run the base yourself, callbacks
  /// must not throw, since libevent cannot be unwound and would never run that base again.
  /// \since 0.2
  virtual int Loop(int flags = 0);
};

}  // namespace inputwire
