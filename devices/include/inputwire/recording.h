#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "inputwire/device_mapping.h"
#include "inputwire/diagnostic.h"
#include "inputwire/event_sink.h"
#include "inputwire/export.h"

namespace inputwire {

/// How many counts a device's x and y axes span: x runs from 0 to `width` - 1, and y from 0 to
/// `height` - 1.
struct AxisRange {
  std::int32_t width = 0;
  std::int32_t height = 0;
};

struct RecordingOptions {
  DeviceMapping mapping{};
  /// The id of the file's first device, 0 or more. Up to 63 others count up from it.
  DeviceId first_device{1};
  /// The range of positions, for a file that does not state it. If this is empty too, a range is
  /// assumed, and reported to `on_diagnostic`.
  std::optional<AxisRange> axis_range{};
  /// Hears of what was assumed or left out.
  DiagnosticCallback on_diagnostic{};
  /// Asked before each block is read, since no signal interrupts the reading of a plain file. Once
  /// it returns true, the call under way fails as cancelled.
  std::function<bool()> cancelled{};
  /// A file of gamepad mappings in SDL's format, or empty. The mappings from the environment's
  /// `SDL_GAMECONTROLLERCONFIG` and `SDL_GAMECONTROLLERCONFIG_FILE` are always read too, and
  /// override the file's. \since 0.2
  std::string gamepad_mappings{};
};

/// Plays a file from evemu, evtest, `libinput record` or Android's `getevent`, frame by frame. A
/// frame is one report of a device. A `Recording` has no clock: the caller decides when each frame
/// is due. Use it from one thread.
///
/// An error is one line, `file:line: cause`, and ends the recording. A read that a signal
/// interrupts gives `absl::StatusCode::kCancelled`, and a lack of memory `kResourceExhausted`.
class INPUTWIRE_API Recording {
 public:
  /// Reads `path`, or standard input if that is "-". An evemu file with a header is read as it
  /// plays, and so is a pipe from evtest or getevent. Any other file is read to its end here.
  static absl::StatusOr<std::unique_ptr<Recording>> Open(const std::string& path,
                                                         const RecordingOptions& options = {});

  /// Reads a copy of `content`. Messages call it `name`.
  static absl::StatusOr<std::unique_ptr<Recording>> Open(const std::string& name,
                                                         std::string_view content,
                                                         const RecordingOptions& options);

  virtual ~Recording() = default;

  /// The time of the next frame on the recording's own clock, or none at the end. It never goes
  /// backwards. It waits for input if the file is a pipe.
  virtual absl::StatusOr<std::optional<Timestamp>> NextTime() = 0;

  /// Sends the events of the frame that `NextTime` announced, with `stamp` for their time. It first
  /// adds to the sink any device of the recording that it has not added yet.
  virtual void PlayNext(EventSink& sink, Timestamp stamp) = 0;

  /// Removes the recording's devices from the sink, which cancels whatever is still pressed. Call
  /// it however the replay ends.
  virtual void Finish(EventSink& sink) = 0;

  /// How much has been played, from 0 to 1; none if the length is unknown.
  virtual std::optional<double> progress() const = 0;
};

}  // namespace inputwire
