#pragma once

#include <memory>
#include <vector>

#include "consumer/return_path.h"
#include "inputwire/input_event.h"
#include "inputwire/resampler.h"
#include "transport/events/held_input.h"

namespace inputwire::internal {

// Turns the messages that were read into the events that a client takes.
class Batcher {
 public:
  struct Origin {
    Sequence sequence;
    Timestamp read_time;
  };

  Batcher(ResamplerFactory make_resampler, ReturnPath& return_path)
      : make_resampler_(std::move(make_resampler)), return_path_(return_path) {}

  void Add(const MotionEvent& event, Origin origin);

  template <typename Event>
  void Add(const Event& event, Origin origin) {
    ReleaseAll();
    return_path_.Expect(origin.sequence, origin.sequence, origin.read_time);
    Emit(event, {origin.sequence});
  }

  void ReleaseForFrame(Timestamp frame_time);
  void ReleaseAll();

  // Releases what there is, and then ends whatever that leaves held.
  void CancelAll(Timestamp now);

  void SetBatching(bool batching);
  void UnbatchGesture(DeviceId device);

  bool has_batched_moves() const { return !batched_.empty(); }
  std::size_t ready_count() const { return ready_end_ - ready_begin_; }

  // The oldest ready event, valid until the next call that adds or releases.
  const InputEvent& TakeReady();

 private:
  struct HeldMove {
    EventId id;
    Timestamp time;
    std::uint32_t merged;
    Point cursor;
    Origin origin;
  };

  struct Stream {
    StreamId id;
    std::unique_ptr<Resampler> resampler;
    Timestamp last_estimate = Timestamp::min();
    bool unbatched = false;
    bool released_in_this_frame = false;
    MotionEvent common;  // The batch's first move.
    std::vector<HeldMove> moves;
    std::vector<Pointer> pointers;  // Of each move in turn.
  };

  template <typename Event>
  void Emit(const Event& event, Receipt receipt = {}) {
    held_.Track(event);
    AppendReady().Assign(event, receipt);
  }

  static Sample SampleAt(const Stream& stream, std::size_t index);
  Stream& StreamFor(StreamId id);
  InputEvent& AppendReady();
  MotionBatch& Release(Stream& stream, std::size_t count);
  std::optional<Timestamp> Estimate(Stream& stream, Timestamp frame_time, PointerList& pointers);
  void Revise(Stream& stream, Timestamp frame_time);

  ResamplerFactory make_resampler_;
  ReturnPath& return_path_;
  bool batching_ = true;
  std::vector<std::unique_ptr<Stream>> streams_;
  std::vector<Stream*> batched_;  // Those with moves, oldest batch first.
  std::vector<Sample> scratch_;
  HeldInput held_;

  // Slots are used again, and keep their memory.
  std::vector<std::unique_ptr<InputEvent>> ready_;
  std::size_t ready_begin_ = 0;
  std::size_t ready_end_ = 0;
};

}  // namespace inputwire::internal
