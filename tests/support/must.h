#pragma once

// For set-up that cannot be done without. Tests, fuzzers and benchmarks share it.

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <iterator>

#include "absl/status/statusor.h"

namespace inputwire::test {

inline void Must(const absl::Status& status) {
  if (status.ok()) return;
  std::fprintf(stderr, "unexpected failure: %s\n", status.ToString().c_str());
  std::abort();
}

template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return std::move(*result);
}

inline std::size_t CountOpenFds() {
  const std::filesystem::directory_iterator fds("/proc/self/fd");
  return static_cast<std::size_t>(std::distance(begin(fds), end(fds)));
}

}  // namespace inputwire::test
