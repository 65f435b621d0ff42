// How costs grow with the number of connections and windows.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include "bench/path.h"
#include "bench/row.h"
#include "inputwire/receiver.h"

namespace inputwire::bench {
namespace {

// A host with a row of windows. The clients are in this process, so there is no wake-up to hide
// the library's own cost.
class Crowd {
 public:
  explicit Crowd(std::int64_t size) {
    idle_.reserve(static_cast<std::size_t>(size));
    windows_.reserve(static_cast<std::size_t>(size));
    const std::size_t heap_before = mallinfo2().uordblks;
    for (int i = 0; i < size; ++i) {
      idle_.push_back(Must(dispatcher_.CreateChannel()));
      windows_.push_back(
          {.token = idle_.back().token(), .bounds = {static_cast<float>(i), 0, 1, 1}});
    }
    Must(dispatcher_.SetWindows(windows_));
    // Each has had a little input, so that whatever is made on first use is counted.
    for (int i = 1; i < size - 1; ++i) {
      const auto index = static_cast<std::size_t>(i);
      InputChannel spare = Must(idle_[index].Duplicate());
      InputReceiver receiver = Must(InputReceiver::Create(std::move(spare), {}));
      dispatcher_.SetFocus(idle_[index].token());
      Move(static_cast<float>(i), receiver);
    }
    heap_bytes_ = mallinfo2().uordblks - heap_before;
  }

  InputReceiver Wake(bool front) {
    return Must(InputReceiver::Create(std::move(front ? idle_.front() : idle_.back()), {}));
  }

  void Move(float x, InputReceiver& receiver) {
    dispatcher_.SendMotion(
        {.source = Source::kMouse, .action = MotionAction::kHoverMove, .pointers = {{.x = x}}});
    receiver.Dispatch();
    looper_->Dispatch();
  }

  void UpdateWindows() { Must(dispatcher_.SetWindows(windows_)); }
  double bytes_each() const {
    return static_cast<double>(heap_bytes_) / static_cast<double>(idle_.size());
  }

 private:
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create());
  Dispatcher dispatcher_{*looper_};
  std::vector<InputChannel> idle_;
  std::vector<Window> windows_;
  std::size_t heap_bytes_ = 0;
};

// A move to the front window; or to the back one, which takes the longest hit test.
void Move(benchmark::State& state, bool front) {
  Crowd crowd(state.range(0));
  InputReceiver receiver = crowd.Wake(front);
  const float x = front ? 0 : static_cast<float>(state.range(0) - 1);
  for ([[maybe_unused]] auto iteration : state) crowd.Move(x, receiver);
  state.counters["bytes_per_connection"] = crowd.bytes_each();
}

void SetWindows(benchmark::State& state) {
  Crowd crowd(state.range(0));
  for ([[maybe_unused]] auto iteration : state) crowd.UpdateWindows();
}

}  // namespace

void RegisterScalingRows() {
  for (auto* row : {Register("IdleConnections", Move, true), Register("HitTest", Move, false),
                    Register("SetWindows", SetWindows)}) {
    row->Arg(10)->Arg(100)->Arg(1000);
  }
}

}  // namespace inputwire::bench
