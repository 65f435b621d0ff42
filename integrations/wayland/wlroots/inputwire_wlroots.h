#ifndef INPUTWIRE_WLROOTS_H
#define INPUTWIRE_WLROOTS_H

#include "inputwire/wayland.h"

#ifdef __cplusplus
extern "C" {
#endif

struct wlr_seat;

/* Joins a bridge to the compositor's seat, which must outlive it, and adds the global for pointer
 * constraints. Give the seat no keyboard, and call none of its notify functions. Returns false if
 * there is no memory. \since 0.2 */
bool inputwire_wlroots_attach(struct inputwire_wayland* bridge, struct wlr_seat* seat);

#ifdef __cplusplus
}
#endif

#endif
