#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "inputwire/dispatcher.h"

namespace inputwire::internal {

// What all of a dispatcher's parts share: the time, event ids, observers and the policy.
//
// Work happens in turns. A turn reads the clock about once, and when the outermost one ends, its
// packets are sent and only then is the policy told what happened. So a callback that re-enters the
// dispatcher always finds it whole.
class Context {
 public:
  using Notice = std::function<void(DispatcherPolicy&)>;

  // Like a notice, for what comes with every event and must not allocate.
  class Chore {
   public:
    virtual void Run() = 0;

   protected:
    ~Chore() = default;
  };

  class Turn {
   public:
    explicit Turn(Context& context) : context_(context) { context_.Enter(); }
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { context_.Leave(); }

   private:
    Context& context_;
  };

  // `settle` sends what a turn has left in hand.
  Context(Looper& looper, const DispatcherOptions& options, std::function<void()> settle);

  void Enter() {
    if (depth_++ == 0) now_.reset();
  }
  void Leave() {
    if (depth_ == 1) settle_();
    if (--depth_ == 0 && !notices_.empty()) DeliverNotices();
  }

  Looper& looper() const { return looper_; }
  const DispatcherOptions& options() const { return options_; }
  DispatcherPolicy& policy() const { return *options_.policy; }
  Timestamp now() {
    if (!now_) [[unlikely]]
      return ReadClock();
    return *now_;
  }
  Timestamp ReadClock() { return now_.emplace(looper_.Now()); }
  bool IsStale(Timestamp time) { return now() - time >= options_.delivery.stale_after; }
  EventId NextId() { return EventId{++last_id_}; }
  EventId last_id() const { return EventId{last_id_}; }

  // For an event that the dispatcher makes.
  template <typename Event>
  Event Stamped(Event event) {
    event.id = NextId();
    event.time = now();
    return event;
  }

  // The seat's, for the events that the dispatcher makes.
  Modifiers modifiers() const { return modifiers_; }
  void set_modifiers(Modifiers modifiers) { modifiers_ = modifiers; }

  void Notify(Notice notice);

  // For a notice that answers a client's request. Whatever comes of it, further notices too, is
  // the client's doing.
  void NotifyForClient(Notice notice);
  bool is_serving_a_client() const { return serving_a_client_; }

  void NotifyUnhandled(Token token, const KeyEvent& key) {
    notices_.emplace_back(Unhandled{token, key});
  }
  void Diagnose(Culprit culprit, std::string message);
  void AfterTurn(Chore& chore) { notices_.emplace_back(&chore); }
  void Cancel(const Chore& chore);

  std::vector<DispatcherObserver*>& observers() { return observers_; }
  void ObserveDrop(Token token, EventId id, std::string_view reason) {
    for (DispatcherObserver* observer : observers_) observer->OnDropped(token, id, reason);
  }

  // The last event that found its window and was kept from it, which needs no second reason.
  EventId explained{};

 private:
  // Not a Notice, since it can come with every key and would have to allocate.
  struct Unhandled {
    Token token;
    KeyEvent key;
  };

  void DeliverNotices();

  Looper& looper_;
  DispatcherOptions options_;
  DispatcherPolicy default_policy_;
  std::function<void()> settle_;
  int depth_ = 0;
  std::optional<Timestamp> now_;  // Empty until the turn asks for it.
  std::uint64_t last_id_ = 0;
  Modifiers modifiers_;
  std::vector<DispatcherObserver*> observers_;
  std::vector<std::variant<Unhandled, Notice, Chore*>> notices_;
  bool notifying_ = false;
  bool serving_a_client_ = false;
};

}  // namespace inputwire::internal
