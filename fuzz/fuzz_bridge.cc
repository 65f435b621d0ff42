// Whatever Wayland clients ask for or destroy, the host and other clients are unharmed: see
// tests/wayland/model/session.h.

#include "tests/wayland/model/session.h"

// libwayland-client leaks the tablets and tools that a failed client had read of.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
  return "leak:wl_display_read_events";
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::RunBridgeSession({data, size});
  return 0;
}
