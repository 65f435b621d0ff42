#pragma once

#include <optional>

#include "absl/status/status.h"
#include "integrations/wayland/compositor/wlr.h"

namespace inputwire::compositor {

struct Size {
  int width = 1280;
  int height = 720;
};

// What is drawn: the back end, one output, the scene and the cursor's image. It knows no input.
class Screen {
 public:
  Screen() = default;
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen();

  absl::Status Open(wl_display* display, bool headless);
  absl::Status Start(std::optional<Size> size, const std::function<void()>& on_resized);

  Size size() const { return size_; }
  void ShowArrow() { wlr_cursor_set_xcursor(cursor, arrows_, "left_ptr"); }

  wlr_backend* backend = nullptr;
  wlr_session* session = nullptr;  // On a console.
  wlr_renderer* renderer = nullptr;
  wlr_scene* scene = wlr_scene_create();
  wlr_output_layout* layout = nullptr;
  wlr_cursor* cursor = wlr_cursor_create();
  std::function<void()> before_frame = [] {};

 private:
  void AddOutput(wlr_output& output, std::optional<Size> size,
                 const std::function<void()>& on_resized);

  wlr_allocator* allocator_ = nullptr;
  wlr_xcursor_manager* arrows_ = wlr_xcursor_manager_create(nullptr, 24);
  wlr_output* output_ = nullptr;
  Size size_;
  std::optional<Signals> signals_{std::in_place};
};

}  // namespace inputwire::compositor
