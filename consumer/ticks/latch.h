#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace inputwire::internal {

// A value that one thread writes and any others read, with no lock.
//
// There are two copies. The writer fills the spare, and then makes it the present one by counting
// up. So a writer that is stopped halfway holds no reader up, and a reader tries again only if a
// whole write has ended meanwhile.
template <typename Value>
class Latch {
 public:
  void Write(const Value& value) {
    const Word next = count_.load(std::memory_order_relaxed) + 1;
    const auto words = std::bit_cast<Words>(value);
    // A reader that sees any of these also sees the count that made this copy the spare.
    for (std::size_t i = 0; i < kWords; ++i) {
      copies_[next % 2][i].store(words[i], std::memory_order_release);
    }
    count_.store(next, std::memory_order_release);
  }

  Value Read() const {
    Words words;
    for (Word count = count_.load(std::memory_order_acquire);;) {
      for (std::size_t i = 0; i < kWords; ++i) {
        words[i] = copies_[count % 2][i].load(std::memory_order_acquire);
      }
      const Word after = count_.load(std::memory_order_acquire);
      if (after == count) return std::bit_cast<Value>(words);
      count = after;
    }
  }

 private:
  using Word = std::uintptr_t;
  static constexpr std::size_t kWords = sizeof(Value) / sizeof(Word);
  using Words = std::array<Word, kWords>;
  static_assert(std::atomic<Word>::is_always_lock_free);

  // Clear of the cache lines that its owner writes for each event.
  static constexpr std::size_t kCacheLine = 64;
  alignas(kCacheLine) std::atomic<Word> count_{};
  std::array<std::array<std::atomic<Word>, kWords>, 2> copies_{};
};

}  // namespace inputwire::internal
