#pragma once

// Reading and writing the body of one message.

#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "transport/events/motion.h"
#include "transport/wire/ranges.h"
#include "transport/wire/wire.h"

namespace inputwire::internal {

// Lays out one message. The header comes last, when the length is known.
class Writer {
 public:
  explicit Writer(std::byte* out) : start_(out), next_(out + sizeof(wire::Header)) {}

  template <typename T>
  Writer& Put(const T& value) {
    return PutBytes<sizeof value>(&value);
  }

  // All are read before any is written, so the compiler can join those that are neighbours.
  Writer& PutEach(auto... values) { return (Put(values), ...); }

  template <std::size_t kSize>
  Writer& PutBytes(const void* bytes) {
    std::memcpy(next_, bytes, kSize);
    next_ += kSize;
    return *this;
  }

  // For a long run of whole blocks.
  template <std::size_t kSize>
  Writer& PutBlocks(const void* bytes) {
    static_assert(kSize % kCopyBlock == 0);
    CopyBlocks<kSize>(bytes, next_);
    next_ += kSize;
    return *this;
  }

  Writer& PutText(std::string_view text) {
    for (const char c : text) Put(c);
    return *this;
  }

  Writer& Pad() {
    while (length() % wire::kAlignment != 0) Put(std::byte{0});
    return *this;
  }

  std::size_t Finish(wire::Type type, Sequence sequence) {
    const std::size_t size = Pad().length();
    next_ = start_;
    Put(type).Put(static_cast<std::uint16_t>(size)).Put(sequence);
    return size;
  }

 private:
  std::size_t length() const { return static_cast<std::size_t>(next_ - start_); }

  std::byte* start_;
  std::byte* next_;
};

// Reads one message's body. Past the end it gives zeros and remembers, so that the length is
// judged in one place.
class Reader {
 public:
  explicit Reader(std::span<const std::byte> body) : rest_(body) {}

  template <typename T>
  T Take() {
    if (rest_.size() < sizeof(T)) [[unlikely]] {
      ran_out_ = true;
      rest_ = {};
      return T{};
    }
    std::array<std::byte, sizeof(T)> bytes;
    std::memcpy(bytes.data(), rest_.data(), sizeof bytes);
    rest_ = rest_.subspan(sizeof bytes);
    return std::bit_cast<T>(bytes);
  }

  std::string TakeText(std::size_t length) {
    std::string text(length, '\0');
    for (char& c : text) c = Take<char>();
    return text;
  }

  Reader& SkipPadding() {
    rest_ = rest_.subspan(rest_.size() % wire::kAlignment);
    return *this;
  }

  bool ran_out() const { return ran_out_; }

 private:
  std::span<const std::byte> rest_;
  bool ran_out_ = false;
};

// No fault, but an event that only a later version can read. Nothing else in it is judged.
inline constexpr std::array<char, 1> kLater{};
inline constexpr Problem kLaterVersion = kLater.data();

template <typename T>
std::uint8_t Byte(T value) {
  return static_cast<std::uint8_t>(value);
}

inline std::int64_t Nanoseconds(Timestamp time) { return time.time_since_epoch().count(); }
inline Timestamp TimeOf(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }

template <typename Event>
wire::Event EventPart(const Event& event) {
  return {event.id, Nanoseconds(event.time)};
}

// What keys and motions share.

template <typename Event>
Problem ReadInputPart(const wire::Input& part, decltype(Event::action) last_action, Reader& reader,
                      Event& event) {
  event.down_time = TimeOf(part.down_time);
  event.device = part.device;
  event.display = part.display;
  event.flags = EventFlags::FromBits(part.flags);
  event.modifiers = Modifiers::FromBits(part.modifiers);
  event.source = part.source;
  event.action = static_cast<decltype(event.action)>(part.action);
  event.signature.reset();
  if (event.source > Source::kGamepad || event.action > last_action) return kLaterVersion;
  if (part.has_signature > 1) return "has_signature is not 0 or 1";
  if (part.has_signature == 1) event.signature = reader.Take<Signature>();
  return nullptr;
}

template <typename Event>
Problem ValidateInputPart(const Event& event) {
  if (!InRange(event.down_time)) return "down_time is out of range";
  if (event.source > Source::kGamepad) return "source is unknown";
  return event.display < kFocusedDisplay ? "display is negative" : nullptr;
}

}  // namespace inputwire::internal
