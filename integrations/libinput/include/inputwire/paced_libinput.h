#pragma once

/// \file
/// Paced reading, which reads a fast mouse once in an interval and not at each report, for a
/// compositor that has its own libinput context. It needs no dispatcher. See docs/pacing.md.

#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "inputwire/diagnostic.h"
#include "inputwire/export.h"
#include "inputwire/pacer.h"

struct libinput;
struct libinput_event;

namespace inputwire {

/// \since 0.3
struct PacedLibinputOptions {
  /// Called after each `libinput_dispatch`. Take all of the events here, with
  /// `PacedLibinput::NextEvent`.
  std::function<void()> on_events{};
  /// Hears, once for each mouse, that the kernel has dropped its reports.
  DiagnosticCallback on_diagnostic{};
};

/// Watches a libinput context on a pacer's looper, and dispatches it. Do not watch libinput's
/// descriptor as well. It belongs to the looper's thread. Destroy it before the context and the
/// pacer, and not from within a call that it makes. \since 0.3
class INPUTWIRE_API PacedLibinput {
 public:
  /// Call it before the context is given its seat or its first device.
  static absl::StatusOr<std::unique_ptr<PacedLibinput>> Create(Pacer& pacer, libinput* context,
                                                               const PacedLibinputOptions& options);

  virtual ~PacedLibinput() = default;

  /// Call `OnOpened` from libinput's `open_restricted`. Call `OnClosing` from `close_restricted`,
  /// before the descriptor is closed. A device that is not reported this way is never paced, and
  /// its input may wait until a paced mouse is next read.
  /// @{
  virtual void OnOpened(int fd) = 0;
  virtual void OnClosing(int fd) = 0;
  /// @}

  /// Reads at once, and calls `on_events`. Use it in place of any call of your own to
  /// `libinput_dispatch`.
  virtual void Dispatch() = 0;

  /// In place of `libinput_get_event`. The caller destroys the event.
  virtual libinput_event* NextEvent() = 0;
};

}  // namespace inputwire
