#pragma once

#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "devices/translation/description.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// A queue of events in constant memory: what does not fit waits in a nameless temporary file.
// Once popping has begun, push again only when it is empty.
class Spool {
 public:
  absl::Status Push(Frame events);

  // It must not be empty.
  absl::Status Pop(RawEvent& event);

  bool empty() const { return next_ == head_.size() && read_ == written_ && tail_.empty(); }

 private:
  absl::Status Spill();
  absl::Status Refill();

  // The events are in this order: the head from `next_`, the file from `read_`, the tail.
  std::vector<RawEvent> head_;
  std::size_t next_ = 0;
  UniqueFd file_;
  std::int64_t read_ = 0;
  std::int64_t written_ = 0;
  std::vector<RawEvent> tail_;
};

}  // namespace inputwire::internal
