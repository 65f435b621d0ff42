#include "consumer/batcher.h"

#include <algorithm>

namespace inputwire::internal {
namespace {

// A move that is further than these ahead of a frame, or behind it, is timed by another clock.
constexpr Duration kFarFromTheFrame = std::chrono::seconds(1);
constexpr Duration kOldestToResample = std::chrono::hours(1);

// How long a host may take to send one report's fingers one by one.
constexpr Duration kReportSpan = std::chrono::milliseconds(1);

// Past so many, a stream's batched moves are finished as they wait, since they would use up the
// host's window of unfinished events. Past the second count it is better that the host merges them.
constexpr std::size_t kMaxUnfinishedMoves = 256;
constexpr std::size_t kMaxBatchedMoves = 16384;

bool Ends(MotionAction action) {
  return action == MotionAction::kUp || action == MotionAction::kCancel ||
         action == MotionAction::kHoverExit;
}

// A gamepad has no position, and a captured mouse is read for its deltas.
bool IsResampled(const MotionEvent& motion) {
  return motion.source != Source::kGamepad && !motion.flags.Has(EventFlag::kCaptured);
}

}  // namespace

[[gnu::noinline]] void Batcher::Add(const MotionEvent& event, Origin origin) {
  Stream& stream = StreamFor(event);
  if (!MayBeBatched(event) || !batching_ || stream.unbatched) {
    const MotionBatch& alone = *Add<MotionEvent>(event, origin).motion();
    stream.estimator.Observe(alone, alone.samples());
    // A gamepad's motion, and a scroll, end with no action that says so.
    if (stream.unbatched &&
        (Ends(event.action) || held_.Find(stream.window, stream.id) == nullptr)) {
      stream.unbatched = false;
    }
    return;
  }
  if (!stream.moves.empty() && (!AreAlike(stream.common, event) ||
                                !IsSame(stream.common.window_transform, event.window_transform))) {
    ReleaseAll();
  }
  if (stream.moves.empty()) {
    CopyMotion(event, stream.common);
    batched_.push_back(&stream);
  }
  open_batch_ = &stream;
  AddToBatch(stream, event, origin);
}

void Batcher::AddToBatch(Stream& stream, const MotionEvent& event, Origin origin) {
  batched_a_move_ = true;
  bool same_report = false;
  if (event.pointers.size() == 1) [[likely]] {
    stream.pointers.push_back(event.pointers[0]);
  } else {
    same_report = JoinsReport(stream, event);
    stream.pointers.insert(stream.pointers.end(), event.pointers.begin(), event.pointers.end());
  }
  stream.moves.push_back({event.id, event.time, event.merged, same_report, event.cursor, origin});
  if (++stream.unfinished == kMaxUnfinishedMoves) AcknowledgeBatched(stream);
}

// Whether a move comes just after the one before, and moves only fingers that have not moved yet.
[[gnu::noinline]] bool Batcher::JoinsReport(Stream& stream, const MotionEvent& event) {
  std::span<const Pointer> before;
  if (!stream.moves.empty()) {
    before = SampleAt(stream, stream.moves.size() - 1).pointers;
  } else if (const HeldInput::Stream* held = held_.Find(stream.window, stream.id)) {
    before = held->last.pointers;
  }
  PointerIds moved = 0;
  for (const Pointer& pointer : event.pointers) {
    const Pointer* was = FindPointer(before, pointer.id);
    if (was == nullptr || was->position() != pointer.position()) moved |= IdBit(pointer.id);
  }
  const bool joins = !stream.moves.empty() && (moved & stream.moved_in_report) == 0 &&
                     event.time >= stream.report_time &&
                     event.time - stream.report_time < kReportSpan;
  if (!joins) stream.report_time = event.time;
  stream.moved_in_report = joins ? stream.moved_in_report | moved : moved;
  return joins;
}

[[gnu::noinline]] void Batcher::AcknowledgeBatched(Stream& stream) {
  if (stream.moves.size() > kMaxBatchedMoves) return;
  for (const BatchedMove& move :
       std::span(stream.moves).last(std::exchange(stream.unfinished, 0))) {
    const auto [sequence, read_time] = move.origin;
    return_path_.Acknowledge({.first = sequence, .handled = true, .read_time = read_time});
  }
}

[[gnu::noinline]] void Batcher::ReleaseAll() {
  for (Stream* stream : batched_) Release(*stream, stream->moves.size());
  batched_.clear();
}

Duration Batcher::LatencyOf(const Stream& stream, const MotionEvent& motion) {
  return IsResampled(motion) ? stream.estimator.resampler().latency() : Duration::zero();
}

std::size_t Batcher::CountDue(const Stream& stream, Timestamp frame_time) {
  const Timestamp target = frame_time - LatencyOf(stream, stream.common);
  const auto late = std::find_if(stream.moves.begin(), stream.moves.end(), [&](const auto& move) {
    return move.time > target && move.time - frame_time <= kFarFromTheFrame && !move.same_report;
  });
  if (late != stream.moves.end() && IsPinnedAhead(stream, frame_time)) return stream.moves.size();
  return static_cast<std::size_t>(late - stream.moves.begin());
}

// After an event that is timed ahead, the host gives live moves the same time, so that time does
// not go back. They come in a later read, and to wait for that time would freeze the pointer.
bool Batcher::IsPinnedAhead(const Stream& stream, Timestamp frame_time) {
  const BatchedMove& newest = stream.moves.back();
  if (newest.time - frame_time <= kNextFrame) return false;
  const auto first = std::ranges::find(stream.moves, newest.time, &BatchedMove::time);
  if (first->origin.read_time != newest.origin.read_time) return true;
  const HeldInput::Stream* held = held_.Find(stream.window, stream.id);
  return held != nullptr && held->last.time == newest.time;
}

void Batcher::ReleaseForFrame(Timestamp frame_time) {
  read_a_sensor_ = false;
  for (Stream* stream : batched_) {
    const std::size_t due = CountDue(*stream, frame_time);
    if (due == 0) continue;
    MotionBatch& batch = Release(*stream, due);
    stream->released_in_this_frame = true;
    PointerList pointers = batch.pointers;
    if (const auto time = Estimate(*stream, frame_time, batch, pointers)) {
      batch.SetResampled(*time, pointers);
    }
  }
  std::erase_if(batched_, [](const Stream* stream) { return stream->moves.empty(); });
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (!std::exchange(stream->released_in_this_frame, false) && batching_ && !stream->unbatched) {
      Revise(*stream, frame_time);
    }
  }
}

