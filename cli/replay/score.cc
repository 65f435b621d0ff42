#include "cli/replay/score.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "cli/replay/fast_replay.h"
#include "inputwire/consumer.h"
#include "inputwire/publisher.h"
#include "transport/wire/ranges.h"

namespace inputwire::cli {
namespace {

constexpr Duration kWarmUp = std::chrono::milliseconds(20);

// A contact that rests for longer than this is scored no further until it moves again.
constexpr Duration kLongestRest = std::chrono::seconds(10);

// Overshoot is measured along the way that the pointer was going over this long.
constexpr Duration kHeadingSpan = std::chrono::milliseconds(50);

Point TruthAt(const std::vector<TimedPoint>& real, Timestamp time) {
  const auto after =
      std::upper_bound(real.begin(), real.end(), time,
                       [](Timestamp at, const TimedPoint& point) { return at < point.time; });
  if (after == real.begin()) return after->position;
  const auto [before_time, from] = after[-1];
  if (after == real.end()) return from;
  const auto share = static_cast<float>(std::chrono::duration<double>(time - before_time) /
                                        (after->time - before_time));
  return {std::lerp(from.x, after->position.x, share), std::lerp(from.y, after->position.y, share)};
}

// A client that remembers where it holds each contact to be at each frame.
class Follower {
 public:
  bool touching() const { return !open_.empty(); }

  void Take(InputConsumer& consumer) {
    InputEventPtr event;
    while (consumer.Next(factory_, event) == IoResult::kOk) {
      Follow(*event->motion());
      consumer.Finish(event->receipt());
    }
  }

  void EndFrame(Timestamp time) {
    for (const auto& [key, contact] : open_) {
      Stroke& stroke = strokes_[contact.stroke];
      if (time >= stroke.real.front().time + kWarmUp)
        stroke.frames.push_back({time, contact.held, {}});
    }
  }

  std::vector<Stroke> Finish() {
    for (Stroke& stroke : strokes_) {
      std::erase_if(stroke.frames,
                    [&](const ScoredFrame& frame) { return frame.time > stroke.real.back().time; });
      for (ScoredFrame& frame : stroke.frames) frame.truth = TruthAt(stroke.real, frame.time);
    }
    return std::move(strokes_);
  }

 private:
  struct Contact {
    std::size_t stroke;
    Point held;
  };

  void Follow(const MotionBatch& motion) {
    if (motion.action > MotionAction::kPointerUp || motion.source == Source::kGamepad) return;
    const auto key = [&](PointerId id) { return std::tuple(motion.device, motion.source, id); };
    for (const Sample& sample : motion.samples()) {
      for (const Pointer& pointer : sample.pointers) {
        const auto [contact, is_new] =
            open_.try_emplace(key(pointer.id), Contact{strokes_.size(), {}});
        if (is_new) strokes_.emplace_back();
        strokes_[contact->second.stroke].real.push_back({sample.time, pointer.position()});
        contact->second.held = pointer.position();
      }
    }
    if (motion.resampled()) {
      for (const Pointer& pointer : motion.resampled()->pointers)
        open_.at(key(pointer.id)).held = pointer.position();
    }
    if (motion.action == MotionAction::kPointerUp) open_.erase(key(motion.action_pointer));
    if (motion.action == MotionAction::kUp || motion.action == MotionAction::kCancel) {
      for (const Pointer& pointer : motion.pointers) open_.erase(key(pointer.id));
    }
  }

  PreallocatedEventFactory factory_;
  std::map<std::tuple<DeviceId, Source, PointerId>, Contact> open_;
  std::vector<Stroke> strokes_;
};

}  // namespace

void MotionLog::OnMotion(const MotionEvent& event) {
  internal::MessageBuffer buffer;
  encoded_.insert(encoded_.end(), buffer.data(),
                  buffer.data() + internal::Encode(event, {}, buffer.data()));
}

void MotionLog::ForEach(const std::function<void(const MotionEvent&)>& visit) const {
  internal::InputMessage message;
  internal::wire::Header header{};
  for (std::span rest(encoded_); !rest.empty(); rest = rest.subspan(header.length)) {
    internal::Decode(rest, internal::Side::kClient, header, message);
    visit(std::get<MotionEvent>(message));
  }
}

absl::StatusOr<std::vector<Stroke>> TraceStrokes(const MotionLog& log, const FrameGrid& frames,
                                                 const ResamplerFactory& resampler) {
  absl::StatusOr<ChannelPair> pair = InputChannel::OpenPair({.name = "score", .lane = Lane::kRing});
  if (!pair.ok()) return pair.status();
  absl::StatusOr<InputPublisher> publisher = InputPublisher::Create(std::move(pair->host));
  if (!publisher.ok()) return publisher.status();
  auto consumer = InputConsumer::Create(std::move(pair->client),
                                        {.resampler = resampler, .waiting = Waiting::kPoll});
  if (!consumer.ok()) return consumer.status();

  Follower follower;
  ReplyListener ignore;
  std::int64_t frame = 1;
  Timestamp last_input = frames.origin;
  const auto draw_before = [&](Timestamp time) {
    for (; frames.At(frame) - kFrameLead < time; ++frame) {
      if ((!follower.touching() && !consumer->has_batched_moves()) ||
          frames.At(frame) > last_input + kLongestRest) {
        frame = frames.From(time + kFrameLead);
        return;
      }
      consumer->Frame(frames.At(frame));
      follower.Take(*consumer);
      follower.EndFrame(frames.At(frame));
    }
  };
  log.ForEach([&](const MotionEvent& event) {
    draw_before(event.time);
    last_input = event.time;
    publisher->Publish(event);
    publisher->Flush();
    consumer->Poll();
    follower.Take(*consumer);
    publisher->Receive(ignore, Waiting::kPoll);
  });
  consumer->Flush();
  follower.Take(*consumer);
  return follower.Finish();
}

Score ScoreOf(const std::vector<Stroke>& strokes) {
  Score score;
  std::size_t steps = 0;
  for (const Stroke& stroke : strokes) {
    std::optional<Point> last_miss;
    Point heading;
    for (const auto& [time, held, truth] : stroke.frames) {
      const Point miss{held.x - truth.x, held.y - truth.y};
      score.error += std::hypot(miss.x, miss.y);
      if (last_miss) {
        score.jitter += std::hypot(miss.x - last_miss->x, miss.y - last_miss->y);
        ++steps;
      }
      last_miss = miss;
      const Point earlier = TruthAt(stroke.real, time - kHeadingSpan);
      if (const float travel = std::hypot(truth.x - earlier.x, truth.y - earlier.y); travel > 0) {
        heading = {(truth.x - earlier.x) / travel, (truth.y - earlier.y) / travel};
      }
      score.overshoot = std::max<double>(score.overshoot, miss.x * heading.x + miss.y * heading.y);
    }
    score.frames += stroke.frames.size();
  }
  score.error /= static_cast<double>(std::max<std::size_t>(score.frames, 1));
  score.jitter /= static_cast<double>(std::max<std::size_t>(steps, 1));
  return score;
}

}  // namespace inputwire::cli
