#include "capi/host.h"

#include "inputwire/names.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace inputwire::capi {
namespace {

class CallbackMotor final : public Motor {
 public:
  explicit CallbackMotor(const inputwire_host_options& options)
      : run_(options.run_motor), data_(options.data) {}

  void Run(std::chrono::milliseconds length, Amplitude amplitude) override {
    run_(data_, static_cast<uint32_t>(length.count()), amplitude.strong, amplitude.weak);
  }
  void Stop() override { run_(data_, 0, 0, 0); }

 private:
  decltype(inputwire_host_options::run_motor) run_;
  void* data_;
};

VibratorServiceOptions VibrationOptions(const Callbacks& callbacks) {
  const inputwire_host_options& options = callbacks.options();
  VibratorServiceOptions result;
  if (options.run_motor != nullptr) result.built_in = std::make_shared<CallbackMotor>(options);
  if (options.allow_vibration != nullptr) {
    result.permit = [&](Token token) {
      return options.allow_vibration(options.data, callbacks.ChannelOf(token));
    };
  }
  return result;
}

Rect RectOf(const inputwire_rect& rect) { return {rect.x, rect.y, rect.width, rect.height}; }

Window WindowOf(const inputwire_window& given, Token token) {
  const auto has = [&](inputwire_window_flag flag) { return (given.flags & flag) != 0; };
  Window window{.token = token,
                .title = given.title != nullptr ? given.title : "",
                .display = DisplayId{given.display},
                .owner = OwnerId{given.owner},
                .bounds = RectOf(given.bounds),
                .visible = !has(INPUTWIRE_WINDOW_HIDDEN),
                .focusable = !has(INPUTWIRE_WINDOW_NOT_FOCUSABLE),
                .touchable = !has(INPUTWIRE_WINDOW_NOT_TOUCHABLE),
                .split_touch = !has(INPUTWIRE_WINDOW_NO_SPLIT_TOUCH),
                .slippery = has(INPUTWIRE_WINDOW_SLIPPERY),
                .watch_outside = has(INPUTWIRE_WINDOW_WATCH_OUTSIDE),
                .spy = has(INPUTWIRE_WINDOW_SPY),
                .trusted = has(INPUTWIRE_WINDOW_TRUSTED)};
  if (const float* t = given.transform)
    window.transform = Transform{t[0], t[1], t[2], t[3], t[4], t[5]};
  if (given.touchable_region != nullptr) {
    window.touchable_region.emplace(given.touchable_region_count);
    std::transform(given.touchable_region, given.touchable_region + given.touchable_region_count,
                   window.touchable_region->begin(), RectOf);
  }
  if (given.timeout != 0) window.timeout = Duration(given.timeout);
  return window;
}

inputwire_event Wrap(const KeyEvent& key) {
  inputwire_event event;
  event.value.Assign(key);
  return event;
}

}  // namespace

inputwire_channel Callbacks::Add(Token token) {
  tokens_[++last_channel_] = token;
  return channels_[token] = last_channel_;
}

void Callbacks::Remove(Token token) {
  tokens_.erase(ChannelOf(token));
  channels_.erase(token);
}

inputwire_channel Callbacks::ChannelOf(Token token) const {
  const auto found = channels_.find(token);
  return found != channels_.end() ? found->second : 0;
}

Token Callbacks::TokenOf(inputwire_channel channel) const {
  const auto found = tokens_.find(channel);
  return found != tokens_.end() ? found->second : Token();
}

bool Callbacks::InterceptKey(const KeyEvent& event) {
  if (options_.intercept_key == nullptr) return false;
  const inputwire_event key = Wrap(event);
  return options_.intercept_key(options_.data, &key);
}

void Callbacks::OnUnhandledKey(Token token, const KeyEvent& event) {
  const inputwire_event key = Wrap(event);
  Call(options_.unhandled_key, ChannelOf(token), &key);
}

void Callbacks::OnUnfocusedDown(Token token) { Call(options_.unfocused_down, ChannelOf(token)); }

bool Callbacks::AllowPointerCapture(Token token) {
  return options_.allow_capture == nullptr ||
         options_.allow_capture(options_.data, ChannelOf(token));
}

void Callbacks::OnPointerCaptureChanged(Token holder) {
  Call(options_.capture_changed, ChannelOf(holder));
}

void Callbacks::OnDragEnded(Token target, Point position) {
  Call(options_.drag_ended, ChannelOf(target), position.x, position.y);
}

void Callbacks::OnNotResponding(Token token, const OverdueEvent& /*event*/) {
  Call(options_.responding_changed, ChannelOf(token), false);
}

void Callbacks::OnResponding(Token token) {
  Call(options_.responding_changed, ChannelOf(token), true);
}

void Callbacks::OnDisconnected(Token token, const absl::Status& reason) {
  Call(options_.disconnected, ChannelOf(token), std::string(reason.message()).c_str());
  Remove(token);
}

void Callbacks::OnDiagnostic(const Diagnostic& diagnostic) {
  if (diagnostic.culprit == Culprit::kHost) last_mistake = diagnostic.message;
  Call(options_.diagnostic,
       (std::string(Name(diagnostic.culprit)) + ": " + diagnostic.message).c_str());
}

}  // namespace inputwire::capi

