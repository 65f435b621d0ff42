// Whatever the host calls and the clients reply, every stream is well formed and every press ends.

#include "tests/support/choices.h"
#include "tests/support/random_session.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string fault = inputwire::test::RunRandomSession({data, size}).fault;
  inputwire::test::Require(fault.empty(), fault);
  return 0;
}
