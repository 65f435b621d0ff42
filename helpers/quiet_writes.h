#pragma once

#include <pthread.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <ctime>

namespace inputwire::internal {

// While one of these lives, a write by this thread to a closed pipe, or past the limit on a file's
// size, fails and does not also end the process. A signal that the program handles or blocks is
// left to it.
class QuietWrites {
 public:
  QuietWrites() {
    sigemptyset(&held_);
    for (const int number : kSignals) {
      struct sigaction action{};
      sigaction(number, nullptr, &action);
      if (action.sa_handler == SIG_DFL) sigaddset(&held_, number);
    }
    pthread_sigmask(SIG_BLOCK, &held_, &usual_);
    for (const int number : kSignals) {
      if (sigismember(&usual_, number) == 1) sigdelset(&held_, number);
    }
  }
  QuietWrites(const QuietWrites&) = delete;
  QuietWrites& operator=(const QuietWrites&) = delete;

  ~QuietWrites() {
    const int error = errno;
    const timespec at_once{};
    while (sigtimedwait(&held_, nullptr, &at_once) > 0) {
    }
    pthread_sigmask(SIG_SETMASK, &usual_, nullptr);
    errno = error;
  }

 private:
  static constexpr std::array kSignals = {SIGPIPE, SIGXFSZ};

  sigset_t held_{};
  sigset_t usual_{};
};

}  // namespace inputwire::internal
