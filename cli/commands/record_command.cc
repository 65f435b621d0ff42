#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "cli/commands.h"
#include "cli/interruption.h"
#include "inputwire/live_device.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

absl::Status RunRecord(Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands();
  if (operands.empty() || operands.size() > 2) {
    return arguments.Reject("give a device's path, and at most one file to write");
  }
  // First, so that a mistyped device does not cost the file its content.
  const absl::StatusOr<DeviceInfo> info = DescribeDevice(operands[0]);
  if (!info.ok()) return info.status();
  UniqueFd file;
  if (operands.size() == 2 && operands[1] != "-") {
    // A recording may hold passwords.
    file.Reset(open(operands[1].c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
    if (!file) return internal::SystemError(operands[1]);
  }
  const int stop = CatchInterruptions();
  if (isatty(STDERR_FILENO) != 0) {
    std::fprintf(stderr, "Recording %s until Ctrl-C.\n", internal::SafeText(info->name).c_str());
  }
  return RecordDevice(operands[0], file ? file.get() : STDOUT_FILENO, stop);
}

}  // namespace

Command RecordCommand() {
  return {"record",
          "DEVICE [FILE]",
          "Record a device in evemu's format, to FILE or standard output, until Ctrl-C or until it "
          "is unplugged.",
          {},
          {"inputwire record /dev/input/event3 touch.evemu"},
          RunRecord};
}

}  // namespace inputwire::cli
