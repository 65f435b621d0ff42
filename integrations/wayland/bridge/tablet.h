#pragma once

#include <bitset>
#include <map>

#include "inputwire/events.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

class Client;

// What one zwp_tablet_seat_v2 knows. It is told of a tablet and its tool as they are first used.
class WlTabletSeat {
 public:
  using Capabilities = std::bitset<8>;  // By zwp_tablet_tool_v2_capability.

  WlTabletSeat(Client& client, wl_resource* seat) : client_(client) { seat_.Add(seat); }

  bool exists() const { return !seat_.empty(); }
  void Deliver(wl_resource* surface, const MotionEvent& event);
  void Forget(wl_resource* surface);

  // For a button that was down already as the pen arrived, whose release no window gets.
  void ReleaseIfBroughtIn(const MotionEvent& release);

 private:
  struct Pen {
    Resources tool;
    Capabilities capabilities;
    wl_resource* surface = nullptr;
    bool down = false;
    Buttons buttons;
    Buttons brought_in;
  };

  Pen& PenFor(const MotionEvent& event);
  void AnnounceTablet();
  void AnnounceTool(Pen& pen, Tool kind);
  void BringButtonsIn(Pen& pen, DeviceId device);
  void TurnWheel(wl_resource* surface, const MotionEvent& event);
  void Approach(Pen& pen, wl_resource* surface);
  void SendAxes(const Pen& pen, const Pointer& pointer);
  void SetButton(Pen& pen, Button button, bool pressed);
  void SetDown(Pen& pen, bool down);
  void Withdraw(Pen& pen);

  Client& client_;
  Resources seat_;
  Resources tablet_;  // One stands for all, so that plugging in many costs a client nothing.
  std::map<Tool, Pen> pens_;
};

wl_global* CreateTabletGlobal(wl_display* display);
bool IsTabletSeat(wl_resource* resource);

}  // namespace inputwire::wayland
