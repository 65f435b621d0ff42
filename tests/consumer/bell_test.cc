// The socket lane's bell: a real host with a raw client, and a real client with a raw host.

#include <poll.h>
#include <sys/socket.h>

#include "inputwire/receiver.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"
#include "transport/events/motion.h"
#include "transport/os/os.h"

namespace inputwire::test {
namespace {

using internal::WithFds;

// What is waiting on a socket, as one run of bytes.
Bytes ReadAll(int socket) {
  Bytes all;
  std::array<std::byte, 65536> packet{};
  for (ssize_t size = 0; (size = recv(socket, packet.data(), packet.size(), MSG_DONTWAIT)) > 0;) {
    all.insert(all.end(), packet.begin(), packet.begin() + size);
  }
  return all;
}

class BellTest : public HostTest {
 protected:
  // A client with the focus, which has asked for a bell.
  Token AddAsker() { return AddAsker(NewChannel()); }
  Token AddAsker(InputChannel channel) {
    const Token token = channel.token();
    askers.emplace_back(std::move(channel))
        .Send(Encoded(internal::UnknownMessage{internal::wire::Type::kBellRequest}));
    Pump();
    Must(dispatcher->SetWindows({{.token = token, .bounds = {0, 0, 100, 100}}}));
    dispatcher->SetFocus(token);
    return token;
  }

  std::vector<UniqueFd> Bells() {
    return Must(PeekPacket(askers.back().socket(), 8192, WithFds::kYes)).fds;
  }

  void Move(int count) {
    for (int i = 0; i < count; ++i) mouse->Move({5, 5}, {1, 0});
  }

  std::deque<RawPeer> askers;
};
INSTANTIATE_TEST_SUITE_P(Lanes, BellTest, ::testing::Values(Lane::kSocket), LaneName);

TEST_P(BellTest, AChimeOfEightZerosFollowsEachPacketThatIsNotOnlyMoves) {
  AddAsker();
  const UniqueFd bell = std::move(Bells().at(0));
  Move(1);
  ReadAll(bell.get());
  Move(30);
  EXPECT_THAT(ReadAll(bell.get()), IsEmpty());
  Press(KEY_A);
  EXPECT_EQ(ReadAll(bell.get()), Bytes(8));
}

TEST_P(BellTest, AFullChannelRingsThoughItHoldsOnlyMoves) {
  ChannelPair pair = Must(InputChannel::OpenPair({}));
  const int least = 1;
  ASSERT_EQ(setsockopt(pair.host.fd(), SOL_SOCKET, SO_SNDBUF, &least, sizeof least), 0);
  Must(dispatcher->AddChannel(std::move(pair.host)));
  AddAsker(std::move(pair.client));
  const UniqueFd bell = std::move(Bells().at(0));
  Move(1);
  ReadAll(bell.get());
  Move(10);  // Far fewer than would ring by their number.
  EXPECT_THAT(ReadAll(bell.get()), ::testing::Not(IsEmpty()));
}

TEST_P(BellTest, ABellThatCannotBeSentLeavesNoDescriptorOpen) {
  const auto open_fds = [] {
    return std::ranges::distance(std::filesystem::directory_iterator("/proc/self/fd"));
  };
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {.bounds = {0, 0, 100, 100}});
  RawPeer& client = askers.emplace_back(std::move(channel));
  Move(1000);
  const auto before = open_fds();
  client.Send(Encoded(internal::UnknownMessage{internal::wire::Type::kBellRequest}));
  Pump();
  EXPECT_EQ(open_fds(), before);
}

TEST_P(BellTest, AStoppedClientKeepsFewChimesInTheKernel) {
  AddAsker();
  const UniqueFd bell = std::move(Bells().at(0));
  for (int i = 0; i < 100; ++i) i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
  EXPECT_LE(ReadAll(bell.get()).size(), 16 * 8);
}

TEST_P(BellTest, BellsThatHaveArrivedAreGivenBackAsTheirClientsGo) {
  for (int i = 0; i < 70; ++i) {
    const Token token = AddAsker();
    ASSERT_EQ(Bells().size(), 1) << i;
    ReadAll(askers.back().socket());
    askers.back().Send(Encoded(Finished{.first = internal::kFirstSequence}));
    Pump();
    Move(1);  // Left unread, so that the channel is not drained as it ends.
    Must(dispatcher->RemoveChannel(token));
  }
}

TEST_P(BellTest, ClientsCannotLeaveMoreThanSoManyBellsInFlight) {
  const auto ask = [&] {
    Must(dispatcher->RemoveChannel(AddAsker()));
    return Bells().size();
  };
  std::size_t bells = 0;
  for (int i = 0; i < 70; ++i) bells += ask();
  EXPECT_EQ(bells, 64);
  askers.clear();
  EXPECT_EQ(ask(), 1);
}

// The channel is to carry keys 1, 2, 3 and so on, of which the first has brought the bell.
class ListenerTest : public Fixture {
 protected:
  static constexpr std::size_t kKeySize = 64;

