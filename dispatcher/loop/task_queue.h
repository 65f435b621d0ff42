#pragma once

#include <sys/eventfd.h>

#include <iterator>
#include <mutex>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "inputwire/looper.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// Tasks posted to a looper from any thread. Its fd is readable while there are some.
class TaskQueue {
 public:
  int fd() const { return waker_.get(); }

  // Makes the fd readable anew, until the next RunAll.
  void Ring() const { eventfd_write(fd(), 1); }

  void Post(Looper::Callback task) {
    const std::scoped_lock lock(mutex_);
    if (tasks_.empty()) Ring();
    tasks_.push_back(std::move(task));
  }

  // If one throws, those after it are the first of the next call.
  void RunAll() {
    std::vector<Looper::Callback> tasks;
    {
      const std::scoped_lock lock(mutex_);
      eventfd_t count = 0;
      eventfd_read(fd(), &count);
      tasks.swap(tasks_);
    }
    auto next = tasks.begin();
    const absl::Cleanup put_back = [&] {
      if (next == tasks.end()) return;
      const std::scoped_lock lock(mutex_);
      tasks_.insert(tasks_.begin(), std::move_iterator(next), std::move_iterator(tasks.end()));
      Ring();
    };
    while (next != tasks.end()) (*next++)();
  }

 private:
  UniqueFd waker_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  std::mutex mutex_;
  std::vector<Looper::Callback> tasks_;
};

}  // namespace inputwire::internal
