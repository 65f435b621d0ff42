#include <climits>
#include <csignal>
#include <cstdio>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/debug_client.h"
#include "cli/interruption.h"
#include "cli/trace_writer.h"
#include "inputwire/names.h"
#include "inspector/protocol/json.h"
#include "inspector/protocol/text.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using internal::Record;
using internal::SafeText;

std::string InputLine(const Record& record) {
  std::string text = std::string(Name(record.source)) + " " + SafeText(record.text);
  if (record.kind == Record::Kind::kKey) {
    absl::StrAppendFormat(&text, " code %d", static_cast<int>(record.code));
  }
  for (const auto& [id, point] : record.pointers) {
    absl::StrAppendFormat(&text, " %d:(%g, %g)", static_cast<int>(id), point.x, point.y);
  }
  return absl::StrFormat("%s, device %d%s", text, static_cast<int>(record.device),
                         record.injected ? ", injected" : "");
}

std::string RecordLine(const Record& record) {
  const std::string channel =
      absl::StrFormat("%x \"%s\"", record.channel, SafeText(record.channel_name));
  const bool has_channel = record.channel != 0 || !record.channel_name.empty();
  std::string text;
  switch (record.kind) {
    case Record::Kind::kKey:
    case Record::Kind::kMotion:
      text = InputLine(record);
      break;
    case Record::Kind::kSent:
      text = "  sent as " + SafeText(record.text) + " to " + channel;
      break;
    case Record::Kind::kDropped:
      text = "  dropped" + (has_channel ? " for " + channel : "") + ": " + SafeText(record.text);
      break;
    case Record::Kind::kFinished:
      text = absl::StrFormat(
          "  %s after %.2f ms by %s", record.finished.handled ? "handled" : "not handled",
          std::chrono::duration<double, std::milli>(record.time - record.finished.event_time)
              .count(),
          channel);
      break;
    case Record::Kind::kLost:
      return absl::StrFormat("%d records were lost: this monitor fell behind", record.lost);
  }
  return absl::StrFormat("%.6f #%d %s",
                         std::chrono::duration<double>(record.time.time_since_epoch()).count(),
                         static_cast<std::uint64_t>(record.id), text);
}

// Until `count` records, if that is not 0, or an interrupt.
absl::Status ShowRecords(DebugClient& client, int count, bool json, TraceWriter* trace) {
  const int interruption = CatchInterruptions();
  if (const auto reply = client.Call("monitor"); !reply.ok()) return reply.status();
  std::fputs("Monitoring. Press Ctrl-C to stop.\n", stderr);
  for (std::int64_t seen = 0; count == 0 || seen < count;) {
    const absl::StatusOr<std::string> notice = client.NextNotice(Duration::max(), interruption);
    if (absl::IsCancelled(notice.status())) break;
    if (!notice.ok()) return notice.status();
    std::string_view rest = *notice;
    if (internal::PopWord(rest) != "record") continue;
    const std::optional<Record> record = internal::RecordFromJson(rest);
    if (!record) return absl::DataLossError("the host's record is not understood");
    if (record->kind > Record::Kind::kLost) continue;  // From a later version.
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
  absl::StatusOr<DebugClient> client = DebugClient::Connect(arguments, DebugRight::kMonitor);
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
      .options = WithDebugOptions({{"json", "", "Print one line of JSON for each record."},
                                   {"trace", "OUT.json", "Also write a trace for Perfetto."},
                                   {"count", "N", "Stop after this many records."}}),
      .examples = {"inputwire monitor", "inputwire monitor --trace taps.json > /dev/null"},
      .run = RunMonitor,
  };
}

}  // namespace inputwire::cli