inputwire_host::inputwire_host(std::unique_ptr<EpollLooper> own_looper,
                               const inputwire_host_options& options)
    : callbacks(options),
      looper(std::move(own_looper)),
      dispatcher(*looper, {.policy = &callbacks}),
      vibration(dispatcher, VibrationOptions(callbacks)) {}

int inputwire_host_create(const inputwire_host_options* options, inputwire_host** host) {
  *host = nullptr;
  const auto known = Read(options);
  if (!known) return Invalid(kNoSize);
  auto looper = EpollLooper::Create();
  if (looper.ok()) *host = new inputwire_host(std::move(*looper), *known);
  return Report(looper.status());
}

void inputwire_host_destroy(inputwire_host* host) {
  if (host != nullptr) host->callbacks.Silence();
  delete host;
}

int inputwire_host_get_fd(const inputwire_host* host) { return host->looper->fd(); }

void inputwire_host_dispatch(inputwire_host* host, int timeout_ms) {
  host->looper->Dispatch(TimeoutOf(timeout_ms));
}

int inputwire_host_create_channel(inputwire_host* host, const char* name, inputwire_lane lane,
                                  inputwire_channel* channel, int* client_fd) {
  absl::StatusOr<InputChannel> end =
      host->dispatcher.CreateChannel({name != nullptr ? name : "", Narrow<Lane>(lane)});
  *channel = end.ok() ? host->callbacks.Add(end->token()) : 0;
  *client_fd = end.ok() ? std::move(*end).Release().Release() : -1;
  return Report(end.status());
}

int inputwire_host_remove_channel(inputwire_host* host, inputwire_channel channel) {
  const Token token = host->callbacks.TokenOf(channel);
  host->callbacks.Remove(token);
  return Report(host->dispatcher.RemoveChannel(token));
}

int inputwire_host_add_monitor(inputwire_host* host, inputwire_channel channel, int32_t display) {
  return Report(host->dispatcher.AddMonitor(host->callbacks.TokenOf(channel), DisplayId{display}));
}

int inputwire_host_listen(inputwire_host* host, const char* socket) {
  Callbacks& callbacks = host->callbacks;
  const inputwire_host_options& given = callbacks.options();
  ChannelServerOptions options{.socket = socket != nullptr ? socket : ""};
  if (given.admit != nullptr) {
    options.admit = [&](const ChannelRequest& request) {
      return given.admit(given.data, request.peer.pid, request.peer.uid, request.peer.gid);
    };
  }
  options.on_connected = [&](Token token, const ChannelRequest& request) {
    const inputwire_channel channel = callbacks.Add(token);
    if (given.connected != nullptr)
      given.connected(given.data, channel, request.channel.name.c_str(), request.peer.pid);
  };
  options.on_diagnostic = [&](const Diagnostic& diagnostic) { callbacks.OnDiagnostic(diagnostic); };
  absl::StatusOr<ChannelServer> server =
      ChannelServer::Listen(host->dispatcher, std::move(options));
  if (server.ok()) host->servers.push_back(std::move(*server));
  return Report(server.status());
}

int inputwire_host_set_windows(inputwire_host* host, const inputwire_window* windows,
                               size_t count) {
  std::vector<Window> list;
  // The array's step is the caller's size of a window, not ours.
  for (const inputwire_window* next = windows; list.size() < count;) {
    const auto known = Read(next);
    if (!known || next == nullptr) return Invalid(kNoSize);
    list.push_back(WindowOf(*known, host->callbacks.TokenOf(known->channel)));
    next = reinterpret_cast<const inputwire_window*>(reinterpret_cast<const char*>(next) +
                                                     known->size);
  }
  return Report(host->dispatcher.SetWindows(std::move(list)));
}

void inputwire_host_set_focus(inputwire_host* host, inputwire_channel channel) {
  host->dispatcher.SetFocus(host->callbacks.TokenOf(channel));
}

void inputwire_host_set_key_repeat(inputwire_host* host, int64_t delay, int64_t interval) {
  host->dispatcher.SetKeyRepeat(
      interval > 0 ? std::optional(KeyRepeat{Duration(delay), Duration(interval)}) : std::nullopt);
}

void inputwire_host_set_enabled(inputwire_host* host, bool enabled) {
  host->dispatcher.SetEnabled(enabled);
}

void inputwire_host_set_touch_mode(inputwire_host* host, bool touch_mode, int32_t display) {
  host->dispatcher.SetTouchMode(touch_mode, DisplayId{display});
}

void inputwire_host_suspend_vibration(inputwire_host* host, bool suspended) {
  host->vibration.SetSuspended(suspended);
}

int inputwire_host_set_capture(inputwire_host* host, inputwire_channel channel, bool capture) {
  return Report(host->dispatcher.SetPointerCapture(host->callbacks.TokenOf(channel), capture));
}

int inputwire_host_transfer_gesture(inputwire_host* host, inputwire_channel from,
                                    inputwire_channel to) {
  return Report(
      host->dispatcher.TransferGesture(host->callbacks.TokenOf(from), host->callbacks.TokenOf(to)));
}

int inputwire_host_pilfer_pointers(inputwire_host* host, inputwire_channel channel) {
  return Report(host->dispatcher.PilferPointers(host->callbacks.TokenOf(channel)));
}

int inputwire_host_start_drag(inputwire_host* host, inputwire_channel source) {
  return Report(host->dispatcher.StartDrag(host->callbacks.TokenOf(source)));
}
