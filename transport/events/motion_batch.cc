#include "inputwire/motion_batch.h"

#include <algorithm>

#include "transport/events/motion.h"

namespace inputwire {
namespace {

// Two buffers that take turns grow together, so that a steady stream soon allocates nothing. But
// the room that one long batch needed is neither passed on nor kept.
template <typename Item>
[[gnu::noinline]] void MatchRoom(std::vector<Item>& spare, const std::vector<Item>& filled) {
  constexpr std::size_t kUsualRoom = 256;
  const std::size_t enough = std::max(kUsualRoom, 2 * filled.size());
  if (spare.capacity() > std::max(16 * kUsualRoom, enough)) spare = std::vector<Item>();
  spare.reserve(std::min(filled.capacity(), enough));
}

}  // namespace

MotionBatch::MotionBatch(const MotionEvent& event) { Assign(event); }

MotionBatch::MotionBatch(const MotionBatch& other) : MotionEvent(other) { *this = other; }

MotionBatch& MotionBatch::operator=(const MotionBatch& other) {
  if (this == &other) return *this;
  Assign(other, other.samples_);
  if (other.resampled_) SetResampled(other.resampled_->time, other.resampled_->pointers);
  return *this;
}

double MotionBatch::Sum(Axis axis) const {
  double sum = 0;
  for (const Sample& sample : samples_) sum += sample.pointers[0].axes.Get(axis);
  return sum;
}

void MotionBatch::Assign(const MotionEvent& event) {
  const Sample only{event.id, event.time, event.merged, event.pointers};
  Assign(event, {&only, 1});
}

void MotionBatch::Assign(const MotionEvent& common, std::span<const Sample> samples) {
  if (&common != this) internal::CopyMotion(common, *this);
  resampled_.reset();
  samples_.assign(samples.begin(), samples.end());
  std::size_t count = 0;
  for (const Sample& sample : samples) count += sample.pointers.size();
  if (sample_pointers_.size() < count) sample_pointers_.resize(count);
  Pointer* next = sample_pointers_.data();
  for (Sample& sample : samples_) {
    const Pointer* first = next;
    for (const Pointer& pointer : sample.pointers) *next++ = pointer;
    sample.pointers = {first, next};
  }
  if (!samples_.empty()) ShowNewest();
}

void MotionBatch::Exchange(const MotionEvent& common, std::vector<Sample>& samples,
                           std::vector<Pointer>& their_pointers) {
  internal::CopyMotion(common, *this);
  resampled_.reset();
  samples_.swap(samples);
  sample_pointers_.swap(their_pointers);
  if (samples.capacity() != samples_.capacity()) MatchRoom(samples, samples_);
  if (their_pointers.capacity() != sample_pointers_.capacity()) {
    MatchRoom(their_pointers, sample_pointers_);
  }
  ShowNewest();
}

void MotionBatch::ShowNewest() {
  const Sample& newest = samples_.back();
  id = newest.id;
  time = newest.time;
  merged = newest.merged;
  pointers.assign(newest.pointers);
}

void MotionBatch::SetResampled(Timestamp at, std::span<const Pointer> estimate) {
  resampled_pointers_.assign(estimate.begin(), estimate.end());
  internal::RemoveDeltas(resampled_pointers_);
  resampled_ = Sample{.id = id, .time = at, .pointers = resampled_pointers_};
}

}  // namespace inputwire
