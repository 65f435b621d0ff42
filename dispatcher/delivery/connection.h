#pragma once

#include <sys/types.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dispatcher/delivery/bell_quota.h"
#include "dispatcher/delivery/handshake.h"
#include "dispatcher/delivery/outbound_queue.h"
#include "dispatcher/delivery/recipient.h"
#include "dispatcher/delivery/seat_view.h"
#include "dispatcher/delivery/wait_queue.h"
#include "dispatcher/delivery/waking.h"
#include "dispatcher/loop/context.h"
#include "transport/channel/message_port.h"
#include "transport/os/latency_histogram.h"

namespace inputwire::internal {

// Delivery to one client, for all of its windows and in one order.
//
//   Send --> outbound queue --> Write --> channel --> wait queue --> OnFinished
//            (if behind)        (drops what would not be well formed for this client)
//
// Because Write has the last word, routing may send a window the rest of a stroke whose start it
// never got, and the queue may be thrown away at any moment, with no harm to the client's stream.
class Connection final : private MessagePort::Handler {
 public:
  class Owner {
   public:
    // Call Settle before the turn ends.
    virtual void OnUnsettled(Connection& connection) = 0;
    // The client has asked for more kinds of event.
    virtual void OnAnnounced(Connection& connection) = 0;
    virtual void OnOverflow(Token channel) = 0;
    virtual void OnUnhandledKey(Token window, const KeyEvent& key) = 0;
    virtual void OnStoppedResponding(Token channel) = 0;
    virtual void OnRespondingAgain(Token channel) = 0;
    virtual void OnCaptureRequest(Token channel, bool capture) = 0;
    virtual VibrationResult OnVibrationRequest(Token channel, const VibrationRequest& request) = 0;

   protected:
    ~Owner() = default;
  };

  Connection(Context& context, Owner& owner, BellQuota& bells, std::unique_ptr<MessagePort> port,
             ConnectionState identity);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  // Joins the looper, unless the channel is a local one.
  absl::Status Watch() { return waking_.Watch(); }

  // Returns null if the id is in use.
  Recipient* AddWindow(Token token, WindowId id);
  void RemoveWindow(Recipient& window);
  const std::vector<std::unique_ptr<Recipient>>& windows() const { return windows_; }

  // Returns whether the client takes such an event. It may alter `event`.
  template <typename Event>
  bool Send(Recipient& to, Event& event) {
    event.window = to.id;
    if (handshake_.may_presume() && NamesADevice(event)) [[unlikely]]
      IntroduceSeat();
    const bool taken = Takes(NeedsOf(to, event));
    to.latest.Note(event);
    if (!taken || IsNeedless(event)) return taken;
    // Or a client could pay for its requests with their answers.
    if (!context_.is_serving_a_client()) waking_.Earn();
    if (!queue_.empty() || !Write(to, event)) Queue(&to, event);
    return true;
  }

  // These are for all of its windows.
  void SendKeymap(const std::shared_ptr<const std::string>& keymap);
  void SendDevice(DeviceId device, const DeviceInfo* info);

  // Gives an idle client something to finish, so that its timeout can run.
  void Ping();

  // Sends the packet in hand. After a failure, the connection is to be removed.
  const absl::Status& Settle();

  // Takes in all that the client has sent, within a bound. Poll does not ask to be woken for more.
  void Read();
  void Poll();

  void Close(std::string_view reason);
  void SetTimeout(Duration timeout);

  Token token() const { return state_.token; }
  const std::string& name() const { return state_.name; }
  bool is_local() const { return state_.local; }
  bool responding() const { return state_.responding; }
  std::uint64_t dropped() const { return state_.dropped; }
  bool HasFinishedUpTo(EventId id) const;
  ConnectionState State() const;

 private:
  struct SentKey {
    Sequence sequence;
    KeyEvent event;
  };

  // The way in to the queue: connection.cc.

  bool Takes(Extras extras) {
    return handshake_.extras().Has(extras) || (handshake_.is_open() && Inquire(extras));
  }
  template <typename Event>
  static Extras NeedsOf(const Recipient& to, const Event& /*event*/) {
    const Extras windows = to.id == WindowId{} ? Extras() : Extra::kWindows;
    if constexpr (DescribedEvent<Event>) return windows | Kind<Event>::kExtra;
    return windows;
  }
  template <typename Event>
  static bool NamesADevice(const Event& event) {
    if constexpr (requires { event.held_keys; }) return !event.held_keys.empty();
    return requires { event.device; };
  }
  template <typename Event>
  bool IsNeedless(const Event& /*event*/) {
    return false;
  }
  bool IsNeedless(const KeyEvent& event);
  bool IsNeedless(const KeyboardEvent& event);
  bool IsNeedless(const FocusEvent& /*event*/) {
    seat_.ForgetKeyboard();
    return false;
  }

