#include "dispatcher/routing/scene.h"

#include <utility>

#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

bool HasNewGeometry(const Window& was, const Window& is) {
  const bool untouched =
      was.bounds == is.bounds && IsSame(*was.transform, *is.transform) && was.scale == is.scale;
  return !untouched && GeometryOf(was) != GeometryOf(is);
}

}  // namespace

absl::Status Scene::SetWindows(std::vector<Window> list) {
  absl::StatusOr<WindowSet> next = WindowSet::Create(std::move(list));
  if (!next.ok()) return next.status();
  for (const Window& window : next->all()) {
    if (outlet_.IsMonitor(window.token)) {
      return absl::InvalidArgumentError("window \"" + SafeText(window.title) +
                                        "\": token is a monitor's");
    }
  }
  WindowSet& windows = router_.windows;
  const WindowSet before = std::exchange(windows, std::move(*next));
  for (const Window& was : before.all()) {
    if (!was.token) continue;
    const Window* is = windows.Find(was.token);
    const bool went = is == nullptr || (was.visible && !is->visible);
    if (went || is->display != was.display) router_.Withdraw(was.token);
    if (went) router_.CancelTied(was.token);
    if (went && was.token == router_.focus.gamepads) SetGamepadFocus({});
  }
  for (const Window& is : windows.all()) {
    if (!is.token) continue;
    const Window* was = before.Find(is.token);
    if (was == nullptr || HasNewGeometry(*was, is)) outlet_.Send(is.token, GeometryOf(is));
    if (was == nullptr || was->display != is.display) router_.touch_modes.Tell(is);
    if (was != nullptr && was->owner != is.owner) outlet_.CancelConfined(is.token);
  }
  outlet_.SetTimeouts(windows.all());
  for (DispatcherObserver* observer : context_.observers()) observer->OnWindowsChanged();
  UpdateFocus();
  if (router_.enabled()) router_.pointers.Refresh();
  router_.drag.Refresh();
  return absl::OkStatus();
}

void Scene::SetFocus(Token token, std::optional<DisplayId> display) {
  // An earlier click must not undo this.
  router_.ReportClicks();
  const Window* window = router_.windows.Find(token);
  if (!display && window != nullptr) SetFocusedDisplay(window->display);
  router_.focus.Request(router_.focus.Resolve(display.value_or(kFocusedDisplay)), token, !display);
  UpdateFocus();
}

void Scene::SetFocusedDisplay(DisplayId display) {
  const DisplayId before = router_.focus.Resolve(kFocusedDisplay);
  if (display < DisplayId{0} || display == before) return;
  router_.keys.StopRepeating(before);
  LoseFront(router_.focus.Focus(before));
  router_.focus.SetFocusedDisplay(display);
  ObserveFocus();
}

void Scene::SetGamepadFocus(Token token) {
  if (token == router_.focus.gamepads) return;
  router_.Cancel({.gestures = false, .tied = false, .source = Source::kGamepad});
  const Token before = std::exchange(router_.focus.gamepads, token);
  router_.CancelUntiedGamepads(before);
  const Token focus = router_.focus.Focus(kFocusedDisplay);
  const Token loser = before ? before : focus;
  if (outlet_.ChannelOf(loser) != outlet_.ChannelOf(token ? token : focus)) on_lost_front_(loser);
  if (token) return router_.RestateGamepads(token);
  router_.focus.ForEachFocus([&](Token focused) { router_.RestateGamepads(focused); });
}

void Scene::UpdateFocus() {
  const std::vector<FocusRouter::Move> moves = router_.focus.Follow();
  const std::vector<FocusRouter::Change> changes = router_.focus.Update();
  // Every loss comes before any gain, since a window may be moving between displays.
  for (const auto& [display, from, to] : changes) {
    router_.keys.StopRepeating(display);
    TakeFocusFrom(from, display);
  }
  for (const FocusRouter::Move move : moves) {
    outlet_.CancelInMonitors(move.from, {.pointers = false, .gestures = false});
    router_.keys.Move(move);
    guard_.MoveFocusedStreams(move.from, move.to);
  }
  for (const auto& [display, from, to] : changes) {
    router_.keys.Introduce(to, display);
    if (to != router_.focus.gamepads) router_.RestateGamepads(to);
  }
  if (!changes.empty() || !moves.empty()) ObserveFocus();
}

void Scene::TakeFocusFrom(Token token, DisplayId display) {
  LoseFront(token);
  outlet_.Cancel(token, CancelScope::OfFocus());
  // It will not hear of the modifiers' release, so it is left with the locks alone.
  FocusEvent loss{.display = display, .modifiers = context_.modifiers()};
  loss.modifiers.Set(kHeldModifiers, false);
  outlet_.Send(token, loss);
}

void Scene::Dismiss(Token token) {
  if (token == router_.focus.gamepads) SetGamepadFocus({});
  router_.Withdraw(token);
  router_.capture.End(token);
  outlet_.Cancel(token, {});
  if (const Window* window = router_.windows.Find(token)) TakeFocusFrom(token, window->display);
}

// Ends what only the client in front of the user may do.
void Scene::LoseFront(Token token) {
  router_.capture.End(token);
  if (outlet_.ChannelOf(token) != outlet_.ChannelOf(router_.focus.gamepads)) on_lost_front_(token);
}

void Scene::ObserveFocus() {
  for (DispatcherObserver* observer : context_.observers()) observer->OnFocusChanged();
}

}  // namespace inputwire::internal
