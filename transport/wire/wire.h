#pragma once

// The bytes of each message, as docs/wire-format.md describes them. Every byte belongs to a named
// field, so a value-initialised struct leaks nothing.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "inputwire/extra_events.h"

namespace inputwire::internal::wire {

static_assert(std::endian::native == std::endian::little, "fields are copied without swapping");

inline constexpr std::uint32_t kVersion = 1;
inline constexpr std::uint32_t kMagic = 0x72697769;  // "iwir"
inline constexpr std::size_t kAlignment = 8;
inline constexpr std::size_t kMaxPacketToClient = 8192;
inline constexpr std::size_t kMaxPacketToHost = 1024;
inline constexpr std::size_t kMaxName = 255;
inline constexpr std::size_t kMaxPiece = 1024;  // Of a text or a keymap.
inline constexpr std::size_t kMaxOpenRequests = 64;

// The high byte gives the direction, even of a type that the reader does not know.
enum class Group : std::uint8_t { kControl, kEvent, kToClient, kToHost };

enum class Type : std::uint16_t {
  kHello = 0x001,
  kGoodbye = 0x002,
  kAnnouncement = 0x003,
  kKey = 0x100,
  kMotion = 0x101,
  kFocus = 0x102,
  kCapture = 0x103,
  kDrag = 0x104,
  kTouchMode = 0x105,
  kDropped = 0x106,
  kPing = 0x107,
  kGesture = 0x108,
  kText = 0x109,
  kKeyboard = 0x10a,
  kKeymap = 0x10b,
  kDevice = 0x10c,
  kGeometry = 0x10d,
  kVibrationReply = 0x200,
  kWindowSwitch = 0x201,
  kKeymapPiece = 0x202,
  kFinished = 0x300,
  kTimeline = 0x301,
  kCaptureRequest = 0x302,
  kVibrationRequest = 0x303,
  kBellRequest = 0x304,
};

constexpr Group GroupOf(Type type) { return static_cast<Group>(static_cast<unsigned>(type) >> 8); }

constexpr std::size_t Padded(std::size_t size) {
  return (size + kAlignment - 1) & ~(kAlignment - 1);
}

struct Header {
  Type type;
  std::uint16_t length;  // Of the whole message.
  Sequence sequence;     // Events only.
};
static_assert(sizeof(Header) == 8 && offsetof(Header, length) == 2 &&
              offsetof(Header, sequence) == 4);

// The offsets below count from the end of the header.

// Followed by the name.
struct Hello {
  std::uint32_t magic;
  std::uint32_t version;
  std::uint64_t token_high;
  std::uint64_t token_low;
  std::uint8_t side;
  std::uint8_t lane;
  std::uint8_t name_length;
  std::uint8_t padding[5];
};
static_assert(sizeof(Hello) == 32 && offsetof(Hello, version) == 4 &&
              offsetof(Hello, token_high) == 8 && offsetof(Hello, side) == 24 &&
              offsetof(Hello, name_length) == 26);

// Followed by the reason.
struct Goodbye {
  std::uint8_t reason_length;
  std::uint8_t padding[7];
};
static_assert(sizeof(Goodbye) == 8);

struct Announce {
  std::uint32_t abilities;
  std::uint32_t extras;
};
static_assert(sizeof(Announce) == 8);

// How every event starts.
struct Event {
  EventId id;
  std::int64_t time;
};
static_assert(sizeof(Event) == 16 && offsetof(Event, time) == 8);

// How keys and motions start.
struct Input {
  Event event;
  std::int64_t down_time;
  DeviceId device;
  DisplayId display;
  std::uint16_t flags;
  std::uint16_t modifiers;
  Source source;
  std::uint8_t action;
  std::uint8_t has_signature;
  std::uint8_t padding;
};
static_assert(sizeof(Input) == 40 && offsetof(Input, down_time) == 16 &&
              offsetof(Input, device) == 24 && offsetof(Input, flags) == 32 &&
              offsetof(Input, source) == 36 && offsetof(Input, has_signature) == 38);

// Followed by the signature, if it has one.
struct Key {
  Input input;
  KeyCode code;
  std::uint8_t padding[6];
  std::uint32_t scan_code;
  std::uint32_t repeat;
};
static_assert(sizeof(Key) == 56 && offsetof(Key, code) == 40 && offsetof(Key, scan_code) == 48 &&
              offsetof(Key, repeat) == 52);

// Followed by the signature, if it has one, and by the pointers.
struct Motion {
  Input input;
  std::uint8_t pointer_count;
  PointerId action_pointer;
  Classification classification;
  std::uint8_t edges;
  Button action_button;
  ScrollSource scroll_source;
  std::uint8_t padding;
  std::uint32_t buttons;
  std::uint32_t merged;
  Transform window_transform;
  Transform display_transform;
  Point precision;
  Point cursor;
};
static_assert(sizeof(Motion) == 120 && offsetof(Motion, pointer_count) == 40 &&
              offsetof(Motion, action_button) == 44 && offsetof(Motion, scroll_source) == 46 &&
              offsetof(Motion, buttons) == 48 && offsetof(Motion, window_transform) == 56 &&
              offsetof(Motion, display_transform) == 80 && offsetof(Motion, precision) == 104 &&
              offsetof(Motion, cursor) == 112);

// Followed by a float for each axis in the mask, lowest first.
struct PointerHead {
  PointerId id;
  Tool tool;
  std::uint16_t padding;
  std::uint32_t axis_mask;
  Point position;
};
static_assert(sizeof(PointerHead) == 16 && offsetof(PointerHead, axis_mask) == 4 &&
              offsetof(PointerHead, position) == 8);

// Followed by the held keys.
struct Focus {
  Event event;
  DisplayId display;
  std::uint16_t modifiers;
  std::uint8_t focused;
  std::uint8_t key_count;
};
static_assert(sizeof(Focus) == 24 && offsetof(Focus, display) == 16 &&
              offsetof(Focus, focused) == 22);

struct FocusKey {
  DeviceId device;
  KeyCode code;
  Source source;
  std::uint8_t padding;
};
static_assert(sizeof(FocusKey) == 8 && offsetof(FocusKey, code) == 4 &&
              offsetof(FocusKey, source) == 6);

// Capture and touch mode.
struct Switch {
  Event event;
  std::uint8_t on;
  std::uint8_t padding[7];
};
static_assert(sizeof(Switch) == 24 && offsetof(Switch, on) == 16);

struct Drag {
  Event event;
  Point position;
  DragAction action;
  std::uint8_t padding;
  std::uint16_t modifiers;
  std::uint32_t more_padding;
};
static_assert(sizeof(Drag) == 32 && offsetof(Drag, position) == 16 &&
              offsetof(Drag, action) == 24 && offsetof(Drag, modifiers) == 26);

struct Dropped {
  Event event;
  std::uint64_t count;
};
static_assert(sizeof(Dropped) == 24 && offsetof(Dropped, count) == 16);

struct Gesture {
  Event event;
  DeviceId device;
  DisplayId display;
  std::uint16_t flags;
  std::uint16_t modifiers;
  GestureKind kind;
  GestureAction action;
  std::uint8_t fingers;
  std::uint8_t padding;
  Point position;
  Point delta;
  float scale;
  float angle;
  std::uint32_t merged;
  std::uint32_t more_padding;
};
static_assert(sizeof(Gesture) == 64 && offsetof(Gesture, kind) == 28 &&
              offsetof(Gesture, position) == 32 && offsetof(Gesture, merged) == 56);

// Followed by the text.
struct Text {
  Event event;
  DeviceId device;
  DisplayId display;
  std::uint16_t flags;
  std::uint16_t length;
  std::uint32_t padding;
};
static_assert(sizeof(Text) == 32 && offsetof(Text, length) == 26);

struct KeyboardMasks {
  Event event;
  std::uint32_t depressed;
  std::uint32_t latched;
  std::uint32_t locked;
  std::uint32_t group;
  std::uint16_t modifiers;
  std::uint8_t padding[6];
};
static_assert(sizeof(KeyboardMasks) == 40 && offsetof(KeyboardMasks, modifiers) == 32);

// Followed by the bytes.
struct Piece {
  std::uint32_t offset;
  std::uint32_t length;
};
static_assert(sizeof(Piece) == 8);

struct Keymap {
  Event event;
  std::uint32_t size;
  std::uint32_t padding;
};
static_assert(sizeof(Keymap) == 24);

// Followed by the name.
struct Device {
  Event event;
  DeviceId device;
  std::uint16_t vendor;
  std::uint16_t product;
  std::uint32_t sources;  // Bit n is source n.
  std::uint8_t present;
  std::uint8_t has_rumble;
  std::uint8_t name_length;
  std::uint8_t swaps_north_and_west;
};
static_assert(sizeof(Device) == 32 && offsetof(Device, sources) == 24 &&
              offsetof(Device, name_length) == 30);

struct Geometry {
  Event event;
  float width;
  float height;
  float scale;
  std::uint32_t padding;
};
static_assert(sizeof(Geometry) == 32 && offsetof(Geometry, scale) == 24);

struct ToWindow {
  WindowId window;
  std::uint32_t padding;
};
static_assert(sizeof(ToWindow) == 8);

struct FinishedRun {
  Sequence first;
  std::uint32_t count;
  std::int64_t read_time;
  std::uint8_t handled;
  std::uint8_t padding[7];
};
static_assert(sizeof(FinishedRun) == 24 && offsetof(FinishedRun, read_time) == 8 &&
              offsetof(FinishedRun, handled) == 16);

struct FrameTimes {
  Event event;
  std::int64_t gpu_time;
  std::int64_t present_time;
};
static_assert(sizeof(FrameTimes) == 32 && offsetof(FrameTimes, gpu_time) == 16);

struct WantCapture {
  std::uint8_t capture;
  std::uint8_t padding[7];
};
static_assert(sizeof(WantCapture) == 8);

// Followed by the pattern: milliseconds, as 32-bit integers.
// The command for a play with `Vibration::keep_others`.
inline constexpr std::uint8_t kPlayAndKeepOthers = 3;

struct Vibrate {
  std::uint32_t id;
  std::uint8_t command;
  std::uint8_t has_device;
  std::uint8_t has_repeat;
  std::uint8_t step_count;
  DeviceId device;
  std::int32_t repeat;
  float strong;
  float weak;
};
static_assert(sizeof(Vibrate) == 24 && offsetof(Vibrate, step_count) == 7 &&
              offsetof(Vibrate, device) == 8 && offsetof(Vibrate, strong) == 16);

struct VibrateAnswer {
  std::uint32_t id;
  std::uint8_t result;
  std::uint8_t padding[3];
};
static_assert(sizeof(VibrateAnswer) == 8 && offsetof(VibrateAnswer, result) == 4);

inline constexpr std::size_t kMaxMessage =
    sizeof(Header) + sizeof(Motion) + sizeof(Signature) +
    kMaxPointers * (sizeof(PointerHead) + Axes::kSlots * sizeof(float));

}  // namespace inputwire::internal::wire
