// The socket lane's bell: a real host with a raw client, and a real client with a raw host.

#include <poll.h>
#include <sys/socket.h>

#include <cstring>
#include <stdexcept>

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

Bytes ChimeOf(std::uint64_t position, std::span<const std::byte> copy) {
  Bytes chime(sizeof position + copy.size());
  std::memcpy(chime.data(), &position, sizeof position);
  std::ranges::copy(copy, chime.begin() + sizeof position);
  return chime;
}

class BellTest : public HostTest {
 protected:
  // A client with the focus, which has asked for a bell.
  Token AddAsker() {
    InputChannel channel = NewChannel();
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

TEST_P(BellTest, AChimeCopiesWhatTheChannelHasCarriedSinceTheLastChimeOrAcknowledgement) {
  AddAsker();
  const UniqueFd bell = std::move(Bells().at(0));
  RawPeer& client = askers.back();
  Move(1);
  std::size_t position = ReadAll(client.socket()).size();
  ReadAll(bell.get());

  Move(30);
  EXPECT_THAT(ReadAll(bell.get()), IsEmpty());
  Press(KEY_A);
  Bytes carried = ReadAll(client.socket());
  EXPECT_EQ(ReadAll(bell.get()), ChimeOf(position, carried));

  Move(30);
  position += carried.size() + ReadAll(client.socket()).size();
  client.Send(Encoded(Finished{.first = internal::kFirstSequence}));
  Pump();
  Release(KEY_A);
  carried = ReadAll(client.socket());
  const Bytes chime = ReadAll(bell.get());
  ASSERT_EQ(chime.size(), 8 + 1024 + carried.size());
  EXPECT_EQ(chime, ChimeOf(position - 1024, std::span(chime).subspan(8)));
}

TEST_P(BellTest, AStoppedClientKeepsFewCopiesInTheKernel) {
  AddAsker();
  const UniqueFd bell = std::move(Bells().at(0));
  for (int i = 0; i < 8; ++i) {
    Move(100);
    i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
    ReadAll(askers.back().socket());
  }
  EXPECT_LE(ReadAll(bell.get()).size(), 96 << 10);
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

  bool OnKey(const KeyEvent& key) {
    codes.push_back(static_cast<int>(key.code));
    if (after_key) std::exchange(after_key, {})();
    return true;
  }

  Bytes stream;
  std::vector<int> codes;
  std::function<void()> after_key;
  ManualClock clock;
  UniqueFd rope;
  ChannelPair pair = Must(InputChannel::OpenPair({}));
  RawPeer host{std::move(pair.host)};
  InputReceiver client = Must(InputReceiver::Create(
      std::move(pair.client), {.on_key = [this](const KeyEvent& key) { return OnKey(key); },
                               .frame_timeout = 1h,
                               .consumer = {.clock = &clock}}));
};

TEST_F(ListenerTest, AChimeIsDeliveredBeforeTheChannelIsReadAndItsBytesCountOnce) {
  // It starts within a message that the client has had.
  Ring(ChimeOf(10, Keys(1, 3).subspan(10)));
  after_key = [this] {
    Carry(2, 2);
    Carry(3, 4);
  };
  EXPECT_THAT(Heard(), ElementsAre(2, 3, 4));
}

TEST_F(ListenerTest, AfterACallbackThrowsTheNextWaitDoesNotSleepOnWhatOnlyTheChannelHas) {
  // Once it holds a move, it no longer watches the channel.
  const Bytes move = Encoded(MotionEvent{.pointers = {{}}}, Sequence{2});
  host.Send(move);
  Heard();
  Carry(3, 4);
  Ring(ChimeOf(kKeySize + move.size(), Keys(3, 3)));
  after_key = [] { throw std::runtime_error("from the callback"); };
  EXPECT_THROW(client.Dispatch(), std::runtime_error);
  // A sleep would last until the frames time out.
  client.Dispatch(Duration::max());
  EXPECT_THAT(codes, ElementsAre(3, 4));
}

TEST_F(ListenerTest, AChimeThatIsLateOrLeavesAGapOrIsMalformedOnlyWakes) {
  for (const Bytes& chime : {ChimeOf(0, Keys(1, 1)), ChimeOf(2 * kKeySize, Keys(3, 3)),
                             ChimeOf(UINT64_MAX, Keys(1, 3)), Bytes(3), Bytes(40'000)}) {
    Ring(chime);
    EXPECT_THAT(Heard(), IsEmpty());
  }
  Carry(2, 3);
  EXPECT_THAT(Heard(), ElementsAre(2, 3));
}

TEST_F(ListenerTest, ACopyIsCheckedAsTheChannelIs) {
  Ring(ChimeOf(kKeySize, Keys(3, 3)));
  EXPECT_FALSE(client.Dispatch());
  EXPECT_THAT(client.consumer().status().ToString(), HasSubstr("sequence does not follow"));
}

TEST_F(ListenerTest, WithoutItsBellTheClientGoesOnByTheChannel) {
  rope.Reset();
  EXPECT_THAT(Heard(), IsEmpty());
  pollfd readable{client.fd(), POLLIN, 0};
  EXPECT_EQ(poll(&readable, 1, 0), 0);
  Carry(2, 2);
  EXPECT_EQ(poll(&readable, 1, 0), 1);
  EXPECT_THAT(Heard(), ElementsAre(2));
}

}  // namespace
}  // namespace inputwire::test
