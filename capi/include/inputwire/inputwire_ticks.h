#ifndef INPUTWIRE_INPUTWIRE_TICKS_H
#define INPUTWIRE_INPUTWIRE_TICKS_H

/** \file
 * A game's input in C, as state for each step. See inputwire::TickInput and inputwire::Tick.
 *
 * Set `ticks` in the client's options. Such a client reads with the functions here and with
 * inputwire_client_poll(), and makes its requests like any other. The getters describe the last
 * tick that inputwire_client_advance() gave, and return zeros if there is no such tick.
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
  double motion_x, motion_y; /**< All mice's motion in this tick, in the devices' counts. */
  double accelerated_x, accelerated_y;
  double scroll_x, scroll_y; /**< In 1/120 of a detent. Positive y is away from the user. */
  double scroll_pixels_x, scroll_pixels_y;
  double total_motion_x, total_motion_y; /**< Over all ticks so far: see inputwire_latest. */
  uint64_t dropped;                      /**< How many events were lost. */
  /** The text typed in this tick, in UTF-8. The client owns the string, which is valid until the
   * next tick. */
  const char* text;
  size_t finger_count; /**< See inputwire_client_get_finger(). */
  float x, y;          /**< The mouse or pen, in the window's pixels. */
  bool changed;        /**< Whether anything happened in it. */
  bool focused, captured, has_gamepads;
  uint8_t reserved[4]; /**< Zero. */
};

/** A key or a button in one tick. The struct will not grow, and so has no `size`. \since 0.3 */
struct inputwire_button {
  uint32_t presses;
  uint32_t releases;   /**< Only releases by the user. */
  uint32_t cancels;    /**< Presses that ended, but not by the user: do not act on them. */
  bool down;           /**< As the tick ends. */
  uint8_t reserved[3]; /**< Zero. */
};

/** See inputwire::PadState. \since 0.3 */
struct inputwire_pad {
  size_t size;
  /** The sticks: zero within the dead zone, and of length 1 at the rim. Positive y is downwards. */
  float left_x, left_y, right_x, right_y;
  float left_trigger, right_trigger;
  /** With INPUTWIRE_EXTRA_SENSORS: `turn` is how far the pad rotated in this tick, in radians, and
   * `acceleration` is the newest reading, in metres a second squared. */
  struct inputwire_vector turn, acceleration;
  int32_t device; /**< For inputwire_vibration. */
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

/** The newest mouse motion and stick positions that have been read. See inputwire::LatestInput.
 * \since 0.3 */
struct inputwire_latest {
  size_t size;
  /** Subtract a tick's totals to get the motion since that tick. */
  double total_motion_x, total_motion_y;
  float left_x[INPUTWIRE_MAX_PLAYERS], left_y[INPUTWIRE_MAX_PLAYERS];
  float right_x[INPUTWIRE_MAX_PLAYERS], right_y[INPUTWIRE_MAX_PLAYERS];
};

/** Makes a client that takes its ticks from a file that `save_to` made. See
 * inputwire::TickInput::Replay. `options` may be NULL. \since 0.3 */
int inputwire_client_replay(const char* path, const struct inputwire_client_options* options,
                            struct inputwire_client** client);

/** Reads, fills in `out` with the tick that ends at `time`, and returns 1. After a replay's last
 * tick it returns 0. If the channel has ended, one more tick cancels all that is held, and later
 * calls return an error. A damaged file also gives an error. \since 0.3 */
int inputwire_client_advance(struct inputwire_client* client, int64_t time,
                             struct inputwire_tick* out);

/** Sleeps until `deadline`, and reads input as it comes. \since 0.3 */
void inputwire_client_wait_until(struct inputwire_client* client, int64_t deadline);

/** A key, or a mouse's or pen's button. \since 0.3 */
struct inputwire_button inputwire_client_get_key(const struct inputwire_client* client,
                                                 uint32_t code);

/** A gamepad's button, named by position: BTN_NORTH is the top face button, whatever its letter.
 * Players count from 0. \since 0.3 */
struct inputwire_button inputwire_client_get_pad_button(const struct inputwire_client* client,
                                                        int32_t player, uint32_t code);

/** The code of each of a player's buttons that is down or has changed in this tick, by `index` from
 * 0. Returns 0 past the last. A `player` of -1 gives the keys, and mice's and pens' buttons.
 * \since 0.3 */
uint32_t inputwire_client_get_active_code(const struct inputwire_client* client, int32_t player,
                                          size_t index);

/** Fills in `out`, and returns whether the player's gamepad is connected. \since 0.3 */
bool inputwire_client_get_pad(const struct inputwire_client* client, int32_t player,
                              struct inputwire_pad* out);

/** Fills in `out`, and returns whether there is such a finger. \since 0.3 */
bool inputwire_client_get_finger(const struct inputwire_client* client, size_t index,
                                 struct inputwire_finger* out);

/** The newest mouse motion and stick positions, for a render thread. Any thread may call this at
 * any time, and it takes no lock. \since 0.3 */
int inputwire_client_get_latest(const struct inputwire_client* client,
                                struct inputwire_latest* out);

/** How far a stick has to be pushed to count, from 0 to below 1. At first it is 0.15. \since 0.3 */
int inputwire_client_set_dead_zone(struct inputwire_client* client, float radius);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
