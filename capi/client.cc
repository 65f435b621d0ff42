#include <array>
#include <deque>
#include <vector>

#include "capi/common.h"
#include "inputwire/consumer.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

struct inputwire_client {
  explicit inputwire_client(InputConsumer from) : consumer(std::move(from)) {}

  InputConsumer consumer;
  PreallocatedEventFactory factory;
  std::deque<inputwire_event> events;
  std::vector<inputwire_event*> spare;
  Vibration vibration;  // Kept, so that rumble in each frame allocates nothing.
};

namespace {

int Create(absl::StatusOr<InputChannel> channel, const inputwire_client_options& options,
           inputwire_client** client) {
  constexpr std::array kResamplers{MakeLinearResampler, MakeNullResampler, MakePredictiveResampler};
  if (!channel.ok()) return Report(channel.status());
  if (options.resampler >= kResamplers.size()) return Invalid("resampler is unknown");
  absl::StatusOr<InputConsumer> consumer = InputConsumer::Create(
      std::move(*channel),
      {kResamplers[options.resampler], options.polling ? Waiting::kPoll : Waiting::kSleep});
  if (consumer.ok()) *client = new inputwire_client(std::move(*consumer));
  return Report(consumer.status());
}

Vibrator::Done Wrap(inputwire_vibration_done done, void* data) {
  if (done == nullptr) return nullptr;
  return
      [=](VibrationResult result) { done(data, static_cast<inputwire_vibration_result>(result)); };
}

}  // namespace

int inputwire_client_create(int fd, const inputwire_client_options* options,
                            inputwire_client** client) {
  UniqueFd owned(fd);
  *client = nullptr;
  const auto known = Read(options);
  return known ? Create(InputChannel::Adopt(std::move(owned)), *known, client) : Invalid(kNoSize);
}

int inputwire_client_connect(const char* socket, const inputwire_client_options* options,
                             inputwire_client** client) {
  *client = nullptr;
  const auto known = Read(options);
  if (!known) return Invalid(kNoSize);
  const ChannelOptions channel{known->name != nullptr ? known->name : "",
                               Narrow<Lane>(known->lane)};
  return Create(InputChannel::Connect({socket != nullptr ? socket : "", channel}), *known, client);
}

void inputwire_client_destroy(inputwire_client* client) { delete client; }

int inputwire_client_get_fd(const inputwire_client* client) { return client->consumer.fd(); }

void inputwire_client_dispatch(inputwire_client* client, int timeout_ms) {
  if (timeout_ms != 0 && !client->consumer.has_batched_moves())
    client->consumer.Wait(TimeoutOf(timeout_ms));
  client->consumer.Flush();
}

void inputwire_client_poll(inputwire_client* client) { client->consumer.Poll(); }

void inputwire_client_frame(inputwire_client* client, int64_t time) {
  client->consumer.Frame(TimeOf(time));
}

int inputwire_client_next(inputwire_client* client, inputwire_event** event) {
  *event = nullptr;
  InputEventPtr next;
  const IoResult result = client->consumer.Next(client->factory, next);
  if (result == IoResult::kWouldBlock) return 0;
  if (result != IoResult::kOk) return Report(client->consumer.status());
  if (client->spare.empty()) client->spare.push_back(&client->events.emplace_back());
  *event = client->spare.back();
  client->spare.pop_back();
  (*event)->value = *next;
  return 1;
}

void inputwire_client_finish(inputwire_client* client, inputwire_event* event, bool handled) {
  if (client->consumer.Finish(event->value.receipt(), handled)) client->spare.push_back(event);
}

void inputwire_client_set_batching(inputwire_client* client, bool batching) {
  client->consumer.SetBatching(batching);
}

void inputwire_client_request_capture(inputwire_client* client, bool capture) {
  client->consumer.RequestPointerCapture(capture);
}

int inputwire_client_vibrate(inputwire_client* client, const inputwire_vibration* vibration,
                             inputwire_vibration_done done, void* data) {
  const auto known = Read(vibration);
  if (!known) return Invalid(kNoSize);
  Vibration& request = client->vibration;
  request.pattern.clear();
  request = {.pattern = std::move(request.pattern)};
  for (size_t i = 0; i < known->pattern_count; ++i) request.pattern.emplace_back(known->pattern[i]);
  if (known->has_amplitude) request.amplitude = {known->strong, known->weak};
  if (known->repeats) request.repeat = known->repeat_from;
  if (known->has_device) request.device = DeviceId{known->device};
  client->consumer.vibrator().Play(request, Wrap(done, data));
  return INPUTWIRE_OK;
}

void inputwire_client_query_vibrator(inputwire_client* client, inputwire_vibration_done done,
                                     void* data) {
  client->consumer.vibrator().Query(Wrap(done, data));
}

void inputwire_client_cancel_vibration(inputwire_client* client) {
  client->consumer.vibrator().Cancel();
}
