#ifndef INPUTWIRE_INPUTWIRE_DEVICES_H
#define INPUTWIRE_INPUTWIRE_DEVICES_H

/** \file
 * The kernel's input devices and motors, for a host in C. Link inputwire::capi-devices. The
 * conventions are those of inputwire.h, and the behaviour that of live_device.h and motors.h.
 */

#include "inputwire/inputwire.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Open devices that send their input to a host. Each is announced to the clients that ask, and its
 * motor is given to the host for their vibrations. Problems go to the host's `diagnostic`. Use it
 * on the host's thread. */
struct inputwire_devices;

/** \since 0.2 */
struct inputwire_devices_options {
  size_t size;
  void* data; /**< Each callback's first argument. */
  /** Either callback may be NULL. The rules for the host's callbacks apply, and `info` is valid
   * only during the call.
   * @{ */
  void (*added)(void* data, int32_t device, const struct inputwire_device_info* info);
  void (*removed)(void* data, int32_t device);
  /** @} */
  const char* gamepad_mappings; /**< A file in SDL's format, or NULL. */
  /** Device numbers count up from this. Do not give the same numbers to other devices of the
   * host. */
  int32_t first_device;
  int32_t width, height; /**< The pixels that absolute axes cover. By default 1920 by 1080. */
  int32_t display;
  bool has_display; /**< Whether `display` is used. If not, input goes to the focused display. */
  bool grab;        /**< Keeps the devices' events from every other reader, the console included. */
  /** inputwire_devices_watch() opens only gamepads and their sensors. \since 0.3 */
  bool gamepads_only;
  uint8_t reserved[5]; /**< Zero. */
};

/** Keeps every device in `folder` open, as they come and go. Those that are there already are added
 * before it returns. `folder` is NULL for /dev/input, and `options` may be NULL. \since 0.2 */
int inputwire_devices_watch(struct inputwire_host* host, const char* folder,
                            const struct inputwire_devices_options* options,
                            struct inputwire_devices** devices);

/** Reads just one device, from a descriptor such as logind gives. The call takes ownership of `fd`,
 * even if it fails. \since 0.2 */
int inputwire_devices_open(struct inputwire_host* host, int fd,
                           const struct inputwire_devices_options* options,
                           struct inputwire_devices** devices);

/** Removes the devices from the host, with no call to `removed`. Do this before destroying the
 * host, and not from a callback. \since 0.2 */
void inputwire_devices_destroy(struct inputwire_devices* devices);

/** A vibrator in sysfs. Use it from one thread at a time. */
struct inputwire_motor;

/** `path` is as for inputwire::OpenSysfsMotor(), such as /sys/class/leds/vibrator. \since 0.2 */
int inputwire_motor_open(const char* path, struct inputwire_motor** motor);

/** Runs or stops a motor, and never waits for the driver. Use it as an inputwire_run_motor
 * callback, with the inputwire_motor as `data`. \since 0.2 */
void inputwire_motor_run(void* motor, uint32_t milliseconds, float strong, float weak);

/** Stops the motor, and frees it. \since 0.2 */
void inputwire_motor_destroy(struct inputwire_motor* motor);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
