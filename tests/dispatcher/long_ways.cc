// `long_ways SEED` prints the transcript of a random session, in a core that has no short ways.

#include <cstdio>
#include <string>

#include "tests/support/random_session.h"
#include "transport/events/motion.h"

static_assert(!inputwire::internal::kShortWays);

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const auto bytes = inputwire::test::SeededBytes(static_cast<unsigned>(std::stoul(argv[1])));
  const auto outcome = RunInLockstep(bytes, inputwire::test::ChannelKind::kRing);
  std::fputs(outcome.transcript.c_str(), stdout);
  return outcome.fault.empty() ? 0 : 1;
}
