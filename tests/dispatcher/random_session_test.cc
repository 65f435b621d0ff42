#include "tests/support/random_session.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "tests/support/child_process.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

using RandomSessionTest = Fixture;

TEST_F(RandomSessionTest, EveryPromiseIsKept) {
  SessionOutcome total;
  for (unsigned seed = 0; seed < 150; ++seed) {
    const SessionOutcome outcome = RunRandomSession(SeededBytes(seed));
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
  EXPECT_EQ(total.extras.bits(), 127);
}

// The first line in which two transcripts differ, or nothing.
std::string Difference(const std::string& one, const std::string& other) {
  if (one == other) return "";
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
  const std::size_t start = one.rfind('\n', at - 1) + 1;
  const auto line = [&](const std::string& text) {
    return text.substr(start, text.find('\n', at) - start);
  };
  return absl::StrCat("\n", line(one), "\n", line(other));
}

TEST_F(RandomSessionTest, NeitherTheKindOfChannelNorTheShortWaysChangeAResult) {
  std::size_t events = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const SessionOutcome local = RunInLockstep(SeededBytes(seed), ChannelKind::kLocal);
    events += static_cast<std::size_t>(std::ranges::count(local.transcript, '\n'));
    EXPECT_EQ(local.fault, "");
    for (const ChannelKind kind : {ChannelKind::kSocket, ChannelKind::kRing}) {
      const SessionOutcome remote = RunInLockstep(SeededBytes(seed), kind);
      EXPECT_EQ(remote.fault, "");
      EXPECT_EQ(Difference(local.transcript, remote.transcript), "");
    }
    const CommandResult long_ways =
        RunCommand({INPUTWIRE_BIN_DIR "/long_ways", std::to_string(seed)});
    EXPECT_EQ(long_ways.status, 0);
    EXPECT_EQ(Difference(local.transcript, long_ways.output), "");
  }
  EXPECT_GT(events, 20'000);
}

}  // namespace
}  // namespace inputwire::test
