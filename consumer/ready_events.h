#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "inputwire/input_event.h"

namespace inputwire::internal {

// The events that a client can take now. Slots are used again, and keep their memory.
class ReadyEvents {
 public:
  std::size_t size() const { return end_ - begin_; }
  bool empty() const { return end_ == begin_; }

  // A slot to overwrite.
  InputEvent& Append() {
    if (end_ == slots_.size() && begin_ > size()) {
      std::rotate(slots_.begin(), slots_.begin() + static_cast<std::ptrdiff_t>(begin_),
                  slots_.end());
      end_ -= std::exchange(begin_, 0);
    }
    if (end_ == slots_.size()) slots_.push_back(std::make_unique<InputEvent>());
    return *slots_[end_++];
  }

  // The oldest, valid until the next Append.
  const InputEvent& Take() {
    const InputEvent& event = *slots_[begin_++];
    if (begin_ == end_) begin_ = end_ = 0;
    return event;
  }

  // Like Take, but the event changes places with `spare`, and so outlasts the next Append.
  void TakeInto(std::unique_ptr<InputEvent>& spare) {
    spare.swap(slots_[begin_]);
    Take();
  }

 private:
  std::vector<std::unique_ptr<InputEvent>> slots_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace inputwire::internal
