#pragma once

#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "dispatcher/delivery/outbound_queue.h"
#include "dispatcher/delivery/wait_queue.h"
#include "dispatcher/loop/allowance.h"
#include "dispatcher/loop/context.h"
#include "inputwire/publisher.h"
#include "transport/events/held_input.h"
#include "transport/os/latency_histogram.h"

namespace inputwire::internal {

// Delivery to one client.
//
//   Send --> outbound queue --> Write --> channel --> wait queue --> OnFinished
//            (if behind)        (drops what would not be well formed for this client)
//
// Because Write has the last word, routing may send a window the rest of a gesture whose start it
// never got, and the queue may be thrown away at any moment, with no harm to the client's stream.
class Connection final : private ReplyListener {
 public:
  class Owner {
   public:
    // Call Settle before the turn ends.
    virtual void OnUnsettled(Connection& connection) = 0;
    virtual void OnUnhandledKey(Token token, const KeyEvent& key) = 0;
    virtual void OnStoppedResponding(Token token) = 0;
    virtual void OnCaptureRequest(Token token, bool capture) = 0;
    virtual VibrationResult OnVibrationRequest(Token token, const VibrationRequest& request) = 0;

   protected:
    ~Owner() = default;
  };

  static absl::StatusOr<std::unique_ptr<Connection>> Open(Context& context, Owner& owner,
                                                          InputChannel host_end,
                                                          std::uint32_t number);

  Connection(Context& context, Owner& owner, InputPublisher publisher, ConnectionState identity);

  // These may alter `event`.
  void Send(KeyEvent& event);
  void Send(MotionEvent& event);

  // For focus, capture, drag and touch mode.
  template <typename Event>
  void SendState(Event event) {
    std::get<std::optional<Event>>(latest_states_) = event;
    WriteOrQueue(event);
  }

  void Cancel(const CancelScope& scope);

  // Gives an idle client something to finish, so that its timeout can run.
  void Ping();

  // Sends the packet in hand. After a failure, the connection is to be removed.
  absl::Status Settle();

  // Returns whether it read anything.
  bool Poll();
  void Close(std::string_view reason) { publisher_.Close(reason); }
  void SetTimeout(Duration timeout);

  Token token() const { return state_.token; }
  const std::string& name() const { return state_.name; }
  bool responding() const { return state_.responding; }
  std::uint64_t dropped() const { return state_.dropped; }
  bool HasFinishedUpTo(EventId id) const;
  ConnectionState State() const;

 private:
  struct SentKey {
    Sequence sequence;
    KeyEvent event;
  };

  template <typename Event>
  void WriteOrQueue(Event& event) {
    if (queue_.empty() && Write(event)) return;
    queue_.Push(event);
    EnforceLimit();
  }
  void EnforceLimit();
  void Drain();
  void Drop(EventId id, std::string_view reason);

  // Each returns false if there is no room yet, and true once the event is dealt with.
  bool Write(KeyEvent& event);
  bool Write(MotionEvent& event);
  bool Write(const FocusEvent& event);
  bool Write(const CaptureEvent& event);
  bool Write(const DragEvent& event);
  bool Write(const TouchModeEvent& event);
  bool Write(const Cancellation& cancellation);
  bool ReportDrops();
  template <typename Event>
  bool Publish(const Event& event);
  void Await(const WaitQueue::Entry& entry);

  void MarkUnsettled();
  void OnWake();
  void Resume();
  IoResult Receive(Waiting waiting);
  void UpdateWatches();
  void CheckTimeout();
  void SetResponding(bool responding);
  void Expel(const std::string& offence);

  void OnFinished(const Finished& finished) override;
  void OnTimeline(const Timeline& timeline) override;
  void OnCaptureRequest(const CaptureRequest& request) override;
  void OnVibrationRequest(const VibrationRequest& request) override;
  void OnUnknownMessage() override;

  Context& context_;
  Owner& owner_;
  InputPublisher publisher_;
  ConnectionState state_;
  bool unsettled_ = false;
  bool channel_full_ = false;
  bool paused_ = false;
  std::optional<bool> wants_capture_;
  absl::Status failure_;
  Duration timeout_ = Window().timeout;

  HeldInput held_;  // As the client knows it.
  OutboundQueue queue_;
  std::tuple<std::optional<CaptureEvent>, std::optional<FocusEvent>, std::optional<DragEvent>,
             std::optional<TouchModeEvent>>
      latest_states_;
  std::uint64_t unreported_drops_ = 0;
  std::vector<VibrationReply> unsent_replies_;
  WaitQueue unfinished_;
  std::vector<SentKey> unfinished_keys_;

  // For whatever the client makes us read that no event called for.
  Allowance allowance_{256, std::chrono::milliseconds(1)};
  LatencyHistogram sent_, read_, finished_, presented_;

  std::unique_ptr<Looper::Watch> socket_watch_;
  std::unique_ptr<Looper::Watch> bell_watch_;
  std::unique_ptr<Looper::Timer> timeout_timer_;
  std::unique_ptr<Looper::Timer> pause_timer_;
};

}  // namespace inputwire::internal
