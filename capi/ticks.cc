// A client's state by tick.

#include "capi/client.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

namespace {

static_assert(INPUTWIRE_MAX_PLAYERS == kMaxPlayers);

template <typename Body, typename Result = std::invoke_result_t<Body>>
Result WithTicks(const inputwire_client* client, Body body) {
  return Guard(client, "client", [&] {
    if (client->ticks != nullptr) return body();
    return Failure<Result>(
        internal::FailInC(INPUTWIRE_ERROR_STATE, "the client's options did not ask for ticks"));
  });
}

// Null if there is none.
const Tick* TickOf(const inputwire_client* client) {
  return WithTicks(client, [&] { return client->tick; });
}

const PadState* PadOf(const inputwire_client* client, int32_t player) {
  if (player < 0 || player >= INPUTWIRE_MAX_PLAYERS) {
    return Failure<const PadState*>(Invalid("player is not 0 to 7"));
  }
  const Tick* tick = TickOf(client);
  return tick != nullptr ? &tick->pads[static_cast<size_t>(player)] : nullptr;
}

const ButtonStates* KeysOf(const inputwire_client* client) {
  const Tick* tick = TickOf(client);
  return tick != nullptr ? &tick->keys : nullptr;
}

const ButtonStates* PadButtonsOf(const inputwire_client* client, int32_t player) {
  const PadState* pad = PadOf(client, player);
  return pad != nullptr ? &pad->buttons : nullptr;
}

inputwire_button ButtonToC(const ButtonStates* buttons, uint32_t code) {
  if (buttons == nullptr) return {};
  const ButtonState button = (*buttons)[Narrow<KeyCode>(code)];
  return {button.presses, button.releases, button.cancels, button.down, {}};
}

inputwire_tick TickToC(const Tick& tick) {
  const MouseState& mouse = tick.mouse;
  return {.size = 0,
          .time = tick.time.time_since_epoch().count(),
          .motion_x = mouse.motion.x,
          .motion_y = mouse.motion.y,
          .accelerated_x = mouse.accelerated.x,
          .accelerated_y = mouse.accelerated.y,
          .scroll_x = mouse.scroll.x,
          .scroll_y = mouse.scroll.y,
          .scroll_pixels_x = mouse.scroll_pixels.x,
          .scroll_pixels_y = mouse.scroll_pixels.y,
          .total_motion_x = mouse.total_motion.x,
          .total_motion_y = mouse.total_motion.y,
          .dropped = tick.dropped,
          .text = tick.text.c_str(),
          .finger_count = tick.fingers.size(),
          .x = mouse.position.x,
          .y = mouse.position.y,
          .changed = tick.changed,
          .focused = tick.focused,
          .captured = tick.captured,
          .has_gamepads = tick.has_gamepads,
          .reserved = {}};
}

inputwire_pad PadToC(const PadState& pad) {
  return {.size = 0,
          .left_x = pad.left_stick.x,
          .left_y = pad.left_stick.y,
          .right_x = pad.right_stick.x,
          .right_y = pad.right_stick.y,
          .left_trigger = pad.left_trigger,
          .right_trigger = pad.right_trigger,
          .turn = ToC(pad.turn),
          .acceleration = ToC(pad.acceleration),
          .device = static_cast<int32_t>(pad.device),
          .connected = pad.connected,
          .reserved = {}};
}

inputwire_finger FingerToC(const Finger& finger) {
  return {.size = 0,
          .id = finger.id,
          .tool = static_cast<uint32_t>(finger.tool),
          .start_x = finger.start.x,
          .start_y = finger.start.y,
          .x = finger.position.x,
          .y = finger.position.y,
          .pressure = finger.pressure,
          .down = finger.down,
          .landed = finger.landed,
          .lifted = finger.lifted,
          .canceled = finger.canceled};
}

}  // namespace

int inputwire_client_advance(inputwire_client* client, int64_t time, inputwire_tick* out) {
  return WithTicks(client, [&]() -> int {
    if (!HasSize(out, "out")) return INPUTWIRE_ERROR_INVALID;
    if (time < 0) return Invalid("time is negative");
    const std::shared_ptr<const bool> alive = client->end.return_path().alive();
    const Tick* tick = client->ticks->Advance(TimeOf(time));
    if (!*alive) return internal::FailInC(INPUTWIRE_ERROR_STATE, "a callback destroyed the client");
    client->tick = tick;
    Write(tick != nullptr ? TickToC(*tick) : inputwire_tick{}, out);
    return tick != nullptr ? 1 : Report(client->ticks->status());
  });
}

void inputwire_client_wait_until(inputwire_client* client, int64_t deadline) {
  WithTicks(client, [&] {
    if (deadline < 0) return Failure<void>(Invalid("deadline is negative"));
    client->ticks->WaitUntil(TimeOf(deadline));
  });
}

inputwire_button inputwire_client_get_key(const inputwire_client* client, uint32_t code) {
  return ButtonToC(KeysOf(client), code);
}

inputwire_button inputwire_client_get_pad_button(const inputwire_client* client, int32_t player,
                                                 uint32_t code) {
  return ButtonToC(PadButtonsOf(client, player), code);
}

uint32_t inputwire_client_get_active_code(const inputwire_client* client, int32_t player,
                                          size_t index) {
  const ButtonStates* buttons = player == -1 ? KeysOf(client) : PadButtonsOf(client, player);
  if (buttons == nullptr || index >= buttons->active.size()) return 0;
  return static_cast<uint32_t>(buttons->active[index].code);
}

bool inputwire_client_get_pad(const inputwire_client* client, int32_t player, inputwire_pad* out) {
  return Fill(PadOf(client, player), out, PadToC) && PadOf(client, player)->connected;
}

bool inputwire_client_get_finger(const inputwire_client* client, size_t index,
                                 inputwire_finger* out) {
  const Tick* tick = TickOf(client);
  return Fill(tick != nullptr && index < tick->fingers.size() ? &tick->fingers[index] : nullptr,
              out, FingerToC);
}

int inputwire_client_get_latest(const inputwire_client* client, inputwire_latest* out) {
  return WithTicks(client, [&]() -> int {
    const LatestInput latest = client->ticks->Latest();
    inputwire_latest value{0, latest.total_motion.x, latest.total_motion.y, {}, {}, {}, {}};
    for (size_t player = 0; player < kMaxPlayers; ++player) {
      value.left_x[player] = latest.left_sticks[player].x;
      value.left_y[player] = latest.left_sticks[player].y;
      value.right_x[player] = latest.right_sticks[player].x;
      value.right_y[player] = latest.right_sticks[player].y;
    }
    return Write(value, out) ? INPUTWIRE_OK : INPUTWIRE_ERROR_INVALID;
  });
}

int inputwire_client_set_dead_zone(inputwire_client* client, float radius) {
  return WithTicks(client, [&] { return Report(client->ticks->SetDeadZone(radius)); });
}
