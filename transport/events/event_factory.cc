#include "inputwire/event_factory.h"

namespace inputwire {

InputEvent* PreallocatedEventFactory::Acquire() { return &event_; }

void PreallocatedEventFactory::Recycle(InputEvent* /*event*/) {}

PooledEventFactory::PooledEventFactory(std::size_t capacity) : capacity_(capacity) {}

InputEvent* PooledEventFactory::Acquire() {
  if (spare_.empty()) return new InputEvent;
  InputEvent* event = spare_.back().release();
  spare_.pop_back();
  return event;
}

void PooledEventFactory::Recycle(InputEvent* event) {
  std::unique_ptr<InputEvent> owned(event);
  if (spare_.size() < capacity_) spare_.push_back(std::move(owned));
}

}  // namespace inputwire
