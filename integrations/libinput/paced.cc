#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <list>
#include <memory>
#include <optional>
#include <utility>

#include "dispatcher/pacing/paced_device.h"
#include "dispatcher/pacing/press_watch.h"
#include "inputwire/paced_libinput.h"
#include "integrations/libinput/event_queue.h"

namespace inputwire {
namespace from_libinput {
namespace {

// No mouse fills the kernel's buffer in less.
constexpr Duration kSoonestOverflow = std::chrono::milliseconds(5);

std::optional<Timestamp> TimeOfMove(libinput_event* event) {
  if (libinput_event_get_type(event) != LIBINPUT_EVENT_POINTER_MOTION) return std::nullopt;
  return TimeOf(libinput_event_pointer_get_time_usec(libinput_event_get_pointer_event(event)));
}

// libinput's descriptor stands for all of its devices, so it is not watched while a mouse is
// paused. Each other device's own descriptor is watched in its place, and so wakes the host at once
// even under a grab or logind. libinput's timers and new devices wait for the next read.
class PacedContext final : public PacedLibinput, private internal::PacedDevice {
 public:
  PacedContext(Pacer& pacer, libinput* context, PacedLibinputOptions options)
      : PacedDevice(&pacer), pacer_(pacer), context_(context), options_(std::move(options)) {}

  absl::Status Start() {
    auto watch = pacer_.looper().AddWatch(libinput_get_fd(context_), Interest::kReadable,
                                          [this] { Dispatch(); });
    if (watch.ok()) watch_ = std::move(*watch);
    return watch.status();
  }

  void OnOpened(int fd) override {
    struct stat file{};
    if (fstat(fd, &file) != 0) return;
    OnClosing(fd);  // In case the host left that out for an earlier device with this number.
    nodes_.emplace_back(*this, fd, file.st_rdev);
    UpdateWatches();
  }

  void OnClosing(int fd) override {
    if (paused_ != nullptr && paused_->fd == fd) paused_ = nullptr;
    nodes_.remove_if([&](const Node& node) { return node.fd == fd; });
    last_found_ = {};
    UpdateWatches();
  }

  void Dispatch() override { paused_ != nullptr ? paused_->Wake() : Wake(); }

  libinput_event* NextEvent() override {
    libinput_event* event = events_.Pop();
    return event != nullptr ? event : libinput_get_event(context_);
  }

 private:
  // A device that libinput has open.
  struct Node final : PacedDevice {
    Node(PacedContext& its_owner, int its_fd, dev_t its_number)
        : PacedDevice(&its_owner.pacer_),
          owner(its_owner),
          fd(its_fd),
          number(its_number),
          presses(owner.pacer_.looper(), fd, [this] { Wake(); }),
          watch(owner.pacer_.looper()
                    .AddWatch(fd, {}, [this] { owner.Dispatch(); })
                    .value_or(nullptr)) {}

    void Read(Timestamp until) override { owner.Read(until); }
    bool CanWakeForPresses() override { return presses.Works(); }
    void SetPaused(bool paused) override {
      presses.SetOn(paused);
      owner.paused_ = paused ? this : nullptr;
      owner.UpdateWatches();
    }

    PacedContext& owner;
    const int fd;
    const dev_t number;
    internal::PressWatch presses;
    std::unique_ptr<Looper::Watch> watch;
  };

  // The context itself has no moves, and so is never paused.
  void SetPaused(bool /*paused*/) override {}
  bool CanWakeForPresses() override { return true; }

  void Read(Timestamp /*until*/) override {
    if (pacer_.interval() == Duration::zero()) {
      libinput_dispatch(context_);
    } else {
      TakeEvents();
    }
    options_.on_events();
  }

  // libinput hides an overflow, and discards all that was queued. So the sign of one is a late read
  // that has something to find, and yields nothing from before it began.
  void TakeEvents() {
    const Timestamp now = Now();
    bool overflowed =
        now - std::exchange(last_read_, now) >= kSoonestOverflow && HasReports(paused_);
    libinput_dispatch(context_);
    while (OwnedEvent event{libinput_get_event(context_)}) {
      Node* node = NodeOf(libinput_event_get_device(event.get()));
      const std::optional<Timestamp> move = TimeOfMove(event.get());
      if (node != nullptr && move) node->NoteMove(*move);
      if (node == paused_ && (!move || *move <= now)) overflowed = false;
      paused_ != nullptr ? events_.PushInOrder(std::move(event)) : events_.Push(std::move(event));
    }
    if (overflowed && paused_ != nullptr && paused_->NoteOverflow() && options_.on_diagnostic) {
      options_.on_diagnostic({Culprit::kDevice,
                              "a mouse was read so late that the kernel seems to have dropped "
                              "reports, so it is paced less"});
    }
  }

  static bool HasReports(const Node* node) {
    pollfd device{node != nullptr ? node->fd : -1, POLLIN, 0};
    return poll(&device, 1, 0) == 1 && device.revents == POLLIN;
  }

  Node* NodeOf(libinput_device* device) {
    if (last_found_.first != device) {
      const auto found = std::ranges::find(nodes_, NumberOf(device), &Node::number);
      last_found_ = {device, found != nodes_.end() ? &*found : nullptr};
    }
    return last_found_.second;
  }

  // By edges, since a device that has gone stays ready until libinput closes it.
  void UpdateWatches() {
    watch_->SetInterest(paused_ == nullptr ? Interest::kReadable : Flags<Interest>());
    for (const Node& node : nodes_) {
      const bool stands_in = paused_ != nullptr && paused_ != &node;
      if (!node.watch) continue;
      node.watch->SetInterest(stands_in ? Flags<Interest>{Interest::kReadable, Interest::kEdge}
                                        : Flags<Interest>());
    }
  }

  Pacer& pacer_;
  libinput* const context_;
  const PacedLibinputOptions options_;
  std::unique_ptr<Looper::Watch> watch_;
  std::list<Node> nodes_;
  Node* paused_ = nullptr;
  EventQueue events_;
  std::pair<libinput_device*, Node*> last_found_{};
  Timestamp last_read_;
};

}  // namespace
}  // namespace from_libinput

absl::StatusOr<std::unique_ptr<PacedLibinput>> PacedLibinput::Create(
    Pacer& pacer, libinput* context, const PacedLibinputOptions& options) {
  if (context == nullptr) return absl::InvalidArgumentError("the libinput context is null");
  if (!options.on_events) return absl::InvalidArgumentError("on_events is not given");
  auto paced = std::make_unique<from_libinput::PacedContext>(pacer, context, options);
  if (absl::Status status = paced->Start(); !status.ok()) return status;
  return paced;
}

}  // namespace inputwire
