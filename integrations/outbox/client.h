#pragma once

#include "integrations/outbox/diversion.h"
#include "integrations/outbox/pace.h"
#include "integrations/outbox/queue.h"
#include "integrations/outbox/room.h"

namespace inputwire::outbox {

// One client's events that wait, and when they go.
//
//               no room                     a limit is passed
//   kKeepingUp ---------> kBehind -------------------------------> kDoomed
//        ^                   |         (from either state)
//        +-- all is sent ----+
class Client final : public Diversion::Taker {
 public:
  enum class State : std::uint8_t {
    kKeepingUp,  // Events go straight to the socket, but for paced moves and what follows those.
    kBehind,     // All wait, and merge.
    kDoomed,     // All are thrown away.
  };

  // What is to bring the next Send.
  struct Wait {
    bool for_room = false;
    Clock::time_point until = kNever;
  };

  Client(wl_client* client, Usage& total, AllInFlight& in_flight, Clock::duration pace)
      : client_(client), queue_(total), room_(wl_client_get_fd(client), in_flight), pace_(pace) {}

  wl_client* get() const { return client_; }
  int socket() const { return room_.socket(); }
  State state() const { return state_; }
  Usage usage() const { return queue_.usage(); }
  Pace& pace() { return pace_; }

  // Null if there is no reason to tell, as for a client that has hung up.
  const char* doom() const { return doom_; }

  // Whether the event may go straight to the socket. If not, it has to be diverted.
  bool LetsPass(const wl_protocol_logger_message& event);

  // True once after events have passed, of which libwayland may still have some.
  bool TakeHasPassed();

  void Take(Message message) override;

  // Sends what is due and has room.
  Wait Send();

  // As it is destroyed, since its last event may be an error that says why.
  void SendLastWords();

  void Doom(const char* reason);

 private:
  int SendSome();
  Wait FallBehind(bool is_pollable);

  wl_client* client_;
  State state_ = State::kKeepingUp;
  const char* doom_ = nullptr;
  Queue queue_;
  Room room_;
  Pace pace_;
  bool has_passed_ = true;
  bool has_passed_mouse_ = true;
  Clock::duration retry_after_{};
};

}  // namespace inputwire::outbox
