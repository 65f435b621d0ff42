#include "inspector/protocol/snapshot.h"

#include <algorithm>
#include <unordered_map>

#include "transport/os/safe_text.h"

namespace inputwire {

const DebugWindow* DebugSnapshot::Focused() const {
  for (const DebugWindow& info : windows) {
    if (info.focused && info.window.display == focused_display) return &info;
  }
  return nullptr;
}

namespace internal {
namespace {

constexpr std::size_t kMaxTitle = 4096;

}  // namespace

const DebugWindow* FindWindow(const DebugSnapshot& snapshot, DebugWindowId id) {
  if (id == kFocusedWindow) return snapshot.Focused();
  const auto found = std::ranges::find(snapshot.windows, id, &DebugWindow::id);
  return found != snapshot.windows.end() ? &*found : nullptr;
}

DebugSnapshot MakeSnapshot(const DispatcherState& state) {
  DebugSnapshot snapshot{.enabled = state.enabled,
                         .focused_display = state.focused_display,
                         .connections = state.connections};
  std::unordered_map<Token, std::uint32_t> numbers;
  std::unordered_map<Token, std::uint32_t> sharers;
  for (ConnectionState& connection : snapshot.connections) {
    numbers[connection.token] = connection.number;
    for (const Token shared : connection.shared_with) sharers[shared] = connection.number;
    connection.token = {};
    connection.shared_with.clear();
  }
  const auto channel_of = [&](Token token) { return std::max(numbers[token], sharers[token]); };
  snapshot.capture_holder = channel_of(state.capture_holder);
  auto next_bare = static_cast<std::uint32_t>(kFirstBareWindow);
  for (const auto& [window, focused] : state.windows) {
    const std::uint32_t number = numbers[window.token];
    DebugWindow& info =
        snapshot.windows.emplace_back(DebugWindow{DebugWindowId{number != 0 ? number : next_bare++},
                                                  window, focused, channel_of(window.token)});
    info.window.token = {};
    info.window.title = Utf8Prefix(window.title, kMaxTitle);
  }
  return snapshot;
}

}  // namespace internal
}  // namespace inputwire
