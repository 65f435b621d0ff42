#include "dispatcher/server/listening_socket.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

absl::StatusOr<UniqueFd> Lock(const std::string& socket_path) {
  const std::string path = socket_path + ".lock";
  while (true) {
    UniqueFd lock(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
    if (!lock) return SystemError("cannot create " + path);
    if (flock(lock.get(), LOCK_EX | LOCK_NB) < 0) {
      return absl::AlreadyExistsError("another host is listening at " + socket_path);
    }
    // Its last owner may have removed it between our open and our lock.
    struct stat file{};
    if (fstat(lock.get(), &file) < 0 || file.st_nlink > 0) return lock;
  }
}

}  // namespace

absl::StatusOr<std::unique_ptr<ListeningSocket>> ListeningSocket::Open(const std::string& name,
                                                                       int type) {
  const absl::StatusOr<sockaddr_un> address = RuntimeSocketAddress(name);
  if (!address.ok()) return address.status();
  const std::string path = address->sun_path;
  struct stat file{};
  if (lstat(path.c_str(), &file) == 0 && !S_ISSOCK(file.st_mode)) {
    return absl::FailedPreconditionError(path + " exists and is not a socket");
  }
  absl::StatusOr<UniqueFd> lock = Lock(path);
  if (!lock.ok()) return lock.status();
  unlink(path.c_str());

  auto listener = std::make_unique<ListeningSocket>(
      path, std::move(*lock), UniqueFd(socket(AF_UNIX, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)));
  if (listener->fd() < 0) return SystemError("cannot listen at " + path);
  // A connection inherits this, and its caller can send before it is accepted.
  RefuseDescriptors(listener->fd());
  if (bind(listener->fd(), reinterpret_cast<const sockaddr*>(&*address), sizeof *address) < 0 ||
      listen(listener->fd(), SOMAXCONN) < 0) {
    return SystemError("cannot listen at " + path);
  }
  return listener;
}

ListeningSocket::ListeningSocket(std::string path, UniqueFd lock, UniqueFd socket)
    : path_(std::move(path)), lock_(std::move(lock)), socket_(std::move(socket)) {}

ListeningSocket::~ListeningSocket() {
  unlink(path_.c_str());
  unlink((path_ + ".lock").c_str());
}

std::optional<PeerCredentials> CredentialsOf(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0) return std::nullopt;
  return PeerCredentials{peer.pid, peer.uid, peer.gid};
}

}  // namespace inputwire::internal
