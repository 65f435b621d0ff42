#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "inspector/protocol/record.h"

namespace inputwire::internal {

// Carries records and changes from the host's thread to the worker's. The host's side takes no
// lock, allocates nothing and wakes no one: when the ring is full it counts what it loses.
class Tap final : public RecordingObserver {
 public:
  using RecordingObserver::RecordingObserver;

  // The host's thread.
  void SetRecording(bool recording) { recording_ = recording; }

  // The worker's thread. Reserve comes before recording first starts.
  void Reserve();
  std::vector<RawRecord> TakeRecords();
  DebugChanges TakeChanges() { return DebugChanges::FromBits(changes_.exchange(0)); }

 private:
  void OnRecord(const RawRecord& record) override;
  void OnChange(DebugChange change) override { changes_ |= DebugChanges(change).bits(); }

  bool recording_ = false;
  std::vector<RawRecord> ring_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> taken_ = 0;
  std::atomic<std::uint64_t> lost_ = 0;
  std::atomic<DebugChanges::Bits> changes_ = 0;
};

}  // namespace inputwire::internal
