// Any bytes, read as the YAML of libinput record, give well-formed events in which every press
// ends.

#include "tests/devices/check_recording.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::CheckRecording("ndevices: 1\n", {data, size});
  return 0;
}
