#include "inspector/server/tap.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kRingRecords = 4096;

}  // namespace

void Tap::Reserve() {
  if (!ring_.empty()) return;
  ring_.resize(kRingRecords);
  for (RawRecord& slot : ring_) {
    slot.text.reserve(kMaxRecordText);
    slot.detail.reserve(kMaxRecordText);
  }
}

void Tap::OnRecord(const RawRecord& record) {
  if (!recording_) return;
  const std::size_t written = written_.load(std::memory_order_relaxed);
  if (written - taken_.load(std::memory_order_acquire) == kRingRecords) {
    lost_.fetch_add(1, std::memory_order_release);
    return;
  }
  ring_[written % kRingRecords] = record;
  written_.store(written + 1, std::memory_order_release);
}

std::vector<RawRecord> Tap::TakeRecords() {
  std::vector<RawRecord> records;
  std::size_t next = taken_.load(std::memory_order_relaxed);
  for (const std::size_t end = written_.load(std::memory_order_acquire); next != end; ++next) {
    records.push_back(ring_[next % kRingRecords]);
  }
  taken_.store(next, std::memory_order_release);
  if (const std::uint64_t lost = lost_.exchange(0); lost > 0) {
    records.push_back({{.kind = DebugRecord::Kind::kLost, .lost = lost}});
  }
  return records;
}

}  // namespace inputwire::internal
