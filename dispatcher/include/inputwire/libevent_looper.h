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
  /// Makes a looper on the host's `base`, which must outlive the looper and support edge
  /// triggering, as the epoll backend does. With a null `base`, the looper makes its own.
  ///
  /// libevent ends the process if it runs out of descriptors while it makes a base. `Create` first
  /// checks that there are enough, but another thread could still take the last ones in between.
  static absl::StatusOr<std::unique_ptr<LibeventLooper>> Create(event_base* base = nullptr);

  virtual event_base* base() const = 0;

  /// Calls `event_base_loop(base(), flags)` in a way that lets callbacks throw: an exception from
  /// one of this looper's callbacks ends the loop, and `Loop` throws it again. If you run the base
  /// yourself, callbacks must not throw, since libevent cannot be unwound and would never run that
  /// base again. \since 0.2
  virtual int Loop(int flags = 0);
};

}  // namespace inputwire
