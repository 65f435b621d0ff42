#include <array>
#include <bit>
#include <deque>
#include <vector>

#include "capi/common.h"
#include "consumer/client_end.h"
#include "inputwire/consumer.h"
#include "transport/wire/message.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

struct inputwire_client {
  inputwire_client(InputConsumer from, bool has_timeout)
      : consumer(std::move(from)), watches_frames(has_timeout) {}

  // Follows each read. The vibration callbacks may destroy all of this.
  void Settle() {
    end.SetAlarm();
    end.Answer();
  }

  InputConsumer consumer;
  internal::ClientEnd& end = internal::ClientEnd::Of(consumer);
  const bool watches_frames;
  bool going = false;
  PreallocatedEventFactory factory;
  std::deque<inputwire_event> events;
  std::vector<inputwire_event*> spare;
  Vibration vibration;  // Kept, so that rumble in each frame allocates nothing.
};

namespace {

template <typename Body>
auto WithClient(const inputwire_client* client, Body body) {
  return Guard(client, "client", body);
}

// `open` gives the channel, and is not called if the options are wrong.
template <typename Open>
int CreateClient(const inputwire_client_options* given, inputwire_client** client, Open open) {
  constexpr std::array kResamplers{MakeLinearResampler, MakeNullResampler, MakePredictiveResampler};
  return Guard(client, "client", [&]() -> int {
    *client = nullptr;
    const auto options = ReadOrDefault(given, "options");
    if (!options) return INPUTWIRE_ERROR_INVALID;
    if (options->resampler >= kResamplers.size()) return Invalid("resampler is unknown");
    if (!internal::InRange(TimeOf(options->frame_timeout)))
      return Invalid("frame_timeout is negative, or too long");
    absl::StatusOr<InputChannel> channel = open(*options);
    if (!channel.ok()) return Report(channel.status());
    absl::StatusOr<InputConsumer> consumer = InputConsumer::Create(
        std::move(*channel), {.resampler = kResamplers[options->resampler],
                              .waiting = options->polling ? Waiting::kPoll : Waiting::kSleep,
                              .extras = ExtrasOf(options->extras)});
    if (!consumer.ok()) return Report(consumer.status());
    auto made =
        std::make_unique<inputwire_client>(std::move(*consumer), options->frame_timeout > 0);
    if (made->watches_frames) {
      const absl::Status status = made->end.WatchFrames(Duration(options->frame_timeout));
      if (!status.ok())
        return internal::FailInC(INPUTWIRE_ERROR_SYSTEM, std::string(status.message()));
    }
    *client = made.release();
    return INPUTWIRE_OK;
  });
}

// Two pointers, which a std::function holds with no allocation.
Vibrator::Done Wrap(inputwire_vibration_done done, void* data) {
  if (done == nullptr) return nullptr;
  return [=](VibrationResult result) {
    CallBack(done, data, static_cast<inputwire_vibration_result>(result));
  };
}

}  // namespace

int inputwire_client_create(int fd, const inputwire_client_options* options,
                            inputwire_client** client) {
  UniqueFd owned(fd);
  return CreateClient(options, client, [&](const inputwire_client_options& /*known*/) {
    return InputChannel::Adopt(std::move(owned));
  });
}

int inputwire_client_connect(const char* socket, const inputwire_client_options* options,
                             inputwire_client** client) {
  return CreateClient(options, client, [&](const inputwire_client_options& known) {
    return InputChannel::Connect(
        {StringOf(socket), {StringOf(known.name), Narrow<Lane>(known.lane)}});
  });
}

void inputwire_client_destroy(inputwire_client* client) {
  // A callback from here may destroy the client too.
  if (client == nullptr || std::exchange(client->going, true)) return;
  Guard([&] { client->end.AnswerAll(); });
  delete client;
}

int inputwire_client_get_fd(const inputwire_client* client) {
  return WithClient(client, [&] { return client->consumer.fd(); });
}

void inputwire_client_dispatch(inputwire_client* client, int timeout_ms) {
  WithClient(client, [&] {
    client->end.Dispatch(TimeoutOf(timeout_ms));
    client->Settle();
  });
}

void inputwire_client_poll(inputwire_client* client) {
  WithClient(client, [&] {
    client->watches_frames ? client->end.Dispatch(Duration::zero()) : client->end.Poll();
    client->Settle();
  });
}

void inputwire_client_frame(inputwire_client* client, int64_t time) {
  WithClient(client, [&] {
    client->end.Frame(TimeOf(time));
    client->Settle();
  });
}

