// Joins the bridge to a seat of wlroots 0.15, or 0.18 to 0.20. Compile it into the compositor.

#ifndef WLR_USE_UNSTABLE
#define WLR_USE_UNSTABLE
#endif

#include "inputwire_wlroots.h"

#include <stdlib.h>
#include <wlr/types/wlr_pointer_constraints_v1.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/version.h>

// The two things that differ between versions.

static bool has_hint(const struct wlr_pointer_constraint_v1* constraint) {
#if WLR_VERSION_MINOR >= 18
  return constraint->current.cursor_hint.enabled;  // `committed` is of the last commit alone.
#else
  return constraint->current.committed & WLR_POINTER_CONSTRAINT_V1_STATE_CURSOR_HINT;
#endif
}

// The region that a constraint is made with holds at once, but 0.18 leaves it pending.
static pixman_region32_t* first_region(struct wlr_pointer_constraint_v1* constraint) {
  const bool pending = constraint->pending.committed & WLR_POINTER_CONSTRAINT_V1_STATE_REGION;
  return pending ? &constraint->pending.region : &constraint->current.region;
}

struct glue {
  struct inputwire_wayland* bridge;
  struct wlr_seat* seat;
  struct wl_listener new_constraint;
  struct wl_list watches;
};

struct constraint_watch {
  struct glue* glue;
  struct wlr_pointer_constraint_v1* constraint;
  struct wl_listener commit, destroy;
  struct wl_list link;
};

// wlroots lets a client set the clipboard only with a serial that it has seen go to that client.
static uint32_t next_serial(void* data, struct wl_client* client) {
  const struct glue* glue = data;
  struct wlr_seat_client* known = wlr_seat_client_for_wl_client(glue->seat, client);
  return known != NULL ? wlr_seat_client_next_serial(known)
                       : wl_display_next_serial(glue->seat->display);
}

// The clipboard follows wlroots' focus. But that call also sends leave and enter, which are the
// bridge's to send in their turn, so it is shown no keyboard to send them to.
static void set_focus(void* data, struct wl_resource* surface) {
  struct wlr_seat* seat = ((struct glue*)data)->seat;
  seat->keyboard_state.focused_client = NULL;
  wlr_seat_keyboard_clear_focus(seat);
  if (surface == NULL) return;

  struct wlr_seat_client* client =
      wlr_seat_client_for_wl_client(seat, wl_resource_get_client(surface));
  struct wl_list hidden;
  wl_list_init(&hidden);
  if (client != NULL) {
    wl_list_insert_list(&hidden, &client->keyboards);
    wl_list_init(&client->keyboards);
  }
  wlr_seat_keyboard_enter(seat, wlr_surface_from_resource(surface), NULL, 0, NULL);
  if (client != NULL) wl_list_insert_list(&client->keyboards, &hidden);
}

static void set_constrained(void* data, struct wl_resource* surface, bool active) {
  struct glue* glue = data;
  struct constraint_watch* watch = NULL;
  wl_list_for_each(watch, &glue->watches, link) {
    if (watch->constraint->surface->resource != surface) continue;
    if (active) {
      wlr_pointer_constraint_v1_send_activated(watch->constraint);
    } else {
      wlr_pointer_constraint_v1_send_deactivated(watch->constraint);  // This ends a one-shot.
    }
    return;
  }
}

static void pass_on(const struct constraint_watch* watch, pixman_region32_t* area) {
  const struct wlr_pointer_constraint_v1* from = watch->constraint;
  int count = 0;
  const pixman_box32_t* boxes = pixman_region32_rectangles(area, &count);
  struct inputwire_rect* region = calloc((size_t)count + 1, sizeof *region);
  if (region == NULL) return;
  for (int i = 0; i < count; ++i) {
    const pixman_box32_t box = boxes[i];
    region[i] = (struct inputwire_rect){(float)box.x1, (float)box.y1, (float)(box.x2 - box.x1),
                                        (float)(box.y2 - box.y1)};
  }
  const float hint[] = {(float)from->current.cursor_hint.x, (float)from->current.cursor_hint.y};
  const struct inputwire_wayland_constraint constraint = {
      .size = sizeof constraint,
      .region = region,
      .region_count = (size_t)count,
      .hint = has_hint(from) ? hint : NULL,
      .locks = from->type == WLR_POINTER_CONSTRAINT_V1_LOCKED};
  inputwire_wayland_constrain(watch->glue->bridge, from->surface->resource, &constraint);
  free(region);
}

static void pass_on_commit(struct wl_listener* listener, void* data) {
  (void)data;
  const struct constraint_watch* watch = wl_container_of(listener, watch, commit);
  pass_on(watch, &watch->constraint->region);
}

// From 0.18 on, wlroots can be relied on for the area only once the surface has committed.
static void pass_on_new(const struct constraint_watch* watch) {
  pixman_region32_t* asked = first_region(watch->constraint);
  pixman_region32_t area;
  pixman_region32_init(&area);
  pixman_region32_copy(&area, &watch->constraint->surface->input_region);
  if (pixman_region32_not_empty(asked)) pixman_region32_intersect(&area, &area, asked);
  pass_on(watch, &area);
  pixman_region32_fini(&area);
}

static void stop_watching(struct wl_listener* listener, void* data) {
  (void)data;
  struct constraint_watch* watch = wl_container_of(listener, watch, destroy);
  wl_list_remove(&watch->link);
  wl_list_remove(&watch->commit.link);
  wl_list_remove(&watch->destroy.link);
  inputwire_wayland_constrain(watch->glue->bridge, watch->constraint->surface->resource, NULL);
  free(watch);
}

static void watch_constraint(struct wl_listener* listener, void* data) {
  struct glue* glue = wl_container_of(listener, glue, new_constraint);
  struct constraint_watch* watch = malloc(sizeof *watch);
  if (watch == NULL) return;
  *watch = (struct constraint_watch){.glue = glue,
                                     .constraint = data,
                                     .commit.notify = pass_on_commit,
                                     .destroy.notify = stop_watching};
  wl_list_insert(&glue->watches, &watch->link);
  wl_signal_add(&watch->constraint->surface->events.commit, &watch->commit);
  wl_signal_add(&watch->constraint->events.destroy, &watch->destroy);
  pass_on_new(watch);
}

static void detach(void* data) {
  struct glue* glue = data;
  struct constraint_watch *watch = NULL, *next = NULL;
  wl_list_for_each_safe(watch, next, &glue->watches, link) stop_watching(&watch->destroy, NULL);
  wl_list_remove(&glue->new_constraint.link);
  free(glue);
}

bool inputwire_wlroots_attach(struct inputwire_wayland* bridge, struct wlr_seat* seat) {
  struct wlr_pointer_constraints_v1* constraints = wlr_pointer_constraints_v1_create(seat->display);
  struct glue* glue = constraints != NULL ? malloc(sizeof *glue) : NULL;
  if (glue == NULL) return false;
  *glue = (struct glue){.bridge = bridge, .seat = seat, .new_constraint.notify = watch_constraint};
  wl_list_init(&glue->watches);
  wl_signal_add(&constraints->events.new_constraint, &glue->new_constraint);
  const struct inputwire_wayland_seat hooks = {.size = sizeof hooks,
                                               .data = glue,
                                               .next_serial = next_serial,
                                               .focus = set_focus,
                                               .constrained = set_constrained,
                                               .detach = detach};
  return inputwire_wayland_set_seat(bridge, &hooks) == INPUTWIRE_OK;
}
