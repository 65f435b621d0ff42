#include "tests/support/random_session.h"

#include <random>

#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

using RandomSessionTest = Fixture;

TEST_F(RandomSessionTest, EveryPromiseIsKept) {
  SessionOutcome total;
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::uint8_t> bytes(4000);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
    const SessionOutcome outcome = RunRandomSession(bytes);
    EXPECT_EQ(outcome.fault, "") << "seed " << seed;
    total.events += outcome.events;
    total.drop_notices += outcome.drop_notices;
    total.drags += outcome.drags;
    total.estimates += outcome.estimates;
    total.extras.Set(outcome.extras);
  }
  EXPECT_GT(total.events, 10'000);
  EXPECT_GT(total.drop_notices, 10);
  EXPECT_GT(total.drags, 100);
  EXPECT_GT(total.estimates, 100);
  EXPECT_EQ(total.extras.bits(), 63);
}

}  // namespace
}  // namespace inputwire::test
