// Any bytes, read as the output of getevent, give well-formed events in which every press ends.

#include "tests/devices/check_recording.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::CheckRecording("add device 0: /dev/input/event99\n", {data, size});
  return 0;
}
