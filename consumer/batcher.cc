#include "consumer/batcher.h"

#include <algorithm>

namespace inputwire::internal {
namespace {

bool Ends(MotionAction action) {
  return action == MotionAction::kUp || action == MotionAction::kCancel ||
         action == MotionAction::kHoverExit;
}

}  // namespace

void Batcher::Add(const MotionEvent& event, Origin origin) {
  Stream& stream = StreamFor(StreamOf(event));
  if (!IsMove(event.action) || !batching_ || stream.unbatched) {
    Add<MotionEvent>(event, origin);
    stream.resampler->Observe(*ready_[ready_end_ - 1]->motion());
    if (Ends(event.action)) stream.unbatched = false;
    return;
  }
  if (!stream.moves.empty() && !AreAlike(stream.common, event)) ReleaseAll();
  if (stream.moves.empty()) {
    stream.common = event;
    batched_.push_back(&stream);
  }
  stream.moves.push_back({event.id, event.time, event.merged, event.cursor, origin});
  for (const Pointer& pointer : event.pointers) stream.pointers.push_back(pointer);
}

void Batcher::ReleaseAll() {
  for (Stream* stream : batched_) Release(*stream, stream->moves.size());
  batched_.clear();
}

void Batcher::ReleaseForFrame(Timestamp frame_time) {
  for (Stream* stream : batched_) {
    const Timestamp target = frame_time - stream->resampler->latency();
    const auto late = std::find_if(stream->moves.begin(), stream->moves.end(),
                                   [&](const HeldMove& move) { return move.time > target; });
    if (late == stream->moves.begin()) continue;
    MotionBatch& batch = Release(*stream, static_cast<std::size_t>(late - stream->moves.begin()));
    stream->released_in_this_frame = true;
    PointerList pointers = batch.pointers;
    if (const auto time = Estimate(*stream, frame_time, pointers))
      batch.SetResampled(*time, pointers);
  }
  std::erase_if(batched_, [](const Stream* stream) { return stream->moves.empty(); });
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (!stream->released_in_this_frame && batching_ && !stream->unbatched)
      Revise(*stream, frame_time);
    stream->released_in_this_frame = false;
  }
}

MotionBatch& Batcher::Release(Stream& stream, std::size_t count) {
  const Sequence receipt = stream.moves[0].origin.sequence;
  scratch_.clear();
  for (std::size_t i = 0; i < count; ++i) {
    scratch_.push_back(SampleAt(stream, i));
    return_path_.Expect(receipt, stream.moves[i].origin.sequence, stream.moves[i].origin.read_time);
  }
  MotionBatch& batch = AppendReady().AssignMotion({receipt});
  batch.Assign(stream.common, scratch_);
  batch.cursor = stream.moves[count - 1].cursor;
  const auto taken = static_cast<std::ptrdiff_t>(count);
  stream.moves.erase(stream.moves.begin(), stream.moves.begin() + taken);
  stream.pointers.erase(stream.pointers.begin(),
                        stream.pointers.begin() + taken * std::ssize(batch.pointers));
  held_.Track(batch);
  stream.resampler->Observe(batch);
  return batch;
}

std::optional<Timestamp> Batcher::Estimate(Stream& stream, Timestamp frame_time,
                                           PointerList& pointers) {
  if (stream.id.source == Source::kGamepad) return std::nullopt;
  const Sample next = stream.moves.empty() ? Sample() : SampleAt(stream, 0);
  const std::optional<Timestamp> time =
      stream.resampler->Resample({.target = frame_time - stream.resampler->latency(),
                                  .has_new_samples = stream.released_in_this_frame,
                                  .next = stream.moves.empty() ? nullptr : &next},
                                 pointers);
  const auto is_number = [](const Pointer& pointer) { return InRange(pointer.position()); };
  if (!time || *time <= stream.last_estimate ||
      !std::all_of(pointers.begin(), pointers.end(), is_number)) {
    return std::nullopt;
  }
  stream.last_estimate = *time;
  return time;
}

// Gives the resampler its say in a frame that has brought the stream no move.
void Batcher::Revise(Stream& stream, Timestamp frame_time) {
  const HeldInput::Stream* held = held_.Find(stream.id);
  if (held == nullptr || held->phase == HeldInput::Phase::kIdle) return;
  const bool hovering = held->phase == HeldInput::Phase::kHover;
  MotionEvent state =
      Restate(held->last, hovering ? MotionAction::kHoverMove : MotionAction::kMove);
  if (!hovering) KeepPointers(state.pointers, held->down);
  state.buttons = held->buttons;
  state.flags.Set(EventFlag::kCanceled, false);
  PointerList pointers = state.pointers;
  if (const auto time = Estimate(stream, frame_time, pointers)) {
    MotionBatch& batch = AppendReady().AssignMotion();
    batch.Assign(state, {});
    batch.SetResampled(*time, pointers);
  }
}

void Batcher::CancelAll(Timestamp now) {
  ReleaseAll();
  while (const auto key = held_.NextKeyCancel({}, {}, now)) Emit(*key);
  while (const auto motion = held_.NextMotionCancel({}, {}, now)) Emit(*motion);
  if (held_.dragging()) Emit(DragEvent{.time = now, .action = DragAction::kExit});
  if (held_.captured()) Emit(CaptureEvent{.time = now});
  if (const auto display = held_.focused_on()) Emit(FocusEvent{.time = now, .display = *display});
}

void Batcher::SetBatching(bool batching) {
  batching_ = batching;
  if (!batching) ReleaseAll();
}

void Batcher::UnbatchGesture(DeviceId device) {
  ReleaseAll();
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (stream->id.device == device && held_.Find(stream->id) != nullptr) stream->unbatched = true;
  }
}

const InputEvent& Batcher::TakeReady() {
  const InputEvent& event = *ready_[ready_begin_++];
  if (ready_begin_ == ready_end_) ready_begin_ = ready_end_ = 0;
  return event;
}

InputEvent& Batcher::AppendReady() {
  if (ready_end_ == ready_.size() && ready_begin_ > ready_count()) {
    std::rotate(ready_.begin(), ready_.begin() + static_cast<std::ptrdiff_t>(ready_begin_),
                ready_.end());
    ready_end_ -= std::exchange(ready_begin_, 0);
  }
  if (ready_end_ == ready_.size()) ready_.push_back(std::make_unique<InputEvent>());
  return *ready_[ready_end_++];
}

Sample Batcher::SampleAt(const Stream& stream, std::size_t index) {
  const HeldMove& move = stream.moves[index];
  const std::size_t width = stream.common.pointers.size();
  return {move.id, move.time, move.merged, {&stream.pointers[index * width], width}};
}

Batcher::Stream& Batcher::StreamFor(StreamId id) {
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (stream->id == id) return *stream;
  }
  if (streams_.size() > HeldInput::kMaxStreams) {
    // Devices come and go. At least one of these holds nothing, since no more are tracked.
    ReleaseAll();
    std::erase_if(streams_, [&](const std::unique_ptr<Stream>& stream) {
      return held_.Find(stream->id) == nullptr;
    });
  }
  Stream& stream = *streams_.emplace_back(std::make_unique<Stream>());
  stream.id = id;
  stream.resampler = make_resampler_ ? make_resampler_() : MakeNullResampler();
  return stream;
}

}  // namespace inputwire::internal