[[gnu::flatten]] MotionBatch& Batcher::Release(Stream& stream, std::size_t count) {
  open_batch_ = nullptr;
  const std::size_t acknowledged = stream.moves.size() - stream.unfinished;
  Receipt receipt;
  if (acknowledged < count) {
    receipt.sequence = stream.moves[acknowledged].origin.sequence;
  }
  const std::span<const BatchedMove> moves(stream.moves.data(), count);
  for (std::size_t i = acknowledged; i < count;) {
    Finished run{.first = moves[i].origin.sequence, .read_time = moves[i].origin.read_time};
    const auto is_in_run = [&](const BatchedMove& move) {
      const auto steps = static_cast<std::uint32_t>(&move - &moves[i]);
      return move.origin == Origin{Advance(run.first, steps), run.read_time};
    };
    // Numbers and read times only rise, so no move after a gap fits again.
    const auto end = std::ranges::partition_point(moves.subspan(i + 1), is_in_run);
    run.count = static_cast<std::uint32_t>(end - moves.begin() - i);
    i += run.count;
    return_path_.Expect(*receipt.sequence, run);
  }
  scratch_.resize(count);
  const std::size_t width = stream.common.pointers.size();
  const Pointer* pointers = stream.pointers.data();
  Sample* sample = scratch_.data();
  for (const BatchedMove& move : moves) {
    *sample++ = {move.id, move.time, move.merged, {pointers, width}};
    pointers += width;
  }
  MotionBatch& batch = ready_.Append().AssignMotion(receipt);
  if (count == stream.moves.size()) {
    batch.Exchange(stream.common, scratch_, stream.pointers);
    stream.pointers.clear();
  } else {
    batch.Assign(stream.common, scratch_);
    stream.pointers.erase(stream.pointers.begin(),
                          stream.pointers.begin() + static_cast<std::ptrdiff_t>(count * width));
  }
  batch.cursor = stream.moves[count - 1].cursor;
  held_.Track<MotionEvent>(batch);

  std::span<const Sample> reports = batch.samples();
  if (batch.pointers.size() > 1) {
    scratch_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      if (i + 1 == count || !stream.moves[i + 1].same_report) scratch_.push_back(reports[i]);
    }
    reports = scratch_;
  }
  stream.moves.erase(stream.moves.begin(),
                     stream.moves.begin() + static_cast<std::ptrdiff_t>(count));
  stream.unfinished = std::min(stream.unfinished, stream.moves.size());
  stream.estimator.Observe(batch, reports);
  return batch;
}

