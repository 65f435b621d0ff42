// A compositor in C++ gets the dispatcher with the bridge, without naming it.

#include <inputwire/epoll_looper.h>
#include <inputwire/wayland_bridge.h>
#include <wayland-server-core.h>

int main() {
  const auto looper = inputwire::EpollLooper::Create();
  if (!looper.ok()) return 1;
  inputwire::Dispatcher dispatcher(**looper);
  wl_display* display = wl_display_create();
  const absl::Status status = inputwire::CreateWaylandBridge(dispatcher, display).status();
  wl_display_destroy(display);
  return status.ToString() == "OK" ? 0 : 1;
}
