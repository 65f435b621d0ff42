#include "integrations/sdl/run/host_link.h"

#include <poll.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <string>

#include "integrations/sdl/run/compositor.h"
#include "integrations/sdl/run/report.h"

namespace inputwire::sdl {
namespace {

using namespace std::chrono_literals;

constexpr Duration kPatience = 1s;
constexpr Duration kTimeForAWindow = 3s;

// Looking for a host that has gone happens in the game's frames, and may take a twentieth of them.
constexpr Duration kRetryTimeout = 100ms;
constexpr Duration kRetryInterval = 250ms;
constexpr int kRetryShare = 20;

void SayIfFailed(const absl::Status& status) {
  if (!status.ok()) SayNoGamepads(std::string(status.message()));
}

}  // namespace

HostLink::HostLink() {
  ReportReached();
  const char* socket = std::getenv("INPUTWIRE_SOCKET");
  if (socket != nullptr && *socket != '\0') route_ = Route::kSocket;
  // The host may have been started along with the program. A game that restarts its joysticks to
  // look for new pads must not wait for it again.
  static std::atomic<bool> has_waited = false;
  const bool waits = !has_waited.exchange(true);
  absl::Status status = Connect(waits ? kPatience : kRetryTimeout);
  while (waits && !status.ok() && Now() - started_at_ < kPatience) {
    poll(nullptr, 0, 50);
    status = Connect(kPatience);
  }
  SayIfFailed(status);
  const Timestamp deadline = Now() + kPatience;
  while (pads_.Update() && !pads_.has_list() && Now() < deadline) {
    pollfd ready{pads_.receiver().fd(), POLLIN, 0};
    poll(&ready, 1, 10);
  }
}

void HostLink::Update(bool pumps) {
  if (own_connection_) FollowWindows(pumps);
  if (!pads_.Update() && Now() >= retry_at_) Reconnect();
}

absl::Status HostLink::Connect(Duration timeout) {
  std::optional<CompositorChannel> given;
  if (route_ != Route::kSocket) given = AskCompositor();
  if (given) route_ = Route::kCompositor;
  // Until SDL has taken a socket that was passed down, the compositor cannot be asked.
  if (route_ == Route::kUnknown && std::getenv("WAYLAND_SOCKET") == nullptr)
    route_ = Route::kSocket;
  if (route_ != Route::kCompositor) {
    const std::string name = std::string(program_invocation_short_name).substr(0, kMaxChannelName);
    return Open(InputChannel::Connect({.channel = {name}, .timeout = timeout}));
  }
  if (!given) return absl::UnavailableError("the compositor has gone");
  absl::Status status = Open(std::move(given->channel));
  own_connection_ = status.ok() ? std::move(given->connection) : nullptr;
  return status;
}

absl::Status HostLink::Open(absl::StatusOr<InputChannel> channel) {
  return channel.ok() ? pads_.Open(std::move(*channel)) : channel.status();
}

// A compositor's channel also ends when the game restarts its video. The pads then stay plugged in.
void HostLink::Reconnect() {
  started_at_ = Now();
  if (!Connect(kRetryTimeout).ok()) pads_.RemoveAll();
  retry_at_ = Now() + std::clamp(kRetryShare * (Now() - started_at_), kRetryInterval,
                                 kRetryShare * kRetryTimeout);
}

void HostLink::FollowWindows(bool pumps) {
  std::optional<absl::StatusOr<InputChannel>> channel;
  if (pumps) channel = AskCompositorAsTheGame();
  if (channel) {
    const absl::Status status = Open(std::move(*channel));
    SayIfFailed(status);
    // Otherwise it asks again in a while, as the channel ends.
    if (!status.ok()) retry_at_ = Now() + kTimeForAWindow;
    own_connection_.reset();
  } else if (Now() - started_at_ > kTimeForAWindow) {
    SayNoGamepads("they follow a window's focus, and the program has none yet");
  }
}

}  // namespace inputwire::sdl