int64_t inputwire_client_get_wake_time(const inputwire_client* client) {
  return WithClient(client, [&] {
    const Timestamp time = client->watches_frames ? client->end.wake_time() : kNever;
    return time != kNever ? int64_t{time.time_since_epoch().count()} : INT64_MAX;
  });
}

int inputwire_client_next(inputwire_client* client, inputwire_event** event) {
  return WithClient(client, [&] {
    if (event == nullptr) return IsNull("event");
    *event = nullptr;
    // First, so that a lack of memory loses no event.
    if (client->spare.empty()) {
      client->spare.reserve(std::bit_ceil(client->events.size() + 1));
      client->spare.push_back(&client->events.emplace_back());
    }
    InputEventPtr next;
    const IoResult result = client->consumer.Next(client->factory, next);
    if (result == IoResult::kWouldBlock) return 0;
    if (result != IoResult::kOk) return Report(client->consumer.status());
    client->spare.back()->value = *next;
    *event = client->spare.back();
    client->spare.pop_back();
    (*event)->holder = client;
    return 1;
  });
}

void inputwire_client_finish(inputwire_client* client, inputwire_event* event, bool handled) {
  WithClient(client, [&]() -> int {
    if (event == nullptr) return IsNull("event");
    if (event->holder == nullptr) return Invalid("the event is finished already, or is a host's");
    if (event->holder != client) return Invalid("the event is another client's");
    client->consumer.Finish(event->value.receipt(), handled);
    event->holder = nullptr;
    client->spare.push_back(event);
    return INPUTWIRE_OK;
  });
}

void inputwire_client_set_batching(inputwire_client* client, bool batching) {
  WithClient(client, [&] { client->consumer.SetBatching(batching); });
}

void inputwire_client_unbatch_gesture(inputwire_client* client, int32_t device) {
  WithClient(client, [&] { client->consumer.UnbatchGesture(DeviceId{device}); });
}

void inputwire_client_request_capture(inputwire_client* client, bool capture) {
  WithClient(client, [&] { client->consumer.RequestPointerCapture(capture); });
}

int inputwire_client_report_timeline(inputwire_client* client, const inputwire_timeline* timeline) {
  return WithClient(client, [&]() -> int {
    const auto known = Read(timeline, "timeline");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    const Timeline times{EventId{known->event}, TimeOf(known->event_time), TimeOf(known->gpu_time),
                         TimeOf(known->present_time)};
    if (!internal::InRange(times.event_time) || !internal::InRange(times.gpu_time) ||
        !internal::InRange(times.present_time)) {
      return Invalid("one of the timeline's times is negative, or too far in the future");
    }
    if (times.present_time <= times.gpu_time) return Invalid("present_time is not after gpu_time");
    if (client->consumer.ReportTimeline(times)) return INPUTWIRE_OK;
    if (!client->consumer.status().ok()) return Report(client->consumer.status());
    return internal::FailInC(INPUTWIRE_ERROR_STATE, "the way back to the host is full");
  });
}

int inputwire_client_vibrate(inputwire_client* client, const inputwire_vibration* vibration,
                             inputwire_vibration_done done, void* data) {
  return WithClient(client, [&]() -> int {
    const auto known = Read(vibration, "vibration");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    if (known->pattern == nullptr && known->pattern_count > 0) return IsNull("pattern");
    Vibration& request = client->vibration;
    request.pattern.clear();
    request = {.pattern = std::move(request.pattern), .keep_others = known->keep_others};
    // One step too many is enough to be refused.
    const size_t steps = std::min(known->pattern_count, kMaxPatternSteps + 1);
    for (const int32_t step : std::span(known->pattern, steps)) request.pattern.emplace_back(step);
    if (known->has_amplitude) request.amplitude = {known->strong, known->weak};
    if (known->repeats) request.repeat = known->repeat_from;
    if (known->has_device) request.device = DeviceId{known->device};
    client->consumer.vibrator().Play(request, Wrap(done, data));
    return INPUTWIRE_OK;
  });
}

void inputwire_client_query_vibrator(inputwire_client* client, inputwire_vibration_done done,
                                     void* data) {
  WithClient(client, [&] { client->consumer.vibrator().Query(Wrap(done, data)); });
}

void inputwire_client_query_device_vibrator(inputwire_client* client, int32_t device,
                                            inputwire_vibration_done done, void* data) {
  WithClient(client,
             [&] { client->consumer.vibrator().Query(Wrap(done, data), DeviceId{device}); });
}

void inputwire_client_cancel_vibration(inputwire_client* client) {
  WithClient(client, [&] { client->consumer.vibrator().Cancel(); });
}
