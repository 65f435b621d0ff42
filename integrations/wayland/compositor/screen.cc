#include "integrations/wayland/compositor/screen.h"

#include <ctime>

namespace inputwire::compositor {
namespace {

bool TurnOn(wlr_output& output, std::optional<Size> size) {
  wlr_output_state state;
  wlr_output_state_init(&state);
  wlr_output_state_set_enabled(&state, true);
  if (size) {
    wlr_output_state_set_custom_mode(&state, size->width, size->height, 0);
  } else if (wlr_output_mode* mode = wlr_output_preferred_mode(&output)) {
    wlr_output_state_set_mode(&state, mode);
  }
  const bool committed = wlr_output_commit_state(&output, &state);
  wlr_output_state_finish(&state);
  return committed;
}

}  // namespace

Screen::~Screen() {
  signals_.reset();
  wlr_cursor_destroy(cursor);
  wlr_xcursor_manager_destroy(arrows_);
  if (backend != nullptr) wlr_backend_destroy(backend);
  if (layout != nullptr) wlr_output_layout_destroy(layout);
  wlr_scene_node_destroy(&RootOf(*scene));
  if (allocator_ != nullptr) wlr_allocator_destroy(allocator_);
  if (renderer != nullptr) wlr_renderer_destroy(renderer);
}

absl::Status Screen::Open(wl_display* display, bool headless) {
  backend = CreateBackend(display, headless, &session);
  if (backend == nullptr) return absl::UnavailableError("found no screen: try --headless");
  // A back end destroys itself when the desktop that it has a window in goes.
  signals_->Until(backend->events.destroy, [this, display] {
    backend = nullptr;
    wl_display_terminate(display);
  });
  renderer = headless ? wlr_pixman_renderer_create() : wlr_renderer_autocreate(backend);
  if (renderer != nullptr) allocator_ = wlr_allocator_autocreate(backend, renderer);
  if (allocator_ == nullptr || !wlr_renderer_init_wl_display(renderer, display)) {
    return absl::UnavailableError("found nothing to draw with: try WLR_RENDERER=pixman");
  }
  layout = wlr_output_layout_create(display);
  wlr_cursor_attach_output_layout(cursor, layout);
  wlr_xcursor_manager_load(arrows_, 1);
  return absl::OkStatus();
}

absl::Status Screen::Start(std::optional<Size> size, const std::function<void()>& on_resized) {
  Signals& signals = signals_->Until(backend->events.destroy);
  signals.On<wlr_output>(backend->events.new_output, [this, size, on_resized](wlr_output& added) {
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
  if (!TurnOn(output, size)) return;
  output_ = &output;
  wlr_scene_output* shown = wlr_scene_output_create(scene, &output);
  wlr_output_layout_add(layout, &output, 0, 0);
  ShowArrow();

  const auto resized = [this, on_resized] {
    size_ = {output_->width, output_->height};
    on_resized();
  };
  Signals& signals = signals_->Until(output.events.destroy, [this] { output_ = nullptr; });
  OnResized(signals, output, resized);
  signals.On(output.events.frame, [this, shown] {
    before_frame();
    wlr_scene_output_commit(shown, nullptr);
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    wlr_scene_output_send_frame_done(shown, &now);
  });
  resized();
}

}  // namespace inputwire::compositor
