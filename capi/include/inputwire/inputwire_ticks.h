#ifndef INPUTWIRE_INPUTWIRE_TICKS_H
#define INPUTWIRE_INPUTWIRE_TICKS_H

/** \file
 * A game's input in C, as state for each step. See inputwire::TickInput and inputwire::Tick.
 *
 * Set `ticks` in the client's options. Such a client reads with the functions here and with
 * inputwire_client_poll(), and makes its requests like any other. The getters tell of the tick that
 * inputwire_client_advance() gave last, and give zeros if there is none.
 */

#include "inputwire_client.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** \since 0.3 */
#define INPUTWIRE_MAX_PLAYERS 8

/** \since 0.3 */
struct inputwire_tick {
  size_t size;
  int64_t time;              /**< When it ends. */
  double motion_x, motion_y; /**< The mice's, in this tick, in their own counts. */
  double accelerated_x, accelerated_y;
  double scroll_x, scroll_y; /**< In 1/120 of a detent. Positive y is away from the user. */
  double scroll_pixels_x, scroll_pixels_y;
  double total_motion_x, total_motion_y; /**< Over all ticks so far: see inputwire_latest. */
  uint64_t dropped;                      /**< How many events were lost. */
  const char* text;    /**< This tick's UTF-8. It is the client's, until the next tick. */
  size_t finger_count; /**< See inputwire_client_get_finger(). */
  float x, y;          /**< The mouse or pen, in the window's pixels. */
  bool changed;        /**< Whether anything happened in it. */
  bool focused, captured, has_gamepads;
  uint8_t reserved[4]; /**< Zero. */
};

/** A key or a button in one tick. It will not grow, and so has no size. \since 0.3 */
struct inputwire_button {
  uint32_t presses;
  uint32_t releases;   /**< By the user. */
  uint32_t cancels;    /**< Ends that were not the user's doing. */
  bool down;           /**< As the tick ends. */
  uint8_t reserved[3]; /**< Zero. */
};

/** See inputwire::PadState. \since 0.3 */
struct inputwire_pad {
  size_t size;
  float left_x, left_y, right_x, right_y; /**< Past the dead zone. Positive y is downwards. */
  float left_trigger, right_trigger;
  struct inputwire_vector turn, acceleration; /**< With INPUTWIRE_EXTRA_SENSORS. */
  int32_t device;                             /**< For inputwire_vibration. */
  bool connected;
  uint8_t reserved[3]; /**< Zero. */
};

/** See inputwire::Finger. \since 0.3 */
struct inputwire_finger {
  size_t size;
  uint32_t id;   /**< Each touch has the next number, from 1. */
  uint32_t tool; /**< An inputwire_tool. */
  float start_x, start_y, x, y;
  float pressure;
  bool down, landed, lifted, canceled;
};

/** The newest look and sticks that have been read. See inputwire::LatestInput. \since 0.3 */
struct inputwire_latest {
  size_t size;
  double total_motion_x, total_motion_y; /**< Subtract a tick's to get the motion since. */
  float left_x[INPUTWIRE_MAX_PLAYERS], left_y[INPUTWIRE_MAX_PLAYERS];
  float right_x[INPUTWIRE_MAX_PLAYERS], right_y[INPUTWIRE_MAX_PLAYERS];
};

/** Makes a client that takes its ticks from a file that `save_to` made. See
 * inputwire::TickInput::Replay. `options` may be NULL. \since 0.3 */
int inputwire_client_replay(const char* path, const struct inputwire_client_options* options,
                            struct inputwire_client** client);

/** Reads, and goes on to the tick that ends at `time`. Returns 1, and fills in `out`. After a
 * replay's last tick it returns 0. If the channel has ended, a tick cancels all that is held, and
 * then it returns an error, as it does for a damaged file. \since 0.3 */
int inputwire_client_advance(struct inputwire_client* client, int64_t time,
                             struct inputwire_tick* out);

/** Sleeps until `deadline`, and reads input as it comes. \since 0.3 */
void inputwire_client_wait_until(struct inputwire_client* client, int64_t deadline);

/** A key, or a mouse's or pen's button. \since 0.3 */
struct inputwire_button inputwire_client_get_key(const struct inputwire_client* client,
                                                 uint32_t code);

/** A gamepad's button, by its place. Players count from 0. \since 0.3 */
struct inputwire_button inputwire_client_get_pad_button(const struct inputwire_client* client,
                                                        int32_t player, uint32_t code);

/** The codes of a player's buttons that are down or have changed, or of the keys if `player` is -1:
 * 0 after the last. \since 0.3 */
uint32_t inputwire_client_get_active_code(const struct inputwire_client* client, int32_t player,
                                          size_t index);

/** Fills in `out`, and returns whether the player's gamepad is connected. \since 0.3 */
bool inputwire_client_get_pad(const struct inputwire_client* client, int32_t player,
                              struct inputwire_pad* out);

/** Fills in `out`, and returns whether there is such a finger. \since 0.3 */
bool inputwire_client_get_finger(const struct inputwire_client* client, size_t index,
                                 struct inputwire_finger* out);

/** For a render thread. Any thread may call it at any time, and it takes no lock. \since 0.3 */
int inputwire_client_get_latest(const struct inputwire_client* client,
                                struct inputwire_latest* out);

/** How far a stick has to be pushed to count, from 0 to below 1. At first it is 0.15. \since 0.3 */
int inputwire_client_set_dead_zone(struct inputwire_client* client, float radius);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
