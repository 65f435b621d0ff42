#pragma once

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include "inputwire/clock.h"
#include "inputwire/unique_fd.h"

namespace inputwire::capi {

// Makes a consumer's descriptor, which is an epoll instance, readable at a given time.
class FrameAlarm {
 public:
  bool Join(int epoll) {
    timer_.Reset(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
    epoll_event event{EPOLLIN, {}};
    return timer_ && epoll_ctl(epoll, EPOLL_CTL_ADD, timer_.get(), &event) == 0;
  }

  // An alarm that is early is left to ring, so that a steady stream sets it rarely.
  void Set(Timestamp time) {
    if (!timer_ || (time >= time_ && (time_ == kNever || Now() < time_))) return;
    time_ = time;
    itimerspec setting{};
    if (time != kNever) {
      const Duration since = std::max(time.time_since_epoch(), Duration(1));
      setting.it_value.tv_sec = static_cast<time_t>(since / std::chrono::seconds(1));
      setting.it_value.tv_nsec = static_cast<long>((since % std::chrono::seconds(1)).count());
    }
    timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &setting, nullptr);
  }

 private:
  UniqueFd timer_;
  Timestamp time_ = kNever;
};

}  // namespace inputwire::capi
