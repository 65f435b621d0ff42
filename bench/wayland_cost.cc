// The compositor's CPU time for each mouse move: through the dispatcher and the bridge, and through
// wlr_seat alone. See docs/wayland.md.

#include <sys/socket.h>

#include <ctime>

#include "inputwire/epoll_looper.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/wlr.h"
#include "integrations/wayland/wlroots/inputwire_wlroots.h"
#include "tests/wayland/listening_client.h"

namespace inputwire::compositor {
namespace {

constexpr int kRounds = 3000;
constexpr int kMovesInRound = 48;  // Too few to fill the socket.

double ThreadNanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) * 1e9 + static_cast<double>(now.tv_nsec);
}

// The client's reading is not counted.
template <typename Move>
double Measure(wl_display* display, int client_fd, bool flush_each, Move move) {
  double spent = 0;
  for (int round = 0; round < kRounds; ++round) {
    const double start = ThreadNanoseconds();
    for (int i = 0; i < kMovesInRound; ++i) {
      move(static_cast<float>(i));
      if (flush_each || i == kMovesInRound - 1) wl_display_flush_clients(display);
    }
    spent += ThreadNanoseconds() - start;
    char bytes[4096];
    // A motion takes 20 bytes, and its frame 8.
    if (recv(client_fd, bytes, sizeof bytes, MSG_DONTWAIT) < (kMovesInRound - 1) * 28) std::abort();
  }
  return spent / kRounds / kMovesInRound;
}

void Run() {
  wl_display* display = wl_display_create();
  wlr_compositor_create(display, 4, wlr_pixman_renderer_create());
  wlr_seat* seat = wlr_seat_create(display, "seat0");
  wlr_seat_set_capabilities(seat, WL_SEAT_CAPABILITY_POINTER);
  const auto looper = EpollLooper::Create().value();
  Dispatcher dispatcher(*looper);
  const WaylandBridge bridge = CreateWaylandBridge(dispatcher, display).value();
  int ends[2];
  if (!inputwire_wlroots_attach(bridge.get(), seat) ||
      socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
    std::abort();
  }
  wl_client* served = wl_client_create(display, ends[0]);
  test::ListeningClient client(wl_display_connect_to_fd(ends[1]));
  const auto exchange = [&] {
    wl_display_flush(client.display());
    wl_event_loop_dispatch(wl_display_get_event_loop(display), 0);
    wl_display_flush_clients(display);
    wl_display_dispatch(client.display());
  };
  exchange();
  wl_seat_get_pointer(client.Bind<wl_seat>(wl_seat_interface));
  wl_surface* proxy =
      wl_compositor_create_surface(client.Bind<wl_compositor>(wl_compositor_interface));
  exchange();
  wl_resource* surface =
      wl_client_get_object(served, wl_proxy_get_id(reinterpret_cast<wl_proxy*>(proxy)));
  dispatcher.SetWindows({{.token = TokenOf(*bridge, surface), .bounds = {0, 0, 100, 100}}})
      .IgnoreError();
  wlr_seat_pointer_notify_enter(seat, wlr_surface_from_resource(surface), 0, 0);

  for (const bool flush_each : {true, false}) {
    const double plain = Measure(display, ends[1], flush_each, [&](float x) {
      wlr_seat_pointer_notify_motion(seat, 0, x, 1);
      wlr_seat_pointer_notify_frame(seat);
    });
    const double bridged = Measure(display, ends[1], flush_each, [&](float x) {
      dispatcher.cursor().MoveTo(DeviceId{1}, {x, 1});
    });
    std::printf("%d to a write: wlr_seat %.0f ns, inputwire %.0f ns\n",
                flush_each ? 1 : kMovesInRound, plain, bridged);
  }
}

}  // namespace
}  // namespace inputwire::compositor

int main() { inputwire::compositor::Run(); }
