#pragma once

#include <sys/eventfd.h>

#include <mutex>
#include <vector>

#include "inputwire/looper.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// Tasks posted to a looper from any thread. Its fd is readable while there are some.
class TaskQueue {
 public:
  int fd() const { return bell_.get(); }

  void Post(Looper::Callback task) {
    const std::scoped_lock lock(mutex_);
    if (tasks_.empty()) eventfd_write(fd(), 1);
    tasks_.push_back(std::move(task));
  }

  void RunAll() {
    std::vector<Looper::Callback> tasks;
    {
      const std::scoped_lock lock(mutex_);
      eventfd_t count = 0;
      eventfd_read(fd(), &count);
      tasks.swap(tasks_);
    }
    for (const Looper::Callback& task : tasks) task();
  }

 private:
  UniqueFd bell_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  std::mutex mutex_;
  std::vector<Looper::Callback> tasks_;
};

}  // namespace inputwire::internal
