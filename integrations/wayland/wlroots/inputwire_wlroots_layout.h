// Private to the glue's sources.

#ifndef INPUTWIRE_WLROOTS_LAYOUT_H
#define INPUTWIRE_WLROOTS_LAYOUT_H

#include <wlr/types/wlr_output_layout.h>
#include <wlr/util/box.h>
#include <wlr/version.h>

// The display's pixels count from the corner of this box.
static inline struct wlr_box inputwire_wlroots_box_of(struct wlr_output_layout* layout) {
#if WLR_VERSION_MINOR >= 18
  struct wlr_box box;
  wlr_output_layout_get_box(layout, NULL, &box);
  return box;
#else
  return *wlr_output_layout_get_box(layout, NULL);
#endif
}

#endif
