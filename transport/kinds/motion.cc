#include "transport/kinds/motion.h"

#include <bit>
#include <cstring>

namespace inputwire::internal {
namespace {

constexpr Buttons kAllButtons = Buttons::FromBits((1U << 19) - 1);

// The largest of many floats, four at a time, and by their upper halves alone. So only an event
// with a doubtful number is looked into.
class Largest {
 public:
  // The first `kSkipped` are no floats.
  template <std::size_t kCount, std::size_t kSkipped = 0>
  void Take(const void* floats) {
    static_assert(kCount % 4 == 0 && kSkipped <= 1);
    constexpr std::int16_t kNoSign = INT16_MAX;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kCount; i += 4) {
      Halves halves;
      std::memcpy(&halves, static_cast<const float*>(floats) + i, sizeof halves);
      halves &= i < kSkipped ? Halves{0, 0, 0, kNoSign, 0, kNoSign, 0, kNoSign}
                             : Halves{0, kNoSign, 0, kNoSign, 0, kNoSign, 0, kNoSign};
      largest_ = halves > largest_ ? halves : largest_;
    }
  }

  // Whether all are numbers so small that even a transform's six add up to one in range.
  bool IsSmall() const {
    constexpr auto kLimit =
        std::int16_t{(std::bit_cast<std::int32_t>(kMaxMagnitude / 8) >> 16) - 1};
    const auto large = std::bit_cast<std::array<std::uint64_t, 2>>(largest_ > kLimit);
    return (large[0] | large[1]) == 0;
  }

 private:
  using Halves = std::int16_t __attribute__((vector_size(16)));
  Halves largest_{};
};

[[gnu::cold, gnu::noinline]] Problem ValidateNumbers(const MotionEvent& event) {
  if (!InRange(event.window_transform)) return "window_transform is not numbers within 1e9";
  if (!InRange(event.display_transform)) return "display_transform is not numbers within 1e9";
  if (!InRange(event.precision)) return "precision is not a number within 1e9";
  if (!InRange(event.cursor)) return "cursor is not a number within 1e9";
  bool numbers = true;
  for (const Pointer& pointer : event.pointers) {
    if (!InRange(pointer.x)) return "pointer.x is not a number within 1e9";
    if (!InRange(pointer.y)) return "pointer.y is not a number within 1e9";
    ForEachAxis(pointer.axes.mask(),
                [&](Axis axis) { numbers &= InRange(pointer.axes.Get(axis)); });
  }
  return numbers ? nullptr : "pointer.axes holds what is not a number within 1e9";
}

Problem ValidatePointersAndNumbers(const MotionEvent& event) {
  if (event.pointers.empty() || event.pointers.overflowed()) return "pointer_count is not 1 to 16";
  static_assert(offsetof(MotionEvent, cursor) - offsetof(MotionEvent, window_transform) ==
                14 * sizeof(float));
  Largest largest;
  largest.Take<16>(&event.window_transform);
  PointerIds ids = 0;
  for (const Pointer& pointer : event.pointers) {
    if (pointer.id > kMaxPointerId) return "pointer.id is over 31";
    if ((ids & IdBit(pointer.id)) != 0) return "pointer.id appears twice";
    ids |= IdBit(pointer.id);
    if (pointer.tool > Tool::kPalm) return "pointer.tool is unknown";
    // After the id and the tool come x, y, the mask, which reads as a tiny float, and the axes.
    static_assert(sizeof pointer == (4 + Axes::kSlots) * sizeof(float));
    largest.Take<4, 1>(&pointer);
    if (pointer.axes.mask() == 0) continue;
    largest.Take<Axes::kSlots>(reinterpret_cast<const std::byte*>(&pointer.axes) + sizeof(float));
  }
  if (event.action_pointer > kMaxPointerId) return "action_pointer is over 31";
  if ((event.action == MotionAction::kPointerDown || event.action == MotionAction::kPointerUp) &&
      (ids & IdBit(event.action_pointer)) == 0) {
    return "action_pointer is not among the pointers";
  }
  return largest.IsSmall() ? nullptr : ValidateNumbers(event);
}

}  // namespace

Problem Kind<MotionEvent>::Read(Reader& reader, MotionEvent& event) {
  const auto motion = reader.Take<Body>();
  event.action_pointer = motion.action_pointer;
  event.classification = motion.classification;
  event.edges = Flags<Edge>::FromBits(motion.edges);
  event.action_button = motion.action_button;
  event.scroll_source = motion.scroll_source;
  event.buttons = Buttons::FromBits(motion.buttons);
  event.merged = motion.merged;
  event.window_transform = motion.window_transform;
  event.display_transform = motion.display_transform;
  event.precision = motion.precision;
  event.cursor = motion.cursor;
  if (const Problem problem = ReadInputPart(motion.input, MotionAction::kOutside, reader, event))
    return problem;
  if (event.scroll_source > ScrollSource::kContinuous) return kLaterVersion;
  if (motion.pointer_count == 0 || motion.pointer_count > kMaxPointers) {
    return reader.ran_out() ? nullptr : "pointer_count is not 1 to 16";
  }
  event.pointers.clear();
  for (std::size_t i = 0; i < motion.pointer_count; ++i) {
    const auto head = reader.Take<PointerHead>();
    if (head.axis_mask >> Axes::kSlots != 0) return "pointer.axis_mask names an axis over 27";
    // Filled in where it lies: copying a struct that was just written in parts stalls the
    // processor.
    static constexpr Pointer kBlank;
    event.pointers.push_back(kBlank);
    Pointer& pointer = event.pointers[i];
    pointer.id = head.id;
    pointer.tool = head.tool;
    pointer.x = head.position.x;
    pointer.y = head.position.y;
    ForEachAxis(head.axis_mask, [&](Axis axis) { pointer.axes.Set(axis, reader.Take<float>()); });
  }
  return nullptr;
}

Problem Kind<MotionEvent>::Validate(const MotionEvent& event) {
  if (const Problem problem = ValidateInputPart(event)) return problem;
  if (event.source == Source::kKeyboard) return "source of a motion is a keyboard";
  if (event.action > MotionAction::kOutside) return "action is unknown";
  if (event.scroll_source > ScrollSource::kContinuous) return "scroll_source is unknown";
  if (event.classification > Classification::kPinch) return "classification is unknown";
  if ((event.action_button != Button::kNone || event.action == MotionAction::kButtonPress ||
       event.action == MotionAction::kButtonRelease) &&
      BitOf(event.action_button).empty()) {
    return "action_button is not a button";
  }
  if (!kAllButtons.Has(event.buttons)) return "buttons holds what is not a button";
  return ValidatePointersAndNumbers(event);
}

}  // namespace inputwire::internal
