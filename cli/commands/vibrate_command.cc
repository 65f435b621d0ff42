#include <climits>
#include <numeric>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "cli/commands.h"
#include "cli/host_link.h"
#include "inputwire/names.h"

namespace inputwire::cli {
namespace {

const char* Explain(VibrationResult result) {
  switch (result) {
    case VibrationResult::kNoVibrator:
      return "there is no such motor";
    case VibrationResult::kNotPermitted:
      return "the host does not permit it";
    case VibrationResult::kSuspended:
      return "the host has suspended vibration";
    case VibrationResult::kOutlasted:
      return "another client's vibration lasts longer";
    case VibrationResult::kBadTime:
      return "times run from 0 to 60000 ms, and an on time must be above 0";
    case VibrationResult::kBadRepeat:
      return "the repeat index must come at or before an on time of the pattern";
    case VibrationResult::kBadAmplitude:
      return "an amplitude must be above 0";
    case VibrationResult::kPatternTooLong:
      return "a pattern has at most 64 times";
    default:
      return "the host did not take the request";
  }
}

Vibration VibrationFrom(Arguments& arguments) {
  Vibration vibration{.amplitude = {static_cast<float>(arguments.Number("strong", 1, 0, 1)),
                                    static_cast<float>(arguments.Number("weak", 1, 0, 1))}};
  if (arguments.Has("repeat")) vibration.repeat = arguments.Integer("repeat", 0, INT_MIN, INT_MAX);
  if (arguments.Has("device"))
    vibration.device = DeviceId{arguments.Integer("device", 0, 0, INT_MAX)};
  if (arguments.operands().size() != (arguments.Has("pattern") ? 0 : 1)) {
    arguments.Reject("give either a time in milliseconds or --pattern");
    return vibration;
  }
  const std::vector<std::string> times =
      arguments.Has("pattern") ? absl::StrSplit(arguments.Text("pattern"), ',')
                               : std::vector<std::string>{"0", arguments.operands()[0]};
  for (const std::string& time : times) {
    int length = 0;
    if (!absl::SimpleAtoi(time, &length))
      arguments.Reject("\"" + time + "\" is not a whole number of milliseconds");
    vibration.pattern.emplace_back(length);
  }
  return vibration;
}

absl::Status RunVibrate(Arguments& arguments) {
  const Vibration vibration = VibrationFrom(arguments);
  absl::StatusOr<InputReceiver> receiver = ConnectToHost(arguments, "vibrate", {});
  if (!receiver.ok()) return receiver.status();
  std::optional<VibrationResult> result;
  receiver->vibrator().Play(vibration, [&](VibrationResult answer) { result = answer; });
  while (!result && DispatchUntil(*receiver, kNever)) {
  }
  if (result && result != VibrationResult::kAccepted) {
    return absl::FailedPreconditionError("vibration refused (" + std::string(Name(*result)) +
                                         "): " + Explain(*result));
  }
  // The motor stops when its owner leaves.
  const Timestamp end =
      vibration.repeat
          ? kNever
          : Now() + std::accumulate(vibration.pattern.begin(), vibration.pattern.end(), Duration());
  while (Now() < end && DispatchUntil(*receiver, end)) {
  }
  return receiver->consumer().status();
}

}  // namespace

Command VibrateCommand() {
  return {"vibrate",
          "[MILLISECONDS]",
          "Ask a host to vibrate. It stays connected while that plays, and a pattern that repeats "
          "plays until Ctrl-C.",
          {{"pattern", "OFF,ON,...", "Milliseconds off and on by turns, starting with off."},
           {"repeat", "INDEX", "Where in the pattern to go back to after its end."},
           {"strong", "0..1", "The heavy motor's amplitude (default: 1)."},
           {"weak", "0..1", "The light motor's amplitude (default: 1)."},
           {"device", "ID", "The input device to shake (default: the host's choice)."},
           kSocketOption,
           kLaneOption},
          {"inputwire vibrate 200", "inputwire vibrate --pattern 100,20,100,40 --repeat 0"},
          RunVibrate};
}

}  // namespace inputwire::cli
