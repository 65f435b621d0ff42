#include "integrations/sdl/run/report.h"

#include <sys/socket.h>
#include <sys/un.h>

#include <atomic>
#include <cstddef>
#include <cstdio>
#include <cstdlib>

#include "helpers/run_settings.h"
#include "inputwire/unique_fd.h"

namespace inputwire::sdl {

void ReportReached() {
  const char* name = std::getenv(internal::kRunReportVariable);
  if (name == nullptr) return;
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  const std::size_t length =
      std::string_view(name).copy(&address.sun_path[1], sizeof address.sun_path - 1);
  const UniqueFd fd(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (!fd) return;
  sendto(fd.get(), "", 1, MSG_NOSIGNAL, reinterpret_cast<const sockaddr*>(&address),
         static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + 1 + length));
}

void SayNoGamepads(std::string_view reason) {
  static std::atomic<bool> said = false;
  if (said.exchange(true)) return;
  ReportReached();
  std::fprintf(stderr, "inputwire run: no gamepads: %.*s\n", static_cast<int>(reason.size()),
               reason.data());
}

}  // namespace inputwire::sdl
