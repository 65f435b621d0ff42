#include "integrations/wayland/compositor/paced_console.h"

#include <cerrno>

extern "C" {
#include <wlr/backend/libinput.h>
#include <wlr/backend/multi.h>
#include <wlr/backend/session.h>
}

namespace inputwire::compositor {
namespace {

// Above those of a recording and of wlroots, and below the gamepads'.
constexpr DeviceId kFirstConsoleDevice{1 << 23};

wlr_backend* LibinputIn(wlr_backend* backend) {
  wlr_backend* found = nullptr;
  const auto look = [](wlr_backend* each, void* result) {
    if (wlr_backend_is_libinput(each)) *static_cast<wlr_backend**>(result) = each;
  };
  if (wlr_backend_is_multi(backend))
    wlr_multi_for_each_backend(backend, look, static_cast<void*>(&found));
  return found;
}

}  // namespace

absl::Status PacedConsole::Open() {
  const Screen& screen = compositor_.screen();
  wlr_backend* own = LibinputIn(screen.backend);
  if (own == nullptr) return absl::OkStatus();
  // It never starts, and goes with the session. Destroying it would end the other back ends too.
  wlr_multi_backend_remove(screen.backend, own);

  wlr_session& session = *screen.session;
  auto seat = LibinputSeat::Create(
      compositor_.dispatcher().looper(), compositor_.dispatcher(),
      {.bridge = {.first_device = kFirstConsoleDevice},
       .seat = session.seat,
       .open = [this](const char* path, int /*flags*/) { return OpenDevice(path); },
       .close = [this](int fd) { CloseDevice(fd); },
       .on_diagnostic = [](const Diagnostic& note) { Say(note.message); },
       .pacer = &compositor_.pacer()});
  if (!seat.ok()) return seat.status();
  seat_ = std::move(*seat);
  signals_.Until(session.events.destroy, [this] { seat_.reset(); })
      .On(session.events.active, [this, &session] {
        if (!session.active) return seat_->Suspend();
        if (const absl::Status status = seat_->Resume(); !status.ok()) Say(status.ToString());
      });
  return absl::OkStatus();
}

int PacedConsole::OpenDevice(const char* path) {
  errno = 0;
  wlr_device* file = wlr_session_open_file(compositor_.screen().session, path);
  if (file == nullptr) return errno != 0 ? -errno : -ENODEV;
  files_[file->fd] = file;
  return file->fd;
}

void PacedConsole::CloseDevice(int fd) {
  wlr_session_close_file(compositor_.screen().session, files_.extract(fd).mapped());
}

}  // namespace inputwire::compositor