std::optional<Timestamp> Batcher::Estimate(Stream& stream, Timestamp frame_time,
                                           const MotionEvent& newest, PointerList& pointers) {
  if (!IsResampled(newest)) return std::nullopt;
  // An estimate for a time on another clock would stand in the way of all that follow it.
  const Duration age = frame_time - newest.time;
  if (age < -kFarFromTheFrame || age > kOldestToResample) return std::nullopt;
  std::size_t next_index = 0;
  while (next_index + 1 < stream.moves.size() && stream.moves[next_index + 1].same_report) {
    ++next_index;
  }
  const Sample next = stream.moves.empty() ? Sample() : SampleAt(stream, next_index);
  return stream.estimator.Estimate({.target = frame_time - LatencyOf(stream, newest),
                                    .has_new_samples = stream.released_in_this_frame,
                                    .next = stream.moves.empty() ? nullptr : &next},
                                   stream.common, pointers);
}

// A move to where the stream's pointers are, if they are down or hovering.
std::optional<MotionEvent> Batcher::PresentState(const Stream& stream) {
  const HeldInput::Stream* held = held_.Find(stream.window, stream.id);
  if (held == nullptr || held->phase == HeldInput::Phase::kIdle) return std::nullopt;
  const bool hovering = held->phase == HeldInput::Phase::kHover;
  MotionEvent state =
      Restate(held->last, hovering ? MotionAction::kHoverMove : MotionAction::kMove);
  if (!hovering) KeepPointers(state.pointers, held->down);
  state.buttons = held->buttons;
  held_.BringUpToDate(state);
  return state;
}

// Gives the resampler its say in a frame that has brought the stream no move.
void Batcher::Revise(Stream& stream, Timestamp frame_time) {
  const std::optional<MotionEvent> state = PresentState(stream);
  if (!state) return;
  PointerList pointers = state->pointers;
  if (const auto time = Estimate(stream, frame_time, *state, pointers)) {
    MotionBatch& batch = ready_.Append().AssignMotion();
    batch.Assign(*state, {});
    batch.SetResampled(*time, pointers);
  }
}

bool Batcher::needs_a_flush() const {
  return has_batched_moves() ||
         std::any_of(streams_.begin(), streams_.end(),
                     [](const auto& stream) { return stream->estimator.owes_a_real_position(); });
}

bool Batcher::batches_all() const {
  return batching_ && std::none_of(streams_.begin(), streams_.end(),
                                   [](const auto& stream) { return stream->unbatched; });
}

void Batcher::TakeBackGuesses() {
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (!stream->estimator.owes_a_real_position()) continue;
    const Timestamp time = stream->estimator.TakeBackGuess();
    const std::optional<MotionEvent> state = PresentState(*stream);
    if (!state) continue;
    MotionBatch& batch = ready_.Append().AssignMotion();
    batch.Assign(*state, {});
    batch.SetResampled(std::max(time, state->time), state->pointers);
  }
}

void Batcher::CancelAll(Timestamp now) {
  ReleaseAll();
  held_.CancelAll(now, [this](const auto& event) { Emit(event); });
  streams_.clear();
}

void Batcher::SetBatching(bool batching) {
  batching_ = batching;
  if (batching) return;
  ReleaseAll();
  TakeBackGuesses();
}

void Batcher::UnbatchStroke(DeviceId device) {
  ReleaseAll();
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (stream->id.device == device && held_.Find(stream->window, stream->id) != nullptr) {
      stream->unbatched = true;
    }
  }
}

Sample Batcher::SampleAt(const Stream& stream, std::size_t index) {
  const BatchedMove& move = stream.moves[index];
  const std::size_t width = stream.common.pointers.size();
  return {move.id, move.time, move.merged, {&stream.pointers[index * width], width}};
}

Batcher::Stream& Batcher::StreamFor(const MotionEvent& event) {
  for (const std::unique_ptr<Stream>& stream : streams_) {
    if (stream->id == StreamOf(event) && stream->window == event.window) return *stream;
  }
  if (streams_.size() > streams_before_pruning_) {
    // Devices and windows come and go.
    ReleaseAll();
    std::erase_if(streams_, [&](const std::unique_ptr<Stream>& stream) {
      return held_.Find(stream->window, stream->id) == nullptr;
    });
    streams_before_pruning_ = streams_.size() + HeldInput::kMaxStreams;
  }
  return *streams_.emplace_back(std::make_unique<Stream>(
      Stream{StreamOf(event), event.window,
             Estimator(make_resampler_ ? make_resampler_() : MakeNullResampler())}));
}

}  // namespace inputwire::internal
