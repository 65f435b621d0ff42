// Any bytes, read as the output of evtest, give well-formed events in which every press ends.

#include "tests/devices/check_recording.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::CheckRecording("Input driver version is 1.0.1\n", {data, size});
  return 0;
}
