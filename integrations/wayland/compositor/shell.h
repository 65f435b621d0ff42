#pragma once

#include <list>
#include <map>
#include <optional>
#include <vector>

#include "inputwire/c_host.h"
#include "inputwire/local_channel.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/screen.h"

namespace inputwire::compositor {

struct ShellOptions {
  bool fill_with_first_window = true;
  std::function<void()> on_window_mapped{};
};

// xdg-shell's windows: where they are and which is in front. It tells the dispatcher, and has one
// window of its own, the desktop, which also takes the drags that move and resize the others.
class Shell {
 public:
  Shell(inputwire_host& host, inputwire_wayland& bridge, Screen& screen, wlr_seat& seat,
        ShellOptions options);
  absl::Status Open();

  // Gives the dispatcher the windows and the focus as they are now.
  void Publish();
  void OnScreenResized();
  void Raise(Token token);
  void RaiseHindmost();
  void Place(wlr_surface* toplevel, int x, int y);

  wlr_xdg_shell& xdg() { return *xdg_; }

 private:
  // A drag of a window, or of some of its edges.
  struct Drag {
    wlr_xdg_surface* toplevel = nullptr;
    std::uint32_t edges = 0;
    wlr_box from{};
    Point start{};
  };

  void WatchSurface(wlr_surface& surface);
  wlr_scene_node& AddNode(wlr_scene_node& parent, wlr_xdg_surface& surface);
  void AddToplevel(wlr_xdg_surface& toplevel);
  void OpenPopup(wlr_xdg_surface& popup);
  void Place(wlr_xdg_surface& toplevel, int x, int y);
  void Configure(wlr_xdg_surface& toplevel);
  void Raise(wlr_xdg_surface* toplevel);
  void AddWindows(wlr_xdg_surface& toplevel, std::vector<Window>& windows);
  void BeginDrag(wlr_xdg_surface& toplevel, std::uint32_t edges);
  void DragTo(Point position);
  void OnDesktopEvent(const InputEvent& event);

  inputwire_host& host_;
  Dispatcher& dispatcher_;
  inputwire_wayland& bridge_;
  Screen& screen_;
  wlr_seat& seat_;
  ShellOptions options_;
  wlr_xdg_shell* xdg_;
  std::list<wlr_xdg_surface*> stack_;  // The mapped toplevels. The first has the focus.
  std::map<wl_client*, int> surface_counts_;
  int toplevels_ = 0;  // Mapped or not.
  Drag drag_;
  std::vector<Window> published_;
  wayland::IdleTask publish_;
  std::optional<LocalChannel> desktop_;
  Signals signals_;
};

}  // namespace inputwire::compositor
