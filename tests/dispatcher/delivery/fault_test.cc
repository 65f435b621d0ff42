// Broken clients, each a real process beside a healthy one that must lose nothing.

#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>

#include "inputwire/vibrator_service.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"
#include "transport/os/os.h"

namespace inputwire::test {
namespace {

// The sequence numbers of a new channel.
constexpr Sequence kFirst{0xffff'ff00};
constexpr Sequence kNeverSent{77};

class FaultTest : public HostTest {
 protected:
  // The process gets the focus, and so an event, before it starts. It then reports the goodbye.
  void Start(const std::function<void(RawPeer&)>& misbehave) {
    InputChannel channel = NewChannel("broken");
    token = channel.token();
    AddWindow(token, {.bounds = {100, 0, 100, 100}});
    dispatcher->SetFocus(token);
    const auto body = [&] {
      RawPeer peer(std::move(channel));
      misbehave(peer);
      dprintf(STDOUT_FILENO, "done\n");
      char go = 0;
      if (read(STDIN_FILENO, &go, 1) == 1)
        dprintf(STDOUT_FILENO, "%s\n", peer.AwaitGoodbye().c_str());
      return 0;
    };
    broken.emplace(body, std::vector{channel.fd()});
    ASSERT_EQ(broken->ReadLine(), "done");
  }

  void ExpectBothEndsLearn(const std::string& reason) {
    RunUntil([&] { return !dispatcher->State(token); });
    EXPECT_THAT(notices.back(), HasSubstr(reason));
    EXPECT_THAT(diagnostics.back(), HasSubstr("client: \"broken\" is disconnected"));
    broken->Write("!");
    EXPECT_THAT(broken->ReadAll(), HasSubstr(reason));
  }

  void ExpectHealthyClientIsServed() {
    touch->Down(0, {5, 5});
    touch->Up(0);
    looper->Dispatch();
    healthy.consumer().Flush();
    EXPECT_THAT(healthy.TakeReady(), ElementsAre("down 0@5,5", "up 0@5,5"));
  }

  void TearDown() override {
    ExpectHealthyClientIsServed();
    broken.reset();
    Advance(1s);
    EXPECT_EQ(CountOpenFds(), fds_before);
  }

  TestClient& healthy = AddWindow();
  std::size_t fds_before = CountOpenFds();
  Token token;
  std::optional<ChildProcess> broken;
};
INPUTWIRE_ON_BOTH_LANES(FaultTest);

TEST_P(FaultTest, AClientKilledInTheMiddleOfAWriteIsJustGone) {
  Start([](RawPeer& peer) {
    const Bytes whole = Encoded(Timeline{{}, {}, Timestamp(1s), Timestamp(2s)});
    peer.Send(whole);
    if (peer.ring_fds().empty()) return;  // A packet is sent whole or not at all.
    // All of it is there, but for the cursor that would publish it.
    const Bytes finished = Encoded(Finished{kFirst});
    std::memcpy(&peer.memory().to_host_data[whole.size()], finished.data(), finished.size());
    peer.WakePeer();
  });
  Pump();
  EXPECT_EQ(dispatcher->State(token)->presented.count, 1);
  EXPECT_EQ(dispatcher->State(token)->unfinished, 1);
  broken->Kill();
  Pump();
  EXPECT_THAT(notices, ElementsAre("disconnected: the client closed the channel"));
  EXPECT_EQ(Press(KEY_A), SendResult::kNoTarget);
}

TEST_P(FaultTest, AClientKilledWhileItWritesWithoutPauseIsJustGone) {
  InputChannel channel = NewChannel();
  token = channel.token();
  auto writer = Spawn(std::move(channel), [](InputConsumer& consumer) {
    while (true) consumer.ReportTimeline({{}, {}, Timestamp(1s), Timestamp(2s)});
  });
  RunUntil([&] { return dispatcher->State(token)->presented.count > 0; });
  writer->Kill();
  Advance(1min);
  EXPECT_THAT(notices, ElementsAre("disconnected: the client closed the channel"));
}

TEST_P(FaultTest, AClientThatNeverReadsIsBoundedAndReported) {
  Start([](RawPeer& /*peer*/) {});
  for (int i = 0; i < 20'000; ++i) i % 2 == 0 ? Press(KEY_A) : Release(KEY_A);
  Advance(5s);
  EXPECT_LE(dispatcher->State(token)->queued_bytes, 1 << 20);
  EXPECT_THAT(notices, ElementsAre("not responding: focus, 5000 ms"));
}

TEST_P(FaultTest, AcknowledgingAnUnknownNumberEndsTheChannel) {
  Start([](RawPeer& peer) { peer.Send(Encoded(Finished{kNeverSent})); });
  ExpectBothEndsLearn("finished.first");
}

TEST_P(FaultTest, AcknowledgingMoreThanWasSentEndsTheChannel) {
  Start([](RawPeer& peer) { peer.Send(Encoded(Finished{kFirst, UINT32_MAX})); });
  ExpectBothEndsLearn("finished.first");
}

TEST_P(FaultTest, AFloodOfRepeatedAcknowledgementsEndsTheChannel) {
  Start([](RawPeer& peer) {
    while (peer.Send(Encoded(Finished{kFirst}))) {
    }
  });
  ExpectBothEndsLearn("finished.first");
}

TEST_P(FaultTest, AFloodOfVibrationRequestsCostsOthersNothing) {
  const VibratorService service(*dispatcher);
  RawPeer peer(NewChannel("flood"));
  Bytes packet;
  for (int i = 0; i < 25; ++i) {
    const Bytes request = Encoded(VibrationRequest{{}, VibrationCommand::kPlay, {{0ms, 9ms}}});
    packet.insert(packet.end(), request.begin(), request.end());
  }
  std::size_t served = 0;
  for (int turn = 0; turn < 20; ++turn) {
    while (peer.Send(packet)) {
    }
    bool answered = false;
    healthy.consumer().vibrator().Query([&](VibrationResult /*result*/) { answered = true; });
    ExpectHealthyClientIsServed();
    EXPECT_TRUE(answered);
    served += peer.Receive().size();
  }
  EXPECT_GE(served, 256);
  EXPECT_LT(served, 512) << "with the clock stopped, it gets its allowance and one more read";
  Pump();
  EXPECT_FALSE(looper->Dispatch()) << "the rest of the flood must not keep the host awake";
  EXPECT_THAT(notices, IsEmpty());
}

TEST_P(FaultTest, AFloodIsPausedAndOneThatReadsNoRepliesIsEnded) {
  RawPeer peer(NewChannel("flood"));
  const Bytes query = Encoded(VibrationRequest{});
  std::size_t sent = 0;
  for (; sent < 100'000 && peer.Send(query); ++sent) looper->Dispatch();
  EXPECT_LT(sent, 2000) << "with the clock stopped, the host must stop reading";
  while (notices.empty()) {
    while (peer.Send(query)) {
    }
    Advance(1s);
  }
  EXPECT_THAT(notices, ElementsAre(HasSubstr("vibration_request: more than 64")));
}

TEST_P(FaultTest, AnEmptyPacketEndsTheChannel) {
  Start([](RawPeer& peer) { send(peer.socket(), "", 0, 0); });
  ExpectBothEndsLearn("packet is empty");
}

TEST_P(FaultTest, AnOversizedPacketEndsTheChannel) {
  Start([](RawPeer& peer) { Must(internal::SendPacket(peer.socket(), Bytes(70'000))); });
  ExpectBothEndsLearn("packet is too long");
}

TEST_P(FaultTest, APacketWithDescriptorsEndsTheChannel) {
  // As on a kernel before 6.16, which cannot refuse them for the host.
  ChannelPair accepting = Must(InputChannel::OpenPair({.lane = GetParam()}));
  constexpr int kPassRights = 83;
  const int on = 1;
  setsockopt(accepting.host.fd(), SOL_SOCKET, kPassRights, &on, sizeof on);
  Must(dispatcher->AddChannel(std::move(accepting.host)));
  const RawPeer peer(std::move(accepting.client));
  Must(internal::SendPacket(peer.socket(), Encoded(CaptureRequest{}), std::array{STDIN_FILENO}));
  Pump();
  EXPECT_THAT(notices, ElementsAre(HasSubstr("packet carries descriptors")));
  EXPECT_THAT(peer.AwaitGoodbye(), HasSubstr("packet carries descriptors"));

  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  TestClient client(std::move(pair.client), {});
  Must(internal::SendPacket(pair.host.fd(), Bytes(8), std::array{STDIN_FILENO}));
  client.consumer().Poll();
  EXPECT_THAT(Message(client.consumer().status()), HasSubstr("packet carries descriptors"));
}

TEST_P(FaultTest, AClientHoldingCaptureThatBreaksTheProtocolLetsGoOfTheMouse) {
  Start([](RawPeer& peer) { peer.Send(Encoded(KeyEvent{.code = KeyCode{1}})); });
  Must(dispatcher->SetPointerCapture(token, true));
  mouse->Move({5, 5});
  ExpectBothEndsLearn("type goes in the other direction");
  EXPECT_FALSE(dispatcher->State().capture_holder);
  mouse->Move({6, 6});
  EXPECT_THAT(Take(healthy), ElementsAre("hover_enter 0@6,6 relative_x=1 relative_y=1"));
}

TEST_P(FaultTest, AStormOfSignalsOnBothSidesLosesNothing) {
  const auto storm = [](suseconds_t interval) {
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) {};
    sigaction(SIGALRM, &action, nullptr);
    const itimerval timer{{0, interval}, {0, interval}};
    setitimer(ITIMER_REAL, &timer, nullptr);
  };
  InputChannel channel = NewChannel();
  AddWindow(channel.token(), {});
  dispatcher->SetFocus(channel.token());
  const auto client = Spawn(std::move(channel), [&](InputConsumer& /*consumer*/) { storm(200); });
  ReadUntil(*client, "focus");
  storm(200);
  for (int i = 0; i < 2000; ++i) {
    Press(KEY_A);
    Release(KEY_A);
    EXPECT_THAT(ReadUntil(*client, "key 30 up"), ElementsAre("key 30 down", "key 30 up"));
  }
  storm(0);
}

using RingFaultTest = FaultTest;
INSTANTIATE_TEST_SUITE_P(Lanes, RingFaultTest, ::testing::Values(Lane::kRing), LaneName);

TEST_P(RingFaultTest, TheMemoryCannotBeShrunkNorTheHostsWakeUpBlocked) {
  Start([](RawPeer& peer) {
    if (ftruncate(peer.ring_fds()[0].get(), 0) == 0) _exit(1);
    // The most that an eventfd holds, in every descriptor that will take it.
    for (const UniqueFd& fd : std::span(peer.ring_fds()).subspan(1)) {
      eventfd_write(fd.get(), UINT64_MAX - 1);
      fcntl(fd.get(), F_SETFL, 0);
    }
    peer.memory().to_client.reader_sleeps = 1;
    peer.memory().to_host.writer_waits = 1;
  });
  EXPECT_EQ(Press(KEY_A), SendResult::kRouted);
  Pump();
  EXPECT_EQ(dispatcher->State(token)->unfinished, 2);
}

TEST_P(RingFaultTest, AnImpossibleWriteCursorEndsTheChannel) {
  Start([](RawPeer& peer) {
    peer.memory().to_host.written = 1 << 20;
    peer.WakePeer();
  });
  ExpectBothEndsLearn("write cursor");
}

TEST_P(RingFaultTest, AnImpossibleReadCursorEndsTheChannel) {
  Start([](RawPeer& peer) { peer.memory().to_client.read = 1 << 30; });
  for (int i = 0; i < 1000; ++i) mouse->Move({150, 5});
  ExpectBothEndsLearn("read cursor");
}

TEST_P(RingFaultTest, AnythingButAGoodbyeOnTheSocketEndsTheChannel) {
  Start(
      [](RawPeer& peer) { Must(internal::SendPacket(peer.socket(), Encoded(Finished{kFirst}))); });
  ExpectBothEndsLearn("not a goodbye");
}

}  // namespace
}  // namespace inputwire::test
