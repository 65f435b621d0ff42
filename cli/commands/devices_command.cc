#include <cstdio>

#include "cli/commands.h"
#include "cli/common_options.h"
#include "inputwire/live_device.h"
#include "inputwire/names.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

std::string Abilities(const DeviceInfo& info) {
  std::string text;
  for (const Source source : info.sources) text.append(Name(source)).append(",");
  if (info.has_rumble) text += "rumble,";
  return text.empty() ? "-" : text.substr(0, text.size() - 1);
}

absl::Status RunDevices(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("it takes no operands");
  const auto paths = ListDevices();
  if (!paths.ok()) return paths.status();
  if (paths->empty()) std::fputs("inputwire: there are no devices in /dev/input\n", stderr);
  std::vector<absl::Status> failures;
  for (const std::string& path : *paths) {
    const absl::StatusOr<DeviceInfo> info = DescribeDevice(path);
    if (!info.ok()) {
      failures.push_back(info.status());
      continue;
    }
    std::printf("%-19s %04x:%04x  %-22s %s\n", path.c_str(), info->vendor, info->product,
                Abilities(*info).c_str(), internal::SafeText(info->name).c_str());
  }
  // If none can be opened, the cause is the same for all.
  if (!failures.empty() && failures.size() == paths->size()) return failures.front();
  for (const absl::Status& failure : failures) {
    PrintDiagnostic({Culprit::kSystem, std::string(failure.message())});
  }
  return absl::OkStatus();
}

}  // namespace

Command DevicesCommand() {
  return {"devices",
          "",
          "List this machine's input devices: path, vendor and product, what each sends, and name.",
          {},
          {"inputwire devices"},
          RunDevices};
}

}  // namespace inputwire::cli
