#include "cli/common_options.h"

#include <cstdio>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/interruption.h"

namespace inputwire::cli {
namespace {

AxisRange SizeFrom(Arguments& arguments, const Option& option, int max) {
  const std::string text = arguments.Text(option.name);
  const std::vector<std::string> parts = absl::StrSplit(text, 'x');
  AxisRange size;
  if (parts.size() == 2 && absl::SimpleAtoi(parts[0], &size.width) &&
      absl::SimpleAtoi(parts[1], &size.height) && size.width > 0 && size.height > 0 &&
      size.width <= max && size.height <= max) {
    return size;
  }
  arguments.Reject(absl::StrCat("--", std::string(option.name), " takes two numbers from 1 to ",
                                max, ", like 1920x1080, not \"", text, "\""));
  return {1, 1};
}

}  // namespace

Lane LaneFrom(Arguments& arguments) {
  return arguments.Choice(kLaneOption.name, {"socket", "ring"}) == "ring" ? Lane::kRing
                                                                          : Lane::kSocket;
}

double FpsFrom(Arguments& arguments) { return arguments.Number(kFpsOption.name, 60, 1, 10'000); }

Duration MaxGapFrom(Arguments& arguments) {
  if (!arguments.Has(kMaxGapOption.name)) return Duration::max();
  return std::chrono::round<Duration>(
      std::chrono::duration<double>(arguments.Number(kMaxGapOption.name, 0, 0, 1e6)));
}

RecordingOptions RecordingOptionsFrom(Arguments& arguments) {
  RecordingOptions options{.on_diagnostic = PrintDiagnostic, .cancelled = Interrupted};
  options.gamepad_mappings = arguments.Text(kGamepadsOption.name);
  if (arguments.Has(kSizeOption.name)) {
    const auto [width, height] = SizeFrom(arguments, kSizeOption, 1'000'000);
    options.mapping = {width, height};
  }
  if (arguments.Has(kAxisRangeOption.name))
    options.axis_range = SizeFrom(arguments, kAxisRangeOption, INT32_MAX);
  return options;
}

void Say(const std::string& line) {
  std::puts(line.c_str());
  std::fflush(stdout);
}

absl::Status PrintLine(const std::string& line) {
  Say(line);
  return std::ferror(stdout) == 0 ? absl::OkStatus()
                                  : absl::UnavailableError("cannot write to standard output");
}

void PrintDiagnostic(const Diagnostic& diagnostic) {
  std::fprintf(stderr, "inputwire: warning: %s\n", diagnostic.message.c_str());
}

void ArrangeInColumns(std::vector<Window>& windows, const DeviceMapping& display) {
  // Whole pixels, so that rounding leaves no crack between two columns.
  const auto edge = [&](std::size_t index) {
    const std::size_t pixels = index * static_cast<std::size_t>(display.width) / windows.size();
    return static_cast<float>(pixels);
  };
  for (std::size_t i = 0; i < windows.size(); ++i) {
    windows[i].bounds = {edge(i), 0, edge(i + 1) - edge(i), static_cast<float>(display.height)};
    windows[i].owner = static_cast<OwnerId>(i + 1);
  }
}

}  // namespace inputwire::cli
