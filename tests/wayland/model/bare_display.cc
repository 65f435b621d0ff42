#include "tests/wayland/model/bare_display.h"

#include <poll.h>
#include <sys/socket.h>

#include <utility>

#include "tests/support/choices.h"

namespace inputwire::test {
namespace {

template <const wl_interface& kInterface, const auto& kRequests>
void Make(wl_client* client, std::uint32_t version, std::uint32_t id) {
  wl_resource_set_implementation(
      wl_resource_create(client, &kInterface, static_cast<int>(version), id), &kRequests, nullptr,
      nullptr);
}

template <const wl_interface& kInterface, const auto& kRequests>
void BindGlobal(wl_client* client, void* /*data*/, std::uint32_t version, std::uint32_t id) {
  Make<kInterface, kRequests>(client, version, id);
}

// The first request of a surface, a keyboard and a touch. No other is made.
constexpr struct wl_keyboard_interface kDestroy = {
    [](wl_client* /*client*/, wl_resource* resource) { wl_resource_destroy(resource); }};
constexpr struct wl_pointer_interface kPointer = {nullptr, kDestroy.release};

template <const wl_interface& kInterface, const auto& kRequests = kDestroy>
void MakeChild(wl_client* client, wl_resource* parent, std::uint32_t id) {
  Make<kInterface, kRequests>(client, wl_resource_get_version(parent), id);
}

constexpr struct wl_compositor_interface kCompositor = {MakeChild<wl_surface_interface>, nullptr};
constexpr struct wl_seat_interface kSeat = {MakeChild<wl_pointer_interface, kPointer>,
                                            MakeChild<wl_keyboard_interface>,
                                            MakeChild<wl_touch_interface>, nullptr};

}  // namespace

BareDisplay::BareDisplay(std::function<void()> turn) : turn_(std::move(turn)) {
  wl_global_create(display_, &wl_compositor_interface, 1, nullptr,
                   BindGlobal<wl_compositor_interface, kCompositor>);
  wl_global_create(display_, &wl_seat_interface, 7, nullptr, BindGlobal<wl_seat_interface, kSeat>);
}

BareDisplay::~BareDisplay() {
  wl_display_destroy_clients(display_);
  wl_display_destroy(display_);
}

BareDisplay::App& BareDisplay::Connect() {
  int ends[2];
  Require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0, "there is a socket pair");
  App& app = apps_.emplace_back(wl_display_connect_to_fd(ends[1]));
  app.served = wl_client_create(display_, ends[0]);
  wl_client_add_destroy_listener(app.served, &app.let_go);
  Settle();
  app.compositor = app.Bind<wl_compositor>(wl_compositor_interface);
  app.seat = app.Bind<wl_seat>(wl_seat_interface);
  app.pointer = app.Listen(wl_seat_get_pointer(app.seat), "pointer");
  app.Listen(wl_seat_get_keyboard(app.seat), "keyboard");
  app.Listen(wl_seat_get_touch(app.seat), "touch");
  Heard(app);
  return app;
}

void BareDisplay::Disconnect(App& app) {
  apps_.remove_if([&](const App& each) { return &each == &app; });
  Settle();
}

BareDisplay::Surface BareDisplay::AddSurface(App& app, const char* name) {
  wl_surface* proxy = app.Listen(wl_compositor_create_surface(app.compositor), name);
  Settle();
  return {proxy,
          wl_client_get_object(app.served, wl_proxy_get_id(reinterpret_cast<wl_proxy*>(proxy)))};
}

void BareDisplay::Settle() {
  for (int quiet_turns = 0; quiet_turns < 3; ++quiet_turns) {
    for (const App& app : apps_) wl_display_flush(app.display());
    turn_();
    wl_event_loop_dispatch(wl_display_get_event_loop(display_), 0);
    wl_display_flush_clients(display_);
    for (App& app : apps_) {
      if (!app.stopped && Read(app)) quiet_turns = 0;
    }
  }
}

bool BareDisplay::Read(App& app) {
  bool any = false;
  pollfd socket{wl_display_get_fd(app.display()), POLLIN, 0};
  for (; !app.disconnected && poll(&socket, 1, 0) == 1; any = true) {
    app.disconnected = wl_display_dispatch(app.display()) < 0;
  }
  Require(app.may_be_disconnected || !app.disconnected, "the client stays connected");
  return any;
}

std::vector<std::string> BareDisplay::Heard(App& app) {
  Settle();
  std::erase(app.lines, "pointer.frame");
  return std::exchange(app.lines, {});
}

}  // namespace inputwire::test
