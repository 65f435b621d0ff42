#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "transport/events/motion.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// Nearly every motion of a fast device repeats the one before but for its sample: id, time,
// position and axes. The rest has been decoded and validated then, so comparing its bytes is all it
// needs.
class RepeatDecoder {
 public:
  // Call it with each message that Decode has taken, and what that made of it.
  void Note(std::span<const std::byte> message, InputMessage& decoded) {
    motion_ = std::get_if<MotionEvent>(&decoded);
    if (motion_ != nullptr && (motion_->signature || motion_->pointers.size() != 1))
      motion_ = nullptr;
    if (motion_ == nullptr) return;
    header_ = Load<wire::Header>(message.data());
    std::memcpy(&fixed_, &message[kFixedAt], sizeof fixed_);
    pointer_head_ = Load<std::uint64_t>(&message[kPointerAt]);
  }

  // Brings that motion up to date and returns it, if the first message in `bytes` repeats it, is
  // valid and has this `sequence`. Otherwise the message is for Decode.
  const MotionEvent* Decode(std::span<const std::byte> bytes, Sequence sequence) {
    // With the same length and the same axes, it has all the fields that the other had.
    if (!kShortWays || motion_ == nullptr || bytes.size() < header_.length) return nullptr;
    const std::byte* message = bytes.data();
    const auto header = Load<wire::Header>(message);
    if (header.type != header_.type || header.length != header_.length ||
        header.sequence != sequence || !HasSameFixedPart(message) ||
        Load<std::uint64_t>(message + kPointerAt) != pointer_head_) {
      return nullptr;
    }

    const auto event = Load<wire::Event>(message + sizeof header);
    const Timestamp time{Duration(event.time)};
    const auto cursor = Load<Point>(message + kCursorAt);
    const auto position = Load<Point>(message + kPointerAt + offsetof(PointerHead, position));
    if (!InRange(time) || !InRange(cursor) || !InRange(position)) return nullptr;
    MotionEvent& motion = *motion_;
    Pointer& pointer = motion.pointers[0];
    motion.id = event.id;
    motion.time = time;
    motion.cursor = cursor;
    pointer.x = position.x;
    pointer.y = position.y;

    // Less its sign, a float's bits rise with its size, and a NaN's are above every number's.
    std::uint32_t largest = 0;
    const std::byte* next = message + kPointerAt + sizeof(PointerHead);
    ForEachAxis(pointer.axes.mask(), [&](Axis axis) {
      const auto bits = Load<std::uint32_t>(next);
      next += sizeof bits;
      largest = std::max(largest, bits << 1);
      pointer.axes.Set(axis, std::bit_cast<float>(bits));
    });
    return largest <= std::bit_cast<std::uint32_t>(kMaxMagnitude) << 1 ? &motion : nullptr;
  }

  // Of each message that Decode takes.
  std::size_t length() const { return header_.length; }

 private:
  using Body = Kind<MotionEvent>::Body;
  using PointerHead = Kind<MotionEvent>::PointerHead;
  using Block = std::uint64_t __attribute__((vector_size(16)));

  static constexpr std::size_t kFixedAt = sizeof(wire::Header) + offsetof(wire::Input, down_time);
  static constexpr std::size_t kCursorAt = sizeof(wire::Header) + offsetof(Body, cursor);
  static constexpr std::size_t kPointerAt = sizeof(wire::Header) + sizeof(Body);
  static constexpr std::size_t kBlocks = (kCursorAt - kFixedAt) / sizeof(Block);
  static_assert(kFixedAt + kBlocks * sizeof(Block) == kCursorAt);

  template <typename T>
  static T Load(const std::byte* at) {
    T value;
    std::memcpy(static_cast<void*>(&value), at, sizeof value);
    return value;
  }

  bool HasSameFixedPart(const std::byte* message) const {
    Block differences{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kBlocks; ++i) {
      differences |= Load<Block>(message + kFixedAt + i * sizeof(Block)) ^ fixed_[i];
    }
    return (differences[0] | differences[1]) == 0;
  }

  MotionEvent* motion_ = nullptr;
  wire::Header header_{};
  Block fixed_[kBlocks]{};
  std::uint64_t pointer_head_ = 0;  // Its id, tool and mask.
};

}  // namespace inputwire::internal
