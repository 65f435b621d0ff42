#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "inputwire/dispatcher.h"
#include "inspector/server/tap.h"
#include "inspector/server/worker.h"
#include "inspector/viewserver/view_port.h"

namespace inputwire::internal {

// The worker's view of the dispatcher. However many clients ask, the host's thread makes at most
// 50 copies of its state a second, and has one observer only while someone is watching.
class Inspection {
 public:
  using StateCallback = std::function<void(const DispatcherState&)>;

  // Called every 10 ms or so while anything is watched, often with nothing.
  using NewsCallback = std::function<void(DebugChanges, const std::vector<DebugRecord>&)>;

  enum class Watching : std::uint8_t { kNothing, kChanges, kRecords };

  // `view_tree` must outlive it.
  Inspection(Worker& worker, Dispatcher& dispatcher, const ViewTreeCallback& view_tree,
             NewsCallback on_news);
  ~Inspection();

  // With a state from after this call.
  void GetState(StateCallback done);
  void AnswerView(const ViewRequest& request, const ViewReplyCallback& done);

  // Calls `ready` once it has taken effect.
  void Watch(Watching watching, Looper::Callback ready = {});

 private:
  void FetchState();
  void ApplyWatching();
  void Poll();
  void Deliver(DebugChanges changes, const std::vector<RawRecord>& raw);

  Worker& worker_;
  Dispatcher& dispatcher_;
  const ViewTreeCallback& view_tree_;
  NewsCallback on_news_;

  std::vector<StateCallback> want_state_;
  bool fetching_ = false;
  Timestamp next_fetch_{};
  std::unique_ptr<Looper::Timer> fetch_timer_;

  Watching wanted_ = Watching::kNothing;
  std::vector<Looper::Callback> want_watching_;
  bool applying_ = false;
  bool polling_ = false;
  std::unique_ptr<Looper::Timer> poll_timer_;
  ChannelNames names_;
  Tap tap_;
  bool observing_ = false;  // The host's thread.
};

}  // namespace inputwire::internal
