#pragma once

#include <memory>
#include <vector>

#include "consumer/estimator.h"
#include "consumer/held_windows.h"
#include "consumer/ready_events.h"
#include "consumer/return_path.h"

namespace inputwire::internal {

// Turns the messages that were read into the events that a client takes.
class Batcher {
 public:
  struct Origin {
    Sequence sequence;
    Timestamp read_time;

    friend bool operator==(const Origin&, const Origin&) = default;
  };

  Batcher(ResamplerFactory make_resampler, ReturnPath& return_path)
      : make_resampler_(std::move(make_resampler)), return_path_(return_path) {}

  void Add(const MotionEvent& event, Origin origin);

  // For a motion that differs from the last event only in its sample.
  void AddRepeat(const MotionEvent& event, Origin origin) {
    open_batch_ != nullptr ? AddToBatch(*open_batch_, event, origin) : Add(event, origin);
  }

  template <typename Event>
  const InputEvent& Add(const Event& event, Origin origin) {
    if constexpr (std::is_same_v<Event, SensorEvent>) {
      // It overtakes the moves, or at a thousand a second it would leave none to resample.
      batched_a_move_ = read_a_sensor_ = true;
    } else {
      ReleaseAll();
    }
    return_path_.Expect(origin.sequence, {.first = origin.sequence, .read_time = origin.read_time});
    return Emit(event, {origin.sequence});
  }

  void ReleaseForFrame(Timestamp frame_time);
  void ReleaseAll();

  // Gives the real position to each stream that owes one. No move may be batched.
  void TakeBackGuesses();

  // Releases what there is, and then ends whatever that leaves held.
  void CancelAll(Timestamp now);

  void SetBatching(bool batching);
  void UnbatchStroke(DeviceId device);

  bool has_batched_moves() const { return !batched_.empty(); }
  bool batches_all() const;

  // Whether the client would be left with something unsaid, were its frames to stop now.
  bool needs_a_flush() const;

  // Whether a move has been batched for a frame, or a sensor's sample read, since the last call.
  bool TakeBatchedAMove() { return std::exchange(batched_a_move_, false); }
  bool TakeReadASensor() { return std::exchange(read_a_sensor_, false); }

  ReadyEvents& ready() { return ready_; }

 private:
  struct BatchedMove {
    EventId id;
    Timestamp time;
    std::uint32_t merged;
    bool same_report;  // As the move before, which was about other fingers.
    Point cursor;
    Origin origin;
  };

  struct Stream {
    StreamId id;
    WindowId window;
    Estimator estimator;
    bool unbatched = false;
    bool released_in_this_frame = false;
    MotionEvent common{};  // The batch's first move.
    std::vector<BatchedMove> moves{};
    std::vector<Pointer> pointers{};  // Of each move in turn.
    std::size_t unfinished = 0;       // The moves before these were finished as they waited.
    Timestamp report_time{};
    PointerIds moved_in_report = 0;
  };

  template <typename Event>
  const InputEvent& Emit(const Event& event, Receipt receipt = {}) {
    held_.Track(event);
    InputEvent& slot = ready_.Append();
    slot.Assign(event, receipt);
    return slot;
  }

  static Sample SampleAt(const Stream& stream, std::size_t index);
  static Duration LatencyOf(const Stream& stream, const MotionEvent& motion);
  std::size_t CountDue(const Stream& stream, Timestamp frame_time);
  bool IsPinnedAhead(const Stream& stream, Timestamp frame_time);
  Stream& StreamFor(const MotionEvent& event);
  void AddToBatch(Stream& stream, const MotionEvent& event, Origin origin);
  bool JoinsReport(Stream& stream, const MotionEvent& event);
  void AcknowledgeBatched(Stream& stream);
  MotionBatch& Release(Stream& stream, std::size_t count);
  std::optional<Timestamp> Estimate(Stream& stream, Timestamp frame_time, const MotionEvent& newest,
                                    PointerList& pointers);
  std::optional<MotionEvent> PresentState(const Stream& stream);
  void Revise(Stream& stream, Timestamp frame_time);

  ResamplerFactory make_resampler_;
  ReturnPath& return_path_;
  bool batching_ = true;
  bool batched_a_move_ = false;
  bool read_a_sensor_ = false;
  std::vector<std::unique_ptr<Stream>> streams_;
  std::size_t streams_before_pruning_ = HeldInput::kMaxStreams;
  std::vector<Stream*> batched_;  // Those with moves, oldest batch first.
  Stream* open_batch_ = nullptr;  // The last event's, while that is batched.
  std::vector<Sample> scratch_;
  HeldWindows held_;
  ReadyEvents ready_;
};

}  // namespace inputwire::internal
