// The host's life, its windows and its modes.

#include "capi/host.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

DispatcherOptions DispatcherOptionsOf(Callbacks& callbacks) {
  const inputwire_host_options& given = callbacks.options();
  DispatcherOptions options{.policy = &callbacks,
                            .waiting = given.polling ? Waiting::kPoll : Waiting::kSleep};
  if (given.max_bytes != 0) options.delivery.max_bytes = given.max_bytes;
  if (given.max_unfinished != 0) options.delivery.max_unfinished = given.max_unfinished;
  if (given.stale_after != 0) options.delivery.stale_after = Duration(given.stale_after);
  return options;
}

VibratorServiceOptions VibrationOptionsOf(Callbacks& callbacks, const ChannelNumbers& channels) {
  const inputwire_host_options& given = callbacks.options();
  VibratorServiceOptions options;
  if (given.run_motor != nullptr)
    options.built_in = std::make_shared<CallbackMotor>(given.run_motor, given.data);
  if (given.allow_vibration != nullptr) {
    options.permit = [&](Token token) {
      return callbacks.Call(given.allow_vibration, channels.NumberOf(token));
    };
  }
  return options;
}

Window WindowOf(const inputwire_window& given, Token token) {
  const auto has = [&](inputwire_window_flag flag) { return (given.flags & flag) != 0; };
  Window window{.token = token,
                .title = StringOf(given.title),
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
  if (given.scale != 0) window.scale = given.scale;
  return window;
}

// Keeps the code that release 0.1 gave, and says so if the cause is a number that names nothing.
int Explain(const inputwire_host& host, inputwire_channel channel, const absl::Status& status) {
  const int code = Report(status);
  if (!status.ok() && !host.channels.TokenOf(channel)) NoSuchChannel(channel);
  return code;
}

// For what would pull the ground from under a callback.
bool IsOutsideCallbacks(const inputwire_host& host, std::string_view what) {
  if (host.callbacks.calling())
    internal::FailInC(INPUTWIRE_ERROR_STATE, "a host's callback cannot ", what);
  return !host.callbacks.calling();
}

}  // namespace

inputwire_host::inputwire_host(std::unique_ptr<EpollLooper> own_looper,
                               const inputwire_host_options& options)
    : callbacks(options, channels),
      looper(std::move(own_looper)),
      pacer(*looper),
      dispatcher(*looper, DispatcherOptionsOf(callbacks)),
      vibration(dispatcher, VibrationOptionsOf(callbacks, channels)),
      uses_seat(options.update_keyboard != nullptr || options.repeat_taken_key != nullptr) {
  dispatcher.AddObserver(drop_reason);
  pacer.SetInterval(Duration::zero()).IgnoreError();
}

int inputwire_host_create(const inputwire_host_options* options, inputwire_host** host) {
  return Guard(host, "host", [&]() -> int {
    *host = nullptr;
    const auto known = ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    if (known->stale_after < 0) return Invalid("stale_after is negative");
    auto looper = EpollLooper::Create();
    if (looper.ok()) *host = new inputwire_host(std::move(*looper), *known);
    return Report(looper.status());
  });
}

void inputwire_host_destroy(inputwire_host* host) {
  if (host == nullptr || !IsOutsideCallbacks(*host, "destroy it")) return;
  host->callbacks.Silence();
  delete host;
}

int inputwire_host_get_fd(const inputwire_host* host) {
  return WithHost(host, [&] { return host->looper->fd(); });
}

void inputwire_host_dispatch(inputwire_host* host, int timeout_ms) {
  WithHost(host, [&] {
    if (!IsOutsideCallbacks(*host, "dispatch")) return;
    if (host->callbacks.options().polling) host->dispatcher.Poll();
    host->looper->Dispatch(TimeoutOf(timeout_ms));
  });
}

static_assert(Duration(INPUTWIRE_PACE) == Pacer::kDefaultInterval);

int inputwire_host_set_pace(inputwire_host* host, int64_t interval) {
  return WithHost(host, [&] { return Report(host->pacer.SetInterval(Duration(interval))); });
}

void inputwire_host_read_now(inputwire_host* host) {
  WithHost(host, [&] {
    if (IsOutsideCallbacks(*host, "read its devices")) host->pacer.ReadNow();
  });
}

