#include <bit>
#include <cstring>

#include "transport/events/motion.h"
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

 private:
  std::span<const std::byte> rest_;
  bool ran_out_ = false;
};

// No fault, but an event that only a later version can read. Nothing else in it is judged.
constexpr std::array<char, 1> kLater{};
constexpr Problem kLaterVersion = kLater.data();

Timestamp TimeOf(std::int64_t nanoseconds) { return Timestamp(Duration(nanoseconds)); }

template <typename Event>
void ReadEventPart(const wire::Event& part, Event& event) {
  event.id = part.id;
  event.time = TimeOf(part.time);
}

template <typename Event>
Problem ReadInputPart(const wire::Input& part, decltype(Event::action) last_action, Reader& reader,
                      Event& event) {
  ReadEventPart(part.event, event);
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

Problem Read(Reader& reader, KeyEvent& event) {
  const auto key = reader.Take<wire::Key>();
  event.code = key.code;
  event.scan_code = key.scan_code;
  event.repeat = key.repeat;
  return ReadInputPart(key.input, KeyAction::kUp, reader, event);
}

Problem Read(Reader& reader, MotionEvent& event) {
  const auto motion = reader.Take<wire::Motion>();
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
    ForEachAxis(head.axis_mask, [&](Axis axis) { pointer.axes.Set(axis, reader.Take<float>()); });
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
    // Its release will be skipped too.
    if (key.source > Source::kGamepad) continue;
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
  event.modifiers = Modifiers::FromBits(drag.modifiers);
  return event.action > DragAction::kDrop ? kLaterVersion : nullptr;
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

Problem Read(Reader& reader, GestureEvent& event) {
  const auto gesture = reader.Take<wire::Gesture>();
  event = {.device = gesture.device,
           .display = gesture.display,
           .kind = gesture.kind,
           .action = gesture.action,
           .fingers = gesture.fingers,
           .flags = EventFlags::FromBits(gesture.flags),
           .modifiers = Modifiers::FromBits(gesture.modifiers),
           .merged = gesture.merged,
           .position = gesture.position,
           .delta = gesture.delta,
           .scale = gesture.scale,
           .angle = gesture.angle};
  ReadEventPart(gesture.event, event);
  const bool known = event.kind <= GestureKind::kHold && event.action <= GestureAction::kEnd;
  return known ? nullptr : kLaterVersion;
}

Problem Read(Reader& reader, TextEvent& event) {
  const auto text = reader.Take<wire::Text>();
  if (text.length > wire::kMaxPiece) return "text_length is over 1024";
  event = {.device = text.device,
           .display = text.display,
           .flags = EventFlags::FromBits(text.flags),
           .text = reader.TakeText(text.length)};
  ReadEventPart(text.event, event);
  return nullptr;
}

Problem Read(Reader& reader, KeyboardEvent& event) {
  const auto masks = reader.Take<wire::KeyboardMasks>();
  ReadEventPart(masks.event, event);
  event.state = {masks.depressed, masks.latched, masks.locked, masks.group,
                 Modifiers::FromBits(masks.modifiers)};
  return nullptr;
}

Problem Read(Reader& reader, KeymapPiece& piece) {
  const auto head = reader.Take<wire::Piece>();
  if (head.length > wire::kMaxPiece) return "piece_length is over 1024";
  if (head.offset > kMaxKeymap - head.length) return "offset is past 1 MiB";
  piece = {head.offset, reader.TakeText(head.length)};
  return nullptr;
}

Problem Read(Reader& reader, KeymapEnd& event) {
  const auto keymap = reader.Take<wire::Keymap>();
  ReadEventPart(keymap.event, event);
  event.size = keymap.size;
  return nullptr;
}

Problem Read(Reader& reader, DeviceEvent& event) {
  const auto device = reader.Take<wire::Device>();
  event = {.device = device.device,
           .present = device.present == 1,
           .info = {.name = reader.TakeText(device.name_length),
                    .vendor = device.vendor,
                    .product = device.product,
                    .has_rumble = device.has_rumble == 1,
                    .swaps_north_and_west = device.swaps_north_and_west == 1}};
  ReadEventPart(device.event, event);
  for (unsigned source = 0; source <= static_cast<unsigned>(Source::kGamepad); ++source) {
    if ((device.sources >> source & 1) != 0)
      event.info.sources.push_back(static_cast<Source>(source));
  }
  if (device.swaps_north_and_west > 1) return "swaps_north_and_west is not 0 or 1";
  if (device.present > 1) return "present is not 0 or 1";
  return device.has_rumble > 1 ? "has_rumble is not 0 or 1" : nullptr;
}

Problem Read(Reader& reader, GeometryEvent& event) {
  const auto geometry = reader.Take<wire::Geometry>();
  event = {.width = geometry.width, .height = geometry.height, .scale = geometry.scale};
  ReadEventPart(geometry.event, event);
  return nullptr;
}

Problem Read(Reader& reader, WindowSwitch& next) {
  next.window = reader.Take<wire::ToWindow>().window;
  return nullptr;
}

Problem Read(Reader& reader, Announcement& announcement) {
  const auto announce = reader.Take<wire::Announce>();
  announcement = {Flags<Ability>::FromBits(announce.abilities), Extras::FromBits(announce.extras)};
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
  // Field by field, so that the pattern keeps its memory.
  request.id = RequestId{vibrate.id};
  request.vibration.keep_others = vibrate.command == wire::kPlayAndKeepOthers;
  request.command =
      request.vibration.keep_others ? VibrationCommand::kPlay : VibrationCommand{vibrate.command};
  request.vibration.amplitude = {vibrate.strong, vibrate.weak};
  request.vibration.device = vibrate.has_device == 1 ? std::optional(vibrate.device) : std::nullopt;
  request.vibration.repeat = vibrate.has_repeat == 1 ? std::optional(vibrate.repeat) : std::nullopt;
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
  if constexpr (requires { Validate(*value); }) {
    return Validate(*value);
  } else {
    return nullptr;
  }
}

Problem DecodeBody(Type type, std::span<const std::byte> body, InputMessage& message) {
  switch (type) {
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
    case Type::kGesture:
      return DecodeAs<GestureEvent>(body, message);
    case Type::kText:
      return DecodeAs<TextEvent>(body, message);
    case Type::kKeyboard:
      return DecodeAs<KeyboardEvent>(body, message);
    case Type::kKeymap:
      return DecodeAs<KeymapEnd>(body, message);
    case Type::kDevice:
      return DecodeAs<DeviceEvent>(body, message);
    case Type::kGeometry:
      return DecodeAs<GeometryEvent>(body, message);
    case Type::kKeymapPiece:
      return DecodeAs<KeymapPiece>(body, message);
    case Type::kWindowSwitch:
      return DecodeAs<WindowSwitch>(body, message);
    case Type::kAnnouncement:
      return DecodeAs<Announcement>(body, message);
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
    case Type::kBellRequest:  // Its type says it all.
    case Type::kPing:         // It asks for just what an unknown event gets: to be finished unseen.
      break;
  }
  return kLaterVersion;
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

  const Problem problem =
      DecodeBody(header.type, bytes.subspan(sizeof header, header.length - sizeof header), message);
  if (problem != kLaterVersion) return problem;
  message = UnknownMessage{header.type};
  return nullptr;
}

}  // namespace inputwire::internal
