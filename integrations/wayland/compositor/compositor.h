#pragma once

#include <memory>
#include <optional>

#include "inputwire/c_host.h"
#include "inputwire/pacer.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/keymap.h"
#include "integrations/wayland/compositor/screen.h"
#include "integrations/wayland/compositor/shell.h"
#include "integrations/wayland/wlroots/inputwire_wlroots.h"

namespace inputwire::compositor {

struct Options {
  bool headless = false;
  std::optional<Size> size{};
  bool pace = false;
  bool fill_with_first_window = true;
  bool allow_screenshots = false;
  std::function<void()> on_window_mapped{};
};

// Puts the parts together, and makes the host's decisions. It is a C host, as the glue needs.
class Compositor final : private DispatcherObserver {
 public:
  static absl::StatusOr<std::unique_ptr<Compositor>> Create(Options options);
  ~Compositor() override;

  absl::Status Start();

  wl_display* display() const { return display_.get(); }
  inputwire_host& host() { return *host_; }
  inputwire_wayland& bridge() { return *bridge_; }
  Dispatcher& dispatcher() { return DispatcherOf(*host_); }
  Pacer& pacer() { return PacerOf(*host_); }
  Screen& screen() { return screen_; }
  Shell& shell() { return *shell_; }

 private:
  template <typename Object>
  using Owned = std::unique_ptr<Object, void (*)(Object*)>;

  explicit Compositor(Options options);
  absl::Status CreateHost();
  absl::Status CreateBridge();
  absl::Status Open();
  void AttachOutbox();
  void ServeSeat(wlr_seat& seat);

  bool InterceptKey(const inputwire_event* key);
  void OnMotion(const MotionEvent& event) override;

  Options options_;
  std::unique_ptr<wl_display, decltype(&wl_display_destroy)> display_;
  wl_event_source* host_source_ = nullptr;
  Keymap keymap_;
  Screen screen_;
  Owned<inputwire_host> host_{nullptr, inputwire_host_destroy};
  WaylandBridge bridge_{nullptr, inputwire_wayland_destroy};
  std::optional<Shell> shell_;
  Owned<inputwire_wlroots_devices> devices_{nullptr, inputwire_wlroots_devices_destroy};
  Signals signals_;
};

void Say(const std::string& message);

}  // namespace inputwire::compositor
