// Whatever a compositor sends and however its clients read, the outbox keeps the order, the sums
// and the descriptors: see tests/outbox/session.h.

#include "tests/outbox/session.h"
#include "tests/support/choices.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string fault = inputwire::test::RunOutboxSession({data, size}).fault;
  inputwire::test::Require(fault.empty(), fault);
  return 0;
}
