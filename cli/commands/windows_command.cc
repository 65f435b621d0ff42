#include <algorithm>
#include <cstdio>
#include <set>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/debug/debug_options.h"
#include "inputwire/view_client.h"
#include "inspector/protocol/json_text.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using internal::SafeText;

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
  add(channel != nullptr && channel->local, "local");
  add(window == nullptr, "no-window");
  add(window != nullptr && !window->visible, "hidden");
  add(window != nullptr && !window->touchable, "untouchable");
  add(window != nullptr && window->spy, "spy");
  add(captured, "capturing");
  return text;
}

std::string WindowTable(const DebugSnapshot& snapshot) {
  std::string text = snapshot.enabled ? "" : "Input is disabled.\n";
  text += TableRow(' ', "ID", "DISPLAY:BOUNDS", "QUEUED UNFINISHED   P50 MS   P99 MS", "TITLE");
  const DebugWindow* focus = snapshot.Focused();
  std::set<std::uint32_t> shown;
  for (const DebugWindow& info : snapshot.windows) {
    const auto id = static_cast<std::uint32_t>(info.id);
    shown.insert(info.channel);
    const auto found =
        std::ranges::find(snapshot.connections, info.channel, &ConnectionState::number);
    const ConnectionState* channel = found != snapshot.connections.end() ? &*found : nullptr;
    const bool captured =
        channel != nullptr && info.channel == snapshot.capture_holder && &info == focus;
    const std::string shares =
        channel != nullptr && info.channel != id ? absl::StrFormat("shares-%x ", info.channel) : "";
    const Rect& box = info.window.bounds;
    text += TableRow(&info == focus ? '*' : ' ', absl::StrFormat("%x", id),
                     absl::StrFormat("%d:%gx%g%+g%+g", static_cast<int>(info.window.display),
                                     box.width, box.height, box.x, box.y),
                     channel != nullptr ? QueueColumns(*channel) : "",
                     Remarks(&info.window, channel, captured) + shares + "\"" +
                         SafeText(info.window.title) + "\"");
  }
  for (const ConnectionState& channel : snapshot.connections) {
    if (shown.contains(channel.number)) continue;
    text += TableRow(' ', absl::StrFormat("%x", channel.number), "", QueueColumns(channel),
                     Remarks(nullptr, &channel, false) + "\"" + SafeText(channel.name) + "\"");
  }
  return text;
}

std::string ListAsText(const ViewClient& client, const std::vector<ListedWindow>& windows) {
  std::string text = absl::StrFormat("ViewServer %d, protocol %d\n  %-8s  TITLE\n",
                                     client.server_version(), client.protocol_version(), "ID");
  for (const ListedWindow& window : windows) {
    absl::StrAppendFormat(&text, "%c %-8s  %s\n", window.focused ? '*' : ' ',
                          window.id ? absl::StrFormat("%x", *window.id) : "-1",
                          SafeText(window.title));
  }
  return text;
}

std::string ListAsJson(const ViewClient& client, const std::vector<ListedWindow>& windows) {
  internal::JsonArray list;
  for (const ListedWindow& window : windows) {
    const std::int64_t id = window.id ? std::int64_t{*window.id} : -1;
    list.Add(internal::JsonObject()
                 .Add("id", id)
                 .Add("title", window.title)
                 .Add("focused", window.focused));
  }
  internal::JsonObject object;
  object.Add("server", client.server_version()).Add("protocol", client.protocol_version());
  return object.Add("windows", list).text() + "\n";
}

absl::Status ShowViewServer(std::uint16_t port, bool follow, bool json) {
  absl::StatusOr<ViewClient> client = ViewClient::Connect(port);
  if (!client.ok()) return client.status();
  if (const absl::Status status = follow ? client->Follow() : absl::OkStatus(); !status.ok()) {
    if (!absl::IsUnimplemented(status)) return status;
    absl::FPrintF(stderr, "Not following: %s\n", status.message());
    follow = false;
  }
  for (std::string shown;;) {
    const absl::StatusOr<std::vector<ListedWindow>> windows = client->Windows();
    if (!windows.ok()) return windows.status();
    const std::string text = (json ? ListAsJson : ListAsText)(*client, *windows);
    if (std::exchange(shown, text) != text) {
      if (absl::Status status = Print(text); !status.ok()) return status;
    }
    if (!follow) return absl::OkStatus();
    if (const auto changed = client->AwaitChange(); !changed.ok()) return changed.status();
  }
}

absl::Status ShowHost(DebugClient& client, bool follow, bool json) {
  if (absl::Status status = follow ? client.Follow() : absl::OkStatus(); !status.ok())
    return status;
  for (std::string shown;;) {
    const absl::StatusOr<DebugSnapshot> snapshot = client.Windows();
    if (!snapshot.ok()) return snapshot.status();
    const std::string text = json ? ToJson(*snapshot) + "\n" : WindowTable(*snapshot);
    const char* gap = shown.empty() || json ? "" : "\n";
    if (std::exchange(shown, text) != text) {
      if (absl::Status status = Print(gap + text); !status.ok()) return status;
    }
    if (!follow) return absl::OkStatus();
    if (const auto changes = client.NextChanges(); !changes.ok()) return changes.status();
  }
}

absl::Status RunWindows(Arguments& arguments) {
  if (!arguments.operands().empty()) return arguments.Reject("windows takes no operands");
  const bool follow = arguments.Has("follow");
  const bool json = arguments.Has("json");
  if (arguments.Has("port")) {
    const auto port = static_cast<std::uint16_t>(arguments.Integer("port", 0, 1, 65535));
    if (!arguments.status().ok()) return arguments.status();
    return ShowViewServer(port, follow, json);
  }
  absl::StatusOr<DebugClient> client = ConnectToDebug(arguments, DebugRight::kInspect);
  if (!client.ok()) return client.status();
  return ShowHost(*client, follow, json);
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
