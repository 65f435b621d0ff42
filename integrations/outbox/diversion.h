#pragma once

#include <string>
#include <vector>

#include "integrations/outbox/message.h"

namespace inputwire::outbox {

// Catches what libwayland writes for one client at a time.
//
// libwayland has no hook on its writes, but it calls a protocol logger just before each. From there
// the client's descriptor is made to name a socket of ours, while its real socket is parked.
class Diversion {
 public:
  class Taker {
   public:
    virtual void Take(Message message) = 0;

   protected:
    ~Taker() = default;
  };

  // Sets errno if it returns false.
  bool Open();

  // Readable when libwayland has written.
  int fd() const { return outlet_.get(); }

  bool Begin(wl_client* client);

  // For each event that libwayland is about to write.
  void Expect(const wl_protocol_logger_message& event, const Meaning& meaning);

  // Whether so many have come that they are to be collected before the next.
  bool is_filling() const { return uncollected_ >= kMaxUncollected; }

  // Each passes on what libwayland lets go of, and returns false if some is lost. The first is for
  // what it had before Begin, which may start in the middle of an event.
  bool CollectLeftovers(Taker& taker);
  bool Collect(Taker& taker);

  // libwayland keeps an event that was only queued, such as a buffer's release, until another is
  // posted. If Collect has left any, this posts an event that is not passed on, and returns true.
  bool Nudge();

  // Collect first. Once any is lost, what is left has to be thrown away.
  bool End(bool has_lost_any);

  // For a client that is being destroyed, whose socket must not be kept open.
  void Forget(const wl_client* client);

 private:
  // Of the largest size, these fill less than half of our socket.
  static constexpr int kMaxUncollected = 16;

  enum class Arrival : std::uint8_t { kNone, kSome, kLoss };

  struct Expected {
    std::uint32_t object;
    std::uint32_t opcode;
    Meaning meaning;
  };

  Arrival Read();
  Message WithFds(std::string_view bytes);
  bool Split(Taker& taker);

  Fd inlet_;
  Fd outlet_;
  Fd parked_;
  wl_client* client_ = nullptr;  // Whose socket is parked.
  std::vector<Expected> expected_;
  int uncollected_ = 0;
  std::string unsplit_;
  std::vector<Fd> fds_;
};

}  // namespace inputwire::outbox
