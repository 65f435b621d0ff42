#pragma once

#include <new>

namespace inputwire::outbox {

// Runs `work`, and returns false if that ran out of memory. No exception may reach libwayland.
template <typename Work>
bool HasMemoryFor(Work work) {
#ifdef __cpp_exceptions
  try {
    work();
  } catch (const std::bad_alloc&) {
    return false;
  }
#else
  work();
#endif
  return true;
}

}  // namespace inputwire::outbox
