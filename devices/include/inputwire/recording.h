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

/// How many counts a device's x and y axes span: each runs from 0 to one less than this.
struct AxisRange {
  std::int32_t width = 0;
  std::int32_t height = 0;
};

struct RecordingOptions {
  DeviceMapping mapping{};
  /// The id of the file's first device, 0 or more. Up to 63 others count up from it.
  DeviceId first_device{1};
  /// For a file that gives no range for its positions. Without it one is assumed, and reported.
  std::optional<AxisRange> axis_range{};
  /// Hears of what was assumed or left out.
  DiagnosticCallback on_diagnostic{};
  /// Asked before each block is read, since no signal interrupts the reading of a plain file. Once
  /// it returns true, the call under way fails as cancelled.
  std::function<bool()> cancelled{};
  /// A file of gamepad mappings in SDL's format, or empty. Those that `SDL_GAMECONTROLLERCONFIG`
  /// and `SDL_GAMECONTROLLERCONFIG_FILE` give are always read, and win. \since 0.2
  std::string gamepad_mappings{};
};

/// Plays a file from evemu, evtest, `libinput record` or Android's `getevent`, frame by frame. It
/// keeps no time: the caller decides when each frame is due. Use it from one thread.
///
/// An error is one line, `file:line: cause`, and is final. A read that a signal interrupts gives
/// `absl::StatusCode::kCancelled`, and a lack of memory `kResourceExhausted`.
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

  /// Sends the events of the frame that `NextTime` announced, with `stamp` for their time. Before
  /// them, it adds to the sink each device that it knows of and has not added yet.
  virtual void PlayNext(EventSink& sink, Timestamp stamp) = 0;

  /// Removes every device, which cancels what is still held. Call it however the replay ends.
  virtual void Finish(EventSink& sink) = 0;

  /// How much has been played, from 0 to 1; none if the length is unknown.
  virtual std::optional<double> progress() const = 0;
};

}  // namespace inputwire
