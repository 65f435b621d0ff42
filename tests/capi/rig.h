#pragma once

// A host and two clients in one process, side by side on a display of 200 by 100.

#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inputwire/inputwire.h"

#define MS INT64_C(1000000)

enum { KEYBOARD, MOUSE, TOUCHPAD, SCREEN, PEN, PAD };

struct app {
  struct inputwire_client* client;
  inputwire_channel channel;
  char log[1024];                                   // What it got since the last SAW.
  void (*on_event)(const struct inputwire_event*);  // For a closer look.
};

extern struct inputwire_host* host;
extern struct app left, right;  // The left one has the focus.
extern enum inputwire_lane lane;

// The options may be NULL, and need no size.
void set_up(const struct inputwire_host_options* for_host,
            const struct inputwire_client_options* for_clients);

// Runs a test on each lane, frees what it set up, and fails if a descriptor is left open.
void run(void (*test)(void));

// Adds a few words on the event to `app`'s log.
void note(struct app* app, const struct inputwire_event* event);

// Takes and finishes the ready events. Returns 0 or the channel's error.
int drain(struct app* app);

// Lets both sides catch up.
void settle(void);

// Settles, and empties both logs.
void forget(void);

bool is_readable(int fd, int timeout_ms);

_Noreturn void fail(const char* file, int line, const char* what, const char* found);
void saw(const char* file, int line, const char* in_left, const char* in_right);

#define CHECK(holds) \
  ((holds) ? (void)0 : fail(__FILE__, __LINE__, #holds, inputwire_error_message()))
#define OK(call) CHECK((call) == INPUTWIRE_OK)
#define ROUTED(call) CHECK((call) == INPUTWIRE_SENT_ROUTED)
#define SAID(words) CHECK(strstr(inputwire_error_message(), words) != NULL)
#define FAILS(call, error, words) (CHECK((call) == INPUTWIRE_ERROR_##error), SAID(words))
#define INVALID(call, words) FAILS(call, INVALID, words)

// Once all is delivered, the two logs are exactly these, and are then emptied.
#define SAW(in_left, in_right) saw(__FILE__, __LINE__, in_left, in_right)
