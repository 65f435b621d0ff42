// inputwire-outbox.so: gives each display of an unmodified compositor an outbox.

#include <dlfcn.h>
#include <wayland-server-core.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "integrations/outbox/outbox.h"

namespace {

constexpr const char* kPaceVariable = "INPUTWIRE_OUTBOX_PACE";

std::string_view FileNameOf(std::string_view path) { return path.substr(path.rfind('/') + 1); }

// Not as it is loaded, since the compositor may be started through a script or another program.
void LeaveLdPreload() {
  const char* list = std::getenv("LD_PRELOAD");
  Dl_info self{};
  if (list == nullptr || dladdr(reinterpret_cast<void*>(LeaveLdPreload), &self) == 0) return;
  std::string others;
  for (std::string_view rest = list; !rest.empty();) {
    const std::string_view entry = rest.substr(0, rest.find_first_of(": "));
    rest.remove_prefix(std::min(entry.size() + 1, rest.size()));
    if (entry.empty() || FileNameOf(entry) == FileNameOf(self.dli_fname)) continue;
    others.append(others.empty() ? "" : ":").append(entry);
  }
  others.empty() ? unsetenv("LD_PRELOAD") : setenv("LD_PRELOAD", others.c_str(), 1);
}

void SayWhy(void* /*data*/, wl_client* client, const char* reason) {
  pid_t pid = 0;
  wl_client_get_credentials(client, &pid, nullptr, nullptr);
  std::fprintf(stderr, "inputwire-outbox: process %d is disconnected: %s\n", pid, reason);
}

}  // namespace

wl_display* wl_display_create() {
  // Attaching makes a display too, to test libwayland with.
  static thread_local bool attaching = false;
  wl_display* display =
      reinterpret_cast<decltype(&wl_display_create)>(dlsym(RTLD_NEXT, "wl_display_create"))();
  if (display == nullptr || std::exchange(attaching, true)) return display;

  LeaveLdPreload();
  const char* pace = std::getenv(kPaceVariable);
  inputwire_outbox_options options{};
  options.size = sizeof options;
  options.disconnecting = SayWhy;
  options.pace = pace != nullptr && std::string_view(pace) == "0" ? 0 : INPUTWIRE_OUTBOX_PACE;
  if (inputwire_outbox_attach(display, &options) == nullptr) {
    std::fprintf(stderr, "inputwire-outbox: the compositor goes on without an outbox: %s\n",
                 std::strerror(errno));
  }
  attaching = false;
  return display;
}

// A compositor may ask the socket who is at its other end, to decide what the client may see.
int wl_client_get_fd(wl_client* client) {
  static const auto real =
      reinterpret_cast<decltype(&wl_client_get_fd)>(dlsym(RTLD_NEXT, "wl_client_get_fd"));
  inputwire_outbox::Undivert(client);
  return real(client);
}
