// For any valid messages in any order, and any frame times: every real sample arrives unaltered and
// in its stream's order, is acknowledged once, and no position is NaN.

#include <array>
#include <cmath>
#include <deque>
#include <map>

#include "inputwire/consumer.h"
#include "inputwire/publisher.h"
#include "tests/support/choices.h"
#include "tests/support/must.h"
#include "transport/wire/message.h"

namespace inputwire::test {
namespace {

class ConsumerTrial final : private ReplyListener {
 public:
  explicit ConsumerTrial(std::span<const std::uint8_t> bytes) : choose_(bytes) {}

  void Run() {
    while (!choose_.spent()) {
      if (choose_.OneIn(4)) {
        Step();
      } else {
        Publish();
      }
    }
    consumer_.Flush();
    Take();
    for (const auto& [stream, samples] : expected_) Require(samples.empty(), "no sample is lost");
    Require(unacknowledged_ == 0, "every message is acknowledged once");
  }

 private:
  Timestamp AnyTime() {
    const std::array<std::int64_t, 4> units{1, 40'000, 40'000, 2'000'000};
    const std::int64_t steps = choose_.Below(256) - 24;
    now_ = std::max(now_ + Duration(steps * units[choose_.As<std::size_t>(4)]), Timestamp());
    if (!choose_.OneIn(64)) return now_;
    return choose_.OneIn(2) ? Timestamp() : internal::kMaxTime - Duration(1);
  }

  float AnyCoordinate() {
    const float scale = choose_.OneIn(16) ? internal::kMaxMagnitude / 128 : 1;
    return scale * static_cast<float>(choose_.Below(256) - 128);
  }

  void Publish() {
    MotionEvent event{
        .id = EventId{++last_id_},
        .time = AnyTime(),
        .device = choose_.As<DeviceId>(choose_.OneIn(8) ? 100 : 2),
        .source = static_cast<Source>(choose_.OneIn(8) ? 1 + choose_.Below(5) : 1),
        .action = choose_.OneIn(4) ? choose_.As<MotionAction>(13) : MotionAction::kMove,
        .action_pointer = choose_.As<PointerId>(3),
        .action_button = Button::kLeft};
    for (int id = choose_.OneIn(4) ? choose_.Below(16) : 0; id >= 0; --id) {
      event.pointers.push_back({static_cast<PointerId>(id),
                                choose_.OneIn(16) ? Tool::kPalm : Tool::kFinger,
                                AnyCoordinate(),
                                AnyCoordinate(),
                                {{Axis::kPressure, AnyCoordinate()}}});
    }
    const bool as_key = choose_.OneIn(16);
    const IoResult result =
        as_key ? publisher_.Publish(KeyEvent{.code = KeyCode{1}}) : publisher_.Publish(event);
    if (result != IoResult::kOk) return;
    ++unacknowledged_;
    if (!as_key) expected_[{event.device, event.source}].push_back(event);
    while (publisher_.Flush() == IoResult::kWouldBlock) Step();
  }

  void Step() {
    if (choose_.OneIn(16)) consumer_.SetBatching(!choose_.OneIn(3));
    if (choose_.OneIn(16)) consumer_.UnbatchGesture(choose_.As<DeviceId>(2));
    if (choose_.OneIn(4)) {
      choose_.OneIn(2) ? consumer_.Flush() : consumer_.Poll();
    } else {
      consumer_.Frame(choose_.OneIn(64) ? kNever : AnyTime());
    }
    Take();
  }

  void Take() {
    InputEventPtr event;
    while (consumer_.Next(factory_, event) == IoResult::kOk) {
      if (event->motion() != nullptr) Check(*event->motion());
      Require(consumer_.Finish(event->receipt()), "an event can be finished");
    }
    while (publisher_.Receive(*this) == IoResult::kOk) consumer_.Next(factory_, event);
    Require(consumer_.status().ok(), "valid messages keep the channel open");
  }

  void Check(const MotionBatch& motion) {
    std::deque<MotionEvent>& expected = expected_[{motion.device, motion.source}];
    for (const Sample& sample : motion.samples()) {
      Require(!expected.empty(), "no sample is made up");
      const MotionEvent& sent = expected.front();
      Require(sample.id == sent.id && sample.time == sent.time && motion.action == sent.action &&
                  std::equal(sample.pointers.begin(), sample.pointers.end(), sent.pointers.begin(),
                             sent.pointers.end()),
              "samples are unaltered and in order");
      expected.pop_front();
    }
    if (!motion.resampled()) return;
    Require(
        !motion.pointers.empty() && motion.resampled()->pointers.size() == motion.pointers.size(),
        "an estimate has every pointer");
    for (const Pointer& pointer : motion.resampled()->pointers) {
      Require(std::isfinite(pointer.x) && std::isfinite(pointer.y), "an estimate is a number");
    }
  }

  void OnFinished(const Finished& finished) override { unacknowledged_ -= finished.count; }

  static ResamplerFactory AnyResampler(Choices& choose) {
    return std::array{MakeLinearResampler, MakePredictiveResampler,
                      MakeNullResampler}[choose.As<std::size_t>(3)];
  }

  Choices choose_;
  Timestamp now_{std::chrono::seconds(1)};
  std::uint64_t last_id_ = 0;
  std::int64_t unacknowledged_ = 0;
  std::map<std::pair<DeviceId, Source>, std::deque<MotionEvent>> expected_;
  ChannelPair pair_ = Must(InputChannel::OpenPair({.lane = choose_.As<Lane>(2)}));
  InputPublisher publisher_ = Must(InputPublisher::Create(std::move(pair_.host)));
  InputConsumer consumer_ =
      Must(InputConsumer::Create(std::move(pair_.client), {.resampler = AnyResampler(choose_)}));
  PooledEventFactory factory_;
};

}  // namespace
}  // namespace inputwire::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::test::ConsumerTrial({data, size}).Run();
  return 0;
}