  template <typename Event>
  void SendToChannel(const Event& unstamped) {
    const Event event = context_.Stamped(unstamped);
    if (!queue_.empty() || !Write(event)) Queue(nullptr, event);
  }
  template <typename Event>
  [[gnu::noinline]] void Queue(Recipient* to, const Event& event) {
    OnQueued(queue_.Push(to, event));
  }
  void OnQueued(std::optional<EventId> replaced);
  void Overflow();
  bool IsKnownToClient(const Recipient& window) const;  // If not, nothing is queued for it.
  // All of its states, or those that need one of `only_for`.
  void QueueState(Recipient& window, std::optional<Extras> only_for = std::nullopt);
  void Drain();
  bool WriteBacklog();
  Recipient* FindWindow(WindowId id) const;

  // The last step: connection_writes.cc. Each Write returns false if there is no room yet, and true
  // once the event is dealt with.

  bool Write(const DroppedEvent& event) { return Publish(event); }
  bool Write(const KeymapEvent& event);
  bool Write(const DeviceEvent& event);
  bool Write(Recipient& to, KeyEvent& event);
  bool Write(Recipient& to, MotionEvent& event);
  bool WriteChange(Recipient& to, MotionEvent& event, const HeldInput::Stream* stream);
  bool Write(Recipient& to, GestureEvent& event);
  bool Write(Recipient& to, const TextEvent& event);
  bool Write(Recipient& to, const SensorEvent& event);
  bool Write(Recipient& to, const WindowState& state);
  bool Write(Recipient& to, Cancellation& order);
  template <typename Event>
  bool PublishInput(Recipient& to, Event& event);
  bool SwitchTo(const Recipient& to);
  template <typename Event>
  bool Publish(Recipient& to, const Event& event);
  template <typename Event>
  bool Publish(const Event& event) {
    return PublishAs(event, event);
  }
  template <typename Message, typename Event>
  bool PublishAs(const Message& message, const Event& event);
  template <typename Message>
  bool Put(const Message& message, Sequence sequence = {});
  template <typename Message>
  bool HasRoomFor(const Message& message) const {
    return unfinished_.size() < max_unfinished_ || HasRoomBehindMoves(MayBeBatched(message));
  }
  bool HasRoomBehindMoves(bool may_be_batched) const;
  bool Drop(EventId id, std::string_view reason);
  bool Skip(EventId id, std::string_view reason);
  bool ReportDrops() { return unreported_drops_ == 0 || PublishDrops(); }
  bool PublishDrops();
  bool WriteReplies();
  WaitQueue::Entry& Await();
  void NoteSent(const WaitQueue::Entry& entry);
  void ObserveSent(const WaitQueue::Entry& entry);
  void MarkUnsettled() {
    if (unsettled_) return;
    unsettled_ = true;
    owner_.OnUnsettled(*this);
  }

  // The way back: connection_replies.cc.

  void OnWake(Waking::Cause cause);
  bool Inquire(Extras extras);
  void IntroduceSeat();
  bool Receive(Waiting waiting);
  void AfterReceiving();
  void SendWhatWasAskedFor();
  void StartTimeout();
  void CheckTimeout();
  Timestamp waiting_since() const;
  OverdueEvent Overdue() const;
  void SetResponding(bool responding);
  void Expel(const std::string& offence);
  void OnMessage(const wire::Header& header, InputMessage& message) override;
  void OnFinished(const Finished& finished);
  void ExpelForFinishing(const Finished& finished);
  void OnKeysFinished(const Finished& finished);
  void OnVibrationRequest(const VibrationRequest& request);

  Context& context_;
  Owner& owner_;
  std::unique_ptr<MessagePort> port_;
  ConnectionState state_;
  pid_t opened_by_;
  absl::Status failure_;
  BellLoan bell_;
  Waking waking_;
  Handshake handshake_;
  SeatView seat_;
  std::vector<std::unique_ptr<Recipient>> windows_;  // The channel's own is the first.
  bool has_removed_windows_ = false;

  // The way out.
  OutboundQueue queue_;
  std::size_t state_bytes_ = 0;  // What an overflow left queued, which must not cause another.
  std::uint64_t unreported_drops_ = 0;
  std::vector<VibrationReply> unsent_replies_;
  WindowId window_on_the_wire_{};
  Sequence next_sequence_ = kFirstSequence;
  std::size_t moves_in_a_row_ = 0;  // At the end of what was sent.
  bool unsettled_ = false;
  bool write_blocked_ = false;

  // The way back.
  std::size_t max_unfinished_ = context_.options().delivery.max_unfinished;
  WaitQueue unfinished_;
  std::vector<SentKey> unfinished_keys_;
  std::optional<bool> wants_capture_;
  bool inquiring_ = false;
  std::vector<VibrationRequest> put_off_;  // What an inquiry came upon.
  Timestamp backlog_stuck_since_ = kNever;
  Duration timeout_ = Window().timeout;
  std::unique_ptr<Looper::Timer> timeout_timer_;
  LatencyHistogram sent_, read_, finished_, presented_;
};

}  // namespace inputwire::internal
