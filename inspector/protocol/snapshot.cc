#include "inspector/protocol/snapshot.h"

#include <unordered_map>

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxTitle = 4096;

}  // namespace

const WindowInfo* Snapshot::Find(WindowId id) const {
  for (const WindowInfo& info : windows) {
    const bool has_keys = info.focused && info.window.display == focused_display;
    if (id == kFocusedWindow ? has_keys : info.id == id) return &info;
  }
  return nullptr;
}

Snapshot MakeSnapshot(const DispatcherState& state) {
  Snapshot snapshot{.enabled = state.enabled,
                    .focused_display = state.focused_display,
                    .connections = state.connections};
  std::unordered_map<Token, std::uint32_t> numbers;
  for (ConnectionState& connection : snapshot.connections) {
    numbers[connection.token] = connection.number;
    connection.token = {};
  }
  snapshot.capture_holder = numbers[state.capture_holder];
  auto next_bare = static_cast<std::uint32_t>(kFirstBareWindow);
  for (const auto& [window, focused] : state.windows) {
    const std::uint32_t number = numbers[window.token];
    WindowInfo& info = snapshot.windows.emplace_back(
        WindowInfo{WindowId{number != 0 ? number : next_bare++}, window, focused});
    info.window.token = {};
    if (window.title.size() > kMaxTitle) info.window.title.resize(kMaxTitle);
  }
  return snapshot;
}

}  // namespace inputwire::internal
