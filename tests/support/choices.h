#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>

namespace inputwire::test {

// Decisions drawn from bytes, which come from a fuzzer or from a seeded generator.
class Choices {
 public:
  explicit Choices(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  bool spent() const { return rest_.empty(); }

  // From 0 to count - 1, where count is at most 256. Always 0 once the bytes are spent.
  int Below(int count) {
    if (spent()) return 0;
    const int byte = rest_.front();
    rest_ = rest_.subspan(1);
    return byte % count;
  }

  bool OneIn(int count) { return Below(count) == count - 1; }

  template <typename T>
  T As(int count) {
    return static_cast<T>(Below(count));
  }

 private:
  std::span<const std::uint8_t> rest_;
};

// For a fuzzer's property.
inline void Require(bool holds, std::string_view property) {
  if (holds) return;
  std::fprintf(stderr, "broken: %.*s\n", static_cast<int>(property.size()), property.data());
  std::abort();
}

}  // namespace inputwire::test
