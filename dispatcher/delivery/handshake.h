#pragma once

#include <cstdint>
#include <utility>

#include "inputwire/extra_events.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// The exchange of announcements with one client: see docs/wire-format.md.
class Handshake {
 public:
  // The further kinds of event that the client has asked for, or is presumed to want.
  Extras extras() const { return extras_; }

  // Whether its announcement could still be waiting to be read.
  bool is_open() const { return state_ < State::kUnannounced; }

  // Input does not wait for the announcement, and must not overtake the devices and the keymap by
  // which it is read. So a client gets those unasked until it is heard, and skips them if it likes.
  bool may_presume() const { return state_ == State::kUnheard; }
  void Presume() {
    state_ = State::kPresumed;
    extras_ = {Extra::kDevices, Extra::kKeyboard};
  }

  // An announcement is a client's first message, so any other shows that it is of release 0.1.
  void OnHeard() {
    if (!is_open()) return;
    state_ = State::kUnannounced;
    extras_ = {};
  }

  // Only the first counts, since a kind of event that was given up could be left without its end.
  void OnAnnouncement(const Announcement& announcement) {
    if (state_ > State::kUnannounced) return;
    state_ = State::kAnswerOwed;
    extras_ = announcement.extras & kAllExtras;
  }

  // Those that are new since they were last taken.
  bool has_new_extras() const { return served_ != extras_; }
  Extras TakeNewExtras() {
    return Extras::FromBits(extras_.bits() & ~std::exchange(served_, extras_).bits());
  }

  // Call it before each message, so that the answer wakes no one. Returns false if it finds no
  // room.
  bool Answer(MessagePort& port) { return state_ != State::kAnswerOwed || WriteAnswer(port); }

 private:
  enum class State : std::uint8_t { kUnheard, kPresumed, kUnannounced, kAnswerOwed, kAnswered };

  [[gnu::noinline]] bool WriteAnswer(MessagePort& port) {
    if (port.Write(Announcement{.extras = kAllExtras}) == IoResult::kWouldBlock) return false;
    state_ = State::kAnswered;
    return true;
  }

  State state_ = State::kUnheard;
  Extras extras_;
  Extras served_;
};

}  // namespace inputwire::internal
