#include "tests/wayland/model/session.h"

#include <linux/input-event-codes.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "inputwire-v1-client.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/virtual_devices.h"
#include "inputwire/wayland_bridge.h"
#include "pointer-gestures-unstable-v1-client.h"
#include "relative-pointer-unstable-v1-client.h"
#include "tablet-unstable-v2-client.h"
#include "tests/support/choices.h"
#include "tests/support/must.h"
#include "tests/wayland/model/bare_display.h"

namespace inputwire::test {
namespace {

constexpr DeviceId kMouse{1};
constexpr DeviceId kKeyboard{2};
constexpr std::ptrdiff_t kMaxFdsInFlight = 60;

std::ptrdiff_t OpenFds() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

class Session {
 public:
  explicit Session(std::span<const std::uint8_t> bytes) : choices_(bytes) {
    Must(dispatcher_.SetKeymap("first"));
    bystander_ = &display_.Connect();
    own_surface_ = display_.AddSurface(*bystander_, "own").resource;
    Show(own_surface_);
  }

  BridgeOutcome Run() {
    const std::ptrdiff_t fds = OpenFds();
    while (!choices_.spent()) {
      Peer& peer = peers_[choices_.Below(2)];
      if (peer.app == nullptr) Connect(peer);
      choices_.OneIn(2) ? Ask(peer) : Act();
      display_.Settle();
      for (Peer& each : peers_) TakeNote(each);
    }
    for (Peer& peer : peers_) Disconnect(peer);

    dispatcher_.ResetDevice(kKeyboard);
    dispatcher_.SetFocus(TokenOf(*bridge_, own_surface_));
    dispatcher_.SendKey({.device = kKeyboard, .code = KeyCode{KEY_Z}});
    Require(std::ranges::count(display_.Heard(*bystander_), "keyboard.key 44 1") == 1,
            "the bystander gets its key");
    Require(dispatcher_.State().connections.size() == 1, "no channel outlasts its client");
    Require(OpenFds() == fds, "no descriptor outlasts its client");
    return outcome_;
  }

 private:
  struct Peer {
    BareDisplay::App* app = nullptr;
    inputwire_manager_v1* channels = nullptr;
    zwp_relative_pointer_manager_v1* relative = nullptr;
    zwp_pointer_gestures_v1* gestures = nullptr;
    zwp_tablet_manager_v2* tablets = nullptr;
    std::vector<wl_surface*> surfaces{};
    std::vector<void*> objects{};
  };

  struct Shown {
    wl_resource* surface;
    Rect bounds;
  };

  template <typename T>
  T& AnyOf(std::vector<T>& all) {
    return all[static_cast<std::size_t>(choices_.Below(256)) % all.size()];
  }

  Point AnyPoint() { return {choices_.As<float>(256), choices_.As<float>(256)}; }

  void Connect(Peer& peer) {
    BareDisplay::App& app = display_.Connect();
    app.may_be_disconnected = true;
    peer = {&app, app.Bind<inputwire_manager_v1>(inputwire_manager_v1_interface),
            app.Bind<zwp_relative_pointer_manager_v1>(zwp_relative_pointer_manager_v1_interface),
            app.Bind<zwp_pointer_gestures_v1>(zwp_pointer_gestures_v1_interface),
            app.Bind<zwp_tablet_manager_v2>(zwp_tablet_manager_v2_interface)};
  }

  void Disconnect(Peer& peer) {
    if (peer.app != nullptr) display_.Disconnect(*std::exchange(peer, {}).app);
  }

  void TakeNote(Peer& peer) {
    if (peer.app == nullptr) return;
    outcome_.events += peer.app->lines.size();
    for (const std::string& line : std::exchange(peer.app->lines, {})) {
      outcome_.refusals += line.starts_with("channel.closed the client has not") ? 1 : 0;
    }
    if (peer.app->disconnected) Disconnect(peer);
  }

