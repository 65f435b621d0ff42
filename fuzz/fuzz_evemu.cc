// Any bytes, read as an evemu file, give well-formed events in which every press ends.

#include "tests/devices/check_recording.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::CheckRecording("L: 00 0\n", {data, size});
  return 0;
}
