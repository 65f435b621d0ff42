#include "integrations/wayland/bridge/native_channels.h"

#include <algorithm>

#include "inputwire-v1-protocol.h"
#include "integrations/wayland/bridge/bridge.h"

namespace inputwire::wayland {
namespace {

// Each costs the host descriptors.
constexpr std::size_t kMaxChannels = 16;

void GetChannel(wl_client* from, wl_resource* manager, std::uint32_t id, wl_resource* surface,
                std::uint32_t lane) {
  static constexpr struct inputwire_channel_v1_interface kRequests = {DestroyResource};
  if (lane > INPUTWIRE_MANAGER_V1_LANE_RING) {
    return wl_resource_post_error(manager, INPUTWIRE_MANAGER_V1_ERROR_BAD_ARGUMENT,
                                  "there is no lane %u", lane);
  }
  wl_resource* object = MakeChild(manager, inputwire_channel_v1_interface, id, &kRequests);
  if (object == nullptr) return;
  Client* client = Client::Of(from);
  if (client == nullptr) return inputwire_channel_v1_send_closed(object, "the bridge has gone");
  client->native().Open(object, surface, static_cast<Lane>(lane));
}

void GetGamepadChannel(wl_client* from, wl_resource* manager, std::uint32_t id,
                       std::uint32_t lane) {
  GetChannel(from, manager, id, nullptr, lane);
}

}  // namespace

wl_global* CreateNativeChannelsGlobal(wl_display* display) {
  static constexpr struct inputwire_manager_v1_interface kRequests = {DestroyResource, GetChannel,
                                                                      GetGamepadChannel};
  return CreateGlobal<inputwire_manager_v1_interface, kRequests>(display, 1);
}

NativeChannels::Entry::Entry(NativeChannels& owner, wl_resource* its_object,
                             wl_resource* its_surface)
    : object(its_object),
      surface(its_surface),
      object_destroyed([&owner, this](void*) { owner.Close(*this, nullptr); }),
      surface_destroyed([&owner, this](void*) { owner.Close(*this, "the surface is destroyed"); }) {
  wl_resource_add_destroy_listener(object, &object_destroyed);
  if (surface != nullptr) wl_resource_add_destroy_listener(surface, &surface_destroyed);
}

// Null if the client may have such a channel.
const char* NativeChannels::WhyNot(wl_resource* surface, Lane lane) {
  if (surface != nullptr && client_.bridge().gamepads_only()) {
    return "this compositor has channels only for gamepads";
  }
  Prune();
  const bool replaces = static_cast<bool>(TokenOf(surface));
  if (replaces && surface != nullptr) return "the surface has a channel already";
  if (!replaces && entries_.size() == kMaxChannels) return "the client has 16 channels already";
  std::erase_if(unopened_rings_, [](const UniqueFd& socket) { return IsAllRead(socket.get()); });
  if (lane == Lane::kRing && unopened_rings_.size() > kMaxChannels) {
    return "the client has not opened the rings that it was sent";
  }
  return client_.AdmitFd() ? nullptr : "the client has not read the descriptors that it was sent";
}

absl::StatusOr<InputChannel> NativeChannels::Create(Lane lane) {
  absl::StatusOr<ChannelPair> pair = InputChannel::OpenPair({client_.name(), lane});
  if (!pair.ok()) return pair.status();
  if (lane == Lane::kRing) {
    absl::StatusOr<InputChannel> host_end = pair->host.Duplicate();
    if (!host_end.ok()) return host_end.status();
    unopened_rings_.push_back(std::move(*host_end).Release());
  }
  absl::Status added = client_.bridge().dispatcher.AddChannel(std::move(pair->host));
  if (!added.ok()) return added;
  return std::move(pair->client);
}

void NativeChannels::Open(wl_resource* object, wl_resource* surface, Lane lane) {
  if (const char* reason = WhyNot(surface, lane))
    return inputwire_channel_v1_send_closed(object, reason);
  if (const auto earlier = std::ranges::find(entries_, surface, &Entry::surface);
      earlier != entries_.end()) {
    Close(*earlier, "another has taken its place");
  }
  Bridge& bridge = client_.bridge();
  const absl::StatusOr<InputChannel> end = Create(lane);
  if (!end.ok()) {
    return inputwire_channel_v1_send_closed(object, std::string(end.status().message()).c_str());
  }
  Entry& entry = entries_.emplace_back(*this, object, surface);
  entry.token = end->token();
  bridge.Add(entry.token, {&client_, surface});
  inputwire_channel_v1_send_ready(object, end->fd());
  bridge.OnChannelsChanged();
}

Token NativeChannels::TokenOf(wl_resource* surface) const {
  for (const Entry& entry : entries_) {
    if (entry.surface == surface) return entry.token;
  }
  return {};
}

void NativeChannels::Prune() {
  for (auto next = entries_.begin(); next != entries_.end();) {
    const Entry& entry = *next++;
    if (!client_.bridge().dispatcher.State(entry.token)) Close(entry, "the channel has ended");
  }
}

void NativeChannels::CloseAll() {
  while (!entries_.empty()) Close(entries_.front(), "the bridge has gone");
}

// With no `reason` there is no object left to tell.
void NativeChannels::Close(const Entry& entry, const char* reason) {
  if (reason != nullptr) inputwire_channel_v1_send_closed(entry.object, reason);
  const Token token = entry.token;
  entries_.remove_if([&](const Entry& each) { return each.token == token; });
  client_.bridge().Remove(token);
  client_.bridge().OnChannelsChanged();
}

}  // namespace inputwire::wayland
