#pragma once

// Options that several subcommands take, and their meanings.

#include <array>
#include <cmath>

#include "cli/usage/command.h"
#include "inputwire/channel.h"
#include "inputwire/extra_events.h"
#include "inputwire/recording.h"
#include "inputwire/resampler.h"
#include "inputwire/window.h"

namespace inputwire::cli {

inline constexpr Option kSocketOption{"socket", "NAME",
                                      "The host's socket: a name under XDG_RUNTIME_DIR, or a path "
                                      "(default: INPUTWIRE_SOCKET, or inputwire-0)."};
inline constexpr Option kLaneOption{"lane", "socket|ring", "How events travel (default: socket)."};
inline constexpr Option kFpsOption{"fps", "N", "Frames a second (default: 60)."};
inline constexpr Option kSizeOption{
    "size", "WxH", "The display, to which absolute axes are scaled (default: 1920x1080)."};
inline constexpr Option kAxisRangeOption{
    "axis-range", "WxH",
    "The device's own counts across and down, for a file that does not give them."};
inline constexpr Option kGamepadsOption{
    "gamepads", "FILE", "Gamepad mappings in SDL's format, beside SDL_GAMECONTROLLERCONFIG."};
inline constexpr Option kMaxGapOption{"max-gap", "SECONDS",
                                      "Shorten longer pauses in the recording to this."};

struct NamedResampler {
  std::string_view name;
  std::unique_ptr<Resampler> (*make)();
};

inline constexpr std::array kResamplers = {NamedResampler{"none", MakeNullResampler},
                                           NamedResampler{"linear", MakeLinearResampler},
                                           NamedResampler{"predictive", MakePredictiveResampler}};

// Evenly spaced frame times, counted from frame 0 at `origin`.
struct FrameGrid {
  Timestamp At(std::int64_t frame) const {
    return origin + Duration(std::llroundl(frame * 1e9L / fps));
  }

  // The first frame at or after `time`.
  std::int64_t From(Timestamp time) const {
    auto frame =
        static_cast<std::int64_t>(static_cast<long double>((time - origin).count()) * fps / 1e9L);
    while (At(frame) < time) ++frame;
    return frame;
  }

  Timestamp origin;
  double fps;
};

Lane LaneFrom(Arguments& arguments);
double FpsFrom(Arguments& arguments);
Duration MaxGapFrom(Arguments& arguments);

// From --size, --axis-range and --gamepads. Warnings go to standard error, and Ctrl-C stops the
// reading.
RecordingOptions RecordingOptionsFrom(Arguments& arguments);

// Prints a line, and does not leave it in a buffer.
void Say(const std::string& line);
absl::Status PrintLine(const std::string& line);  // Likewise, and says if it cannot.
void PrintDiagnostic(const Diagnostic& diagnostic);

// Gives the windows equal columns of the display, from the left.
void ArrangeInColumns(std::vector<Window>& windows, const DeviceMapping& display);

}  // namespace inputwire::cli
