#pragma once

#include <sys/resource.h>
#include <sys/socket.h>

#include "inputwire/unique_fd.h"

namespace inputwire::test {

inline bool SocketsCanRefuseDescriptors() {
  constexpr int kPassRights = 83;
  const UniqueFd probe(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int off = 0;
  return probe && setsockopt(probe.get(), SOL_SOCKET, kPassRights, &off, sizeof off) == 0;
}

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
