#include "inspector/server/inspection.h"

#include <utility>

namespace inputwire::internal {
namespace {

constexpr Duration kStateInterval = std::chrono::milliseconds(20);
constexpr Duration kPollInterval = std::chrono::milliseconds(10);

}  // namespace

Inspection::Inspection(Worker& worker, Dispatcher& dispatcher, const ViewTreeCallback& view_tree,
                       NewsCallback on_news)
    : worker_(worker),
      dispatcher_(dispatcher),
      view_tree_(view_tree),
      on_news_(std::move(on_news)),
      fetch_timer_(worker.loop().AddTimer([this] { FetchState(); })),
      poll_timer_(worker.loop().AddTimer([this] { Poll(); })),
      tap_(dispatcher.looper()) {}

Inspection::~Inspection() {
  if (observing_) dispatcher_.RemoveObserver(tap_);
}

void Inspection::GetState(StateCallback done) {
  want_state_.push_back(std::move(done));
  if (!std::exchange(fetching_, true)) fetch_timer_->Set(next_fetch_);
}

void Inspection::FetchState() {
  auto state = std::make_shared<DispatcherState>();
  worker_.CallHost([this, state] { *state = dispatcher_.State(); },
                   [this, state, waiting = std::exchange(want_state_, {})] {
                     next_fetch_ = worker_.loop().Now() + kStateInterval;
                     fetching_ = !want_state_.empty();
                     if (fetching_) fetch_timer_->Set(next_fetch_);
                     for (const StateCallback& done : waiting) done(*state);
                   });
}

void Inspection::AnswerView(const ViewRequest& request, const ViewReplyCallback& done) {
  using Verb = ViewRequest::Verb;
  if (request.verb == Verb::kProtocol || request.verb == Verb::kServer) {
    return done(ViewReply(request, {}));
  }
  GetState([this, request, done](const DispatcherState& state) {
    const DebugSnapshot snapshot = MakeSnapshot(state);
    const DebugWindow* info =
        request.verb == Verb::kDump ? FindWindow(snapshot, request.window) : nullptr;
    if (info == nullptr || !view_tree_) return done(ViewReply(request, snapshot));
    if (worker_.busy()) return done("");
    // The host gets the window with its token, which is how it knows it.
    const auto index = static_cast<std::size_t>(info - snapshot.windows.data());
    auto tree = std::make_shared<std::optional<ViewNode>>();
    worker_.CallHost(
        [&view_tree = view_tree_, tree, window = state.windows[index].window] {
          *tree = view_tree(window);
        },
        [request, snapshot, tree, done] { done(ViewReply(request, snapshot, *tree)); });
  });
}

void Inspection::Watch(Watching watching, Looper::Callback ready) {
  if (watching == wanted_ && !ready) return;
  wanted_ = watching;
  if (ready) want_watching_.push_back(std::move(ready));
  if (!applying_) ApplyWatching();
}

void Inspection::ApplyWatching() {
  applying_ = true;
  const Watching watching = wanted_;
  if (watching == Watching::kRecords) tap_.Reserve();
  const auto on_host = [this, watching] {
    tap_.SetRecording(watching == Watching::kRecords);
    const bool observe = watching != Watching::kNothing;
    if (std::exchange(observing_, observe) == observe) return;
    observe ? dispatcher_.AddObserver(tap_) : dispatcher_.RemoveObserver(tap_);
  };
  worker_.CallHost(on_host, [this, watching, waiting = std::exchange(want_watching_, {})] {
    if (watching == Watching::kNothing) {
      // What is left over is not for whoever watches next.
      tap_.TakeRecords();
      tap_.TakeChanges();
    }
    applying_ = false;
    if (watching != wanted_ || !want_watching_.empty()) ApplyWatching();
    if (watching == Watching::kNothing) return;
    const auto start = [this, waiting] {
      for (const Looper::Callback& ready : waiting) ready();
      if (!std::exchange(polling_, true)) Poll();
    };
    if (watching == Watching::kChanges) return start();
    GetState([this, start](const DispatcherState& state) {
      names_.Update(state);
      start();
    });
  });
}

void Inspection::Poll() {
  // In this order, a channel's first record never comes before the news of that channel.
  std::vector<RawRecord> records = tap_.TakeRecords();
  const DebugChanges changes = tap_.TakeChanges();
  if (wanted_ != Watching::kRecords || !changes.Has(DebugChange::kConnections)) {
    return Deliver(changes, records);
  }
  GetState([this, changes, records = std::move(records)](const DispatcherState& state) {
    names_.Update(state);
    Deliver(changes, records);
  });
}

void Inspection::Deliver(DebugChanges changes, const std::vector<RawRecord>& raw) {
  std::vector<DebugRecord> records;
  records.reserve(raw.size());
  for (const RawRecord& record : raw) records.push_back(names_.Resolve(record));
  on_news_(changes, records);
  polling_ = wanted_ != Watching::kNothing;
  if (polling_) poll_timer_->Set(worker_.loop().Now() + kPollInterval);
}

}  // namespace inputwire::internal
