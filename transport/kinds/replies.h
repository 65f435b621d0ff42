#pragma once

// What a client sends, and the host's answer to a request for vibration.

#include "inputwire/export.h"
#include "inputwire/replies.h"
#include "transport/kinds/kind.h"

namespace inputwire::internal {

template <>
struct Kind<Finished> {
  static constexpr wire::Type kType{0x300};

  struct Body {
    Sequence first;
    std::uint32_t count;
    std::int64_t read_time;
    std::uint8_t handled;
    std::uint8_t padding[7];
  };
  static_assert(sizeof(Body) == 24 && offsetof(Body, read_time) == 8 &&
                offsetof(Body, handled) == 16);

  static void Write(const Finished& finished, Writer& writer) {
    writer.Put(Body{finished.first,
                    finished.count,
                    Nanoseconds(finished.read_time),
                    Byte(finished.handled),
                    {}});
  }

  static Problem Read(Reader& reader, Finished& finished) {
    const auto run = reader.Take<Body>();
    finished = {run.first, run.count, run.handled == 1, TimeOf(run.read_time)};
    return run.handled > 1 ? "handled is not 0 or 1" : nullptr;
  }

  static Problem Validate(const Finished& finished) {
    if (finished.count == 0) return "count is 0";
    return InRange(finished.read_time) ? nullptr : "read_time is out of range";
  }
};

template <>
struct Kind<Timeline> {
  static constexpr wire::Type kType{0x301};

  struct Body {
    wire::Event event;
    std::int64_t gpu_time;
    std::int64_t present_time;
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, gpu_time) == 16);

  static void Write(const Timeline& timeline, Writer& writer) {
    writer.Put(Body{{timeline.event, Nanoseconds(timeline.event_time)},
                    Nanoseconds(timeline.gpu_time),
                    Nanoseconds(timeline.present_time)});
  }

  static Problem Read(Reader& reader, Timeline& timeline) {
    const auto times = reader.Take<Body>();
    timeline = {times.event.id, TimeOf(times.event.time), TimeOf(times.gpu_time),
                TimeOf(times.present_time)};
    return nullptr;
  }

  static Problem Validate(const Timeline& timeline) {
    if (!InRange(timeline.gpu_time)) return "gpu_time is out of range";
    if (!InRange(timeline.present_time)) return "present_time is out of range";
    if (timeline.present_time <= timeline.gpu_time) return "present_time is not after gpu_time";
    return InRange(timeline.event_time) ? nullptr : "time is out of range";
  }
};

template <>
struct Kind<CaptureRequest> {
  static constexpr wire::Type kType{0x302};

  struct Body {
    std::uint8_t capture;
    std::uint8_t padding[7];
  };
  static_assert(sizeof(Body) == 8);

  static void Write(const CaptureRequest& request, Writer& writer) {
    writer.Put(Body{Byte(request.capture), {}});
  }

  static Problem Read(Reader& reader, CaptureRequest& request) {
    const auto want = reader.Take<Body>();
    request.capture = want.capture == 1;
    return want.capture > 1 ? "capture is not 0 or 1" : nullptr;
  }
};

template <>
struct Kind<VibrationRequest> {
  static constexpr wire::Type kType{0x303};

  // The command for a play with `Vibration::keep_others`.
  static constexpr std::uint8_t kPlayAndKeepOthers = 3;

  // Followed by the pattern: milliseconds, as 32-bit integers.
  struct Body {
    std::uint32_t id;
    std::uint8_t command;
    std::uint8_t has_device;
    std::uint8_t has_repeat;
    std::uint8_t step_count;
    DeviceId device;
    std::int32_t repeat;
    float strong;
    float weak;
  };
  static_assert(sizeof(Body) == 24 && offsetof(Body, step_count) == 7 &&
                offsetof(Body, device) == 8 && offsetof(Body, strong) == 16);

  static void Write(const VibrationRequest& request, Writer& writer) {
    const Vibration& vibration = request.vibration;
    const bool keeps_others = request.command == VibrationCommand::kPlay && vibration.keep_others;
    writer.Put(Body{.id = static_cast<std::uint32_t>(request.id),
                    .command = keeps_others ? kPlayAndKeepOthers : Byte(request.command),
                    .has_device = Byte(vibration.device.has_value()),
                    .has_repeat = Byte(vibration.repeat.has_value()),
                    .step_count = Byte(vibration.pattern.size()),
                    .device = vibration.device.value_or(DeviceId{}),
                    .repeat = vibration.repeat.value_or(0),
                    .strong = vibration.amplitude.strong,
                    .weak = vibration.amplitude.weak});
    for (const auto step : vibration.pattern) writer.Put(static_cast<std::int32_t>(step.count()));
  }

  static Problem Read(Reader& reader, VibrationRequest& request) {
    const auto vibrate = reader.Take<Body>();
    if (vibrate.has_device > 1) return "has_device is not 0 or 1";
    if (vibrate.has_repeat > 1) return "has_repeat is not 0 or 1";
    // Field by field, so that the pattern keeps its memory.
    request.id = RequestId{vibrate.id};
    request.vibration.keep_others = vibrate.command == kPlayAndKeepOthers;
    request.command =
        request.vibration.keep_others ? VibrationCommand::kPlay : VibrationCommand{vibrate.command};
    request.vibration.amplitude = {vibrate.strong, vibrate.weak};
    request.vibration.device =
        vibrate.has_device == 1 ? std::optional(vibrate.device) : std::nullopt;
    request.vibration.repeat =
        vibrate.has_repeat == 1 ? std::optional(vibrate.repeat) : std::nullopt;
    request.vibration.pattern.resize(vibrate.step_count);
    for (auto& step : request.vibration.pattern) {
      step = std::chrono::milliseconds(reader.Take<std::int32_t>());
    }
    return nullptr;
  }

  static Problem Validate(const VibrationRequest& request) {
    if (request.command > VibrationCommand::kCancel) return "command is unknown";
    const Amplitude& amplitude = request.vibration.amplitude;
    if (!InRange(amplitude.strong) || !InRange(amplitude.weak)) return "amplitude is not a number";
    return nullptr;
  }
};

template <>
struct Kind<VibrationReply> {
  static constexpr wire::Type kType{0x200};

  struct Body {
    std::uint32_t id;
    std::uint8_t result;
    std::uint8_t padding[3];
  };
  static_assert(sizeof(Body) == 8 && offsetof(Body, result) == 4);

  static void Write(const VibrationReply& reply, Writer& writer) {
    writer.Put(Body{static_cast<std::uint32_t>(reply.id), Byte(reply.result), {}});
  }

  static Problem Read(Reader& reader, VibrationReply& reply) {
    const auto answer = reader.Take<Body>();
    reply = {RequestId{answer.id}, VibrationResult{answer.result}};
    return nullptr;
  }

  static Problem Validate(const VibrationReply& reply) {
    return reply.result > VibrationResult::kDisconnected ? "result is unknown" : nullptr;
  }
};

// Whether the vibration makes sense. One that does not is refused, but is no protocol error.
INPUTWIRE_API VibrationResult CheckVibration(const Vibration& vibration);

}  // namespace inputwire::internal
