#include "dispatcher/routing/scene.h"

#include <algorithm>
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

absl::Status Scene::SetWindows(std::vector<Window>&& list) {
  absl::StatusOr<WindowSet> next = WindowSet::Create(std::move(list));
  if (!next.ok()) return next.status();
  for (const Window& window : next->all()) {
    if (outlet_.IsMonitor(window.token)) {
      return absl::InvalidArgumentError("window \"" + SafeText(window.title) +
                                        "\": token is a monitor's");
    }
  }
  ChangeOwners([&] { ReplaceWindows(std::move(*next)); });
  // Not within that, since a client that is overdue now loses its capture.
  outlet_.SetTimeouts(router_.windows.all());
  if (router_.enabled()) router_.pointers.Refresh();
  router_.drag.Refresh();
  return absl::OkStatus();
}

void Scene::ReplaceWindows(WindowSet next) {
  WindowSet& windows = router_.windows;
  const WindowSet before = std::exchange(windows, std::move(next));
  for (const Window& was : before.all()) {
    if (!was.token) continue;
    const Window* is = windows.Find(was.token);
    const bool went = is == nullptr || (was.visible && !is->visible);
    if (went || is->display != was.display) router_.Withdraw(was.token);
    if (went && was.token == router_.owners.gamepad_holder()) router_.owners.SetGamepadHolder({});
  }
  for (const Window& is : windows.all()) {
    if (!is.token) continue;
    const Window* was = before.Find(is.token);
    if (was == nullptr || HasNewGeometry(*was, is)) outlet_.Send(is.token, GeometryOf(is));
    if (was == nullptr || was->display != is.display) router_.touch_modes.Tell(is);
    if (was != nullptr && was->owner != is.owner) outlet_.CancelConfined(is.token);
  }
  for (DispatcherObserver* observer : context_.observers()) observer->OnWindowsChanged();
}

void Scene::SetFocus(Token token, std::optional<DisplayId> display) {
  // An earlier click must not undo this.
  router_.ReportClicks();
  ChangeOwners([&] {
    const Window* window = router_.windows.Find(token);
    if (!display && window != nullptr) FocusDisplay(window->display);
    FocusRouter& focus = router_.focus;
    focus.Request(focus.Resolve(display.value_or(kFocusedDisplay)), token, !display);
  });
}

void Scene::SetFocusedDisplay(DisplayId display) {
  ChangeOwners([&] { FocusDisplay(display); });
}

void Scene::FocusDisplay(DisplayId display) {
  const DisplayId before = router_.focus.Resolve(kFocusedDisplay);
  if (display < DisplayId{0} || display == before) return;
  router_.keys.StopRepeating(before);
  router_.focus.SetFocusedDisplay(display);
}

void Scene::SetGamepadFocus(Token token) {
  ChangeOwners([&] { router_.owners.SetGamepadHolder(token); });
}

absl::Status Scene::StartDrag(Token source) {
  if (router_.owners.dragged()) return absl::FailedPreconditionError("a drag is under way already");
  const std::optional<Contact> contact = router_.pointers.LoneContact(source);
  if (!source || !contact) {
    return absl::FailedPreconditionError("the window does not have just one pointer down");
  }
  if (outlet_.IsConfined(contact->stream.device)) {
    return absl::PermissionDeniedError("a confined injector cannot drag");
  }
  ChangeOwners([&] { router_.owners.SetDragged(contact); });
  return absl::OkStatus();
}

absl::Status Scene::GrantCapture(Token token) {
  if (!outlet_.ChannelOf(token) || token != router_.focus.Focus(kFocusedDisplay)) {
    return absl::FailedPreconditionError("only the focused window can capture the pointer");
  }
  ChangeOwners([&] { router_.owners.SetCaptureHolder(token); });
  return absl::OkStatus();
}

void Scene::EndCapture(Token token) {
  if (!token || token != router_.owners.capture_holder()) return;
  ChangeOwners([&] { router_.owners.SetCaptureHolder({}); });
}

void Scene::Tie(DeviceId device, Token window, absl::FunctionRef<void()> introduce) {
  const auto tie = [&] {
    // For its pointers, which are no holdings.
    router_.Cancel({.keys = false, .focused_motions = false, .device = device});
    router_.owners.SetTie(device, window);
  };
  ChangeOwners(tie, introduce);
  router_.keys.TellState();
}

