#include "tests/kernel/allocations.h"

#include <atomic>
#include <cstdlib>
#include <new>

// ThreadSanitizer's runtime does not let a program replace these.
#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define INPUTWIRE_CANNOT_COUNT_ALLOCATIONS
#endif
#endif

namespace {
std::atomic<std::size_t> allocations = 0;
}  // namespace

#ifndef INPUTWIRE_CANNOT_COUNT_ALLOCATIONS
void* operator new(std::size_t size) {
  ++allocations;
  void* memory = std::malloc(size);
  if (memory == nullptr) std::abort();
  return memory;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif

std::size_t inputwire::test::Allocations() { return allocations; }
