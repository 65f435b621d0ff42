#include "capi/client.h"

#include <array>
#include <bit>

#include "transport/wire/message.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

constexpr std::array kResamplers{MakeLinearResampler, MakeNullResampler, MakePredictiveResampler};

template <typename Body>
auto WithClient(const inputwire_client* client, Body body) {
  return Guard(client, "client", body);
}

// For what would take events from under a client that goes by ticks.
template <typename Body, typename Result = std::invoke_result_t<Body>>
Result WithEvents(const inputwire_client* client, Body body) {
  return WithClient(client, [&] {
    if (client->ticks == nullptr) return body();
    return Failure<Result>(internal::FailInC(
        INPUTWIRE_ERROR_STATE, "the client goes by ticks: use inputwire_client_advance()"));
  });
}

ConsumerOptions ConsumerOptionsOf(const inputwire_client_options& given) {
  return {.resampler = kResamplers[given.resampler],
          .waiting = given.polling ? Waiting::kPoll : Waiting::kSleep,
          .extras = ExtrasOf(given.extras),
          .save_to = StringOf(given.save_to),
          .on_diagnostic = [given](const Diagnostic& note) {
            CallBack(given.diagnostic, given.data, note.message.c_str());
          }};
}

TickOptions TickOptionsOf(const inputwire_client_options& given) {
  TickOptions options{.consumer = ConsumerOptionsOf(given)};
  if (given.on_event == nullptr) return options;
  options.on_event = [given, copy = inputwire_event()](const InputEvent& event) mutable {
    copy.value = event;
    CallBack(given.on_event, given.data, &copy);
  };
  return options;
}

int MakeTickClient(absl::StatusOr<TickInput> ticks, inputwire_client** client) {
  if (ticks.ok()) *client = new inputwire_client(std::move(*ticks));
  return Report(ticks.status());
}

int MakeClient(absl::StatusOr<InputChannel> channel, const inputwire_client_options& options,
               inputwire_client** client) {
  if (!channel.ok()) return Report(channel.status());
  if (options.ticks) {
    return MakeTickClient(TickInput::Create(std::move(*channel), TickOptionsOf(options)), client);
  }
  auto consumer = InputConsumer::Create(std::move(*channel), ConsumerOptionsOf(options));
  if (!consumer.ok()) return Report(consumer.status());
  auto made = std::make_unique<inputwire_client>(std::move(*consumer), options.frame_timeout > 0);
  if (made->watches_frames) {
    const absl::Status status = made->end.WatchFrames(Duration(options.frame_timeout));
    if (!status.ok())
      return internal::FailInC(INPUTWIRE_ERROR_SYSTEM, std::string(status.message()));
  }
  *client = made.release();
  return INPUTWIRE_OK;
}

// `make` is not called if the options are wrong.
template <typename Make>
int WithOptions(const inputwire_client_options* given, inputwire_client** client, Make make) {
  return Guard(client, "client", [&]() -> int {
    *client = nullptr;
    const auto options = ReadOrDefault(given, "options");
    if (!options) return INPUTWIRE_ERROR_INVALID;
    if (options->resampler >= kResamplers.size()) return Invalid("resampler is unknown");
    if (!internal::InRange(TimeOf(options->frame_timeout)))
      return Invalid("frame_timeout is negative, or too long");
    return make(*options);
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
  return WithOptions(options, client, [&](const inputwire_client_options& known) {
    return MakeClient(InputChannel::Adopt(std::move(owned)), known, client);
  });
}

int inputwire_client_connect(const char* socket, const inputwire_client_options* options,
                             inputwire_client** client) {
  return WithOptions(options, client, [&](const inputwire_client_options& known) {
    const ChannelOptions channel{StringOf(known.name), Narrow<Lane>(known.lane)};
    return MakeClient(InputChannel::Connect({StringOf(socket), channel}), known, client);
  });
}

int inputwire_client_replay(const char* path, const inputwire_client_options* options,
                            inputwire_client** client) {
  return WithOptions(options, client, [&](const inputwire_client_options& known) {
    if (path == nullptr) return IsNull("path");
    return MakeTickClient(TickInput::Replay(path, TickOptionsOf(known)), client);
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
  WithEvents(client, [&] {
    client->end.Dispatch(TimeoutOf(timeout_ms));
    client->Settle();
  });
}

void inputwire_client_poll(inputwire_client* client) {
  WithClient(client, [&] {
    if (client->ticks != nullptr) return client->ticks->Poll();
    client->watches_frames ? client->end.Dispatch(Duration::zero()) : client->end.Poll();
    client->Settle();
  });
}

void inputwire_client_frame(inputwire_client* client, int64_t time) {
  WithEvents(client, [&] {
    if (time < 0) return Failure<void>(Invalid("time is negative"));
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
  return WithEvents(client, [&] {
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
  WithEvents(client, [&] { client->consumer.SetBatching(batching); });
}

void inputwire_client_unbatch_gesture(inputwire_client* client, int32_t device) {
  WithEvents(client, [&] { client->consumer.UnbatchGesture(DeviceId{device}); });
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

void inputwire_client_cancel_device_vibration(inputwire_client* client, int32_t device) {
  WithClient(client, [&] { client->consumer.vibrator().CancelDevice(DeviceId{device}); });
}
