#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "capi/callbacks.h"
#include "capi/device.h"
#include "inputwire/channel_server.h"
#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/local_channel.h"
#include "inputwire/pacer.h"
#include "inputwire/vibrator_service.h"

namespace inputwire::capi {

// Why the dispatcher last let an event reach no window. The policy hears of a refusal too, but in a
// batch or a callback only after the call has returned.
struct DropReason final : DispatcherObserver {
  void OnDropped(Token token, EventId /*id*/, std::string_view reason) override {
    if (!token) length = reason.copy(text.data(), text.size());
  }

  std::array<char, 256> text{};
  std::size_t length = 0;
};

}  // namespace inputwire::capi

struct inputwire_host {
  inputwire_host(std::unique_ptr<inputwire::EpollLooper> own_looper,
                 const inputwire_host_options& options);

  inputwire::capi::ChannelNumbers channels;
  inputwire::capi::Callbacks callbacks;
  inputwire::capi::DropReason drop_reason;
  std::unique_ptr<inputwire::EpollLooper> looper;
  inputwire::Pacer pacer;
  inputwire::Dispatcher dispatcher;
  inputwire::VibratorService vibration;
  std::list<inputwire::ChannelServer> servers;
  std::map<inputwire_channel, inputwire::LocalChannel> local_channels;
  // Shared with each call that is using one, since a callback may remove it.
  std::map<inputwire::DeviceId, std::shared_ptr<inputwire::capi::Device>> devices;
  std::optional<inputwire::EventSink::Batch> batch;
  int batch_depth = 0;
  // See mice.h.
  bool uses_seat;
  bool has_waiting_mice = false;
  std::optional<inputwire::DeviceId> last_moved_mouse;
  std::vector<inputwire::capi::ResetMouse> reset_mice;  // Oldest first.
};

namespace inputwire::capi {

template <typename Body>
auto WithHost(const inputwire_host* host, Body body) {
  return Guard(host, "host", body);
}

int NoSuchChannel(inputwire_channel channel);

// If it is not, the message says so.
inline bool IsDisplay(int32_t display) {
  if (display < INPUTWIRE_FOCUSED_DISPLAY) Invalid("display is below -1");
  return display >= INPUTWIRE_FOCUSED_DISPLAY;
}

// Gives `body` the channel's token, unless the number names none.
template <typename Body>
int WithChannel(const inputwire_host* host, inputwire_channel channel, Body body) {
  return WithHost(host, [&]() -> int {
    const Token token = host->channels.TokenOf(channel);
    return token ? body(token) : NoSuchChannel(channel);
  });
}

// Made at first use. A negative number must be an injector's.
std::shared_ptr<Device> DeviceOf(inputwire_host& host, int32_t device);

}  // namespace inputwire::capi
