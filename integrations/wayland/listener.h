#pragma once

#include <wayland-server-core.h>

#include <functional>
#include <utility>

namespace inputwire::wayland {

// A wl_listener that removes itself. Its callback may destroy it, as the last thing that it does.
class Listener : public wl_listener {
 public:
  explicit Listener(std::function<void(void*)> callback)
      : wl_listener{}, callback_(std::move(callback)) {
    wl_list_init(&link);
    notify = [](wl_listener* self, void* data) { static_cast<Listener*>(self)->callback_(data); };
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() { wl_list_remove(&link); }

 private:
  std::function<void(void*)> callback_;
};

// Work that is done once, before the event loop next sleeps, however often it is asked for.
class IdleTask {
 public:
  IdleTask(wl_display* display, std::function<void()> work)
      : loop_(wl_display_get_event_loop(display)), work_(std::move(work)) {}
  IdleTask(const IdleTask&) = delete;
  IdleTask& operator=(const IdleTask&) = delete;
  ~IdleTask() {
    if (source_ != nullptr) wl_event_source_remove(source_);
  }

  void Schedule() {
    const auto run = [](void* data) {
      auto& self = *static_cast<IdleTask*>(data);
      self.source_ = nullptr;
      self.work_();
    };
    if (source_ == nullptr) source_ = wl_event_loop_add_idle(loop_, run, this);
  }

 private:
  wl_event_loop* loop_;
  std::function<void()> work_;
  wl_event_source* source_ = nullptr;
};

}  // namespace inputwire::wayland
