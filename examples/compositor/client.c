#include <stdio.h>

#include "compositor.h"

int run_client(const char* name, int fd) {
  struct inputwire_client* client = NULL;
  if (inputwire_client_create(fd, NULL, &client) < 0) {
    fprintf(stderr, "%s: %s\n", name, inputwire_error_message());
    return 1;
  }
  int result = 0;
  while (result == 0) {
    inputwire_client_dispatch(client, -1);
    struct inputwire_event* event = NULL;
    while ((result = inputwire_client_next(client, &event)) == 1) {
      const char* action = inputwire_action_name(inputwire_event_get_action(event));
      if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_KEY) {
        printf("%s: key %u %s\n", name, inputwire_event_get_code(event), action);
      } else if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_MOTION) {
        printf("%s: %s at %g,%g\n", name, action, inputwire_event_get_x(event),
               inputwire_event_get_y(event));
      }
      fflush(stdout);
      inputwire_client_finish(client, event, true);
    }
  }
  inputwire_client_destroy(client);
  return 0;
}
