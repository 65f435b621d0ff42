#include "dispatcher/server/grants.h"

#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <sys/resource.h>

#include <algorithm>

namespace inputwire::internal {
namespace {

// A sender has at most three descriptors in flight, so all together use half of the limit.
constexpr rlim_t kLimitPerSender = 6;

// A peer can wake a watch as often as it likes. Without one, the socket waits for Update.
constexpr int kMaxSenderWakes = 8;

// A packet counts with its bookkeeping, which is hundreds of bytes. One that is being freed at this
// moment still counts as 1.
constexpr int kSmallestPacketCharge = 64;

}  // namespace

void Grants::Add(Token token, pid_t pid, std::pair<UniqueFd, UniqueFd> senders) {
  Grant& grant = grants_.emplace_back(Grant{token, pid});
  Keep(grant.first, std::move(senders.first));
  Keep(grant.second, std::move(senders.second));
}

void Grants::Keep(Sender& sender, UniqueFd socket) {
  if (!socket) return;
  sender.socket = std::move(socket);
  auto watch =
      looper_.AddWatch(sender.socket.get(), {Interest::kWritable, Interest::kEdge}, [&sender] {
        ReleaseIfEmpty(sender);
        if (++sender.wakes == kMaxSenderWakes) sender.watch.reset();
      });
  if (watch.ok()) sender.watch = std::move(*watch);
}

void Grants::ReleaseIfEmpty(Sender& sender) {
  if (!sender.socket) return;
  int unread = 0;
  if (ioctl(sender.socket.get(), SIOCOUTQ, &unread) == 0 && unread >= kSmallestPacketCharge) return;
  sender.watch.reset();
  sender.socket.Reset();
}

void Grants::Update() {
  for (Grant& grant : grants_) {
    ReleaseIfEmpty(grant.first);
    ReleaseIfEmpty(grant.second);
  }
  std::erase_if(grants_, [this](const Grant& grant) {
    return !grant.first.socket && !grant.second.socket && !is_open_(grant.token);
  });
}

std::size_t Grants::CountFor(pid_t pid) const {
  return static_cast<std::size_t>(std::ranges::count(grants_, pid, &Grant::pid));
}

bool Grants::TooManyInFlight() const {
  rlim_t senders = 0;
  for (const Grant& grant : grants_) {
    senders += (grant.first.socket ? 1 : 0) + (grant.second.socket ? 1 : 0);
  }
  rlimit files{};
  return getrlimit(RLIMIT_NOFILE, &files) == 0 && senders > files.rlim_cur / kLimitPerSender;
}

}  // namespace inputwire::internal
