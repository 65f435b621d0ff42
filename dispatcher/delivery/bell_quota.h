#pragma once

#include <linux/sockios.h>
#include <sys/ioctl.h>

#include <vector>

#include "inputwire/unique_fd.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// Bounds the socket lane's bells. Each is a descriptor that is sent to a client, and one that is
// left in flight counts against the host's user for as long as the client likes.
class BellQuota {
 public:
  // Whether a socket's peer has read, or discarded, all that was sent to it.
  static bool IsDrained(int socket) {
    int unread = 0;
    return ioctl(socket, SIOCOUTQ, &unread) < 0 || unread == 0;
  }

  bool Take() {
    in_use_ -= std::erase_if(stranded_, [](const UniqueFd& fd) { return IsDrained(fd.get()); });
    if (in_use_ == kMaxBells) return false;
    ++in_use_;
    return true;
  }

  void Return() { --in_use_; }

  // For a channel that has ended, and whose bell may still be in it.
  void ReturnWhenDrained(UniqueFd socket) {
    IsDrained(socket.get()) ? Return() : stranded_.push_back(std::move(socket));
  }

 private:
  static constexpr std::size_t kMaxBells = 64;

  std::size_t in_use_ = 0;
  std::vector<UniqueFd> stranded_;
};

// One client's share of the quota. It takes the port's socket as it goes, so it has to go before
// the port, and after whatever watches that socket.
class BellLoan {
 public:
  BellLoan(BellQuota& quota, MessagePort& port) : quota_(quota), port_(port) {}
  BellLoan(const BellLoan&) = delete;
  BellLoan& operator=(const BellLoan&) = delete;
  ~BellLoan() {
    if (state_ == State::kSent) quota_.ReturnWhenDrained(port_.ReleaseSocket());
    if (state_ == State::kArrived) quota_.Return();
  }

  // A client that gets no bell is woken by every move, and that is all.
  void OnRequest() {
    if (state_ != State::kUnasked) return;
    state_ = State::kRefused;
    if (!quota_.Take()) return;
    state_ = port_.OfferBell() ? State::kSent : State::kRefused;
    if (state_ == State::kRefused) quota_.Return();
  }

  void OnClientHasRead() {
    if (state_ == State::kSent && !port_.has_bell_to_send() &&
        BellQuota::IsDrained(port_.socket())) {
      state_ = State::kArrived;
    }
  }

 private:
  enum class State : std::uint8_t { kUnasked, kRefused, kSent, kArrived };

  BellQuota& quota_;
  MessagePort& port_;
  State state_ = State::kUnasked;
};

}  // namespace inputwire::internal
