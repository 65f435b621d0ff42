#pragma once

// What the bytes of all messages have in common, as docs/wire-format.md describes them. Each kind's
// own are in transport/kinds/. Every byte belongs to a named field, so a value-initialised struct
// leaks nothing.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "inputwire/events.h"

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

// How a file of saved messages starts.
inline constexpr std::array kSavedMagic{'\x89', 'I', 'W', 'S', 'A', 'V', 'E', '\n'};

// The high byte gives the direction, even of a type that the reader does not know.
enum class Group : std::uint8_t { kControl, kEvent, kToClient, kToHost };

// Only the types that have no body are named here. Each other is its Kind's `kType`.
enum class Type : std::uint16_t { kPing = 0x107, kBellRequest = 0x304 };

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

// Offsets in a body count from the end of the header.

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

}  // namespace inputwire::internal::wire
