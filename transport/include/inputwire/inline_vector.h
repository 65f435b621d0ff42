#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <type_traits>

#include "inputwire/export.h"

namespace inputwire {

/// Up to `Capacity` values, stored in place. Making or copying the vector touches only the values
/// in use, so an event that has one pointer does not pay for its room for 16.
template <typename T, std::size_t Capacity>
class InlineVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  using value_type = T;
  using iterator = T*;
  using const_iterator = const T*;

  InlineVector() {}
  InlineVector(std::initializer_list<T> values) { assign({values.begin(), values.size()}); }
  InlineVector(const InlineVector& other) { *this = other; }
  InlineVector& operator=(const InlineVector& other) {
    if (this == &other) return *this;
    size_ = other.size_;
    for (unsigned i = 0; i < size_; ++i) std::construct_at(values_ + i, other.values_[i]);
    overflowed_ = other.overflowed_;
    return *this;
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool full() const { return size_ == Capacity; }

  /// Whether a value was left out for lack of room. An event with such a list is refused.
  bool overflowed() const { return overflowed_; }

  T* data() { return values_; }
  const T* data() const { return values_; }
  T* begin() { return values_; }
  const T* begin() const { return values_; }
  T* end() { return values_ + size_; }
  const T* end() const { return values_ + size_; }
  T& operator[](std::size_t index) { return values_[index]; }
  const T& operator[](std::size_t index) const { return values_[index]; }

  void clear() {
    size_ = 0;
    overflowed_ = false;
  }
  void push_back(const T& value) {
    if (full()) {
      overflowed_ = true;
    } else {
      std::construct_at(values_ + size_++, value);
    }
  }
  void assign(std::span<const T> values) {
    clear();
    for (const T& value : values) push_back(value);
  }
  void erase(T* position) {
    std::copy(position + 1, end(), position);
    --size_;
  }

  friend bool operator==(const InlineVector& a, const InlineVector& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

 private:
  unsigned size_ = 0;
  bool overflowed_ = false;
  union {
    T values_[Capacity];
  };
};

}  // namespace inputwire