void Scene::ChangeOwners(absl::FunctionRef<void()> change, absl::FunctionRef<void()> introduce) {
  const std::vector<Holding> before = Holdings();
  const DisplayId focused_before = router_.focus.Resolve(kFocusedDisplay);
  Owners& owners = router_.owners;
  const Token captor = owners.capture_holder();
  const Token had_gamepads = owners.gamepad_owner();
  const bool was_dragging = owners.dragged().has_value();
  change();
  const std::vector<FocusRouter::Move> moves = router_.focus.Follow();
  const std::vector<FocusRouter::Change> changes = router_.focus.Update();

  if (owners.capture_holder() != router_.focus.Focus(kFocusedDisplay) ||
      std::ranges::count(changes, captor, &FocusRouter::Change::from) != 0) {
    owners.SetCaptureHolder({});
  }
  if (owners.capture_holder() != captor) PassCapture(captor);
  if (owners.dragged() && !was_dragging) router_.BeginDrag();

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
  // No device has sent anything meanwhile, so the two lists match.
  const std::vector<Holding> after = Holdings();
  for (std::size_t i = 0; i < before.size(); ++i) TakeFromOldOwner(before[i], after[i].owner);

  introduce();
  for (const auto& [display, from, to] : changes) router_.keys.Introduce(to, display);
  TellOfGamepads(had_gamepads, changes);
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].owner != after[i].owner) router_.RestateGamepads(after[i].scope);
  }

  on_owners_changed_();
  if (!changes.empty() || !moves.empty() ||
      focused_before != router_.focus.Resolve(kFocusedDisplay)) {
    for (DispatcherObserver* observer : context_.observers()) observer->OnFocusChanged();
  }
}

std::vector<Scene::Holding> Scene::Holdings() const {
  std::vector<Holding> all;
  for (const Keyboard::Held& key : keyboard_.held()) {
    all.push_back(
        {CancelScope::OfKey(key.down.device, key.down.code), router_.owners.OwnerOf(key.down)});
  }
  for (const HeldInput::Stream& stream : guard_.held().streams()) {
    if (!FollowsFocus(stream.last.source)) continue;
    all.push_back({CancelScope::Of(StreamOf(stream.last)), router_.owners.OwnerOf(stream.last)});
  }
  return all;
}

// From one focused window to the next, the focus events have said it all.
void Scene::TakeFromOldOwner(const Holding& was, const Owners::Owner& is) {
  if (was.owner.right != is.right || was.owner.claimant != is.claimant) {
    router_.Cancel(was.scope);
  } else if (is.right != Owners::Right::kFocus && was.owner.window != is.window) {
    outlet_.Cancel(was.owner.window, was.scope);
  }
}

// It passes only from no one, or to no one.
void Scene::PassCapture(Token from) {
  const Token to = router_.owners.capture_holder();
  if (const std::optional<Contact> dragged = router_.owners.dragged();
      to && dragged && !router_.owners.TieOf(dragged->stream.device)) {
    router_.drag.Cancel({.source = Source::kMouse});
  }
  router_.pointers.OnCaptureChanged(from);
  outlet_.Send(to ? to : from, CaptureEvent{.captured = static_cast<bool>(to)});
  context_.Notify([to](DispatcherPolicy& policy) { policy.OnPointerCaptureChanged(to); });
}

// A window that gains the focus without them hears of that too, unless it knows.
void Scene::TellOfGamepads(Token from, std::span<const FocusRouter::Change> changes) {
  const Token to = router_.owners.gamepad_owner();
  for (const FocusRouter::Change& change : changes) {
    if (change.to != to) outlet_.Send(change.to, GamepadFocusEvent{});
  }
  if (from == to) return;
  outlet_.Send(from, GamepadFocusEvent{});
  outlet_.Send(to, GamepadFocusEvent{.focused = true});
}

void Scene::TakeFocusFrom(Token token, DisplayId display) {
  outlet_.Cancel(token, CancelScope::OfFocus());
  // It will not hear of the modifiers' release, so it is left with the locks alone.
  FocusEvent loss{.display = display, .modifiers = context_.modifiers()};
  loss.modifiers.Set(kHeldModifiers, false);
  outlet_.Send(token, loss);
}

void Scene::Dismiss(Token token) {
  if (token == router_.owners.gamepad_holder()) SetGamepadFocus({});
  router_.Withdraw(token);
  EndCapture(token);
  outlet_.Cancel(token, {});
  outlet_.Send(token, TouchModeEvent{});  // Its id may come to be another window's.
  if (const Window* window = router_.windows.Find(token)) TakeFocusFrom(token, window->display);
  if (token == router_.owners.gamepad_owner()) outlet_.Send(token, GamepadFocusEvent{});
}

}  // namespace inputwire::internal
