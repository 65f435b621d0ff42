// Makes windows of a wlroots scene. Compile it into the compositor.

#ifndef WLR_USE_UNSTABLE
#define WLR_USE_UNSTABLE
#endif

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>

#include "inputwire_wlroots.h"
#include "inputwire_wlroots_layout.h"

// Each move is held against a surface's input region, so a finer one counts as the box around it.
enum { MAX_RECTANGLES = 256 };

struct walk {
  struct inputwire_wayland* bridge;
  struct inputwire_wlroots_windows* list;
  double x, y;  // Of the node's parent, in the display's pixels.
  bool failed;
};

static float limited(double value) {
  return (float)(value < -1e8 ? -1e8 : value > 1e8 ? 1e8 : value);
}

static struct inputwire_rect* copy_region(struct walk* walk, pixman_region32_t* from, int* count) {
  const pixman_box32_t* boxes = pixman_region32_rectangles(from, count);
  if (*count > MAX_RECTANGLES) {
    boxes = pixman_region32_extents(from);
    *count = 1;
  }
  void** kept = (void**)wl_array_add(&walk->list->regions, sizeof *kept);
  if (kept == NULL) return NULL;
  struct inputwire_rect* region = calloc((size_t)*count + 1, sizeof *region);
  *kept = region;
  for (int i = 0; region != NULL && i < *count; ++i) {
    const pixman_box32_t box = boxes[i];
    region[i] = (struct inputwire_rect){limited(box.x1), limited(box.y1), limited(box.x2 - box.x1),
                                        limited(box.y2 - box.y1)};
  }
  return region;
}

static void add_surface(struct wlr_surface* surface, int x, int y, void* data) {
  struct walk* walk = data;
  int count = 0;
  const struct inputwire_rect* region = copy_region(walk, &surface->input_region, &count);
  struct inputwire_window* window =
      region != NULL ? wl_array_add(&walk->list->windows, sizeof *window) : NULL;
  if (window == NULL) {
    walk->failed = true;
    return;
  }
  pid_t pid = 0;
  wl_client_get_credentials(wl_resource_get_client(surface->resource), &pid, NULL, NULL);
  *window = (struct inputwire_window){
      .size = sizeof *window,
      .channel = inputwire_wayland_get_channel(walk->bridge, surface->resource),
      .owner = (uint32_t)pid,
      .bounds = {limited(walk->x + x), limited(walk->y + y), limited(surface->current.width),
                 limited(surface->current.height)},
      .touchable_region = region,
      .touchable_region_count = (size_t)count};
}

#if WLR_VERSION_MINOR >= 18
static void add_buffer(struct wlr_scene_buffer* buffer, int x, int y, void* walk) {
  const struct wlr_scene_surface* drawn = wlr_scene_surface_try_from_buffer(buffer);
  if (drawn != NULL) add_surface(drawn->surface, x, y, walk);
}

static void add_each(struct wlr_scene_node* node, struct walk* walk) {
  wlr_scene_node_for_each_buffer(node, add_buffer, walk);
}

static struct wlr_scene_node* parent_of(const struct wlr_scene_node* node) {
  return node->parent != NULL ? &node->parent->node : NULL;
}
#else
static void add_each(struct wlr_scene_node* node, struct walk* walk) {
  wlr_scene_node_for_each_surface(node, add_surface, walk);
}

static struct wlr_scene_node* parent_of(const struct wlr_scene_node* node) { return node->parent; }
#endif

// A channel has one window, so a further copy of a surface only swallows what hits it.
static void disown_copies(struct inputwire_window* windows, size_t first, size_t count) {
  for (size_t copy = first; copy < count; ++copy) {
    for (size_t i = 0; i < copy && windows[copy].channel != 0; ++i) {
      if (windows[i].channel == windows[copy].channel) windows[copy].channel = 0;
    }
  }
}

bool inputwire_wlroots_add_windows(struct inputwire_wlroots_windows* list,
                                   struct inputwire_wayland* bridge, struct wlr_scene_node* node,
                                   struct wlr_output_layout* layout) {
  int x = 0;
  int y = 0;
  if (parent_of(node) != NULL && !wlr_scene_node_coords(parent_of(node), &x, &y)) return true;
  const struct wlr_box box = inputwire_wlroots_box_of(layout);
  struct walk walk = {bridge, list, (double)x - box.x, (double)y - box.y, false};
  const size_t first = list->windows.size / sizeof(struct inputwire_window);
  add_each(node, &walk);

  // wlroots walks from the back.
  struct inputwire_window* windows = list->windows.data;
  const size_t count = list->windows.size / sizeof *windows;
  for (size_t front = first, end = count; front + 1 < end; ++front, --end) {
    const struct inputwire_window hindmost = windows[front];
    windows[front] = windows[end - 1];
    windows[end - 1] = hindmost;
  }
  disown_copies(windows, first, count);
  return !walk.failed;
}

void inputwire_wlroots_release_windows(struct inputwire_wlroots_windows* list) {
  void** regions = (void**)list->regions.data;
  for (size_t i = 0; i < list->regions.size / sizeof *regions; ++i) free(regions[i]);
  wl_array_release(&list->regions);
  wl_array_release(&list->windows);
  wl_array_init(&list->regions);
  wl_array_init(&list->windows);
}
