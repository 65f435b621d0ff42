#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "inputwire/export.h"
#include "inputwire/input_event.h"

namespace inputwire {

/// Supplies the memory for received events. It must outlive them. Use it from one thread at a time.
class INPUTWIRE_API InputEventFactory {
 public:
  struct Recycler {
    InputEventFactory* factory = nullptr;
    void operator()(InputEvent* event) const { factory->Recycle(event); }
  };
  using Ptr = std::unique_ptr<InputEvent, Recycler>;

  InputEventFactory() = default;
  InputEventFactory(const InputEventFactory&) = delete;
  InputEventFactory& operator=(const InputEventFactory&) = delete;
  virtual ~InputEventFactory() = default;

  /// An event to overwrite. It goes back to the factory when the pointer is dropped.
  Ptr Create() { return {Acquire(), Recycler{this}}; }

 private:
  /// Never null.
  virtual InputEvent* Acquire() = 0;
  virtual void Recycle(InputEvent* event) = 0;
};

using InputEventPtr = InputEventFactory::Ptr;

/// Hands out the same event every time, for a client that is done with each before the next.
class INPUTWIRE_API PreallocatedEventFactory final : public InputEventFactory {
 private:
  InputEvent* Acquire() override;
  void Recycle(InputEvent* event) override;

  InputEvent event_;
};

/// Hands out separate events, and keeps up to `capacity` returned ones to use again.
class INPUTWIRE_API PooledEventFactory final : public InputEventFactory {
 public:
  explicit PooledEventFactory(std::size_t capacity = 32);

 private:
  InputEvent* Acquire() override;
  void Recycle(InputEvent* event) override;

  std::size_t capacity_;
  std::vector<std::unique_ptr<InputEvent>> spare_;
};

}  // namespace inputwire
