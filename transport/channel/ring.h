#pragma once

// A one-way byte ring in memory that the peer can rewrite at any moment.
//
// Each side keeps its own cursor in private and only ever publishes it. The peer's cursor is read
// once per step and checked against ours; every index is masked; bytes are copied out before anyone
// looks at them. So a peer can garble what it sends us, and nothing more.
//
// Cursors count bytes and wrap at 2^32. The sleep flags follow Dekker's pattern: one side sets its
// flag and then reads the cursor, the other moves the cursor and then reads the flag, all
// sequentially consistent, so at least one of them sees the other and no wake-up is lost.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "transport/channel/lane.h"

namespace inputwire::internal {

inline constexpr std::size_t kCacheLine = 64;

// Each word has two cache lines to itself, since processors fetch them in pairs.
struct RingControl {
  alignas(128) std::atomic<std::uint32_t> written;
  alignas(128) std::atomic<std::uint32_t> read;
  alignas(128) std::atomic<std::uint32_t> reader_sleeps;
  alignas(128) std::atomic<std::uint32_t> writer_waits;
};
static_assert(sizeof(RingControl) == 512 && offsetof(RingControl, read) == 128 &&
              offsetof(RingControl, reader_sleeps) == 256 &&
              offsetof(RingControl, writer_waits) == 384);
static_assert(std::atomic<std::uint32_t>::is_always_lock_free);

// A value of `reader_sleeps`. A writer of release 0.1 takes it for 1, and wakes the reader for all.
inline constexpr std::uint32_t kSleepsThroughMoves = 2;

struct RingStep {
  IoResult result = IoResult::kOk;  // kBadMessage if the peer's cursor is impossible.
  bool wake_peer = false;
  std::size_t size = 0;  // Bytes read.
};

inline bool TakeFlag(std::atomic<std::uint32_t>& flag) {
  return flag.load() != 0 && flag.exchange(0) != 0;
}

class RingWriter {
 public:
  // The size of `data` is a power of two.
  RingWriter(RingControl& control, std::span<std::byte> data) : control_(control), data_(data) {}

  RingStep Write(std::span<const std::byte> bytes, Urgency urgency = Urgency::kUrgent) {
    if (!HasRoom(bytes.size())) {
      if (!Refresh()) return {IoResult::kBadMessage};
      if (!HasRoom(bytes.size())) {
        control_.writer_waits.store(1);
        if (!Refresh()) return {IoResult::kBadMessage};
        if (!HasRoom(bytes.size()))
          return {IoResult::kWouldBlock, TakeFlag(control_.reader_sleeps)};
      }
    }
    const std::size_t start = written_ & (data_.size() - 1);
    const std::size_t first = std::min(bytes.size(), data_.size() - start);
    std::memcpy(&data_[start], bytes.data(), first);
    if (first < bytes.size()) std::memcpy(data_.data(), &bytes[first], bytes.size() - first);
    written_ += static_cast<std::uint32_t>(bytes.size());
    // Not one sequentially consistent store, which would wait for the data's cache lines before it
    // even asked for the cursor's.
    control_.written.store(written_, std::memory_order_release);
    std::atomic_thread_fence(std::memory_order_seq_cst);
    if (urgency == Urgency::kOnlyMoves && control_.reader_sleeps.load() == kSleepsThroughMoves)
      return {};
    return {IoResult::kOk, TakeFlag(control_.reader_sleeps)};
  }

 private:
  bool HasRoom(std::size_t size) const { return written_ - known_read_ + size <= data_.size(); }

  bool Refresh() {
    const std::uint32_t read = control_.read.load();
    if (written_ - read > written_ - known_read_) return false;
    known_read_ = read;
    return true;
  }

  RingControl& control_;
  std::span<std::byte> data_;
  std::uint32_t written_ = 0;
  std::uint32_t known_read_ = 0;
};

class RingReader {
 public:
  RingReader(RingControl& control, std::span<const std::byte> data)
      : control_(control), data_(data) {}

  // Copies all that is there to `out`, which is as large as the ring.
  RingStep Read(std::byte* out, Waiting waiting) {
    if (waiting == Waiting::kSleep) control_.reader_sleeps.store(1);
    // So that a message's lines travel at the same time as the cursor's, and not after it.
    for (std::size_t ahead = 0; ahead < 3 * kCacheLine; ahead += kCacheLine) {
      __builtin_prefetch(&data_[(read_ + ahead) & (data_.size() - 1)]);
    }
    const std::size_t size = control_.written.load() - read_;
    if (size == 0) return {IoResult::kWouldBlock};
    if (size > data_.size()) return {IoResult::kBadMessage};
    const std::size_t start = read_ & (data_.size() - 1);
    const std::size_t first = std::min(size, data_.size() - start);
    std::memcpy(out, &data_[start], first);
    if (first < size) std::memcpy(out + first, data_.data(), size - first);
    read_ += static_cast<std::uint32_t>(size);

    // Room is given back an eighth of the ring at a time, which spares most reads a fence. A
    // packet is far smaller than the rest, so a blocked writer always gets its turn.
    if (read_ - published_ < data_.size() / 8) return {IoResult::kOk, false, size};
    published_ = read_;
    control_.read.store(read_);
    return {IoResult::kOk, TakeFlag(control_.writer_waits), size};
  }

  // Until the next Read. If the writer has woken it since the last, that stands.
  void SleepThroughMoves() {
    std::uint32_t asleep = 1;
    control_.reader_sleeps.compare_exchange_strong(asleep, kSleepsThroughMoves);
  }

 private:
  RingControl& control_;
  std::span<const std::byte> data_;
  std::uint32_t read_ = 0;
  std::uint32_t published_ = 0;
};

}  // namespace inputwire::internal
