#include <algorithm>

#include "absl/strings/str_format.h"
#include "inputwire/dispatcher_state.h"
#include "inputwire/names.h"
#include "transport/os/safe_text.h"

namespace inputwire {
namespace {

using absl::StrAppendFormat;
using internal::SafeText;

void DescribeWindow(const DispatcherState& state, const WindowState& entry, std::string& text) {
  const Window& window = entry.window;
  StrAppendFormat(&text, "  \"%s\": display %d, %gx%g at %g,%g, owner %d", SafeText(window.title),
                  static_cast<int>(window.display), window.bounds.width, window.bounds.height,
                  window.bounds.x, window.bounds.y, static_cast<unsigned>(window.owner));
  const auto connection =
      std::find_if(state.connections.begin(), state.connections.end(),
                   [&](const ConnectionState& each) { return each.Serves(window.token); });
  text += connection != state.connections.end()
              ? absl::StrFormat(", channel %d", connection->number)
              : ", no channel";
  const std::initializer_list<std::pair<bool, const char*>> traits = {
      {entry.focused, "focused"},
      {window.token && window.token == state.capture_holder, "has capture"},
      {!window.visible, "hidden"},
      {!window.focusable, "not focusable"},
      {!window.touchable, "not touchable"},
      {window.slippery, "slippery"},
      {window.spy, "spy"}};
  for (const auto& [holds, name] : traits) {
    if (holds) StrAppendFormat(&text, ", %s", name);
  }
  text += '\n';
}

void DescribeConnection(const ConnectionState& connection, std::string& text) {
  StrAppendFormat(&text, "  %d \"%s\": %s, %d queued, %d unfinished, %d merged, %d dropped%s\n",
                  connection.number, SafeText(connection.name),
                  connection.local ? "in the host" : std::string(Name(connection.lane)) + " lane",
                  connection.queued, connection.unfinished, connection.merged, connection.dropped,
                  connection.responding ? "" : ", NOT RESPONDING");
  const auto micros = [](Duration time) {
    return std::chrono::duration<double, std::micro>(time).count();
  };
  const std::initializer_list<std::pair<const char*, Latency>> stages = {
      {"sent", connection.sent},
      {"read", connection.read},
      {"finished", connection.finished},
      {"presented", connection.presented}};
  for (const auto& [name, latency] : stages) {
    if (latency.count == 0) continue;
    StrAppendFormat(&text, "    %-9s %8d   p50 %9.1f us   p99 %9.1f us   max %9.1f us\n", name,
                    latency.count, micros(latency.p50), micros(latency.p99), micros(latency.max));
  }
}

}  // namespace

std::string Describe(const DispatcherState& state) {
  std::string text = absl::StrFormat(
      "Dispatcher: %s, display %d focused\nWindows, front to back:\n",
      state.enabled ? "enabled" : "disabled", static_cast<int>(state.focused_display));
  for (const WindowState& window : state.windows) DescribeWindow(state, window, text);
  text += "Channels:\n";
  for (const ConnectionState& connection : state.connections) DescribeConnection(connection, text);
  return text;
}

}  // namespace inputwire
