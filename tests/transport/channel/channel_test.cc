#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cmath>

#include "inputwire/publisher.h"
#include "tests/support/fd_limit.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"
#include "transport/channel/hello.h"

namespace inputwire::test {
namespace {

struct Replies final : ReplyListener {
  void OnFinished(const Finished& run) override { finished += run.count; }
  void OnTimeline(const Timeline& timeline) override { timelines.push_back(timeline); }
  std::size_t finished = 0;
  std::vector<Timeline> timelines;
};

class ChannelTest : public OnBothLanes<> {
 protected:
  ChannelPair Open() { return Must(InputChannel::OpenPair({"pair", GetParam()})); }

  static std::array<UniqueFd, 2> Carrier() {
    std::array<int, 2> fds{};
    EXPECT_EQ(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds.data()), 0);
    return {UniqueFd(fds[0]), UniqueFd(fds[1])};
  }

  static Lines TakeAll(TestClient& client) {
    client.consumer().Flush();
    return client.TakeReady();
  }

  ChannelPair pair = Open();
  Replies replies;
};
INPUTWIRE_ON_BOTH_LANES(ChannelTest);

TEST_P(ChannelTest, CarriesEveryKindOfEventAndTheReplies) {
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  TestClient client(std::move(pair.client), {});
  MotionEvent widest{.action = MotionAction::kOutside};
  for (std::uint8_t id = 0; id < kMaxPointers; ++id) {
    widest.pointers.push_back({PointerId{id}, Tool::kFinger, 1, 2});
    for (std::uint8_t axis = 0; axis < Axes::kSlots; ++axis)
      widest.pointers[id].axes.Set(Axis{axis}, axis);
  }
  host.Publish(FocusEvent{.focused = true});
  host.Publish(KeyEvent{.code = KeyCode{KEY_A}});
  host.Publish(CaptureEvent{.captured = true});
  host.Publish(DragEvent{.position = {1, 2}});
  host.Publish(TouchModeEvent{.touch_mode = true});
  host.Publish(DroppedEvent{.count = 1});
  host.PublishPing();
  host.Publish(widest);
  ASSERT_EQ(host.Flush(), IoResult::kOk);
  EXPECT_THAT(TakeAll(client), ElementsAre("focus", "key 30 down", "capture", "drag move 1,2",
                                           "touch mode", "dropped", HasSubstr("outside")));
  EXPECT_TRUE(*client.events.back().motion() == widest);

  const Timeline timeline{EventId{1}, Timestamp(1s), Timestamp(2s), Timestamp(3s)};
  EXPECT_TRUE(client.consumer().ReportTimeline(timeline));
  EXPECT_FALSE(client.consumer().ReportTimeline({}));
  while (host.Receive(replies) == IoResult::kOk) {
  }
  EXPECT_EQ(replies.finished, 8);
  EXPECT_EQ(replies.timelines, std::vector{timeline});
}

TEST_P(ChannelTest, AnEndReachesAnotherProcessWithItsNameAndToken) {
  const auto carrier = Carrier();
  const Token token = pair.host.token();
  EXPECT_EQ(pair.client.token(), token);
  EXPECT_NE(Open().host.token(), token);
  const int inherited = pair.host.fd();
  ChildProcess child(
      [&] {
        InputChannel host_end = Must(InputChannel::Adopt(UniqueFd(inherited)));
        InputChannel client_end = Must(InputChannel::ReceiveFrom(carrier[1].get()));
        for (const InputChannel* end : {&host_end, &client_end}) {
          if (end->name() != "pair" || end->token() != token || end->lane() != GetParam()) return 1;
        }
        InputPublisher host = Must(InputPublisher::Create(std::move(host_end)));
        TestClient client(std::move(client_end), {});
        host.Publish(KeyEvent{.code = KeyCode{KEY_A}});
        host.Flush();
        return TakeAll(client) == Lines{"key 30 down"} ? 0 : 2;
      },
      {carrier[1].get(), inherited});
  Must(pair.client.SendOver(carrier[0].get()));
  EXPECT_EQ(child.Wait(), 0);
}

TEST_P(ChannelTest, OnlyOneDuplicateCanBeUsedAndOnlyForItsOwnSide) {
  EXPECT_THAT(Message(InputPublisher::Create(Must(pair.client.Duplicate())).status()),
              HasSubstr("other end"));
  InputChannel copy = Must(pair.client.Duplicate());
  EXPECT_EQ(copy.token(), pair.client.token());
  EXPECT_TRUE(InputConsumer::Create(std::move(copy)).ok());
  EXPECT_THAT(Message(InputConsumer::Create(std::move(pair.client)).status()), HasSubstr("in use"));
  EXPECT_FALSE(InputChannel::Adopt(UniqueFd(open("/dev/null", O_RDONLY | O_CLOEXEC))).ok());
  EXPECT_THAT(Message(InputChannel::OpenPair({std::string(256, 'n')}).status()), HasSubstr("name"));
}

TEST_P(ChannelTest, AnEventOutOfRangeIsNotSentAndTheChannelStaysOpen) {
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  MotionEvent event{.pointers = {{.x = NAN}}};
  EXPECT_EQ(host.Publish(event), IoResult::kBadMessage);
  EXPECT_THAT(Message(host.status()), HasSubstr("pointer.x"));
  event.pointers.clear();
  for (std::uint8_t id = 0; id <= kMaxPointers; ++id) event.pointers.push_back({PointerId{id}});
  EXPECT_EQ(host.Publish(event), IoResult::kBadMessage);
  EXPECT_THAT(Message(host.status()), HasSubstr("pointer_count"));
  EXPECT_EQ(host.Publish(KeyEvent{.code = KeyCode{1}}), IoResult::kOk);
}

TEST_P(ChannelTest, ADeadPeerIsReportedAfterWhatItSent) {
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  TestClient client(std::move(pair.client), {});
  host.Publish(KeyEvent{.code = KeyCode{1}});
  host.Flush();
  TakeAll(client);
  host.Publish(KeyEvent{.code = KeyCode{2}});
  host.Flush();
  client.Disconnect();

  // Writing to it raises no SIGPIPE, and hides nothing.
  host.Publish(KeyEvent{.code = KeyCode{3}});
  host.Flush();
  IoResult result = IoResult::kOk;
  while (result == IoResult::kOk) result = host.Receive(replies);
  EXPECT_EQ(result, IoResult::kPeerClosed);
  EXPECT_EQ(replies.finished, 1);
  EXPECT_EQ(host.Publish(KeyEvent{.code = KeyCode{4}}), IoResult::kPeerClosed);
}

TEST_P(ChannelTest, AFullChannelLosesNothingEitherWayAndSequencesWrap) {
  InputPublisher host = Must(InputPublisher::Create(std::move(pair.host)));
  InputConsumer client = Must(InputConsumer::Create(std::move(pair.client)));
  const Sequence first = host.next_sequence();
  PreallocatedEventFactory factory;
  InputEventPtr event;
  constexpr std::uint64_t kCount = 20'000;
  std::uint64_t sent = 0;
  std::uint64_t received = 0;
  int times_full = 0;
  // The host reads nothing, and no two acknowledgements can share a run, so the way back fills too.
  while (received < kCount) {
    while (sent < kCount &&
           host.Publish(KeyEvent{.id = EventId{sent}, .code = KeyCode{1}}) == IoResult::kOk)
      ++sent;
    times_full += host.Flush() == IoResult::kWouldBlock ? 1 : 0;
    client.Poll();
    while (client.Next(factory, event) == IoResult::kOk) {
      ASSERT_EQ(event->key()->id, EventId{received});
      client.Finish(event->receipt(), ++received % 2 == 0);
    }
  }
  EXPECT_GT(times_full, 0);
  EXPECT_LT(host.next_sequence(), first);
  while (host.Receive(replies) == IoResult::kOk) {
  }
  EXPECT_LT(replies.finished, kCount);
  while (replies.finished < kCount) {
    pollfd room{client.fd(), POLLIN, 0};
    ASSERT_EQ(poll(&room, 1, 0), 1);
    client.Poll();
    while (host.Receive(replies) == IoResult::kOk) {
    }
  }
  EXPECT_EQ(replies.finished, kCount);
}

TEST_P(ChannelTest, AClientSkipsUnknownTypesAndSurvivesABrokenHost) {
  Bytes nan = Encoded(MotionEvent{.pointers = {{.y = NAN}}}, Sequence{3});
  const std::vector<std::pair<Bytes, std::string>> faults{
      {nan, "pointer.y"},
      {Encoded(Finished{}), "direction"},
      {Encoded(KeyEvent{.code = KeyCode{2}}, Sequence{2}), "sequence"},
      {Encoded(VibrationReply{}), "vibration_reply.id"},
      {Encoded(internal::Hello{}), "second hello"},
      {Bytes(4), "length"}};
  for (const auto& [packet, field] : faults) {
    ChannelPair ends = Open();
    RawPeer host(std::move(ends.host));
    TestClient client(std::move(ends.client), {});
    host.Send(Encoded(internal::UnknownMessage{internal::wire::Type{0x1ff}}, Sequence{1}));
    host.Send(Encoded(internal::UnknownMessage{internal::wire::Type{0x2ff}}));
    host.Send(Encoded(KeyEvent{.code = KeyCode{1}}, Sequence{2}));
    host.Send(packet);
    EXPECT_THAT(TakeAll(client), ElementsAre("key 1 down", "key 1 up canceled"));
    PreallocatedEventFactory factory;
    InputEventPtr event;
    EXPECT_EQ(client.consumer().Next(factory, event), IoResult::kBadMessage);
    EXPECT_THAT(Message(client.consumer().status()), HasSubstr(field));
    EXPECT_THAT(host.AwaitGoodbye(), HasSubstr(field));
  }
}

TEST_P(ChannelTest, TenThousandChannelsLeaveNoDescriptorAndNoneIsInheritable) {
  const auto carrier = Carrier();
  const auto inheritable = [] {
    int count = 0;
    for (int fd = 0; fd < 128; ++fd) count += fcntl(fd, F_GETFD) == 0 ? 1 : 0;
    return count;
  };
  const std::size_t open_before = CountOpenFds();
  const int inheritable_before = inheritable();
  for (int i = 0; i < 10'000; ++i) {
    ChannelPair ends = Open();
    Must(ends.client.SendOver(carrier[0].get()));
    InputChannel passed = Must(InputChannel::ReceiveFrom(carrier[1].get()));
    if (i % 100 != 0) continue;
    const InputPublisher host = Must(InputPublisher::Create(std::move(ends.host)));
    const InputConsumer client = Must(InputConsumer::Create(std::move(passed)));
    ASSERT_EQ(inheritable(), inheritable_before);
  }
  EXPECT_EQ(CountOpenFds(), open_before);
}

TEST_P(ChannelTest, RunningOutOfDescriptorsIsAnErrorThatCanBeRecoveredFrom) {
  if (!NoSpareDescriptors::IsPossible()) GTEST_SKIP() << "the sanitizer needs descriptors";
  const auto carrier = Carrier();
  Must(pair.client.SendOver(carrier[0].get()));
  std::optional<NoSpareDescriptors> limit(std::in_place);
  const absl::Status received = InputChannel::ReceiveFrom(carrier[1].get()).status();
  const absl::Status opened = InputChannel::OpenPair({.lane = GetParam()}).status();
  limit.reset();
  EXPECT_TRUE(absl::IsResourceExhausted(received)) << received;
  EXPECT_TRUE(absl::IsResourceExhausted(opened)) << opened;
  EXPECT_EQ(Must(InputChannel::ReceiveFrom(carrier[1].get())).token(), pair.host.token());
}

using RingOfferTest = Fixture;

TEST_F(RingOfferTest, AClientRefusesARingThatCouldHurtIt) {
  const auto refusal = [](int seals, off_t size, bool socket_for_bell, std::size_t fd_count = 3) {
    ChannelPair ends = Must(InputChannel::OpenPair());
    internal::SkipPacket(ends.client.fd(), 1);
    const UniqueFd memory(memfd_create("ring", MFD_CLOEXEC | MFD_ALLOW_SEALING));
    EXPECT_EQ(ftruncate(memory.get(), size), 0);
    fcntl(memory.get(), F_ADD_SEALS, seals);
    const std::array fds{memory.get(), socket_for_bell ? ends.host.fd() : memory.get(),
                         memory.get()};
    Must(internal::SendHello(ends.host.fd(), {internal::Side::kClient, Lane::kRing},
                             std::span(fds).first(fd_count)));
    return Message(InputConsumer::Create(std::move(ends.client)).status());
  };
  constexpr off_t kSize = sizeof(internal::RingMemory);
  EXPECT_THAT(refusal(0, kSize, false), HasSubstr("not sealed"));
  EXPECT_THAT(refusal(F_SEAL_SHRINK, 4096, false), HasSubstr("wrong size"));
  EXPECT_THAT(refusal(F_SEAL_SHRINK, kSize, true), HasSubstr("not an eventfd"));
  EXPECT_THAT(refusal(F_SEAL_SHRINK, kSize, false, 1), HasSubstr("number of descriptors"));
  EXPECT_THAT(refusal(F_SEAL_SHRINK, kSize, false), HasSubstr("cannot watch"));
}

}  // namespace
}  // namespace inputwire::test
