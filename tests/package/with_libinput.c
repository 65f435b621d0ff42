// A C host finds inputwire::libinput, and all that it needs, in the installed package.

#include <inputwire/libinput_c.h>

int main(void) {
  struct inputwire_host* host;
  struct inputwire_libinput* input;
  if (inputwire_host_create(NULL, &host) < 0) return 1;
  if (inputwire_libinput_create(host, NULL, &input) < 0) return 1;
  inputwire_libinput_destroy(input);
  inputwire_host_destroy(host);
  return 0;
}
