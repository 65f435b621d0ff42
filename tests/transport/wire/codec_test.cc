#include <linux/input-event-codes.h>

#include <cmath>
#include <cstring>
#include <map>

#include "inputwire/event_factory.h"
#include "inputwire/names.h"
#include "inputwire/usb_keys.h"
#include "tests/support/fixture.h"
#include "tests/support/raw_peer.h"
#include "transport/wire/repeat_decoder.h"

namespace inputwire::test {
namespace {

using internal::InputMessage;
using internal::Side;
using CodecTest = Fixture;

// The golden files are released bytes. They never change.
Bytes Golden(const std::string& name) {
  std::string hex = ReadFile(INPUTWIRE_SOURCE_DIR "/tests/transport/golden/" + name + ".hex");
  std::erase(hex, '\n');
  Bytes bytes;
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    bytes.push_back(static_cast<std::byte>(std::stoi(hex.substr(at, 2), nullptr, 16)));
  }
  return bytes;
}

std::map<std::string, InputMessage> GoldenMessages() {
  const auto at = [](int nanoseconds) { return Timestamp(Duration(nanoseconds)); };
  const EventId id{7};
  const Timestamp time = at(2000);
  const Modifiers modifiers{Modifier::kShift, Modifier::kAlt};
  Signature signature;
  for (std::size_t i = 0; i < signature.size(); ++i) signature[i] = static_cast<std::uint8_t>(i);
  const MotionEvent motion{
      id,
      time,
      at(1000),
      DeviceId{3},
      Source::kStylus,
      DisplayId{1},
      MotionAction::kPointerDown,
      PointerId{5},
      Button::kStylus,
      BitOf(Button::kStylus),
      EventFlag::kInjected,
      modifiers,
      Classification::kDeepPress,
      Edge::kLeft,
      6,
      {1, 2, 3, 4, 5, 6},
      {7, 8, 9, 10, 11, 12},
      {13, 14},
      {15, 16},
      signature,
      {{PointerId{0}, Tool::kStylus, 1.5, 2.5, {{Axis::kPressure, 0.5}}},
       {PointerId{5}, Tool::kEraser, 3.5, 4.5, {{Axis::kTiltX, 0.25}, {Axis::kTiltY, -0.25}}}}};
  return {
      {"hello",
       internal::Hello{
           Side::kClient, Lane::kRing, {0x1122334455667788, 0x99aabbccddeeff00}, "game"}},
      {"goodbye", internal::Goodbye{"bye"}},
      {"key",
       KeyEvent{id, time, at(1000), DeviceId{3}, Source::kKeyboard, DisplayId{1}, KeyAction::kUp,
                KeyCode{30}, 0x70004, 2, EventFlag::kInjected, modifiers, signature}},
      {"motion", motion},
      {"focus", FocusEvent{id,
                           time,
                           DisplayId{1},
                           true,
                           modifiers,
                           {{DeviceId{3}, Source::kGamepad, KeyCode{0x130}}}}},
      {"capture", CaptureEvent{id, time, true}},
      {"drag", DragEvent{id, time, DragAction::kDrop, {1.5, 2.5}}},
      {"touch_mode", TouchModeEvent{id, time, true}},
      {"gamepad_focus", GamepadFocusEvent{id, time, true}},
      {"dropped", DroppedEvent{id, time, 12}},
      {"announcement", internal::Announcement{.extras = {Extra::kText, Extra::kWindows}}},
      {"gesture", GestureEvent{id,
                               time,
                               DeviceId{3},
                               DisplayId{1},
                               GestureKind::kPinch,
                               GestureAction::kUpdate,
                               2,
                               EventFlag::kInjected,
                               modifiers,
                               6,
                               {1.5, 2.5},
                               {3.5, 4.5},
                               2,
                               0.25}},
      {"text", TextEvent{id, time, DeviceId{3}, DisplayId{1}, EventFlag::kInjected, "n\u00e9e"}},
      {"keyboard", KeyboardEvent{id, time, {1, 2, 3, 4, modifiers}}},
      {"keymap_piece", internal::KeymapPiece{1024, "xkb"}},
      {"keymap", internal::KeymapEnd{id, time, 1027}},
      {"device", DeviceEvent{id,
                             time,
                             DeviceId{3},
                             true,
                             {"pad", 0x45e, 0x28e, {Source::kKeyboard, Source::kGamepad}, true}}},
      {"device_identity",
       DeviceEvent{id, time, DeviceId{3}, true, {.name = "pad", .identity = DeviceIdentity{2}}}},
      {"device_mapping",
       DeviceEvent{id, time, DeviceId{3}, true, {.name = "pad", .sdl_mapping = ",*,a:b0,"}}},
      {"sensor",
       SensorEvent{
           id, time, DeviceId{3}, DisplayId{1}, EventFlag::kTied, 4ms, {1, 2, 3}, {4, 5, 6}, 6}},
      {"geometry", GeometryEvent{id, time, 640, 480, 1.5}},
      {"window_switch", internal::WindowSwitch{WindowId{9}}},
      {"ping", internal::UnknownMessage{internal::wire::Type::kPing}},
      {"vibration_reply", VibrationReply{RequestId{4}, VibrationResult::kNotPermitted}},
      {"finished", Finished{Sequence{9}, 3, true, at(2500)}},
      {"timeline", Timeline{id, time, at(3000), at(4000)}},
      {"capture_request", CaptureRequest{true}},
      {"vibration_request", VibrationRequest{RequestId{4},
                                             VibrationCommand::kPlay,
                                             {{10ms, 20ms, 30ms}, 1, {0.5, 0.25}, DeviceId{3}}}}};
}

Side ReaderOf(const Bytes& bytes) { return bytes[1] == std::byte{3} ? Side::kHost : Side::kClient; }

std::string ProblemIn(const Bytes& bytes, Side reader) {
  internal::wire::Header header{};
  InputMessage message;
  const internal::Problem problem = Decode(bytes, reader, header, message);
  return problem != nullptr ? problem : "";
}

InputMessage Decoded(const Bytes& bytes) {
  internal::wire::Header header{};
  InputMessage message;
  EXPECT_EQ(Decode(bytes, ReaderOf(bytes), header, message), nullptr);
  EXPECT_EQ(header.length, bytes.size());
  return message;
}

Bytes Resized(Bytes bytes, std::size_t size) {
  bytes.resize(size);
  const auto length = static_cast<std::uint16_t>(size);
  std::memcpy(&bytes[2], &length, sizeof length);
  return bytes;
}

TEST_F(CodecTest, EveryMessageHasItsGoldenBytesBothWays) {
  for (const auto& [name, message] : GoldenMessages()) {
    SCOPED_TRACE(name);
    const Bytes golden = Golden(name);
    internal::wire::Header header{};
    InputMessage decoded;
    ASSERT_EQ(Decode(golden, ReaderOf(golden), header, decoded), nullptr);
    EXPECT_TRUE(decoded == message);

    // A byte that the encoder skipped would keep this filling.
    internal::MessageBuffer buffer;
    buffer.fill(std::byte{0xaa});
    const std::size_t size = std::visit(
        [&](const auto& each) { return internal::Encode(each, header.sequence, buffer.data()); },
        message);
    EXPECT_EQ(Bytes(buffer.data(), buffer.data() + size), golden);
  }
}

TEST_F(CodecTest, EveryMessageIsRefusedShortOrGoingTheWrongWayAndMayBeLonger) {
  for (const auto& [name, message] : GoldenMessages()) {
    SCOPED_TRACE(name);
    const Bytes golden = Golden(name);
    const Side reader = ReaderOf(golden);
    EXPECT_THAT(ProblemIn({golden.begin(), golden.end() - 1}, reader), HasSubstr("length"));
    if (name == "ping") continue;
    EXPECT_THAT(ProblemIn(Resized(golden, golden.size() - 8), reader),
                HasSubstr("length is too short"));
    Bytes longer = Resized(golden, golden.size() + 16);
    std::fill(longer.end() - 16, longer.end(), std::byte{0xee});
    EXPECT_TRUE(Decoded(longer) == message);
    EXPECT_THAT(ProblemIn(Resized(golden, golden.size() + 1), reader), HasSubstr("multiple of 8"));
    if (golden[1] == std::byte{0}) continue;
    EXPECT_THAT(ProblemIn(golden, reader == Side::kHost ? Side::kClient : Side::kHost),
                HasSubstr("direction"));
  }
}

TEST_F(CodecTest, AValueOutOfRangeIsRefusedByItsFieldsName) {
  struct Damage {
    const char* message;
    std::size_t offset;
    std::vector<int> bytes;
    const char* field;
  };
  const std::vector<int> nan{0, 0, 0xc0, 0x7f};
  const std::vector<Damage> damages{{"hello", 8, {0}, "magic"},
                                    {"hello", 12, {2}, "version"},
                                    {"hello", 32, {2}, "side"},
                                    {"hello", 33, {2}, "lane"},
                                    {"key", 1, {9}, "type"},
                                    {"key", 23, {0x80}, "time"},
                                    {"key", 31, {0x7f}, "down_time"},
                                    {"key", 39, {0x80}, "display"},

                                    {"key", 46, {2}, "has_signature"},
                                    {"key", 48, {0}, "code"},
                                    {"key", 49, {3}, "code"},
                                    {"motion", 23, {0x80}, "time"},
                                    {"motion", 44, {0}, "source"},

                                    {"motion", 46, {2}, "has_signature"},
                                    {"motion", 48, {0}, "pointer_count"},
                                    {"motion", 48, {17}, "pointer_count"},
                                    {"motion", 49, {1}, "action_pointer"},
                                    {"motion", 49, {32}, "action_pointer"},
                                    {"motion", 50, {5}, "classification"},
                                    {"motion", 52, {1}, "action_button"},
                                    {"motion", 59, {1}, "buttons"},
                                    {"motion", 64, nan, "window_transform"},
                                    {"motion", 108, nan, "display_transform"},
                                    {"motion", 112, nan, "precision"},
                                    {"motion", 124, nan, "cursor"},
                                    {"motion", 160, {32}, "pointer.id"},
                                    {"motion", 160, {5}, "pointer.id"},
                                    {"motion", 161, {6}, "pointer.tool"},
                                    {"motion", 167, {0x10}, "pointer.axis_mask"},
                                    {"motion", 168, nan, "pointer.x"},
                                    {"motion", 172, {0, 0, 0x80, 0x7f}, "pointer.y"},
                                    {"motion", 176, nan, "pointer.axes"},
                                    {"focus", 27, {0x80}, "display"},
                                    {"focus", 30, {2}, "focused"},
                                    {"focus", 31, {33}, "key_count"},
                                    {"focus", 37, {3}, "held_key.code"},

                                    {"capture", 24, {2}, "captured"},
                                    {"drag", 24, nan, "position"},

                                    {"touch_mode", 24, {2}, "touch_mode"},
                                    {"dropped", 23, {0x80}, "time"},
                                    {"gesture", 23, {0x80}, "time"},
                                    {"gesture", 31, {0x80}, "display"},
                                    {"gesture", 38, {17}, "fingers"},
                                    {"gesture", 37, {0, 0}, "fingers"},
                                    {"gesture", 40, nan, "position"},
                                    {"gesture", 48, nan, "delta"},
                                    {"gesture", 59, {0xc0}, "scale"},
                                    {"gesture", 60, nan, "angle"},
                                    {"text", 31, {0x80}, "display"},
                                    {"text", 34, {0}, "text"},
                                    {"text", 35, {5}, "text_length"},
                                    {"text", 40, {0}, "text"},
                                    {"text", 40, {0xff}, "text"},
                                    {"keyboard", 23, {0x80}, "time"},
                                    {"keymap", 23, {0x80}, "time"},
                                    {"keymap_piece", 10, {0x10}, "offset"},
                                    {"keymap_piece", 13, {5}, "piece_length"},
                                    {"device", 36, {2}, "present"},
                                    {"device", 37, {2}, "has_rumble"},
                                    {"device", 40, {0xff}, "name"},
                                    {"geometry", 24, nan, "width"},
                                    {"geometry", 28, nan, "height"},
                                    {"geometry", 32, {0, 0, 0, 0}, "scale"},
                                    {"vibration_reply", 12, {11}, "result"},
                                    {"finished", 12, {0}, "count"},
                                    {"finished", 23, {0x80}, "read_time"},
                                    {"finished", 24, {2}, "handled"},
                                    {"timeline", 31, {0x80}, "gpu_time"},
                                    {"timeline", 39, {0x80}, "present_time"},
                                    {"timeline", 33, {0}, "present_time"},
                                    {"capture_request", 8, {2}, "capture"},
                                    {"vibration_request", 12, {4}, "command"},
                                    {"vibration_request", 13, {2}, "has_device"},
                                    {"vibration_request", 14, {2}, "has_repeat"},
                                    {"vibration_request", 24, nan, "amplitude"}};
  for (const auto& [message, offset, values, field] : damages) {
    Bytes bytes = Golden(message);
    for (std::size_t i = 0; i < values.size(); ++i)
      bytes.at(offset + i) = static_cast<std::byte>(values[i]);
    EXPECT_THAT(ProblemIn(bytes, ReaderOf(bytes)), ::testing::StartsWith(field + std::string(" ")))
        << message << offset;
  }
}

TEST_F(CodecTest, WhateverIsTakenForARepeatIsValidAndDecodesToTheSame) {
  const Bytes first = Encoded(MotionEvent{
      .source = Source::kMouse,
      .pointers = {{{},
                    Tool::kMouse,
                    3,
                    4,
                    {{Axis::kPressure, 1}, {Axis::kRelativeX, 2}, {Axis::kSlider, -1}}}}});
  int taken = 0;
  for (std::size_t at = 0; at < first.size(); ++at) {
    for (const int value : {0x00, 0x01, 0x4e, 0x4f, 0x7f, 0x80, 0xff}) {
      Bytes next = first;
      next[at] = static_cast<std::byte>(value);
      internal::wire::Header header{};
      InputMessage kept;
      ASSERT_EQ(Decode(first, Side::kClient, header, kept), nullptr);
      internal::RepeatDecoder repeats;
      repeats.Note(first, kept);
      EXPECT_EQ(repeats.Decode(std::span(next).first(at), {}), nullptr);
      if (repeats.Decode(next, {}) == nullptr) continue;
      taken += next != first ? 1 : 0;
      InputMessage fresh;
      EXPECT_STREQ(Decode(next, Side::kClient, header, fresh), nullptr) << at << " " << value;
      EXPECT_TRUE(kept == fresh && header.sequence == Sequence{}) << at << " " << value;
    }
  }
  EXPECT_GT(taken, 200);
}

TEST_F(CodecTest, AnEventWithAnUnknownActionOrSourceIsTakenForAnUnknownOne) {
  const std::vector<std::tuple<const char*, std::size_t, int>> novelties{
      {"key", 44, 6},    {"key", 45, 2},  {"motion", 44, 6},  {"motion", 45, 13},
      {"motion", 54, 3}, {"drag", 32, 3}, {"gesture", 36, 3}, {"gesture", 37, 3}};
  for (const auto& [name, offset, value] : novelties) {
    Bytes bytes = Golden(name);
    bytes.at(offset) = static_cast<std::byte>(value);
    EXPECT_TRUE(std::holds_alternative<internal::UnknownMessage>(Decoded(bytes))) << name << offset;
  }
  Bytes focus = Golden("focus");
  focus.at(38) = std::byte{6};
  EXPECT_TRUE(std::get<FocusEvent>(Decoded(focus)).held_keys.empty());
}

TEST_F(CodecTest, APreallocatedFactoryHasOneEventAndAPooledOneReusesMany) {
  PreallocatedEventFactory one;
  EXPECT_EQ(one.Create().get(), one.Create().get());

  PooledEventFactory pool(1);
  InputEventPtr first = pool.Create();
  InputEventPtr second = pool.Create();
  const InputEvent* address = first.get();
  EXPECT_NE(address, second.get());
  first.reset();
  second.reset();
  EXPECT_EQ(pool.Create().get(), address);
}

TEST_F(CodecTest, ACopiedBatchOwnsItsSamples) {
  auto original = std::make_unique<MotionBatch>(MotionEvent{.pointers = {{.x = 4}}});
  original->SetResampled(Timestamp(1s), PointerList{{.x = 5, .axes = {{Axis::kRelativeX, 1}}}});
  const MotionBatch copy = *original;
  original.reset();
  EXPECT_EQ(copy.samples()[0].pointers[0].x, 4);
  EXPECT_EQ(copy.position().x, 5);
  EXPECT_FALSE(copy.resampled()->pointers[0].axes.Has(Axis::kRelativeX));
}

TEST_F(CodecTest, TheLastOfEachEnumHasItsNameAndTheNextHasNone) {
  EXPECT_EQ(Name(Axis::kHatY), "hat_y");
  EXPECT_EQ(Name(Axis::kSlider), "slider");
  EXPECT_EQ(Name(ScrollSource::kContinuous), "continuous");
  EXPECT_EQ(Name(MotionAction::kOutside), "outside");
  EXPECT_EQ(Name(Tool::kPalm), "palm");
  EXPECT_EQ(Name(IoResult::kBadMessage), "bad_message");
  EXPECT_EQ(Name(VibrationResult::kDisconnected), "disconnected");
  EXPECT_EQ(Name(Source{6}), "unknown");
}

TEST_F(CodecTest, UsbUsagesBecomeLinuxCodes) {
  EXPECT_EQ(KeyCodeFromUsb(0x04), KeyCode{KEY_A});
  EXPECT_EQ(KeyCodeFromUsb(0x52), KeyCode{KEY_UP});
  EXPECT_EQ(KeyCodeFromUsb(0x73), KeyCode{KEY_F24});
  EXPECT_EQ(KeyCodeFromUsb(0xe7), KeyCode{KEY_RIGHTMETA});
  for (const std::uint32_t unknown : {0x03, 0x74, 0xe8}) EXPECT_FALSE(KeyCodeFromUsb(unknown));
}

}  // namespace
}  // namespace inputwire::test