int inputwire_host_set_windows(inputwire_host* host, const inputwire_window* windows,
                               size_t count) {
  return WithHost(host, [&]() -> int {
    std::vector<Window> list;
    const auto add = [&](const inputwire_window& window) {
      list.push_back(WindowOf(window, host->channels.TokenOf(window.channel)));
    };
    if (!ReadEach(windows, count, "windows", add)) return INPUTWIRE_ERROR_INVALID;
    return Report(host->dispatcher.SetWindows(std::move(list)));
  });
}

void inputwire_host_set_focus(inputwire_host* host, inputwire_channel channel) {
  WithHost(host, [&] {
    const Token token = host->channels.TokenOf(channel);
    if (channel != 0 && !token) return Failure<void>(NoSuchChannel(channel));
    host->dispatcher.SetFocus(token);
  });
}

int inputwire_host_set_display_focus(inputwire_host* host, inputwire_channel channel,
                                     int32_t display) {
  return WithHost(host, [&]() -> int {
    const Token token = host->channels.TokenOf(channel);
    if (channel != 0 && !token) return NoSuchChannel(channel);
    if (!IsDisplay(display)) return INPUTWIRE_ERROR_INVALID;
    host->dispatcher.SetFocus(token, DisplayId{display});
    return INPUTWIRE_OK;
  });
}

int inputwire_host_set_focused_display(inputwire_host* host, int32_t display) {
  return WithHost(host, [&]() -> int {
    if (display < 0) return Invalid("display is negative");
    host->dispatcher.SetFocusedDisplay(DisplayId{display});
    return INPUTWIRE_OK;
  });
}

inputwire_channel inputwire_host_get_window_at(const inputwire_host* host, int32_t display, float x,
                                               float y) {
  return WithHost(host, [&] {
    return host->channels.NumberOf(host->dispatcher.WindowAt({x, y}, DisplayId{display}));
  });
}

int64_t inputwire_host_get_last_activity(const inputwire_host* host) {
  return host != nullptr ? host->dispatcher.last_activity().time_since_epoch().count() : 0;
}

int inputwire_host_rotate_device(inputwire_host* host, int32_t device, uint32_t degrees,
                                 const inputwire_rect* area) {
  if (area == nullptr) return IsNull("area");
  return WithHost(host, [&] {
    return Report(
        host->dispatcher.RotateDevice(DeviceId{device}, Narrow<Rotation>(degrees), RectOf(*area)));
  });
}

inputwire_channel inputwire_host_get_focus(const inputwire_host* host, int32_t display) {
  return WithHost(
      host, [&] { return host->channels.NumberOf(host->dispatcher.focus(DisplayId{display})); });
}

void inputwire_host_set_key_repeat(inputwire_host* host, int64_t delay, int64_t interval) {
  const KeyRepeat repeat{Duration(delay), Duration(interval)};
  WithHost(host, [&] {
    if (delay < 0 || interval < 0) return Failure<void>(Invalid("delay or interval is negative"));
    host->dispatcher.SetKeyRepeat(interval > 0 ? std::optional(repeat) : std::nullopt);
  });
}

void inputwire_host_set_enabled(inputwire_host* host, bool enabled) {
  WithHost(host, [&] { host->dispatcher.SetEnabled(enabled); });
}

void inputwire_host_set_touch_mode(inputwire_host* host, bool touch_mode, int32_t display) {
  WithHost(host, [&] {
    if (IsDisplay(display)) host->dispatcher.SetTouchMode(touch_mode, DisplayId{display});
  });
}

void inputwire_host_suspend_vibration(inputwire_host* host, bool suspended) {
  WithHost(host, [&] { host->vibration.SetSuspended(suspended); });
}

int inputwire_host_set_capture(inputwire_host* host, inputwire_channel channel, bool capture) {
  return WithHost(host, [&] {
    return Explain(*host, channel,
                   host->dispatcher.SetPointerCapture(host->channels.TokenOf(channel), capture));
  });
}

int inputwire_host_transfer_gesture(inputwire_host* host, inputwire_channel from,
                                    inputwire_channel to) {
  return WithChannel(host, from, [&](Token source) {
    return WithChannel(host, to, [&](Token target) {
      return Report(host->dispatcher.TransferGesture(source, target));
    });
  });
}

int inputwire_host_pilfer_pointers(inputwire_host* host, inputwire_channel channel) {
  return WithHost(host, [&] {
    return Explain(*host, channel,
                   host->dispatcher.PilferPointers(host->channels.TokenOf(channel)));
  });
}

int inputwire_host_start_drag(inputwire_host* host, inputwire_channel source) {
  return WithHost(host, [&] {
    return Explain(*host, source, host->dispatcher.StartDrag(host->channels.TokenOf(source)));
  });
}
