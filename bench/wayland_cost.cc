// The compositor's CPU time for each mouse move: through wlr_seat alone, through that with an
// outbox, and through the dispatcher and the bridge. See docs/wayland.md and docs/outbox.md.

#include <sys/socket.h>

#include <array>
#include <ctime>
#include <optional>

#include "inputwire/epoll_looper.h"
#include "inputwire/outbox.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/wlr.h"
#include "integrations/wayland/wlroots/inputwire_wlroots.h"
#include "tests/wayland/model/listening_client.h"

namespace inputwire::compositor {
namespace {

constexpr std::size_t kRounds = 3000;
constexpr int kMovesInRound = 48;  // Too few to fill the socket.

double ThreadNanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) * 1e9 + static_cast<double>(now.tv_nsec);
}

// A display with a seat, and one client whose surface is under the pointer.
class Desk {
 public:
  enum class Way : std::uint8_t { kSeat, kSeatAndOutbox, kBridge };

  explicit Desk(Way way) : way_(way) {
    wlr_compositor_create(display_, 4, wlr_pixman_renderer_create());
    wlr_seat_set_capabilities(seat_, WL_SEAT_CAPABILITY_POINTER);
    if (way == Way::kSeatAndOutbox && inputwire_outbox_attach(display_, nullptr) == nullptr)
      std::abort();
    if (way == Way::kBridge) bridge_ = CreateWaylandBridge(dispatcher_, display_).value();
    int ends[2];
    if ((bridge_ && !inputwire_wlroots_attach(bridge_.get(), seat_)) ||
        socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
      std::abort();
    }
    wl_client* served = wl_client_create(display_, ends[0]);
    test::ListeningClient& client = client_.emplace(wl_display_connect_to_fd(ends[1]));
    const auto exchange = [&] {
      wl_display_flush(client.display());
      wl_event_loop_dispatch(wl_display_get_event_loop(display_), 0);
      wl_display_flush_clients(display_);
      wl_display_dispatch(client.display());
    };
    exchange();
    wl_seat_get_pointer(client.Bind<wl_seat>(wl_seat_interface));
    wl_surface* proxy =
        wl_compositor_create_surface(client.Bind<wl_compositor>(wl_compositor_interface));
    exchange();
    wl_resource* surface =
        wl_client_get_object(served, wl_proxy_get_id(reinterpret_cast<wl_proxy*>(proxy)));
    if (bridge_) {
      dispatcher_.SetWindows({{.token = TokenOf(*bridge_, surface), .bounds = {0, 0, 100, 100}}})
          .IgnoreError();
    } else {
      wlr_seat_pointer_notify_enter(seat_, wlr_surface_from_resource(surface), 0, 0);
    }
  }

  // Returns the nanoseconds that it took. The client's reading is not counted.
  double Round(bool flush_each) {
    const double start = ThreadNanoseconds();
    for (int i = 0; i < kMovesInRound; ++i) {
      if (way_ == Way::kBridge) {
        dispatcher_.cursor().MoveTo(DeviceId{1}, {static_cast<float>(i), 1});
      } else {
        wlr_seat_pointer_notify_motion(seat_, 0, i, 1);
        wlr_seat_pointer_notify_frame(seat_);
      }
      if (flush_each || i == kMovesInRound - 1) wl_display_flush_clients(display_);
    }
    const double spent = ThreadNanoseconds() - start;
    char bytes[4096];
    // A motion takes 20 bytes, and its frame 8.
    if (recv(wl_display_get_fd(client_->display()), bytes, sizeof bytes, MSG_DONTWAIT) <
        (kMovesInRound - 1) * 28)
      std::abort();
    return spent;
  }

 private:
  Way way_;
  wl_display* display_ = wl_display_create();
  wlr_seat* seat_ = wlr_seat_create(display_, "seat0");
  std::unique_ptr<EpollLooper> looper_ = EpollLooper::Create().value();
  Dispatcher dispatcher_{*looper_};
  WaylandBridge bridge_{nullptr, inputwire_wayland_destroy};
  std::optional<test::ListeningClient> client_;
};

// The ways take turns, so that a change in the machine's speed falls on all alike.
void Run() {
  using enum Desk::Way;
  std::array desks{Desk(kSeat), Desk(kSeatAndOutbox), Desk(kBridge)};
  for (const bool flush_each : {true, false}) {
    std::array<double, 3> each{};
    for (std::size_t turn = 0; turn < kRounds * desks.size(); ++turn) {
      each[turn % desks.size()] +=
          desks[turn % desks.size()].Round(flush_each) / kRounds / kMovesInRound;
    }
    std::printf(
        "%d to a write: wlr_seat %.0f ns, with an outbox %.0f ns (%.3f times), the bridge %.0f "
        "ns\n",
        flush_each ? 1 : kMovesInRound, each[0], each[1], each[1] / each[0], each[2]);
  }
}

}  // namespace
}  // namespace inputwire::compositor

int main() { inputwire::compositor::Run(); }
