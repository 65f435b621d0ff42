#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <thread>

#include "absl/status/statusor.h"
#include "inputwire/epoll_looper.h"

namespace inputwire::internal {

// The thread that talks to debug clients, and its one narrow way to the host's thread.
//
// It is made, started, stopped and destroyed on the host's thread. What lives on its loop is made
// before Start and destroyed after Stop, so none of that needs a lock.
class Worker {
 public:
  using Callback = Looper::Callback;

  static absl::StatusOr<std::unique_ptr<Worker>> Create(Looper& host);
  Worker(Looper& host, std::unique_ptr<EpollLooper> loop);
  ~Worker();

  absl::Status Start();

  // Runs what was posted, and joins the thread. Nothing more runs on either side.
  void Stop();

  // Post to it from any thread. All below is for the worker's own.
  EpollLooper& loop() const { return *loop_; }

  // Runs `work` on the host's thread, and then `then` here. Calls go in order, one at a time, and
  // at most one a millisecond. `work` may stop and destroy the worker.
  void CallHost(Callback work, Callback then = {});

  // Whether so many calls are waiting that clients' new requests should be refused.
  bool busy() const;

  // Tells the host's time a quarter of a second from now. Time limits are counted from these ticks,
  // so they follow the host's clock and cost it the same however many there are. One at a time.
  void AwaitTick(std::function<void(Timestamp)> on_tick);

 private:
  struct HostCall {
    Callback work;
    Callback then;
  };

  void SendNextCall();
  void FinishCall();

  Looper& host_;
  std::unique_ptr<EpollLooper> loop_;
  std::shared_ptr<bool> stopped_ = std::make_shared<bool>(false);  // Read by the host's thread.
  std::unique_ptr<Looper::Timer> host_ticker_;
  std::function<void(Timestamp)> on_tick_;
  std::deque<HostCall> calls_;  // The first is with the host, or waits for `pacer_`.
  std::unique_ptr<Looper::Timer> pacer_;
  Timestamp next_call_{};
  std::thread thread_;
};

}  // namespace inputwire::internal
