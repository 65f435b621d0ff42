#pragma once

#include <sys/resource.h>

namespace inputwire::test {

// While one of these lives, the process can open no descriptor.
class NoSpareDescriptors {
 public:
  NoSpareDescriptors() {
    getrlimit(RLIMIT_NOFILE, &usual_);
    const rlimit none{0, usual_.rlim_max};
    setrlimit(RLIMIT_NOFILE, &none);
  }
  NoSpareDescriptors(const NoSpareDescriptors&) = delete;
  NoSpareDescriptors& operator=(const NoSpareDescriptors&) = delete;
  ~NoSpareDescriptors() { setrlimit(RLIMIT_NOFILE, &usual_); }

  // UndefinedBehaviorSanitizer opens a pipe to check a virtual call, and reports the call if it
  // can't.
  static constexpr bool IsPossible() {
#ifdef __has_feature
#if __has_feature(undefined_behavior_sanitizer)
    return false;
#endif
#endif
    return true;
  }

 private:
  rlimit usual_{};
};

}  // namespace inputwire::test
