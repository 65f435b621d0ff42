#include <cstring>
#include <string_view>

#include "transport/events/motion.h"
#include "transport/os/safe_text.h"
#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

using wire::Type;

// Lays out one message. The header comes last, when the length is known.
class Writer {
 public:
  explicit Writer(std::byte* out) : start_(out), next_(out + sizeof(wire::Header)) {}

  template <typename T>
  Writer& Put(const T& value) {
    return PutBytes<sizeof value>(&value);
  }

  template <std::size_t kSize>
  Writer& PutBytes(const void* bytes) {
    std::memcpy(next_, bytes, kSize);
    next_ += kSize;
    return *this;
  }

  Writer& PutText(std::string_view text) {
    for (const char c : text) Put(c);
    return *this;
  }

  void Pad() {
    while (length() % wire::kAlignment != 0) Put(std::byte{0});
  }

  std::size_t Finish(Type type, Sequence sequence) {
    Pad();
    const wire::Header header{type, static_cast<std::uint16_t>(length()), sequence};
    std::memcpy(start_, &header, sizeof header);
    return length();
  }

 private:
  std::size_t length() const { return static_cast<std::size_t>(next_ - start_); }

  std::byte* start_;
  std::byte* next_;
};

template <typename T>
std::uint8_t Byte(T value) {
  return static_cast<std::uint8_t>(value);
}

std::int64_t Nanoseconds(Timestamp time) { return time.time_since_epoch().count(); }

template <typename Event>
wire::Event EventPart(const Event& event) {
  return {event.id, Nanoseconds(event.time)};
}

template <typename Event>
wire::Input InputPart(const Event& event) {
  return {.event = EventPart(event),
          .down_time = Nanoseconds(event.down_time),
          .device = event.device,
          .display = event.display,
          .flags = event.flags.bits(),
          .modifiers = event.modifiers.bits(),
          .source = event.source,
          .action = Byte(event.action),
          .has_signature = Byte(event.signature.has_value()),
          .padding = 0};
}

}  // namespace

std::size_t Encode(const KeyEvent& event, Sequence sequence, std::byte* out) {
  Writer writer(out);
  writer.Put(wire::Key{InputPart(event), event.code, {}, event.scan_code, event.repeat});
  if (event.signature) writer.Put(*event.signature);
  return writer.Finish(Type::kKey, sequence);
}

std::size_t Encode(const MotionEvent& event, Sequence sequence, std::byte* out) {
  Writer writer(out);
  // In the order of wire::Motion, two runs of which lie just as they do in the event.
  constexpr std::size_t kStart = offsetof(wire::Input, display);
  constexpr std::size_t kEnd = sizeof(wire::Motion) - offsetof(wire::Motion, merged);
  static_assert(offsetof(MotionEvent, source) == kStart &&
                offsetof(MotionEvent, signature) - offsetof(MotionEvent, merged) == kEnd);
  const auto* bytes = reinterpret_cast<const std::byte*>(&event);
  writer.PutBytes<kStart>(bytes).Put(event.display).Put(event.flags).Put(event.modifiers);
  writer.Put(event.source).Put(event.action).Put(Byte(event.signature.has_value())).Put(Byte(0));
  writer.Put(Byte(event.pointers.size())).Put(event.action_pointer).Put(event.classification);
  writer.Put(event.edges).Put(event.action_button).Put(event.scroll_source).Put(Byte(0));
  writer.Put(event.buttons).PutBytes<kEnd>(bytes + offsetof(MotionEvent, merged));
  if (event.signature) writer.Put(*event.signature);
  for (const Pointer& pointer : event.pointers) {
    const std::uint32_t mask = pointer.axes.mask();
    writer.Put(pointer.id)
        .Put(pointer.tool)
        .Put(std::uint16_t{0})
        .Put(mask)
        .Put(pointer.position());
    ForEachAxis(mask, [&](Axis axis) { writer.Put(pointer.axes.Get(axis)); });
  }
  return writer.Finish(Type::kMotion, sequence);
}

std::size_t Encode(const FocusEvent& event, Sequence sequence, std::byte* out) {
  Writer writer(out);
  writer.Put(wire::Focus{EventPart(event), event.display, event.modifiers.bits(),
                         Byte(event.focused), Byte(event.held_keys.size())});
  for (const HeldKey& key : event.held_keys) {
    writer.Put(wire::FocusKey{key.device, key.code, key.source, 0});
  }
  return writer.Finish(Type::kFocus, sequence);
}

std::size_t Encode(const CaptureEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Switch{EventPart(event), Byte(event.captured), {}})
      .Finish(Type::kCapture, sequence);
}

std::size_t Encode(const DragEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Drag{EventPart(event), event.position, event.action, 0, event.modifiers.bits(), 0})
      .Finish(Type::kDrag, sequence);
}

std::size_t Encode(const TouchModeEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Switch{EventPart(event), Byte(event.touch_mode), {}})
      .Finish(Type::kTouchMode, sequence);
}

std::size_t Encode(const DroppedEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Dropped{EventPart(event), event.count})
      .Finish(Type::kDropped, sequence);
}

std::size_t Encode(const GestureEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Gesture{.event = EventPart(event),
                         .device = event.device,
                         .display = event.display,
                         .flags = event.flags.bits(),
                         .modifiers = event.modifiers.bits(),
                         .kind = event.kind,
                         .action = event.action,
                         .fingers = event.fingers,
                         .padding = 0,
                         .position = event.position,
                         .delta = event.delta,
                         .scale = event.scale,
                         .angle = event.angle,
                         .merged = event.merged,
                         .more_padding = 0})
      .Finish(Type::kGesture, sequence);
}

