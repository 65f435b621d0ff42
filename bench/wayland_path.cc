// Real libwayland: wl_pointer motion and frame events, one flush, and one small request back. A
// client that draws sends none, and a button stands for its key.

#include <sys/socket.h>
#include <wayland-client.h>
#include <wayland-server.h>

#include <array>
#include <cstring>

#include "bench/path.h"

namespace inputwire::bench {
namespace {

constexpr int kPointerVersion = 5;

// In microseconds, where the protocol has milliseconds, so that a move's age can be measured.
std::uint32_t StampOf(Timestamp time) {
  return static_cast<std::uint32_t>(time.time_since_epoch() / std::chrono::microseconds(1));
}

struct WaylandClient {
  static void Run(int fd, Arrivals* arrivals, bool draws) {
    WaylandClient self{.arrivals = draws ? nullptr : arrivals, .keys = arrivals};
    wl_display* display = wl_display_connect_to_fd(fd);
    wl_registry_listener registry{};
    registry.global = [](void* data, wl_registry* from, std::uint32_t name,
                         const char* /*interface*/, std::uint32_t version) {
      static_cast<WaylandClient*>(data)->seat =
          static_cast<wl_seat*>(wl_registry_bind(from, name, &wl_seat_interface, version));
    };
    wl_registry_add_listener(wl_display_get_registry(display), &registry, &self);
    wl_display_roundtrip(display);

    wl_pointer_listener listener{};
    listener.motion = [](void* data, wl_pointer* /*pointer*/, std::uint32_t time, wl_fixed_t /*x*/,
                         wl_fixed_t /*y*/) { static_cast<WaylandClient*>(data)->newest = time; };
    listener.frame = [](void* data, wl_pointer* /*pointer*/) {
      auto& client = *static_cast<WaylandClient*>(data);
      ++client.frames;
      if (client.arrivals != nullptr) client.arrivals->Note();
    };
    listener.button = [](void* data, wl_pointer* /*pointer*/, std::uint32_t /*serial*/,
                         std::uint32_t /*time*/, std::uint32_t /*button*/,
                         std::uint32_t /*state*/) {
      static_cast<WaylandClient*>(data)->keys->Note();
    };
    wl_pointer* pointer = wl_seat_get_pointer(self.seat);
    wl_pointer_add_listener(pointer, &listener, &self);
    if (draws) {
      wl_display_flush(display);
      const auto read = [&] {
        if (wl_display_prepare_read(display) == 0) wl_display_read_events(display);
        wl_display_dispatch_pending(display);
      };
      DrawForEver(fd, *arrivals, read, [&](Timestamp /*time*/) {
        arrivals->NoteFrame(std::chrono::microseconds(StampOf(Now()) - self.newest));
      });
    }
    // The request's serial says how many have been seen. Dispatching flushes it.
    while (wl_display_dispatch(display) >= 0)
      wl_pointer_set_cursor(pointer, self.frames, nullptr, 0, 0);
  }

  Arrivals* arrivals = nullptr;
  Arrivals* keys = nullptr;
  wl_seat* seat = nullptr;
  std::uint32_t frames = 0;
  std::uint32_t newest = 0;
};

class WaylandPath final : public Path {
 public:
  WaylandPath(Arrivals* arrivals, bool draws) {
    std::array<int, 2> fds{};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds.data());
    const UniqueFd client_end(fds[1]);
    StartClient([&] { WaylandClient::Run(client_end.get(), arrivals, draws); }, {client_end.get()});

    pointer_requests_.set_cursor = [](wl_client* /*client*/, wl_resource* pointer,
                                      std::uint32_t serial, wl_resource* /*surface*/,
                                      std::int32_t /*x*/,
                                      std::int32_t /*y*/) { Of(pointer).acknowledged_ = serial; };
    seat_requests_.get_pointer = [](wl_client* client, wl_resource* seat, std::uint32_t id) {
      WaylandPath& self = Of(seat);
      self.pointer_ = wl_resource_create(client, &wl_pointer_interface, kPointerVersion, id);
      wl_resource_set_implementation(self.pointer_, &self.pointer_requests_, &self, nullptr);
    };
    wl_global_create(
        display_, &wl_seat_interface, kPointerVersion, this,
        [](wl_client* client, void* data, std::uint32_t /*version*/, std::uint32_t id) {
          wl_resource_set_implementation(
              wl_resource_create(client, &wl_seat_interface, kPointerVersion, id),
              &static_cast<WaylandPath*>(data)->seat_requests_, data, nullptr);
        });
    client_ = wl_client_create(display_, fds[0]);
    while (pointer_ == nullptr) {
      wl_event_loop_dispatch(loop_, -1);
      wl_client_flush(client_);
    }
  }

  ~WaylandPath() override {
    wl_client_destroy(client_);
    wl_display_destroy(display_);
  }

  void Send(int count) override {
    for (int i = 0; i < count; ++i) {
      wl_pointer_send_motion(pointer_, ++sent_, wl_fixed_from_int(i), wl_fixed_from_int(i));
      wl_pointer_send_frame(pointer_);
    }
    wl_client_flush(client_);
  }

  void SendKey(bool down) override {
    wl_pointer_send_button(pointer_, sent_, sent_, 0, down ? 1 : 0);
    wl_client_flush(client_);
  }

  void Pass(std::span<const MouseReport> reports) override {
    for (const auto& [time, pressed] : reports) {
      if (pressed) {
        wl_pointer_send_button(pointer_, ++sent_, StampOf(time), 0, *pressed ? 1 : 0);
      } else {
        wl_pointer_send_motion(pointer_, StampOf(time), 0, 0);
      }
      wl_pointer_send_frame(pointer_);
    }
    wl_client_flush(client_);
  }

  int fd() const override { return wl_event_loop_get_fd(loop_); }
  void Read() override { wl_event_loop_dispatch(loop_, 0); }

  void AwaitAcknowledgements() override {
    while (acknowledged_ != sent_) wl_event_loop_dispatch(loop_, -1);
  }

 private:
  static WaylandPath& Of(wl_resource* resource) {
    return *static_cast<WaylandPath*>(wl_resource_get_user_data(resource));
  }

  wl_display* display_ = wl_display_create();
  wl_event_loop* loop_ = wl_display_get_event_loop(display_);
  struct wl_seat_interface seat_requests_{};
  struct wl_pointer_interface pointer_requests_{};
  wl_client* client_ = nullptr;
  wl_resource* pointer_ = nullptr;
  std::uint32_t sent_ = 0;
  std::uint32_t acknowledged_ = 0;
};

}  // namespace

std::unique_ptr<Path> MakeWayland(Arrivals* arrivals) {
  return std::make_unique<WaylandPath>(arrivals, false);
}

std::unique_ptr<Path> MakeDrawingWayland(Arrivals* keys) {
  return std::make_unique<WaylandPath>(keys, true);
}

}  // namespace inputwire::bench
