// The host's channels.

#include "capi/host.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

inputwire_latency LatencyToC(const Latency& latency) {
  return {latency.count, latency.p50.count(), latency.p99.count(), latency.max.count()};
}

}  // namespace

int capi::NoSuchChannel(inputwire_channel channel) {
  return internal::FailInC(INPUTWIRE_ERROR_NOT_FOUND, "no channel has the number ",
                           std::to_string(channel));
}

int inputwire_host_create_channel(inputwire_host* host, const char* name, inputwire_lane lane,
                                  inputwire_channel* channel, int* client_fd) {
  return WithHost(host, [&] {
    if (channel == nullptr) return IsNull("channel");
    if (client_fd == nullptr) return IsNull("client_fd");
    *channel = 0;
    *client_fd = -1;
    auto end = host->dispatcher.CreateChannel({StringOf(name), Narrow<Lane>(lane)});
    if (end.ok()) {
      *channel = host->channels.Add(end->token(), end->token());
      *client_fd = std::move(*end).Release().Release();
    }
    return Report(end.status());
  });
}

int inputwire_host_add_channel(inputwire_host* host, int host_fd, inputwire_channel* channel) {
  UniqueFd owned(host_fd);
  return WithHost(host, [&] {
    if (channel == nullptr) return IsNull("channel");
    *channel = 0;
    absl::StatusOr<InputChannel> end = InputChannel::Adopt(std::move(owned));
    if (!end.ok()) return Report(end.status());
    const Token token = end->token();
    const absl::Status status = host->dispatcher.AddChannel(std::move(*end));
    if (status.ok()) *channel = host->channels.Add(token, token);
    return Report(status);
  });
}

int inputwire_host_share_channel(inputwire_host* host, inputwire_channel channel, uint32_t window,
                                 inputwire_channel* shared) {
  if (shared == nullptr) return IsNull("shared");
  *shared = 0;
  return WithChannel(host, channel, [&](Token token) {
    const absl::StatusOr<Token> more = host->dispatcher.ShareChannel(token, WindowId{window});
    if (more.ok()) *shared = host->channels.Add(*more, host->channels.ChannelOf(channel));
    return Report(more.status());
  });
}

int inputwire_host_create_local_channel(inputwire_host* host,
                                        const inputwire_local_channel_options* options,
                                        inputwire_channel* channel) {
  return WithHost(host, [&]() -> int {
    if (channel == nullptr) return IsNull("channel");
    *channel = 0;
    const auto known = Read(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    if (known->on_event == nullptr) return IsNull("on_event");
    auto on_event = [host, given = *known,
                     copy = inputwire_event()](const InputEvent& event) mutable {
      return Guard([&] {
        copy.value = event;
        return host->callbacks.CallWith(given.data, given.on_event, &copy);
      });
    };
    // Its first events, such as the keymap, wait until it has its number.
    const EventSink::Batch batch(host->dispatcher);
    absl::StatusOr<LocalChannel> local = LocalChannel::Create(
        host->dispatcher, {StringOf(known->name), ExtrasOf(known->extras), std::move(on_event)});
    if (!local.ok()) return Report(local.status());
    *channel = host->channels.Add(local->token(), local->token());
    host->local_channels.emplace(*channel, std::move(*local));
    return INPUTWIRE_OK;
  });
}

int inputwire_host_pause_local_channel(inputwire_host* host, inputwire_channel channel,
                                       bool paused) {
  return WithChannel(host, channel, [&](Token /*token*/) -> int {
    const auto local = host->local_channels.find(channel);
    if (local == host->local_channels.end()) return Invalid("the channel is not a local one");
    const EventSink::Batch batch(host->dispatcher);
    local->second.SetPaused(paused);
    return INPUTWIRE_OK;
  });
}

int inputwire_host_remove_channel(inputwire_host* host, inputwire_channel channel) {
  return WithChannel(host, channel, [&](Token token) {
    absl::Status status;
    {
      // Callbacks wait until the number has gone too.
      const EventSink::Batch batch(host->dispatcher);
      if (host->local_channels.erase(channel) == 0) status = host->dispatcher.RemoveChannel(token);
      if (status.ok() || absl::IsNotFound(status)) host->channels.Remove(token);
    }
    return Report(status);
  });
}

int inputwire_host_add_monitor(inputwire_host* host, inputwire_channel channel, int32_t display) {
  return WithChannel(host, channel, [&](Token token) {
    return Report(host->dispatcher.AddMonitor(token, DisplayId{display}));
  });
}

int inputwire_host_listen(inputwire_host* host, const char* socket) {
  return WithHost(host, [&] {
    Callbacks& callbacks = host->callbacks;
    const inputwire_host_options& given = callbacks.options();
    ChannelServerOptions options{.socket = StringOf(socket)};
    if (given.admit != nullptr) {
      options.admit = [&](const ChannelRequest& request) {
        return callbacks.Call(given.admit, request.peer.pid, request.peer.uid, request.peer.gid);
      };
    }
    options.on_connected = [&, &channels = host->channels](Token token,
                                                           const ChannelRequest& request) {
      callbacks.Call(given.connected, channels.Add(token, token), request.channel.name.c_str(),
                     request.peer.pid);
    };
    options.on_diagnostic = [&](const Diagnostic& note) { callbacks.OnDiagnostic(note); };
    absl::StatusOr<ChannelServer> server =
        ChannelServer::Listen(host->dispatcher, std::move(options));
    if (server.ok()) host->servers.push_back(std::move(*server));
    return Report(server.status());
  });
}

bool inputwire_host_is_caught_up(const inputwire_host* host, inputwire_channel channel) {
  return WithHost(host,
                  [&] { return host->dispatcher.IsCaughtUp(host->channels.TokenOf(channel)); });
}

int inputwire_host_get_connection(const inputwire_host* host, inputwire_channel channel,
                                  inputwire_connection* out) {
  return WithChannel(host, channel, [&](Token token) -> int {
    const std::optional<ConnectionState> state = host->dispatcher.State(token);
    if (!state) return NoSuchChannel(channel);
    inputwire_connection connection{.size = 0,
                                    .queued = state->queued,
                                    .queued_bytes = state->queued_bytes,
                                    .unfinished = state->unfinished,
                                    .merged = state->merged,
                                    .dropped = state->dropped,
                                    .sent = LatencyToC(state->sent),
                                    .read = LatencyToC(state->read),
                                    .finished = LatencyToC(state->finished),
                                    .presented = LatencyToC(state->presented),
                                    .lane = static_cast<uint32_t>(state->lane),
                                    .responding = state->responding,
                                    .local = state->local,
                                    .reserved = {},
                                    .name = {}};
    state->name.copy(connection.name, sizeof connection.name - 1);
    return Write(connection, out) ? INPUTWIRE_OK : INPUTWIRE_ERROR_INVALID;
  });
}