  ListenerTest() {
    for (std::uint16_t code = 1; code < 8; ++code) {
      const Bytes key = Encoded(KeyEvent{.code = KeyCode{code}}, Sequence{code});
      stream.insert(stream.end(), key.begin(), key.end());
    }
    std::array<int, 2> ends{};
    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data());
    rope.Reset(ends[0]);
    const UniqueFd bell(ends[1]);
    client.Frame(clock.Now());
    Must(internal::SendPacket(host.socket(), Keys(1, 1), std::array{bell.get()}));
    Heard();
  }

  std::span<const std::byte> Keys(std::size_t first, std::size_t last) const {
    return std::span(stream).first(last * kKeySize).subspan((first - 1) * kKeySize);
  }
  void Carry(std::size_t first, std::size_t last) {
    Must(internal::SendPacket(host.socket(), Keys(first, last)));
  }
  void Ring(const Bytes& chime) const { Must(internal::SendPacket(rope.get(), chime)); }

  std::vector<int> Heard() {
    client.Dispatch();
    return std::exchange(codes, {});
  }

  bool IsReadable() const {
    pollfd readable{client.fd(), POLLIN, 0};
    return poll(&readable, 1, 0) == 1;
  }

  bool OnKey(const KeyEvent& key) {
    codes.push_back(static_cast<int>(key.code));
    return true;
  }

  Bytes stream;
  std::vector<int> codes;
  ManualClock clock;
  UniqueFd rope;
  ChannelPair pair = Must(InputChannel::OpenPair({}));
  RawPeer host{std::move(pair.host)};
  InputReceiver client = Must(InputReceiver::Create(
      std::move(pair.client), {.on_key = [this](const KeyEvent& key) { return OnKey(key); },
                               .frame_timeout = 1h,
                               .consumer = {.clock = &clock}}));
};

// Release 0.2's chimes carry up to 32 KiB.
TEST_F(ListenerTest, AChimeOnlyWakesWhateverItHolds) {
  host.Send(Encoded(MotionEvent{.pointers = {{}}}, Sequence{2}));
  Heard();
  std::size_t code = 3;
  for (const Bytes& chime : {Bytes(8), Bytes(3), stream, Bytes(40'000)}) {
    Carry(code, code);
    EXPECT_FALSE(IsReadable());
    Ring(chime);
    Ring(chime);
    EXPECT_TRUE(IsReadable());
    EXPECT_THAT(Heard(), ElementsAre(code++));
    EXPECT_FALSE(IsReadable());
  }
}

TEST_F(ListenerTest, WithoutItsBellTheClientGoesOnByTheChannel) {
  rope.Reset();
  EXPECT_THAT(Heard(), IsEmpty());
  EXPECT_FALSE(IsReadable());
  Carry(2, 2);
  EXPECT_TRUE(IsReadable());
  EXPECT_THAT(Heard(), ElementsAre(2));
}

}  // namespace
}  // namespace inputwire::test
