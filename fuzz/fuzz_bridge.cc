// Whatever Wayland clients ask for or destroy, the host and other clients are unharmed: see
// tests/wayland/model/session.h.

#include "tests/wayland/model/session.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::RunBridgeSession({data, size});
  return 0;
}
