#include "integrations/wayland/compositor/screen.h"

#include <ctime>

namespace inputwire::compositor {

Screen::~Screen() {
  signals_.reset();
  wlr_cursor_destroy(cursor);
  wlr_xcursor_manager_destroy(arrows_);
  if (backend != nullptr) wlr_backend_destroy(backend);
  wlr_output_layout_destroy(layout);
  wlr_scene_node_destroy(&scene->node);
  if (allocator_ != nullptr) wlr_allocator_destroy(allocator_);
  if (renderer != nullptr) wlr_renderer_destroy(renderer);
}

absl::Status Screen::Open(wl_display* display, bool headless) {
  backend = headless ? wlr_headless_backend_create(display) : wlr_backend_autocreate(display);
  if (backend == nullptr) return absl::UnavailableError("found no screen: try --headless");
  renderer = headless ? wlr_pixman_renderer_create() : wlr_renderer_autocreate(backend);
  if (renderer != nullptr) allocator_ = wlr_allocator_autocreate(backend, renderer);
  if (allocator_ == nullptr || !wlr_renderer_init_wl_display(renderer, display)) {
    return absl::UnavailableError("found nothing to draw with: try WLR_RENDERER=pixman");
  }
  wlr_scene_attach_output_layout(scene, layout);
  wlr_cursor_attach_output_layout(cursor, layout);
  wlr_xcursor_manager_load(arrows_, 1);
  return absl::OkStatus();
}

absl::Status Screen::Start(std::optional<Size> size, const std::function<void()>& on_resized) {
  signals_->On<wlr_output>(backend->events.new_output, [this, size, on_resized](wlr_output& added) {
    if (output_ == nullptr) AddOutput(added, size, on_resized);
  });
  if (wlr_backend_is_headless(backend)) {
    size_ = size.value_or(size_);
    wlr_headless_add_output(backend, size_.width, size_.height);
  }
  return wlr_backend_start(backend) ? absl::OkStatus()
                                    : absl::UnavailableError("cannot start the screen");
}

void Screen::AddOutput(wlr_output& output, std::optional<Size> size,
                       const std::function<void()>& on_resized) {
  wlr_output_init_render(&output, allocator_, renderer);
  if (size) {
    wlr_output_set_custom_mode(&output, size->width, size->height, 0);
  } else if (wlr_output_mode* mode = wlr_output_preferred_mode(&output)) {
    wlr_output_set_mode(&output, mode);
  }
  wlr_output_enable(&output, true);
  if (!wlr_output_commit(&output)) return;
  output_ = &output;
  wlr_output_layout_add(layout, &output, 0, 0);
  ShowArrow();

  const auto resized = [this, on_resized] {
    size_ = {output_->width, output_->height};
    on_resized();
  };
  Signals& signals = signals_->Until(output.events.destroy, [this] { output_ = nullptr; });
  signals.On(output.events.mode, resized);
  signals.On(output.events.frame, [this] {
    wlr_scene_output* shown = wlr_scene_get_scene_output(scene, output_);
    wlr_scene_output_commit(shown);
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    wlr_scene_output_send_frame_done(shown, &now);
  });
  resized();
}

}  // namespace inputwire::compositor
