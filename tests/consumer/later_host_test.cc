// A host of a later release, acted out in raw bytes.

#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"

namespace inputwire::test {
namespace {

class LaterHostTest : public OnBothLanes<> {
 protected:
  template <typename Message>
  Bytes Numbered(const Message& message) {
    return Encoded(message, Sequence{next_++});
  }

  Lines Send(const Bytes& message) {
    host.Send(message);
    client.consumer().Poll();
    return client.TakeReady();
  }

  ManualClock clock;
  ChannelPair pair = Must(InputChannel::OpenPair({.lane = GetParam()}));
  RawPeer host{std::move(pair.host)};
  TestClient client{std::move(pair.client), {.clock = &clock, .extras = Extra::kKeyboard}};

 private:
  std::uint32_t next_ = 0;
};
INPUTWIRE_ON_BOTH_LANES(LaterHostTest);

TEST_P(LaterHostTest, TheClientAnnouncesItselfThenSkipsAndFinishesWhatItDoesNotKnow) {
  const KeyEvent key{.code = KeyCode{KEY_A}};
  Bytes unknown_action = Numbered(key);
  unknown_action[45] = std::byte{9};
  Bytes unknown_source = Numbered(MotionEvent{.pointers = {{}}});
  unknown_source[44] = std::byte{9};
  EXPECT_THAT(Send(unknown_action), IsEmpty());
  EXPECT_THAT(Send(unknown_source), IsEmpty());
  EXPECT_THAT(Send(Numbered(TextEvent{.text = "not asked for"})), IsEmpty());
  Bytes longer = Numbered(key);
  longer.resize(longer.size() + 24, std::byte{0xee});
  longer[2] = static_cast<std::byte>(longer.size());
  EXPECT_THAT(Send(longer), ElementsAre("key 30 down"));

  const auto finished = [&](std::uint32_t sequence, bool handled) {
    return Finished{Sequence{sequence}, 1, handled, clock.Now()};
  };
  const std::vector<internal::InputMessage> expected{
      internal::Announcement{.extras = Extra::kKeyboard}, finished(0, false), finished(1, false),
      finished(2, false), finished(3, true)};
  EXPECT_TRUE(host.Receive() == expected);
}

TEST_P(LaterHostTest, AHostGetsOnlyTheVibrationCommandsThatItHasAnnounced) {
  const auto keeps_others = [&] {
    client.consumer().vibrator().Play({.pattern = {0ms, 5ms}, .keep_others = true});
    return std::get<VibrationRequest>(host.Receive().back()).vibration.keep_others;
  };
  EXPECT_FALSE(keeps_others());
  Send(Encoded(internal::Announcement{}));
  EXPECT_TRUE(keeps_others());
}

TEST_P(LaterHostTest, AKeymapWithAGapEndsTheChannel) {
  Send(Encoded(internal::KeymapPiece{0, "ab"}));
  Send(Encoded(internal::KeymapPiece{3, "d"}));
  EXPECT_THAT(Message(client.consumer().status()), HasSubstr("keymap_piece.offset"));
}

TEST_P(LaterHostTest, AKeymapOfAnotherSizeThanItsPiecesEndsTheChannel) {
  Send(Encoded(internal::KeymapPiece{0, "ab"}));
  Send(Numbered(internal::KeymapEnd{.size = 3}));
  EXPECT_THAT(Message(client.consumer().status()), HasSubstr("keymap.size"));
}

TEST_P(LaterHostTest, AnUnknownEventBringsTheMovesBeforeItAlongAndAPingDoesNot) {
  Send(Numbered(MotionEvent{.action = MotionAction::kDown, .pointers = {{}}}));
  Send(Numbered(MotionEvent{.pointers = {{}}}));
  EXPECT_THAT(Send(Numbered(internal::UnknownMessage{internal::wire::Type::kPing})), IsEmpty());
  EXPECT_THAT(Send(Numbered(internal::UnknownMessage{internal::wire::Type{0x1ff}})),
              ElementsAre("move 0@0,0"));
}

}  // namespace
}  // namespace inputwire::test
