#pragma once

#include <sys/epoll.h>
#include <sys/timerfd.h>

#include <cstdint>

#include "inputwire/clock.h"
#include "inputwire/unique_fd.h"
#include "transport/os/os.h"

namespace inputwire::internal {

// Whether a client is drawing, and the alarm that stands in for a frame that does not come.
//
//               a frame               a move is batched
//     kIdle --------------> kDrawing ------------------> kDozing
//       ^                    |    ^                       |   |
//       |                    |    +------- a frame -------+   |
//       +--------------------+--- no frame for `timeout` -----+
class FrameWatch {
 public:
  enum class State : std::uint8_t {
    kIdle,     // Moves are delivered as they come.
    kDrawing,  // Moves wait for a frame. The next one wakes the client, so that it sets its alarm.
    kDozing,   // Moves wait for a frame, and wake no one.
  };

  // The alarm keeps the system's time, so it is not `timed` for a client with a clock of its own.
  FrameWatch(Duration timeout, bool timed) : timeout_(timeout), timed_(timed) {}

  // Makes the alarm wake an epoll instance.
  bool Join(int epoll) const {
    epoll_event event{EPOLLIN, {}};
    return alarm_ && epoll_ctl(epoll, EPOLL_CTL_ADD, alarm_.get(), &event) == 0;
  }

  State state() const { return state_; }

  // When the client stops counting as drawing. While it is idle, that is long past.
  Timestamp deadline() const { return state_ == State::kIdle ? Timestamp() : deadline_; }

  void OnFrame(Timestamp now) {
    state_ = State::kDrawing;
    deadline_ = After(now, timeout_);
  }
  void OnTime(Timestamp now) {
    if (now >= deadline_) state_ = State::kIdle;
  }
  void OnRest(bool dozes) { state_ = dozes ? State::kDozing : State::kDrawing; }

  bool has_alarm_set() const { return alarm_time_ != kNever; }

  // An alarm that is early is left to ring, so that a steady stream sets it rarely.
  void SetAlarm(Timestamp time) {
    if (!timed_) time = kNever;
    if (time < alarm_time_ || (has_alarm_set() && Now() >= alarm_time_)) {
      SetTimerFd(alarm_.get(), alarm_time_ = time);
    }
  }

  // Even if it is not timed.
  void RingAlarm() { SetTimerFd(alarm_.get(), alarm_time_ = Timestamp()); }

 private:
  Duration timeout_;
  bool timed_;
  State state_ = State::kIdle;
  Timestamp deadline_;
  UniqueFd alarm_{timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)};
  Timestamp alarm_time_ = kNever;
};

}  // namespace inputwire::internal
