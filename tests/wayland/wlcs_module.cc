// The compositor as a module for WLCS, the Wayland conformance suite.

#include <sys/socket.h>
#include <wayland-client.h>
#include <wlcs/display_server.h>
#include <wlcs/pointer.h>
#include <wlcs/touch.h>

#include <future>
#include <map>
#include <thread>

#include "inputwire/virtual_devices.h"
#include "integrations/wayland/compositor/compositor.h"

namespace inputwire::compositor {
namespace {

// The suite calls from its own thread. Each call is done on the compositor's, and waited for.
class Server : public WlcsDisplayServer {
 public:
  Server();

  template <typename Work>
  void Do(Work work) {
    std::promise<void> done;
    compositor_->dispatcher().looper().Post([&] {
      work();
      wl_event_loop_dispatch_idle(wl_display_get_event_loop(compositor_->display()));
      wl_display_flush_clients(compositor_->display());
      done.set_value();
    });
    done.get_future().wait();
  }

  Dispatcher& dispatcher() { return compositor_->dispatcher(); }
  DeviceId NewDevice() { return DeviceId{++last_device_}; }

 private:
  static Server& Of(WlcsDisplayServer* server) { return *static_cast<Server*>(server); }
  void Start();
  void Stop();
  int Connect();

  std::unique_ptr<Compositor> compositor_;
  std::optional<Signals> signals_;
  std::thread thread_;
  std::map<int, wl_client*> clients_;  // By the suite's end of the socket.
  std::int32_t last_device_ = 0;
};

Point FromFixed(wl_fixed_t x, wl_fixed_t y) {
  return {static_cast<float>(wl_fixed_to_double(x)), static_cast<float>(wl_fixed_to_double(y))};
}

struct Mouse : WlcsPointer {
  explicit Mouse(Server& its_server) : WlcsPointer{}, server(its_server), id(server.NewDevice()) {
    version = 1;
    move_absolute = [](WlcsPointer* self, wl_fixed_t x, wl_fixed_t y) {
      Do(self, [&](Cursor& cursor, DeviceId mouse) { cursor.MoveTo(mouse, FromFixed(x, y)); });
    };
    move_relative = [](WlcsPointer* self, wl_fixed_t x, wl_fixed_t y) {
      const Point step = FromFixed(x, y);
      Do(self, [&](Cursor& cursor, DeviceId mouse) { cursor.MoveBy(mouse, step, step); });
    };
    button_down = SetButton<true>;
    button_up = SetButton<false>;
    destroy = [](WlcsPointer* self) { delete static_cast<Mouse*>(self); };
  }

  template <typename Work>
  static void Do(WlcsPointer* pointer, Work work) {
    const Mouse& self = *static_cast<Mouse*>(pointer);
    self.server.Do([&] { work(self.server.dispatcher().cursor(), self.id); });
  }

  template <bool kPressed>
  static void SetButton(WlcsPointer* self, int button) {
    Do(self, [&](Cursor& cursor, DeviceId mouse) {
      cursor.SetButton(mouse, static_cast<Button>(button), kPressed);
    });
  }

  Server& server;
  DeviceId id;
};

// The suite passes whole pixels here, whatever its header says.
struct Finger : WlcsTouch {
  explicit Finger(Server& its_server) : WlcsTouch{}, server(its_server), id(server.NewDevice()) {
    version = 1;
    touch_down = Send<MotionAction::kDown>;
    touch_move = Send<MotionAction::kMove>;
    touch_up = [](WlcsTouch* touch) {
      const Finger& self = *static_cast<Finger*>(touch);
      Send<MotionAction::kUp>(touch, self.x, self.y);
    };
    destroy = [](WlcsTouch* self) { delete static_cast<Finger*>(self); };
  }

  template <MotionAction kAction>
  static void Send(WlcsTouch* touch, int to_x, int to_y) {
    Finger& self = *static_cast<Finger*>(touch);
    self.x = to_x;
    self.y = to_y;
    const Pointer finger{{}, Tool::kFinger, static_cast<float>(to_x), static_cast<float>(to_y)};
    self.server.Do([&] {
      self.server.dispatcher().SendMotion(
          {.device = self.id, .action = kAction, .pointers = {finger}});
    });
  }

  Server& server;
  DeviceId id;
  int x = 0;
  int y = 0;
};

Server::Server() : WlcsDisplayServer{} {
  version = 2;
  start = [](WlcsDisplayServer* self) { Of(self).Start(); };
  stop = [](WlcsDisplayServer* self) { Of(self).Stop(); };
  create_client_socket = [](WlcsDisplayServer* self) { return Of(self).Connect(); };
  create_pointer = [](WlcsDisplayServer* self) -> WlcsPointer* { return new Mouse(Of(self)); };
  create_touch = [](WlcsDisplayServer* self) -> WlcsTouch* { return new Finger(Of(self)); };
  position_window_absolute = [](WlcsDisplayServer* server, wl_display* client, wl_surface* surface,
                                int x, int y) {
    Server& self = Of(server);
    self.Do([&] {
      wl_resource* resource =
          wl_client_get_object(self.clients_.at(wl_display_get_fd(client)),
                               wl_proxy_get_id(reinterpret_cast<wl_proxy*>(surface)));
      self.compositor_->shell().Place(wlr_surface_from_resource(resource), x, y);
    });
  };
  get_descriptor = [](const WlcsDisplayServer* /*self*/) {
    static constexpr WlcsExtensionDescriptor kExtensions[] = {
        {"wl_compositor", 4},
        {"wl_subcompositor", 1},
        {"wl_seat", 7},
        {"wl_output", 3},
        {"wl_data_device_manager", 3},
        {"xdg_wm_base", 2},
        {"zwp_pointer_constraints_v1", 1},
        {"zwp_relative_pointer_manager_v1", 1}};
    static constexpr WlcsIntegrationDescriptor kDescriptor{1, std::size(kExtensions), kExtensions};
    return &kDescriptor;
  };
}

void Server::Start() {
  compositor_ = Compositor::Create(
                    {.headless = true, .size = {{1280, 1024}}, .fill_with_first_window = false})
                    .value();
  if (!compositor_->Start().ok()) std::abort();
  // The suite attaches buffers before it acknowledges a configure, which wlroots would refuse.
  signals_.emplace().On<wlr_xdg_surface>(
      compositor_->shell().xdg().events.new_surface, [this](wlr_xdg_surface& added) {
        const auto configure = [&added] { added.configured = true; };
        signals_->Until(added.events.destroy).On(added.surface->events.commit, configure);
        configure();
      });
  AllowMappingAtOnce(*signals_, compositor_->shell().xdg());
  thread_ = std::thread([this] { wl_display_run(compositor_->display()); });
}

void Server::Stop() {
  Do([this] { wl_display_terminate(compositor_->display()); });
  thread_.join();
  signals_.reset();
  compositor_.reset();
}

int Server::Connect() {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return -1;
  Do([&] { clients_[ends[1]] = wl_client_create(compositor_->display(), ends[0]); });
  return ends[1];
}

}  // namespace
}  // namespace inputwire::compositor

extern "C" const WlcsServerIntegration wlcs_server_integration = {
    .version = 1,
    .create_server = [](int /*argc*/, const char** /*argv*/) -> WlcsDisplayServer* {
      return new inputwire::compositor::Server;
    },
    .destroy_server =
        [](WlcsDisplayServer* server) {
          delete static_cast<inputwire::compositor::Server*>(server);
        }};
