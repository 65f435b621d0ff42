#pragma once

#include <gmock/gmock.h>

#include "inputwire/epoll_looper.h"
#include "inputwire/wayland_bridge.h"
#include "tests/support/must.h"
#include "tests/wayland/model/bare_display.h"

namespace inputwire::test {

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
