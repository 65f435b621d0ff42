// The public functions, in C++ and in C.

#include <limits>

#include "capi/boundary.h"
#include "inputwire/c_host.h"
#include "integrations/wayland/bridge/bridge.h"

namespace inputwire {

absl::StatusOr<WaylandBridge> CreateWaylandBridge(Dispatcher& dispatcher, wl_display* display,
                                                  WaylandBridgeOptions options) {
  WaylandBridge bridge(new inputwire_wayland(dispatcher, display, std::move(options)),
                       inputwire_wayland_destroy);
  if (!bridge->has_globals()) return absl::ResourceExhaustedError("cannot add Wayland globals");
  return bridge;
}

Token TokenOf(inputwire_wayland& /*bridge*/, wl_resource* surface) {
  wayland::Client* client = wayland::Client::Of(surface);
  return client != nullptr ? client->TokenOf(surface) : Token();
}

Token GamepadTokenOf(const inputwire_wayland& /*bridge*/, wl_resource* surface) {
  wayland::Client* client = wayland::Client::Of(surface);
  return client != nullptr ? client->native().TokenOf(nullptr) : Token();
}

wl_resource* SurfaceOf(const inputwire_wayland& bridge, Token token) {
  return bridge.Find(token).surface;
}

wl_client* ClientOf(const inputwire_wayland& bridge, Token token) {
  const wayland::Client* client = bridge.Find(token).client;
  return client != nullptr ? client->get() : nullptr;
}

namespace {

inputwire_channel NumberOf(const inputwire_wayland& bridge, Token token) {
  return bridge.host != nullptr ? ChannelOf(*bridge.host, token) : 0;
}

Token Numbered(const inputwire_wayland& bridge, inputwire_channel channel) {
  return bridge.host != nullptr ? TokenOf(*bridge.host, channel) : Token();
}

}  // namespace
}  // namespace inputwire

using inputwire::capi::Failure;
using inputwire::capi::Guard;
using inputwire::capi::Invalid;

int inputwire_wayland_create(inputwire_host* host, wl_display* display,
                             const inputwire_wayland_options* options, inputwire_wayland** bridge) {
  return inputwire::GuardForC([&]() -> int {
    *bridge = nullptr;
    const auto known = inputwire::capi::ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    inputwire::WaylandBridgeOptions own{.gamepads_only = known->gamepads_only};
    if (known->channels_changed != nullptr) {
      own.on_channels_changed = [known] { known->channels_changed(known->data); };
    }
    auto created = CreateWaylandBridge(inputwire::DispatcherOf(*host), display, std::move(own));
    if (!created.ok()) return inputwire::ReportToC(created.status());
    *bridge = created->release();
    (*bridge)->host = host;
    return INPUTWIRE_OK;
  });
}

void inputwire_wayland_destroy(inputwire_wayland* bridge) { delete bridge; }

inputwire_channel inputwire_wayland_get_channel(inputwire_wayland* bridge, wl_resource* surface) {
  inputwire_channel channel = 0;
  // A surface gets its channel as it is first asked for.
  inputwire::GuardForC([&] {
    channel = inputwire::NumberOf(*bridge, inputwire::TokenOf(*bridge, surface));
    return INPUTWIRE_OK;
  });
  return channel;
}

inputwire_channel inputwire_wayland_get_gamepad_channel(inputwire_wayland* bridge,
                                                        wl_resource* surface) {
  return inputwire::NumberOf(*bridge, inputwire::GamepadTokenOf(*bridge, surface));
}

void inputwire_wayland_set_gamepad_focus(inputwire_wayland* bridge, wl_resource* surface) {
  Guard(bridge, "bridge", [&] {
    if (!bridge->gamepads_only()) return Failure<void>(Invalid("the bridge is not gamepads_only"));
    bridge->SetGamepadFocus(surface != nullptr ? inputwire::wayland::Client::Of(surface) : nullptr);
  });
}

void inputwire_wayland_set_behind(inputwire_wayland* /*bridge*/, wl_client* client, bool behind) {
  Guard(client, "client", [&] {
    if (auto* known = inputwire::wayland::Client::Of(client)) known->SetBehind(behind);
  });
}

wl_resource* inputwire_wayland_get_surface(const inputwire_wayland* bridge,
                                           inputwire_channel channel) {
  return SurfaceOf(*bridge, inputwire::Numbered(*bridge, channel));
}

wl_client* inputwire_wayland_get_client(const inputwire_wayland* bridge,
                                        inputwire_channel channel) {
  return ClientOf(*bridge, inputwire::Numbered(*bridge, channel));
}

bool inputwire_wayland_has_pointer(const inputwire_wayland* /*bridge*/, wl_client* client) {
  const auto* known = inputwire::wayland::Client::Of(client);
  return known != nullptr && known->HasPointer();
}

void inputwire_wayland_set_key_repeat(inputwire_wayland* bridge, int64_t delay, int64_t interval) {
  if (bridge == nullptr) return Failure<void>(inputwire::capi::IsNull("bridge"));
  if (delay < 0 || interval < 0) return Failure<void>(Invalid("delay or interval is negative"));
  constexpr std::int64_t kMillisecond = 1'000'000;
  constexpr std::int64_t kMost = std::numeric_limits<std::int32_t>::max();
  const std::int64_t rate =
      interval > 0 ? std::clamp<std::int64_t>(1000 * kMillisecond / interval, 1, 1000) : 0;
  bridge->key_repeat = {static_cast<std::int32_t>(rate),
                        static_cast<std::int32_t>(std::min(delay / kMillisecond, kMost))};
}

int inputwire_wayland_set_seat(inputwire_wayland* bridge, const inputwire_wayland_seat* seat) {
  return inputwire::GuardForC([&]() -> int {
    const auto known = inputwire::capi::ReadOrDefault(seat, "seat");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    bridge->SetSeat(*known);
    return INPUTWIRE_OK;
  });
}

int inputwire_wayland_constrain(inputwire_wayland* bridge, wl_resource* surface,
                                const inputwire_wayland_constraint* constraint) {
  return inputwire::GuardForC([&]() -> int {
    const auto known = inputwire::capi::ReadOrDefault(constraint, "constraint");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    std::optional<inputwire::wayland::Constraint> wanted;
    if (constraint != nullptr) {
      wanted.emplace().locks = known->locks;
      for (const inputwire_rect& rect : std::span(known->region, known->region_count)) {
        wanted->region.push_back({rect.x, rect.y, rect.width, rect.height});
      }
      if (known->hint != nullptr) wanted->hint = {known->hint[0], known->hint[1]};
    }
    bridge->constraints.Set(surface, std::move(wanted));
    return INPUTWIRE_OK;
  });
}
