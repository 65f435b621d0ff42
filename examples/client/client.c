// A client in C. It asks a host, such as `inputwire serve`, for a channel, and prints what comes.

#include <inputwire/inputwire.h>
#include <stdio.h>

static void print(const struct inputwire_event* event) {
  const char* action = inputwire_action_name(inputwire_event_get_action(event));
  if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_KEY) {
    printf("key %u %s\n", inputwire_event_get_code(event), action);
  } else if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_MOTION) {
    printf("%s at %g,%g\n", action, inputwire_event_get_x(event), inputwire_event_get_y(event));
  }
  fflush(stdout);
}

int main(void) {
  struct inputwire_client* client = NULL;
  if (inputwire_client_connect(NULL, NULL, &client) < 0) {
    fprintf(stderr, "client: %s\n", inputwire_error_message());
    return 1;
  }
  int result = 0;
  while (result == 0) {
    inputwire_client_dispatch(client, -1);
    struct inputwire_event* event = NULL;
    while ((result = inputwire_client_next(client, &event)) == 1) {
      print(event);
      inputwire_client_finish(client, event, true);
    }
  }
  inputwire_client_destroy(client);
  return 0;
}
