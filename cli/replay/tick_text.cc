#include "cli/replay/tick_text.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_format.h"
#include "cli/common_options.h"
#include "cli/members.h"

namespace inputwire::cli {
namespace {

struct CodeLists {
  void Add(const ButtonStates& buttons) {
    for (const auto& [code, is_down, presses, releases, cancels] : buttons.active) {
      if (is_down) down.push_back(code);
      pressed.insert(pressed.end(), presses, code);
      released.insert(released.end(), releases + cancels, code);
      canceled.insert(canceled.end(), cancels, code);
    }
  }

  // A program gets every list, and a person those with anything in them.
  void Describe(Members& members) {
    for (const auto& [name, codes] : {std::pair{"down", &down},
                                      {"pressed", &pressed},
                                      {"released", &released},
                                      {"canceled", &canceled}}) {
      std::ranges::sort(*codes);
      internal::JsonArray list;
      for (const KeyCode code : *codes) {
        list.Add(members.json() ? internal::AsJson(code)
                                : internal::JsonText{CodeName(static_cast<unsigned>(code))});
      }
      if (members.json() || !codes->empty()) members.Add(name, list);
    }
  }

  std::vector<KeyCode> down, pressed, released, canceled;
};

void AddPair(Members& members, const std::string& name, auto pair) {
  if (members.json() || pair != decltype(pair)())
    members.Add(name + "_x", pair.x).Add(name + "_y", pair.y);
}

void DescribeFingers(const Tick& tick, Members& members) {
  internal::JsonArray list;
  for (const Finger& finger : tick.fingers) {
    Members item(members.json());
    item.Number("id", finger.id).Add("x", finger.position.x).Add("y", finger.position.y);
    item.Flag("landed", finger.landed)
        .Flag("lifted", finger.lifted)
        .Flag("canceled", finger.canceled);
    AppendToList(list, item);
  }
  if (!tick.fingers.empty()) members.Add("fingers", list);
}

void DescribePads(const Tick& tick, Members& members) {
  internal::JsonArray list;
  bool any = false;
  for (std::size_t player = 0; player < kMaxPlayers; ++player) {
    const PadState& pad = tick.pads[player];
    if (!pad.connected && pad.buttons.active.empty()) continue;
    Members item(members.json());
    item.Number("player", player).Add("connected", pad.connected);
    CodeLists codes;
    codes.Add(pad.buttons);
    codes.Describe(item);
    AddPair(item, "left", pad.left_stick);
    AddPair(item, "right", pad.right_stick);
    if (members.json() || pad.left_trigger != 0) item.Add("left_trigger", pad.left_trigger);
    if (members.json() || pad.right_trigger != 0) item.Add("right_trigger", pad.right_trigger);
    if (pad.turn != Vector3() || pad.acceleration != Vector3())
      item.Add("turn", pad.turn).Add("acceleration", pad.acceleration);
    AppendToList(list, item);
    any = true;
  }
  if (any) members.Add("pads", list);
}

std::string TickLine(const Tick& tick, bool json) {
  Members members(json);
  if (json) members.Add("type", "tick").Add("t", tick.time);
  CodeLists codes;
  codes.Add(tick.keys);
  // A person sees the pads' buttons with their players.
  for (const PadState& pad : tick.pads) {
    if (json) codes.Add(pad.buttons);
  }
  codes.Describe(members);
  AddPair(members, "relative", tick.mouse.motion);
  AddPair(members, "scroll", tick.mouse.scroll);
  if (json || tick.mouse.position != Point()) {
    members.Add("x", tick.mouse.position.x).Add("y", tick.mouse.position.y);
  }
  DescribeFingers(tick, members);
  DescribePads(tick, members);
  if (!tick.text.empty()) members.Quote("text", tick.text);
  members.Flag("focused", tick.focused).Flag("captured", tick.captured);
  members.Flag("has_gamepads", tick.has_gamepads);
  if (tick.dropped != 0) members.Number("dropped", tick.dropped);
  if (json) return members.text();
  const std::chrono::duration<double> time = tick.time.time_since_epoch();
  return absl::StrFormat("tick %.6f %s", time.count(), members.words());
}

}  // namespace

absl::Status PrintTick(const Tick& tick, bool json) {
  return tick.changed ? PrintLine(TickLine(tick, json)) : absl::OkStatus();
}

}  // namespace inputwire::cli
