#ifndef INPUTWIRE_LIBINPUT_C_H
#define INPUTWIRE_LIBINPUT_C_H

/** \file
 * Input from libinput, for a host in C. inputwire/libinput.h describes the behaviour in full, and
 * the rules at the top of inputwire/inputwire.h hold here too.
 */

#include "inputwire/inputwire.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct libinput;
struct libinput_device;
struct libinput_event;
struct inputwire_libinput;

/** See inputwire::LibinputOptions and inputwire::LibinputSeatOptions. \since 0.2 */
struct inputwire_libinput_options {
  size_t size;
  void* data; /**< Each callback's first argument. */
  /** Device ids count up from this, and 0 means 1. Do not give the same ids to other devices of the
   * host. */
  int32_t first_device;
  /** The display's size in pixels, used if the cursor has no layout. 0 means 1920 and 1080. */
  float width, height;
  void (*device_added)(void* data, int32_t id, struct libinput_device* device);
  void (*device_removed)(void* data, int32_t id, struct libinput_device* device);

  /* The rest is for inputwire_libinput_open() alone. */
  const char* seat;         /**< NULL means "seat0". */
  const char* const* paths; /**< NULL, or a NULL-terminated list of the only devices to open. */
  /** In place of open(2). Returns a descriptor, or a negative errno. */
  int (*open_device)(void* data, const char* path, int flags);
  void (*close_device)(void* data, int fd);
  bool (*intercept)(void* data, struct libinput_event* event);
  void (*unhandled)(void* data, struct libinput_event* event);
  void (*diagnostic)(void* data, const char* message);
  bool grab;
  uint8_t reserved[7]; /**< Zero. */
};

/** For a host that has a libinput context. `options` may be NULL. \since 0.2 */
int inputwire_libinput_create(struct inputwire_host* host,
                              const struct inputwire_libinput_options* options,
                              struct inputwire_libinput** input);

/** For a host that has no libinput context: makes a context, which inputwire_host_dispatch() then
 * reads. \since 0.2 */
int inputwire_libinput_open(struct inputwire_host* host,
                            const struct inputwire_libinput_options* options,
                            struct inputwire_libinput** input);

/** Cancels what the devices hold, and frees `input`. Call it before the host is destroyed, and not
 * from a callback. \since 0.2 */
void inputwire_libinput_destroy(struct inputwire_libinput* input);

/** Pass each of libinput's events to this. The caller still destroys the event. Returns false for
 * an event that is not for clients, such as a switch's, which the host should handle itself.
 * \since 0.2 */
bool inputwire_libinput_send(struct inputwire_libinput* input, struct libinput_event* event);

/** In place of inputwire_libinput_send(), for an event that the host keeps. \since 0.2 */
void inputwire_libinput_withhold(struct inputwire_libinput* input, struct libinput_event* event);

/** The device's id, or INPUTWIRE_ERROR_NOT_FOUND. \since 0.2 */
int inputwire_libinput_get_device_id(const struct inputwire_libinput* input,
                                     struct libinput_device* device);

/** Stretches a touchscreen, a tablet or an absolute mouse over `area`, in the display's pixels.
 * \since 0.2 */
int inputwire_libinput_map_device(struct inputwire_libinput* input, int32_t device, int32_t display,
                                  const struct inputwire_rect* area);

/** The context that inputwire_libinput_open() made and owns, or NULL. \since 0.2 */
struct libinput* inputwire_libinput_get_context(const struct inputwire_libinput* input);

/** Closes the devices that inputwire_libinput_open() opened, as when the user switches to another
 * console; or, if `suspended` is false, opens them again. After inputwire_libinput_create() it
 * returns INPUTWIRE_ERROR_STATE. \since 0.2 */
int inputwire_libinput_suspend(struct inputwire_libinput* input, bool suspended);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* INPUTWIRE_LIBINPUT_C_H */