  void Ask(Peer& peer) {
    switch (choices_.Below(12)) {
      case 0:
      case 1:
        return AddSurface(peer);
      case 2:
        if (!peer.surfaces.empty()) Destroy(peer, AnyOf(peer.surfaces));
        return;
      case 3:
      case 4:
        if (!peer.objects.empty()) Destroy(peer, AnyOf(peer.objects));
        return;
      case 5:
        peer.app->stopped ? Resume(*peer.app) : void(peer.app->stopped = true);
        return;
      case 6:
        if (choices_.OneIn(4)) Disconnect(peer);
        return;
      default:
        const int kind = choices_.Below(8);
        for (int count = choices_.OneIn(4) ? 70 : 1; count > 0; --count) {
          peer.objects.push_back(MakeObject(peer, kind));
        }
    }
  }

  void AddSurface(Peer& peer) {
    wl_surface* proxy =
        peer.app->Listen(wl_compositor_create_surface(peer.app->compositor), "surface");
    peer.surfaces.push_back(proxy);
    display_.Settle();
    if (peer.app->served == nullptr) return;
    wl_resource* surface =
        wl_client_get_object(peer.app->served, wl_proxy_get_id(reinterpret_cast<wl_proxy*>(proxy)));
    // As wlroots does, which unmaps a surface's popups from its destructor.
    wl_resource_set_user_data(surface, this);
    wl_resource_set_destructor(surface, [](wl_resource* dying) {
      static_cast<Session*>(wl_resource_get_user_data(dying))->OnDestroyed(dying);
    });
    Show(surface);
  }

  void* MakeObject(Peer& peer, int kind) {
    BareDisplay::App& app = *peer.app;
    const auto lane = static_cast<std::uint32_t>(peer.objects.size() % 2);
    if (kind == 0) return app.Listen(wl_seat_get_pointer(app.seat), "pointer");
    if (kind == 1) return app.Listen(wl_seat_get_keyboard(app.seat), "keyboard");
    if (kind == 2) return app.Listen(wl_seat_get_touch(app.seat), "touch");
    if (kind == 3) {
      return app.Listen(
          zwp_relative_pointer_manager_v1_get_relative_pointer(peer.relative, app.pointer),
          "relative");
    }
    if (kind == 4)
      return app.Listen(zwp_pointer_gestures_v1_get_pinch_gesture(peer.gestures, app.pointer),
                        "pinch");
    if (kind == 5)
      return app.Listen(zwp_tablet_manager_v2_get_tablet_seat(peer.tablets, app.seat), "tablets");
    return app.Listen(
        kind == 6 || peer.surfaces.empty()
            ? inputwire_manager_v1_get_gamepad_channel(peer.channels, lane)
            : inputwire_manager_v1_get_channel(peer.channels, peer.surfaces.back(), lane),
        "channel");
  }

  static void Destroy(Peer& peer, void* object) {
    auto* proxy = static_cast<wl_proxy*>(object);
    const bool is_pointer = std::string_view(wl_proxy_get_class(proxy)) == "wl_pointer";
    std::erase(peer.surfaces, object);
    std::erase(peer.objects, object);
    peer.app->Disown(proxy);
    wl_proxy_marshal_flags(proxy, is_pointer ? WL_POINTER_RELEASE : 0, nullptr, 1,
                           WL_MARSHAL_FLAG_DESTROY);
  }

  static void Resume(BareDisplay::App& app) {
    BareDisplay::Read(app);
    const auto has_fd = [](const std::string& line) {
      return line.starts_with("keyboard.keymap") || line == "channel.ready";
    };
    Require(std::ranges::count_if(app.lines, has_fd) <= kMaxFdsInFlight,
            "few descriptors are in flight");
    app.stopped = false;
  }

