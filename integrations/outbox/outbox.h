#pragma once

#include <list>

#include "inputwire/outbox.h"
#include "integrations/outbox/client.h"
#include "integrations/outbox/room_watch.h"

// One display's outbox: it joins the clients to libwayland's logger and event loop.
//
// The first event that has to wait begins a diversion, which lasts until the loop is idle or
// another client needs it. Only then is anything sent, and is the compositor told.
struct inputwire_outbox final {
  // The options have their defaults filled in.
  inputwire_outbox(wl_display* display, const inputwire_outbox_options& options);
  inputwire_outbox(const inputwire_outbox&) = delete;
  inputwire_outbox& operator=(const inputwire_outbox&) = delete;
  ~inputwire_outbox();

  // Sets errno if it returns false.
  bool Open();

  void SetExempt(wl_client* client, bool exempt);

  // Makes the client's descriptor name its own socket, until the next event that has to wait.
  static void Undivert(wl_client* client);

 private:
  template <typename Owner>
  using Hook = inputwire::outbox::Hook<Owner>;
  using EventSource = inputwire::outbox::EventSource;
  using Client = inputwire::outbox::Client;
  using Clock = inputwire::outbox::Clock;

  struct Member {
    Member(inputwire_outbox& its_outbox, wl_client* served);

    inputwire_outbox& outbox;
    Client client;
    Hook<Member> destroyed;
    EventSource socket;
    Client::Wait wait;
    bool is_unsettled = false;
    bool told_behind = false;
  };

  static void OnMessage(void* self, wl_protocol_logger_type type,
                        const wl_protocol_logger_message* message);
  static void OnClientDestroyed(wl_listener* listener, void* client);
  static int OnSocket(int fd, std::uint32_t mask, void* member);

  Member* Find(wl_client* client);
  void Add(wl_client* client);
  void Remove(Member& member);
  void Divert(Member& member, const wl_protocol_logger_message& event);
  void Collect();
  void Restore();
  void KeepToLimits(Member& newest);
  void Doom(Member& member, const char* reason);
  void MarkUnsettled(Member& member);
  void OnTimer();
  void Settle();
  void Serve(Member& member);
  void FlushSoon();
  void WakeAt(Clock::time_point time);

  wl_display* display_;
  wl_event_loop* loop_;
  inputwire_outbox_options options_;
  inputwire::outbox::Diversion diversion_;
  inputwire::outbox::Usage usage_;
  inputwire::outbox::AllInFlight in_flight_;
  inputwire::outbox::RoomWatch<Member> room_watch_;
  std::list<Member> members_;
  Member* last_found_ = nullptr;
  Member* diverted_ = nullptr;
  Member* in_callback_ = nullptr;  // Null once the callback has destroyed it.
  Hook<inputwire_outbox> client_created_;
  inputwire::outbox::Fd timer_;
  Clock::time_point timer_set_for_ = inputwire::outbox::kNever;
  EventSource timer_source_;
  EventSource diversion_source_;
  EventSource room_source_;
  EventSource idle_;
  std::unique_ptr<wl_protocol_logger, inputwire::outbox::Destroyer<wl_protocol_logger_destroy>>
      logger_;
};
