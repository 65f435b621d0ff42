#include <algorithm>
#include <set>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/debug_client.h"
#include "cli/view_client.h"
#include "inspector/protocol/json.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using internal::SafeText;
using internal::Snapshot;

std::string TableRow(char mark, const std::string& id, const std::string& place,
                     const std::string& queues, const std::string& rest) {
  return absl::StrFormat("%c %-8s  %-24s  %-35s  %s\n", mark, id, place, queues, rest);
}

std::string QueueColumns(const ConnectionState& channel) {
  const auto in_ms = [&](Duration time) -> std::string {
    if (channel.finished.count == 0) return "-";
    return absl::StrFormat("%.2f", std::chrono::duration<double, std::milli>(time).count());
  };
  return absl::StrFormat("%6d %10d %8s %8s", channel.queued, channel.unfinished,
                         in_ms(channel.finished.p50), in_ms(channel.finished.p99));
}

// Before the title, where a title cannot imitate them.
std::string Remarks(const Window* window, const ConnectionState* channel, bool captured) {
  std::string text;
  const auto add = [&](bool applies, const char* remark) {
    if (applies) text.append(remark).append(" ");
  };
  add(channel != nullptr && !channel->responding, "NOT RESPONDING");
  add(channel == nullptr, "no-channel");
  add(window == nullptr, "no-window");
  add(window != nullptr && !window->visible, "hidden");
  add(window != nullptr && !window->touchable, "untouchable");
  add(window != nullptr && window->spy, "spy");
  add(captured, "capturing");
  return text;
}

std::string WindowTable(const Snapshot& snapshot) {
  std::string text = snapshot.enabled ? "" : "Input is disabled.\n";
  text += TableRow(' ', "ID", "DISPLAY:BOUNDS", "QUEUED UNFINISHED   P50 MS   P99 MS", "TITLE");
  const internal::WindowInfo* focus = snapshot.Find(internal::kFocusedWindow);
  std::set<std::uint32_t> shown;
  for (const internal::WindowInfo& info : snapshot.windows) {
    const auto id = static_cast<std::uint32_t>(info.id);
    shown.insert(id);
    const auto found = std::ranges::find(snapshot.connections, id, &ConnectionState::number);
    const ConnectionState* channel = found != snapshot.connections.end() ? &*found : nullptr;
    const Rect& box = info.window.bounds;
    text += TableRow(&info == focus ? '*' : ' ', absl::StrFormat("%x", id),
                     absl::StrFormat("%d:%gx%g%+g%+g", static_cast<int>(info.window.display),
                                     box.width, box.height, box.x, box.y),
                     channel != nullptr ? QueueColumns(*channel) : "",
                     Remarks(&info.window, channel, id == snapshot.capture_holder) + "\"" +
                         SafeText(info.window.title) + "\"");
  }
  for (const ConnectionState& channel : snapshot.connections) {
    if (shown.contains(channel.number)) continue;
    text += TableRow(' ', absl::StrFormat("%x", channel.number), "", QueueColumns(channel),
                     Remarks(nullptr, &channel, false) + "\"" + SafeText(channel.name) + "\"");
  }
  return text;
}

absl::Status RunWindows(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("windows takes no operands");
  const bool follow = arguments.Has("follow");
  const bool json = arguments.Has("json");
  if (arguments.Has("port")) {
    const auto port = static_cast<std::uint16_t>(arguments.Integer("port", 0, 1, 65535));
    if (!arguments.status().ok()) return arguments.status();
    return PrintViewServerWindows({port, follow, json});
  }
  absl::StatusOr<DebugClient> client = DebugClient::Connect(arguments, DebugRight::kInspect);
  if (!client.ok()) return client.status();
  if (follow) {
    if (const auto reply = client->Call("follow"); !reply.ok()) return reply.status();
  }
  for (std::string shown;;) {
    const absl::StatusOr<std::string> reply = client->Call("windows");
    if (!reply.ok()) return reply.status();
    const std::optional<Snapshot> snapshot = internal::SnapshotFromJson(*reply);
    if (!snapshot) return absl::DataLossError("the host's answer is not understood");
    const std::string text = json ? ToJson(*snapshot) + "\n" : WindowTable(*snapshot);
    const char* gap = shown.empty() || json ? "" : "\n";
    if (std::exchange(shown, text) != text) {
      if (absl::Status status = Print(gap + text); !status.ok()) return status;
    }
    if (!follow) return absl::OkStatus();
    // One new look covers every change that has been announced by now.
    absl::StatusOr<std::string> notice = client->NextNotice(Duration::max());
    while (notice.ok()) notice = client->NextNotice(Duration::zero());
    if (!absl::IsDeadlineExceeded(notice.status())) return notice.status();
  }
}

}  // namespace

Command WindowsCommand() {
  return {
      .name = "windows",
      .operands = "",
      .summary = "Show a host's windows, front first, with their focus (*), queues and latency.",
      .options = WithDebugOptions(
          {{"follow", "", "Show them again whenever a window, the focus or a channel changes."},
           {"json", "", "Print one line of JSON each time."},
           {"port", "N", "Ask any ViewServer on this loopback port instead."}}),
      .examples = {"inputwire windows --follow", "inputwire windows --port 4939 --json"},
      .run = RunWindows,
  };
}

}  // namespace inputwire::cli
