#include "inputwire/unique_fd.h"

#include <unistd.h>

#include <cerrno>

namespace inputwire {

void UniqueFd::Reset(int fd) {
  if (fd_ >= 0) {
    // Cleaning up must not hide the error that led to it.
    const int error = errno;
    close(fd_);
    errno = error;
  }
  fd_ = fd;
}

}  // namespace inputwire