std::size_t Encode(const TextEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Text{EventPart(event), event.device, event.display, event.flags.bits(),
                      static_cast<std::uint16_t>(event.text.size()), 0})
      .PutText(event.text)
      .Finish(Type::kText, sequence);
}

std::size_t Encode(const KeyboardEvent& event, Sequence sequence, std::byte* out) {
  const KeyboardState& state = event.state;
  return Writer(out)
      .Put(wire::KeyboardMasks{EventPart(event),
                               state.depressed,
                               state.latched,
                               state.locked,
                               state.group,
                               state.modifiers.bits(),
                               {}})
      .Finish(Type::kKeyboard, sequence);
}

std::size_t Encode(const KeymapEnd& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Keymap{EventPart(event), event.size, 0})
      .Finish(Type::kKeymap, sequence);
}

std::size_t Encode(const DeviceEvent& event, Sequence sequence, std::byte* out) {
  const DeviceInfo& info = event.info;
  std::uint32_t sources = 0;
  for (const Source source : info.sources) sources |= 1U << Byte(source);
  return Writer(out)
      .Put(wire::Device{EventPart(event), event.device, info.vendor, info.product, sources,
                        Byte(event.present), Byte(info.has_rumble), Byte(info.name.size()),
                        Byte(info.swaps_north_and_west)})
      .PutText(info.name)
      .Finish(Type::kDevice, sequence);
}

std::size_t Encode(const GeometryEvent& event, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Geometry{EventPart(event), event.width, event.height, event.scale, 0})
      .Finish(Type::kGeometry, sequence);
}

std::size_t Encode(const KeymapPiece& piece, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Piece{piece.offset, static_cast<std::uint32_t>(piece.bytes.size())})
      .PutText(piece.bytes)
      .Finish(Type::kKeymapPiece, sequence);
}

std::size_t Encode(const WindowSwitch& next, Sequence sequence, std::byte* out) {
  return Writer(out).Put(wire::ToWindow{next.window, 0}).Finish(Type::kWindowSwitch, sequence);
}

std::size_t Encode(const Announcement& announcement, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Announce{announcement.abilities.bits(), announcement.extras.bits()})
      .Finish(Type::kAnnouncement, sequence);
}

std::size_t Encode(const VibrationReply& reply, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::VibrateAnswer{static_cast<std::uint32_t>(reply.id), Byte(reply.result), {}})
      .Finish(Type::kVibrationReply, sequence);
}

std::size_t Encode(const Finished& finished, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::FinishedRun{finished.first,
                             finished.count,
                             Nanoseconds(finished.read_time),
                             Byte(finished.handled),
                             {}})
      .Finish(Type::kFinished, sequence);
}

std::size_t Encode(const Timeline& timeline, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::FrameTimes{{timeline.event, Nanoseconds(timeline.event_time)},
                            Nanoseconds(timeline.gpu_time),
                            Nanoseconds(timeline.present_time)})
      .Finish(Type::kTimeline, sequence);
}

std::size_t Encode(const CaptureRequest& request, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::WantCapture{Byte(request.capture), {}})
      .Finish(Type::kCaptureRequest, sequence);
}

std::size_t Encode(const VibrationRequest& request, Sequence sequence, std::byte* out) {
  const Vibration& vibration = request.vibration;
  const bool keeps_others = request.command == VibrationCommand::kPlay && vibration.keep_others;
  Writer writer(out);
  writer.Put(
      wire::Vibrate{.id = static_cast<std::uint32_t>(request.id),
                    .command = keeps_others ? wire::kPlayAndKeepOthers : Byte(request.command),
                    .has_device = Byte(vibration.device.has_value()),
                    .has_repeat = Byte(vibration.repeat.has_value()),
                    .step_count = Byte(vibration.pattern.size()),
                    .device = vibration.device.value_or(DeviceId{}),
                    .repeat = vibration.repeat.value_or(0),
                    .strong = vibration.amplitude.strong,
                    .weak = vibration.amplitude.weak});
  for (const auto step : vibration.pattern) writer.Put(static_cast<std::int32_t>(step.count()));
  return writer.Finish(Type::kVibrationRequest, sequence);
}

std::size_t Encode(const Hello& hello, Sequence sequence, std::byte* out) {
  return Writer(out)
      .Put(wire::Hello{wire::kMagic,
                       wire::kVersion,
                       hello.token.high,
                       hello.token.low,
                       Byte(hello.side),
                       Byte(hello.lane),
                       Byte(hello.name.size()),
                       {}})
      .PutText(hello.name)
      .Finish(Type::kHello, sequence);
}

std::size_t Encode(const Goodbye& goodbye, Sequence sequence, std::byte* out) {
  const std::string_view reason = Utf8Prefix(goodbye.reason, wire::kMaxName);
  return Writer(out)
      .Put(wire::Goodbye{Byte(reason.size()), {}})
      .PutText(reason)
      .Finish(Type::kGoodbye, sequence);
}

std::size_t Encode(const UnknownMessage& unknown, Sequence sequence, std::byte* out) {
  return Writer(out).Finish(unknown.type, sequence);
}

}  // namespace inputwire::internal
