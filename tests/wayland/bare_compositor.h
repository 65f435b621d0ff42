#pragma once

#include <gmock/gmock.h>
#include <wayland-server.h>

#include <list>

#include "inputwire/epoll_looper.h"
#include "inputwire/wayland_bridge.h"
#include "tests/support/must.h"
#include "tests/wayland/listening_client.h"

namespace inputwire::test {

// Has just the globals that the bridge leaves to a compositor, on libwayland alone. Its clients are
// on real sockets, in the test's thread.
class BareDisplay {
 public:
  struct App : ListeningClient {
    using ListeningClient::ListeningClient;
    wl_client* served = nullptr;
    wl_compositor* compositor = nullptr;
    wl_seat* seat = nullptr;
    wl_pointer* pointer = nullptr;
    bool stopped = false;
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

  // What the client has heard since the last call, but for its pointer's frames.
  std::vector<std::string> Heard(App& app);

 private:
  std::function<void()> turn_;
  wl_display* display_ = wl_display_create();
  std::list<App> apps_;
};

// One client, with a focused surface "main" at 100, 100, of 200 by 200.
class WaylandBridgeTest : public ::testing::Test, public DispatcherPolicy {
 protected:
  using App = BareDisplay::App;
  static constexpr DeviceId kDevice{1};

  WaylandBridgeTest();

  void Publish();
  void Show(wl_resource* surface, Rect bounds);
  void Focus(wl_resource* surface) { dispatcher_.SetFocus(TokenOf(*bridge_, surface)); }
  void MoveTo(float x, float y) { cursor_.MoveTo(kDevice, {x, y}); }
  void Key(int code, bool pressed, DeviceId device = kDevice);
  std::vector<std::string> Heard() { return display_.Heard(app_); }

  void OnNotResponding(Token token, const OverdueEvent& /*event*/) override {
    hung_ = ClientOf(*bridge_, token);
  }
  void OnResponding(Token /*token*/) override { hung_ = nullptr; }

  ManualClock clock_;
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  Dispatcher dispatcher_{*looper_, {.policy = this}};
  Cursor& cursor_ = dispatcher_.cursor();
  std::vector<std::pair<wl_resource*, Rect>> shown_;
  wl_client* hung_ = nullptr;
  BareDisplay display_{[this] { looper_->Dispatch(); }};
  WaylandBridge bridge_ = Must(CreateWaylandBridge(dispatcher_, display_.get(), {[this] {
                                                     Publish();
                                                     Focus(main_.resource);
                                                   }}));
  App& app_ = display_.Connect();
  BareDisplay::Surface main_ = display_.AddSurface(app_, "main");
};

}  // namespace inputwire::test
