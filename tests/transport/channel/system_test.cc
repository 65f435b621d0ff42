// Channels in processes and on sockets that are set up in unusual ways.

#include <sys/resource.h>
#include <sys/socket.h>

#include <array>

#include "tests/support/child_process.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

class UnusualSystem : public OnBothLanes<> {};
INPUTWIRE_ON_BOTH_LANES(UnusualSystem);

TEST_P(UnusualSystem, AChannelArrivesOnASocketThatAlsoGetsCredentials) {
  constexpr int kPassPidfd = 76;  // The fixture would notice if the pidfd were left open.
  for (const int type : {SOCK_STREAM, SOCK_SEQPACKET, SOCK_DGRAM}) {
    std::array<int, 2> ends{};
    ASSERT_EQ(socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, ends.data()), 0);
    const UniqueFd sender(ends[0]);
    const UniqueFd receiver(ends[1]);
    const int on = 1;
    for (const int option : {SO_PASSCRED, SO_PASSSEC, SO_TIMESTAMP, kPassPidfd}) {
      setsockopt(ends[1], SOL_SOCKET, option, &on, sizeof on);
    }
    const ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
    Must(pair.client.SendOver(sender.get()));
    EXPECT_EQ(Must(InputChannel::ReceiveFrom(receiver.get())).token(), pair.client.token());
  }
}

TEST_P(UnusualSystem, ALimitOnFileSizesRefusesARingAndRaisesNoSignal) {
  ChildProcess child([] {
    const rlimit small{4096, 4096};
    setrlimit(RLIMIT_FSIZE, &small);
    return InputChannel::OpenPair({.lane = GetParam()}).ok() ? 0 : 1;
  });
  EXPECT_EQ(child.Wait(), GetParam() == Lane::kRing ? 1 : 0);
}

}  // namespace
}  // namespace inputwire::test
