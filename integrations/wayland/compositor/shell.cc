#include "integrations/wayland/compositor/shell.h"

#include <algorithm>
#include <span>
#include <tuple>

#include "integrations/wayland/wlroots/inputwire_wlroots.h"

namespace inputwire::compositor {
namespace {

constexpr int kCompositorVersion = 4;
constexpr int kXdgShellVersion = 2;
constexpr int kCascade = 40;
constexpr int kLeastSize = 32;

// wlroots and the shell walk a client's surfaces, in places by recursion.
constexpr int kMaxSurfacesOfAClient = 1024;

wlr_scene_node* NodeOf(const wlr_xdg_surface& surface) {
  return static_cast<wlr_scene_node*>(surface.data);
}

// Where the corner of its geometry is on the screen.
std::pair<int, int> PlaceOf(const wlr_xdg_surface& surface) {
  std::pair<int, int> place;
  wlr_scene_node_coords(NodeOf(surface), &place.first, &place.second);
  return place;
}

wlr_xdg_surface* XdgOf(wlr_surface* surface) {
  return surface != nullptr ? wlr_xdg_surface_try_from_wlr_surface(surface) : nullptr;
}

// The toplevel that a surface is, or is a subsurface or a popup of.
wlr_xdg_surface* ToplevelOf(wlr_surface* surface) {
  wlr_xdg_surface* xdg = XdgOf(wlr_surface_get_root_surface(surface));
  while (xdg != nullptr && xdg->role == WLR_XDG_SURFACE_ROLE_POPUP) {
    xdg = xdg->popup != nullptr ? XdgOf(xdg->popup->parent) : nullptr;
  }
  return xdg;
}

Rect RectOf(const inputwire_rect& rect) { return {rect.x, rect.y, rect.width, rect.height}; }

bool IsSame(const Window& a, const Window& b) {
  return std::tie(a.token, a.title, a.bounds, a.touchable_region) ==
         std::tie(b.token, b.title, b.bounds, b.touchable_region);
}

}  // namespace

Shell::Shell(inputwire_host& host, inputwire_wayland& bridge, Screen& screen, wlr_seat& seat,
             ShellOptions options)
    : host_(host),
      dispatcher_(DispatcherOf(host)),
      bridge_(bridge),
      screen_(screen),
      seat_(seat),
      options_(std::move(options)),
      xdg_(wlr_xdg_shell_create(seat.display, kXdgShellVersion)),
      publish_(seat.display, [this] { Publish(); }) {
  wlr_compositor* surfaces =
      wlr_compositor_create(seat.display, kCompositorVersion, screen.renderer);
  wlr_subcompositor_create(seat.display);
  signals_.On<wlr_surface>(surfaces->events.new_surface,
                           [this](wlr_surface& surface) { WatchSurface(surface); });
  OnInitialCommit(signals_, *xdg_, [this](wlr_xdg_surface& surface) {
    if (surface.role == WLR_XDG_SURFACE_ROLE_POPUP) return OpenPopup(surface);
    if (NodeOf(surface) == nullptr) AddToplevel(surface);
    Configure(surface);
  });
  signals_.On(seat.events.pointer_grab_begin, [this] { publish_.Schedule(); });
  signals_.On(seat.events.pointer_grab_end, [this] { publish_.Schedule(); });
  // The seat's focus waits for a stalled client, so these events do not pile up for one.
  signals_.On<wlr_seat_keyboard_focus_change_event>(
      seat.keyboard_state.events.focus_change, [](auto& change) {
        for (wlr_surface* surface : {change.old_surface, change.new_surface}) {
          wlr_xdg_surface* xdg = XdgOf(surface);
          if (xdg == nullptr || xdg->role != WLR_XDG_SURFACE_ROLE_TOPLEVEL || !IsMapped(*xdg))
            continue;
          wlr_xdg_toplevel_set_activated(xdg->toplevel, surface == change.new_surface);
        }
      });
}

absl::Status Shell::Open() {
  const auto on_event = [this](const InputEvent& event) {
    OnDesktopEvent(event);
    return true;
  };
  absl::StatusOr<LocalChannel> desktop =
      LocalChannel::Create(dispatcher_, {"desktop", {}, on_event});
  if (desktop.ok()) desktop_ = std::move(*desktop);
  return desktop.status();
}

void Shell::WatchSurface(wlr_surface& surface) {
  const auto changed = [this] { publish_.Schedule(); };
  wl_client* client = wl_resource_get_client(surface.resource);
  if (++surface_counts_[client] > kMaxSurfacesOfAClient) {
    wl_client_post_implementation_error(client, "over %d surfaces", kMaxSurfacesOfAClient);
  }
  Signals& signals = signals_.Until(surface.events.destroy, [this, client] {
    if (--surface_counts_[client] == 0) surface_counts_.erase(client);
    publish_.Schedule();
  });
  signals.On(surface.events.commit, changed);
  signals.On<wlr_subsurface>(surface.events.new_subsurface, [this, changed](wlr_subsurface& child) {
    signals_.Until(child.events.destroy, changed);
  });
}

// It is in the scene until its role ends, or its parent's.
wlr_scene_node& Shell::AddNode(wlr_scene_node& parent, wlr_xdg_surface& surface) {
  wlr_scene_node& node = AddToScene(parent, surface);
  surface.data = &node;
  Signals& signals = signals_.Until(node.events.destroy, [this, &surface] {
    surface.data = nullptr;
    publish_.Schedule();
  });
  signals.On(RoleEndSignal(surface), [&node] { wlr_scene_node_destroy(&node); });
  // wlroots 0.15 lets a surface have a second xdg_surface, which would then be two windows.
  signals.On(surface.surface->events.commit, [&surface] {
    if (XdgOf(surface.surface) == &surface) return;
    wl_resource_post_error(surface.client->resource, XDG_WM_BASE_ERROR_ROLE,
                           "a second xdg_surface");
  });
  return node;
}

void Shell::AddToplevel(wlr_xdg_surface& toplevel) {
  wlr_scene_node& node = AddNode(RootOf(*screen_.scene), toplevel);
  const int offset = options_.fill_with_first_window ? toplevels_ % 8 * kCascade : 0;
  wlr_scene_node_set_position(&node, offset, offset);
  if (toplevels_++ == 0 && options_.fill_with_first_window) {
    toplevel.toplevel->requested.maximized = true;
  }

  Signals& signals = signals_.Until(node.events.destroy, [this] { --toplevels_; });
  signals.On(MapSignal(toplevel), [this, &toplevel] {
    stack_.push_back(&toplevel);
    Raise(&toplevel);
    if (options_.on_window_mapped) options_.on_window_mapped();
  });
  signals.On(UnmapSignal(toplevel), [this, &toplevel] {
    stack_.remove(&toplevel);
    if (drag_.toplevel == &toplevel) drag_ = {};
    publish_.Schedule();
  });
  // The scene pins the corner of all its surfaces, so a subsurface that juts out would move it.
  signals.On(toplevel.surface->events.commit, [this, &toplevel, was = std::make_shared<wlr_box>()] {
    const wlr_box is = toplevel.current.geometry.width == 0 ? GeometryOf(toplevel) : wlr_box{};
    const auto [x, y] = PlaceOf(toplevel);
    Place(toplevel, x + is.x - was->x, y + is.y - was->y);
    *was = is;
  });
  const auto obey = [this, &toplevel] {
    if (MayConfigure(toplevel)) Configure(toplevel);
  };
  auto& requests = toplevel.toplevel->events;
  signals.On(requests.request_maximize, obey);
  signals.On(requests.request_fullscreen, obey);
  signals.On(requests.request_move, [this, &toplevel] { BeginDrag(toplevel, 0); });
  signals.On<wlr_xdg_toplevel_resize_event>(
      requests.request_resize, [this, &toplevel](auto& asks) { BeginDrag(toplevel, asks.edges); });
}

void Shell::OpenPopup(wlr_xdg_surface& popup) {
  const wlr_xdg_surface* parent = XdgOf(popup.popup->parent);
  if (parent == nullptr || NodeOf(*parent) == nullptr) return;  // This also rules out a circle.
  if (NodeOf(popup) == nullptr) AddNode(*NodeOf(*parent), popup);
  // The screen, in the coordinates of the toplevel's surface.
  const auto [x, y] = PlaceOf(*parent);
  wlr_box room{0, 0, screen_.size().width, screen_.size().height};
  wlr_xdg_popup_get_toplevel_coords(popup.popup, -x, -y, &room.x, &room.y);
  wlr_xdg_popup_unconstrain_from_box(popup.popup, &room);  // This also configures it.
}

void Shell::Configure(wlr_xdg_surface& toplevel) {
  const wlr_xdg_toplevel_requested& asked = toplevel.toplevel->requested;
  const bool fill = asked.maximized || asked.fullscreen;
  const Size size = fill ? screen_.size() : Size{0, 0};
  wlr_xdg_toplevel_set_maximized(toplevel.toplevel, asked.maximized);
  wlr_xdg_toplevel_set_fullscreen(toplevel.toplevel, asked.fullscreen);
  wlr_xdg_toplevel_set_size(toplevel.toplevel, size.width, size.height);
  if (fill) Place(toplevel, 0, 0);
}

void Shell::OnScreenResized() {
  for (wlr_xdg_surface* toplevel : stack_) {
    if (toplevel->toplevel->current.maximized && wl_list_empty(&toplevel->configure_list) != 0) {
      Configure(*toplevel);
    }
  }
  Publish();
}

void Shell::Place(wlr_surface* toplevel, int x, int y) { Place(*XdgOf(toplevel), x, y); }

void Shell::Place(wlr_xdg_surface& toplevel, int x, int y) {
  wlr_scene_node_set_position(NodeOf(toplevel), x, y);
  publish_.Schedule();
}

void Shell::Raise(Token token) {
  wl_resource* surface = SurfaceOf(bridge_, token);
  if (surface != nullptr) Raise(ToplevelOf(wlr_surface_from_resource(surface)));
  Publish();  // At once, since a key may follow the click.
}

void Shell::RaiseHindmost() {
  if (!stack_.empty()) Raise(stack_.back());
  Publish();
}

void Shell::Raise(wlr_xdg_surface* toplevel) {
  const auto found = std::find(stack_.begin(), stack_.end(), toplevel);
  if (found == stack_.end()) return;
  if (found != stack_.begin()) wlr_seat_pointer_end_grab(&seat_);
  stack_.splice(stack_.begin(), stack_, found);
  wlr_scene_node_raise_to_top(NodeOf(*toplevel));
  publish_.Schedule();
}

void Shell::Publish() {
  std::vector<Window> windows;
  // While a menu is open the desktop lies just behind its window, to take the click that closes it.
  std::optional<std::size_t> desktop_at;
  for (wlr_xdg_surface* toplevel : stack_) {
    AddWindows(*toplevel, windows);
    if (!desktop_at && wlr_seat_pointer_has_grab(&seat_)) desktop_at = windows.size();
  }
  windows.insert(windows.begin() + static_cast<std::ptrdiff_t>(desktop_at.value_or(windows.size())),
                 {.token = desktop_->token(),
                  .title = "desktop",
                  .bounds = {0, 0, static_cast<float>(screen_.size().width),
                             static_cast<float>(screen_.size().height)},
                  .focusable = false,
                  .trusted = true});
  wl_resource* front = stack_.empty() ? nullptr : stack_.front()->surface->resource;
  const Token focus = front != nullptr ? TokenOf(bridge_, front) : Token();
  const Token gamepads = front != nullptr ? GamepadTokenOf(bridge_, front) : Token();
  if (gamepads) windows.push_back({.token = gamepads, .title = "gamepads", .touchable = false});

  const EventSink::Batch batch(dispatcher_);
  if (!std::ranges::equal(windows, published_, IsSame)) {
    published_ = windows;
    dispatcher_.SetWindows(std::move(windows)).IgnoreError();
  }
  if (dispatcher_.focus() != focus) dispatcher_.SetFocus(focus);
  dispatcher_.SetGamepadFocus(gamepads).IgnoreError();
}

// One for each surface that is drawn, front to back.
void Shell::AddWindows(wlr_xdg_surface& toplevel, std::vector<Window>& windows) {
  inputwire_wlroots_windows shown{};
  inputwire_wlroots_add_windows(&shown, &bridge_, NodeOf(toplevel), screen_.layout);
  const Token own = TokenOf(bridge_, toplevel.surface->resource);
  const char* title = toplevel.toplevel->title;
  for (const inputwire_window& each :
       std::span(static_cast<const inputwire_window*>(shown.windows.data),
                 shown.windows.size / sizeof(inputwire_window))) {
    const Token token = TokenOf(host_, each.channel);
    std::vector<Rect> region(each.touchable_region_count);
    std::transform(each.touchable_region, each.touchable_region + region.size(), region.begin(),
                   RectOf);
    windows.push_back({.token = token,
                       .title = title != nullptr && token == own ? title : "",
                       .owner = OwnerId{each.owner},
                       .bounds = RectOf(each.bounds),
                       .touchable_region = std::move(region)});
  }
  inputwire_wlroots_release_windows(&shown);
}

// The dispatcher refuses unless the window is being pressed, so no serial has to be checked.
void Shell::BeginDrag(wlr_xdg_surface& toplevel, std::uint32_t edges) {
  const EventSink::Batch batch(dispatcher_);
  if (!IsMapped(toplevel)) return;
  std::vector<Window> windows;
  AddWindows(toplevel, windows);
  for (const Window& window : windows) {
    if (!dispatcher_.TransferGesture(window.token, desktop_->token()).ok()) continue;
    drag_ = {&toplevel, edges, GeometryOf(toplevel)};
    std::tie(drag_.from.x, drag_.from.y) = PlaceOf(toplevel);
  }
}

void Shell::DragTo(Point position) {
  const auto dx = static_cast<int>(position.x - drag_.start.x);
  const auto dy = static_cast<int>(position.y - drag_.start.y);
  const wlr_box& from = drag_.from;
  if (drag_.edges == 0) return Place(*drag_.toplevel, from.x + dx, from.y + dy);
  // One size at a time, so that they do not pile up for a stalled client.
  if (wl_list_empty(&drag_.toplevel->configure_list) == 0) return;
  const auto has = [&](xdg_toplevel_resize_edge edge) { return (drag_.edges & edge) != 0 ? 1 : 0; };
  const int left = has(XDG_TOPLEVEL_RESIZE_EDGE_LEFT);
  const int top = has(XDG_TOPLEVEL_RESIZE_EDGE_TOP);
  const int width =
      std::max(from.width + dx * (has(XDG_TOPLEVEL_RESIZE_EDGE_RIGHT) - left), kLeastSize);
  const int height =
      std::max(from.height + dy * (has(XDG_TOPLEVEL_RESIZE_EDGE_BOTTOM) - top), kLeastSize);
  wlr_xdg_toplevel_set_size(drag_.toplevel->toplevel, width, height);
  Place(*drag_.toplevel, from.x + left * (from.width - width),
        from.y + top * (from.height - height));
}

void Shell::OnDesktopEvent(const InputEvent& event) {
  const MotionBatch* motion = event.motion();
  if (motion == nullptr) return;
  switch (motion->action) {
    case MotionAction::kHoverEnter:
      return screen_.ShowArrow();
    case MotionAction::kDown:
      drag_.start = motion->position();
      return wlr_seat_pointer_end_grab(&seat_);  // This closes the menus.
    case MotionAction::kMove:
      if (drag_.toplevel != nullptr) DragTo(motion->position());
      return;
    case MotionAction::kUp:
    case MotionAction::kCancel:
      drag_ = {};
      return;
    default:
      return;
  }
}

}  // namespace inputwire::compositor
