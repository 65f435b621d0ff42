#include <bit>
#include <cstring>

#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

using wire::Type;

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

  bool ran_out() const { return ran_out_; }
  bool has_more_than_padding() const { return rest_.size() >= wire::kAlignment; }

 private:
  std::span<const std::byte> rest_;
  bool ran_out_ = false;
};

Timestamp TimeOf(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }

template <typename Event>
void ReadEventPart(const wire::Event& part, Event& event) {
  event.id = part.id;
  event.time = TimeOf(part.time);
}

template <typename Event>
Problem ReadInputPart(const wire::Input& part, Reader& reader, Event& event) {
  ReadEventPart(part.event, event);
  event.down_time = TimeOf(part.down_time);
  event.device = part.device;
  event.display = part.display;
  event.flags = EventFlags::FromBits(part.flags);
  event.modifiers = Modifiers::FromBits(part.modifiers);
  event.source = part.source;
  event.action = static_cast<decltype(event.action)>(part.action);
  event.signature.reset();
  if (part.has_signature > 1) return "has_signature is not 0 or 1";
  if (part.has_signature == 1) event.signature = reader.Take<Signature>();
  return nullptr;
}

Problem Read(Reader& reader, KeyEvent& event) {
  const auto key = reader.Take<wire::Key>();
  event.code = key.code;
  event.scan_code = key.scan_code;
  event.repeat = key.repeat;
  return ReadInputPart(key.input, reader, event);
}

Problem Read(Reader& reader, MotionEvent& event) {
  const auto motion = reader.Take<wire::Motion>();
  event.action_pointer = motion.action_pointer;
  event.classification = motion.classification;
  event.edges = Flags<Edge>::FromBits(motion.edges);
  event.action_button = motion.action_button;
  event.buttons = Buttons::FromBits(motion.buttons);
  event.merged = motion.merged;
  event.window_transform = motion.window_transform;
  event.display_transform = motion.display_transform;
  event.precision = motion.precision;
  event.cursor = motion.cursor;
  if (const Problem problem = ReadInputPart(motion.input, reader, event)) return problem;
  if (motion.pointer_count == 0 || motion.pointer_count > kMaxPointers) {
    return reader.ran_out() ? nullptr : "pointer_count is not 1 to 16";
  }
  event.pointers.clear();
  for (std::size_t i = 0; i < motion.pointer_count; ++i) {
    const auto head = reader.Take<wire::PointerHead>();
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
    for (std::uint32_t mask = head.axis_mask; mask != 0; mask &= mask - 1) {
      pointer.axes.Set(static_cast<Axis>(std::countr_zero(mask)), reader.Take<float>());
    }
  }
  return nullptr;
}

Problem Read(Reader& reader, FocusEvent& event) {
  const auto focus = reader.Take<wire::Focus>();
  ReadEventPart(focus.event, event);
  event.display = focus.display;
  event.modifiers = Modifiers::FromBits(focus.modifiers);
  event.focused = focus.focused == 1;
  if (focus.key_count > kMaxHeldKeys) return "key_count is over 32";
  event.held_keys.clear();
  for (std::size_t i = 0; i < focus.key_count; ++i) {
    const auto key = reader.Take<wire::FocusKey>();
    event.held_keys.push_back({key.device, key.source, key.code});
  }
  return focus.focused > 1 ? "focused is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, CaptureEvent& event) {
  const auto capture = reader.Take<wire::Switch>();
  ReadEventPart(capture.event, event);
  event.captured = capture.on == 1;
  return capture.on > 1 ? "captured is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, DragEvent& event) {
  const auto drag = reader.Take<wire::Drag>();
  ReadEventPart(drag.event, event);
  event.position = drag.position;
  event.action = drag.action;
  return nullptr;
}

Problem Read(Reader& reader, TouchModeEvent& event) {
  const auto mode = reader.Take<wire::Switch>();
  ReadEventPart(mode.event, event);
  event.touch_mode = mode.on == 1;
  return mode.on > 1 ? "touch_mode is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, DroppedEvent& event) {
  const auto dropped = reader.Take<wire::Dropped>();
  ReadEventPart(dropped.event, event);
  event.count = dropped.count;
  return nullptr;
}

Problem Read(Reader& reader, VibrationReply& reply) {
  const auto answer = reader.Take<wire::VibrateAnswer>();
  reply = {RequestId{answer.id}, VibrationResult{answer.result}};
  return nullptr;
}

Problem Read(Reader& reader, Finished& finished) {
  const auto run = reader.Take<wire::FinishedRun>();
  finished = {run.first, run.count, run.handled == 1, TimeOf(run.read_time)};
  return run.handled > 1 ? "handled is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, Timeline& timeline) {
  const auto times = reader.Take<wire::FrameTimes>();
  timeline = {times.event.id, TimeOf(times.event.time), TimeOf(times.gpu_time),
              TimeOf(times.present_time)};
  return nullptr;
}

