#pragma once

// The bytes of a file of saved input, as docs/saved-input.md describes them.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "inputwire/extra_events.h"
#include "transport/channel/lane.h"
#include "transport/wire/wire.h"

namespace inputwire::internal {

enum class HasTicks : std::uint32_t { kNo, kYes };

struct SavedStart {
  Timestamp time{};
  Extras extras{};
  HasTicks has_ticks = HasTicks::kNo;
};

namespace saved {

inline constexpr std::uint32_t kVersion = 1;

// More than a client takes in one read.
inline constexpr std::size_t kMaxPayload = 16 << 20;

struct FileHead {
  std::array<char, 8> magic;
  std::uint32_t version;
  std::uint32_t wire_version;
};
static_assert(sizeof(FileHead) == 16 && offsetof(FileHead, version) == 8);

enum class BlockKind : std::uint32_t {
  kStart = 1,  // Of a Start.
  kRead,       // Of the wire's messages.
  kLastRead,   // Likewise, and then the channel ended.
  kTick,       // Of a TickMark.
  kEnd,        // Of nothing.
};

struct BlockHead {
  BlockKind kind;
  std::uint32_t length;  // Of the payload.
  std::int64_t time;
  std::uint32_t payload_check;
  std::uint32_t check;
};
static_assert(sizeof(BlockHead) == 24 && offsetof(BlockHead, time) == 8 &&
              offsetof(BlockHead, check) == 20);

struct Start {
  std::uint32_t extras;
  HasTicks has_ticks;
};

struct TickMark {
  float dead_zone;
  std::uint32_t padding;
};
static_assert(sizeof(Start) == 8 && sizeof(TickMark) == 8);

template <typename Struct>
Bytes BytesOf(const Struct& value) {
  return std::as_bytes(std::span(&value, 1));
}

// zlib's CRC-32, of what `before` covers and then `bytes`.
inline std::uint32_t Crc32(Bytes bytes, std::uint32_t before = 0) {
  static constexpr auto kTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t i = 0; i < table.size(); ++i) {
      table[i] = i;
      for (int bit = 0; bit < 8; ++bit) table[i] = table[i] >> 1 ^ (table[i] & 1) * 0xedb88320;
    }
    return table;
  }();
  std::uint32_t crc = ~before;
  for (const std::byte byte : bytes)
    crc = crc >> 8 ^ kTable[(crc ^ std::to_integer<std::uint32_t>(byte)) & 0xff];
  return ~crc;
}

// A head has a check of its own, so that a damaged length does not pass for a file cut short. It
// goes on from the check before, so that a missing block shows too.
inline std::uint32_t CheckOf(const BlockHead& head, std::uint32_t before) {
  return Crc32(BytesOf(head).first(offsetof(BlockHead, check)), before);
}

}  // namespace saved
}  // namespace inputwire::internal
