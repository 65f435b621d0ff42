#include <poll.h>

#include <array>
#include <climits>
#include <csignal>
#include <cstdio>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/debug/debug_options.h"
#include "cli/event_text.h"
#include "cli/interruption.h"
#include "helpers/each_flag.h"
#include "inputwire/names.h"
#include "inputwire/trace_writer.h"
#include "transport/events/motion.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using internal::SafeText;

std::string Subject(const DebugRecord& record) {
  if (record.kind == DebugRecord::Kind::kText) return "text \"" + SafeText(record.detail) + "\"";
  if (record.kind == DebugRecord::Kind::kGesture) {
    const GestureEvent& gesture = record.gesture;
    return absl::StrFormat("%s %s (%g, %g) fingers=%d dx=%g dy=%g scale=%g angle=%g",
                           std::string(Name(gesture.kind)), SafeText(record.text),
                           gesture.position.x, gesture.position.y, gesture.fingers, gesture.delta.x,
                           gesture.delta.y, gesture.scale, gesture.angle);
  }
  std::string text = std::string(Name(record.source)) + " " + SafeText(record.text);
  if (record.kind == DebugRecord::Kind::kKey) {
    text += " " + CodeName(static_cast<unsigned>(record.code));
  }
  if (record.button != Button::kNone) text += " " + CodeName(static_cast<unsigned>(record.button));
  if (record.scroll_source) text.append(" by ").append(Name(*record.scroll_source));
  for (const auto& [id, point] : record.pointers) {
    absl::StrAppendFormat(&text, " %d:(%g, %g)", static_cast<int>(id), point.x, point.y);
  }
  internal::ForEachAxis(record.axes.mask(), [&](Axis axis) {
    absl::StrAppendFormat(&text, " %s=%g", std::string(Name(axis)), record.axes.Get(axis));
  });
  return text;
}

std::string InputLine(const DebugRecord& record) {
  std::string text = Subject(record);
  if (!record.modifiers.empty()) text += " with " + Names(record.modifiers);
  absl::StrAppendFormat(&text, ", device %d%s", static_cast<int>(record.device),
                        record.injected ? ", injected" : "");
  internal::ForEachFlag(record.flags,
                        [&](EventFlag flag) { text.append(", ").append(Name(flag)); });
  return text;
}

std::string RecordLine(const DebugRecord& record) {
  const std::string channel =
      absl::StrFormat("%x \"%s\"", record.channel, SafeText(record.channel_name));
  const bool has_channel = record.channel != 0 || !record.channel_name.empty();
  std::string text;
  switch (record.kind) {
    case DebugRecord::Kind::kKey:
    case DebugRecord::Kind::kMotion:
    case DebugRecord::Kind::kGesture:
    case DebugRecord::Kind::kText:
      text = InputLine(record);
      break;
    case DebugRecord::Kind::kSent:
      text = "  sent as " + SafeText(record.text) +
             (record.detail.empty() ? "" : " (" + SafeText(record.detail) + ")") + " to " + channel;
      break;
    case DebugRecord::Kind::kDropped:
      text = "  dropped" + (has_channel ? " for " + channel : "") + ": " + SafeText(record.text);
      break;
    case DebugRecord::Kind::kFinished:
      text = absl::StrFormat(
          "  %s after %.2f ms by %s", record.finished.handled ? "handled" : "not handled",
          std::chrono::duration<double, std::milli>(record.time - record.finished.event_time)
              .count(),
          channel);
      break;
    case DebugRecord::Kind::kLost:
      return absl::StrFormat("%d records were lost: this monitor fell behind", record.lost);
  }
  return absl::StrFormat("%.6f #%d %s",
                         std::chrono::duration<double>(record.time.time_since_epoch()).count(),
                         static_cast<std::uint64_t>(record.id), text);
}

// Until `count` records, if that is not 0, or an interrupt.
absl::Status ShowRecords(DebugClient& client, int count, bool json, TraceWriter* trace) {
  std::array<pollfd, 2> fds{{{client.fd(), POLLIN, 0}, {CatchInterruptions(), POLLIN, 0}}};
  if (absl::Status status = client.Monitor(); !status.ok()) return status;
  std::fputs("Monitoring. Press Ctrl-C to stop.\n", stderr);
  for (std::int64_t seen = 0; (count == 0 || seen < count) && !Interrupted();) {
    const absl::StatusOr<std::optional<DebugRecord>> next = client.NextRecord(Duration::zero());
    if (!next.ok()) return next.status();
    const std::optional<DebugRecord>& record = *next;
    if (!record) {
      poll(fds.data(), fds.size(), -1);
      continue;
    }
    ++seen;
    if (trace != nullptr) trace->Add(*record);
    const std::string line = json ? ToJson(*record) : RecordLine(*record);
    if (absl::Status status = Print(line + "\n"); !status.ok()) return status;
  }
  return absl::OkStatus();
}

absl::Status RunMonitor(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("monitor takes no operands");
  const int count = arguments.Integer("count", 0, 1, INT_MAX);
  const bool json = arguments.Has("json");
  absl::StatusOr<DebugClient> client = ConnectToDebug(arguments, DebugRight::kMonitor);
  if (!client.ok()) return client.status();
  if (!arguments.Has("trace")) return ShowRecords(*client, count, json, nullptr);

  absl::StatusOr<TraceWriter> trace = TraceWriter::Open(arguments.Text("trace"));
  if (!trace.ok()) return trace.status();
  std::signal(SIGPIPE, SIG_IGN);  // The trace is completed even if our reader leaves.
  absl::Status status = ShowRecords(*client, count, json, &*trace);
  status.Update(trace->Close());
  return status;
}

}  // namespace

Command MonitorCommand() {
  return {
      .name = "monitor",
      .operands = "",
      .summary = "Show a host's events as they happen, where each went, and why any was dropped.",
      .options =
          WithDebugOptions({{"json", "", "Print one line of JSON for each record."},
                            {"trace", "OUT.json", "Also write a trace, for Chrome's trace viewer."},
                            {"count", "N", "Stop after this many records."}}),
      .examples = {"inputwire monitor", "inputwire monitor --trace taps.json > /dev/null"},
      .run = RunMonitor,
  };
}

}  // namespace inputwire::cli
