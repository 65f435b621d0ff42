#pragma once

#include <wayland-server.h>

#include <functional>
#include <list>

#include "integrations/wayland/listener.h"
#include "tests/wayland/model/listening_client.h"

namespace inputwire::test {

// Has just the globals that the bridge leaves to a compositor, on libwayland alone. Its clients are
// on real sockets, in the test's thread.
class BareDisplay {
 public:
  struct App : ListeningClient {
    using ListeningClient::ListeningClient;
    wl_client* served = nullptr;  // Null once the server has let it go.
    wayland::Listener let_go{[this](void* /*client*/) { served = nullptr; }};
    wl_compositor* compositor = nullptr;
    wl_seat* seat = nullptr;
    wl_pointer* pointer = nullptr;
    bool stopped = false;
    bool may_be_disconnected = false;  // If not, that ends the process.
    bool disconnected = false;
  };

  struct Surface {
    wl_surface* proxy = nullptr;
    wl_resource* resource = nullptr;
  };

  // `turn` runs the host's looper.
  explicit BareDisplay(std::function<void()> turn);
  ~BareDisplay();

  wl_display* get() const { return display_; }
  App& Connect();
  void Disconnect(App& app);
  Surface AddSurface(App& app, const char* name);

  // Runs the server, and the clients that are not stopped, until all is quiet.
  void Settle();

  // Lets the client read all that has reached it, while the server stands still. Returns whether
  // there was anything.
  static bool Read(App& app);

  // What the client has heard since the last call, but for its pointer's frames.
  std::vector<std::string> Heard(App& app);

 private:
  std::function<void()> turn_;
  wl_display* display_ = wl_display_create();
  std::list<App> apps_;
};

}  // namespace inputwire::test