  void Act() {
    Cursor& cursor = dispatcher_.cursor();
    switch (choices_.Below(12)) {
      case 0:
        cursor.MoveTo(kMouse, AnyPoint());
        return;
      case 1:
        cursor.SetButton(kMouse, Button::kLeft, choices_.OneIn(2));
        return;
      case 2:
        cursor.Scroll(
            kMouse, {.pixels = {0, choices_.As<float>(3)}, .source = choices_.As<ScrollSource>(3)});
        return;
      case 3:
        cursor.Gesture({.device = kMouse,
                        .kind = GestureKind::kPinch,
                        .action = choices_.As<GestureAction>(3),
                        .fingers = 2});
        return;
      case 4:
        dispatcher_.SendKey(
            {.device = kKeyboard, .action = choices_.As<KeyAction>(2), .code = KeyCode{KEY_A}});
        return;
      case 5:
        if (const int finger = choices_.Below(3); screen_.Up(finger) == SendResult::kRefused) {
          screen_.Down(finger, AnyPoint());
        }
        return;
      case 6: {
        const Point at = AnyPoint();
        choices_.OneIn(4) ? pen_.Leave() : pen_.Move({.x = at.x, .y = at.y}, choices_.OneIn(2));
        return;
      }
      case 7:
        return dispatcher_.SetFocus(TokenOf(*bridge_, AnyOf(shown_).surface));
      case 8:
        std::swap(shown_.front(), AnyOf(shown_));
        return Publish();
      case 9:
        return Must(dispatcher_.SetKeymap(std::to_string(choices_.Below(4))));
      case 10:
        return clock_.Advance(std::chrono::seconds(choices_.Below(7)));
      default:
        if (wl_resource* surface = AnyOf(shown_).surface; surface != own_surface_)
          Constrain(surface);
    }
  }

  void Constrain(wl_resource* surface) {
    const inputwire_rect region{0, 0, 100, 100};
    const std::array<float, 2> hint{5, 5};
    const inputwire_wayland_constraint constraint{sizeof constraint, &region,           1,
                                                  hint.data(),       choices_.OneIn(2), {}};
    inputwire_wayland_constrain(bridge_.get(), surface, choices_.OneIn(4) ? nullptr : &constraint);
  }

  void Show(wl_resource* surface) {
    shown_.insert(shown_.begin(),
                  {surface, {choices_.As<float>(100), choices_.As<float>(100), 150, 150}});
    Publish();
  }

  void OnDestroyed(wl_resource* surface) {
    Publish();
    Constrain(surface);
    Require(SurfaceOf(*bridge_, TokenOf(*bridge_, surface)) == nullptr,
            "a surface that goes has no token");
    std::erase_if(shown_, [&](const Shown& each) { return each.surface == surface; });
    Publish();
  }

  void Publish() {
    std::vector<Window> windows;
    windows.reserve(shown_.size());
    for (const auto& [surface, bounds] : shown_) {
      windows.push_back({.token = TokenOf(*bridge_, surface), .bounds = bounds});
    }
    Must(dispatcher_.SetWindows(std::move(windows)));
  }

  Choices choices_;
  BridgeOutcome outcome_;
  ManualClock clock_;
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  Dispatcher dispatcher_{*looper_};
  VirtualTouchscreen screen_{dispatcher_, {DeviceId{3}}};
  VirtualStylus pen_{dispatcher_, {DeviceId{4}}};
  std::vector<Shown> shown_;
  BareDisplay display_{[this] { looper_->Dispatch(); }};
  WaylandBridge bridge_ =
      Must(CreateWaylandBridge(dispatcher_, display_.get(), {[this] { Publish(); }}));
  BareDisplay::App* bystander_ = nullptr;
  wl_resource* own_surface_ = nullptr;
  std::array<Peer, 2> peers_;
};

}  // namespace

BridgeOutcome RunBridgeSession(std::span<const std::uint8_t> bytes) { return Session(bytes).Run(); }

}  // namespace inputwire::test
