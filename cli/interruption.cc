#include "cli/interruption.h"

#include <sys/eventfd.h>

#include <atomic>
#include <csignal>

namespace inputwire::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<int> bell = -1;

void OnSignal(int /*signal*/) {
  interrupted = true;
  eventfd_write(bell, 1);
}

}  // namespace

int CatchInterruptions() {
  if (bell >= 0) return bell;
  bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  struct sigaction action{};
  action.sa_handler = OnSignal;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A terminal that closes may send two, one of them by the shell. Under nohup it means nothing.
  struct sigaction before{};
  sigaction(SIGHUP, nullptr, &before);
  action.sa_flags = 0;
  if (before.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
  return bell;
}

bool Interrupted() { return interrupted; }

}  // namespace inputwire::cli
