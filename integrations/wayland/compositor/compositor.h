#pragma once

#include <memory>
#include <optional>

#include "inputwire/epoll_looper.h"
#include "inputwire/pacer.h"
#include "inputwire/wayland_bridge.h"
#include "integrations/wayland/compositor/keymap.h"
#include "integrations/wayland/compositor/screen.h"
#include "integrations/wayland/compositor/shell.h"

namespace inputwire::compositor {

struct Options {
  bool headless = false;
  std::optional<Size> size{};
  bool pace = false;
  bool fill_with_first_window = true;
  bool allow_screenshots = false;
  std::function<void()> on_window_mapped{};
};

// Puts the parts together, and is the dispatcher's policy.
class Compositor final : private DispatcherPolicy, private DispatcherObserver {
 public:
  // Listen for its devices between this and Start.
  static absl::StatusOr<std::unique_ptr<Compositor>> Create(Options options);
  ~Compositor() override;

  absl::Status Start();

  wl_display* display() const { return display_.get(); }
  Dispatcher& dispatcher() { return dispatcher_; }
  Pacer& pacer() { return pacer_; }
  Screen& screen() { return screen_; }
  Shell& shell() { return *shell_; }

 private:
  Compositor(Options options, std::unique_ptr<EpollLooper> looper);
  absl::Status Open();
  void AttachOutbox();
  void ServeSeat(wlr_seat& seat);

  std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& key) override;
  bool InterceptKey(const KeyEvent& key) override;
  void OnUnfocusedDown(Token token) override { shell_->Raise(token); }
  void OnNotResponding(Token token, const OverdueEvent& event) override;
  void OnResponding(Token token) override;
  void OnDiagnostic(const Diagnostic& diagnostic) override;
  void OnMotion(const MotionEvent& event) override;

  Options options_;
  std::unique_ptr<wl_display, decltype(&wl_display_destroy)> display_;
  std::unique_ptr<EpollLooper> looper_;
  wl_event_source* looper_source_ = nullptr;
  Pacer pacer_;
  Keymap keymap_;
  Screen screen_;
  Dispatcher dispatcher_;
  WaylandBridge bridge_{nullptr, inputwire_wayland_destroy};
  std::optional<Shell> shell_;
  Signals signals_;
};

void Say(const std::string& message);

}  // namespace inputwire::compositor