Problem Read(Reader& reader, CaptureRequest& request) {
  const auto want = reader.Take<wire::WantCapture>();
  request.capture = want.capture == 1;
  return want.capture > 1 ? "capture is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, VibrationRequest& request) {
  const auto vibrate = reader.Take<wire::Vibrate>();
  if (vibrate.has_device > 1) return "has_device is not 0 or 1";
  if (vibrate.has_repeat > 1) return "has_repeat is not 0 or 1";
  request = {.id = RequestId{vibrate.id},
             .command = VibrationCommand{vibrate.command},
             .vibration = {.amplitude = {vibrate.strong, vibrate.weak}}};
  if (vibrate.has_device == 1) request.vibration.device = vibrate.device;
  if (vibrate.has_repeat == 1) request.vibration.repeat = vibrate.repeat;
  request.vibration.pattern.resize(vibrate.step_count);
  for (auto& step : request.vibration.pattern) {
    step = std::chrono::milliseconds(reader.Take<std::int32_t>());
  }
  return nullptr;
}

Problem Read(Reader& reader, Hello& hello) {
  // Another version's hello may have any length, so these two are looked at first.
  Reader ahead = reader;
  if (ahead.Take<std::uint32_t>() != wire::kMagic) return "magic is not inputwire's";
  if (ahead.Take<std::uint32_t>() != wire::kVersion) return "version is not 1, the one known here";
  const auto head = reader.Take<wire::Hello>();
  hello = {Side{head.side}, Lane{head.lane}, Token{head.token_high, head.token_low},
           reader.TakeText(head.name_length)};
  if (hello.side > Side::kClient) return "side is unknown";
  return hello.lane > Lane::kRing ? "lane is unknown" : nullptr;
}

Problem Read(Reader& reader, Goodbye& goodbye) {
  goodbye.reason = reader.TakeText(reader.Take<wire::Goodbye>().reason_length);
  return nullptr;
}

template <typename T>
Problem DecodeAs(std::span<const std::byte> body, InputMessage& message) {
  // Most messages are like the one before, and can overwrite it.
  T* value = std::get_if<T>(&message);
  if (value == nullptr) value = &message.emplace<T>();
  Reader reader(body);
  if (const Problem problem = Read(reader, *value)) return problem;
  if (reader.ran_out()) return "length is too short for its fields";
  if (reader.has_more_than_padding()) return "length is too long for its fields";
  if constexpr (requires { Validate(*value); }) {
    return Validate(*value);
  } else {
    return nullptr;
  }
}

Problem CheckDirection(Type type, Side reader) {
  const wire::Group group = wire::GroupOf(type);
  if (group > wire::Group::kToHost) return "type is in no known group";
  if (group == wire::Group::kControl) return nullptr;
  const Side addressee = group == wire::Group::kToHost ? Side::kHost : Side::kClient;
  return addressee == reader ? nullptr : "type goes in the other direction";
}

}  // namespace

Problem Decode(std::span<const std::byte> bytes, Side reader, wire::Header& header,
               InputMessage& message) {
  header = Reader(bytes).Take<wire::Header>();
  if (header.length < sizeof header) return "length is shorter than a header";
  if (header.length > bytes.size()) return "length is more than the bytes that were sent";
  if (header.length % wire::kAlignment != 0) return "length is not a multiple of 8";
  if (const Problem problem = CheckDirection(header.type, reader)) return problem;

  const auto body = bytes.subspan(sizeof header, header.length - sizeof header);
  switch (header.type) {
    case Type::kHello:
      return DecodeAs<Hello>(body, message);
    case Type::kGoodbye:
      return DecodeAs<Goodbye>(body, message);
    case Type::kKey:
      return DecodeAs<KeyEvent>(body, message);
    case Type::kMotion:
      return DecodeAs<MotionEvent>(body, message);
    case Type::kFocus:
      return DecodeAs<FocusEvent>(body, message);
    case Type::kCapture:
      return DecodeAs<CaptureEvent>(body, message);
    case Type::kDrag:
      return DecodeAs<DragEvent>(body, message);
    case Type::kTouchMode:
      return DecodeAs<TouchModeEvent>(body, message);
    case Type::kDropped:
      return DecodeAs<DroppedEvent>(body, message);
    case Type::kVibrationReply:
      return DecodeAs<VibrationReply>(body, message);
    case Type::kFinished:
      return DecodeAs<Finished>(body, message);
    case Type::kTimeline:
      return DecodeAs<Timeline>(body, message);
    case Type::kCaptureRequest:
      return DecodeAs<CaptureRequest>(body, message);
    case Type::kVibrationRequest:
      return DecodeAs<VibrationRequest>(body, message);
    case Type::kPing:  // It asks for just what an unknown event gets: to be finished unseen.
      break;
  }
  message = UnknownMessage{header.type};
  return nullptr;
}

}  // namespace inputwire::internal
