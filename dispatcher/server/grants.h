#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <list>
#include <memory>
#include <utility>

#include "inputwire/looper.h"
#include "inputwire/token.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// The channels that a ChannelServer has handed out, and that still cost the host something.
//
// A descriptor that was sent and not yet received is charged to the sender's user, who can send no
// more once they pass RLIMIT_NOFILE. Only the socket that sent it can tell when it has arrived or
// been discarded, so that socket is kept until then, and the channel counts even if it has ended.
class Grants {
 public:
  Grants(Looper& looper, std::function<bool(Token)> is_open)
      : looper_(looper), is_open_(std::move(is_open)) {}

  // `senders` are sockets of ours on which descriptors went to the process. One may be empty.
  void Add(Token token, pid_t pid, std::pair<UniqueFd, UniqueFd> senders);

  // Forgets what is over, which the answers below may still count until then.
  void Update();

  std::size_t count() const { return grants_.size(); }
  std::size_t CountFor(pid_t pid) const;

  // Whether more descriptors in flight would leave the host too few for its own use.
  bool TooManyInFlight() const;

 private:
  struct Sender {
    UniqueFd socket{};
    std::unique_ptr<Looper::Watch> watch{};
    int wakes = 0;
  };

  struct Grant {
    Token token;
    pid_t pid;
    Sender first{};
    Sender second{};
  };

  void Keep(Sender& sender, UniqueFd socket);
  static void ReleaseIfEmpty(Sender& sender);

  Looper& looper_;
  std::function<bool(Token)> is_open_;
  std::list<Grant> grants_;
};

}  // namespace inputwire::internal
