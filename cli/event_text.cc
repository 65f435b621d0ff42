#include "cli/event_text.h"

#include <libevdev/libevdev.h>

#include <array>
#include <bit>
#include <memory>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "cli/members.h"
#include "cli/usage/suggestion.h"
#include "helpers/each_flag.h"
#include "inputwire/names.h"
#include "transport/wire/message.h"

namespace inputwire::cli {
namespace {

using internal::JsonObject;
using internal::JsonText;

internal::JsonArray PointerList(std::span<const Pointer> pointers, bool json) {
  internal::JsonArray list;
  for (const Pointer& pointer : pointers) {
    Members members(json);
    members.Number("id", pointer.id).Add("x", pointer.x).Add("y", pointer.y);
    if (pointer.tool == Tool::kEraser || pointer.tool == Tool::kPalm)
      members.Add("tool", Name(pointer.tool));
    for (std::uint32_t mask = pointer.axes.mask(); mask != 0; mask &= mask - 1) {
      const auto axis = static_cast<Axis>(std::countr_zero(mask));
      members.Add(Name(axis), pointer.axes.Get(axis));
    }
    AppendToList(list, members);
  }
  return list;
}

Members SampleMembers(const Sample& sample) {
  Members members(true);
  members.Add("t", sample.time).Add("pointers", PointerList(sample.pointers, true));
  if (sample.merged != 0) members.Number("merged", sample.merged);
  return members;
}

void Describe(const MotionBatch& motion, Members& members) {
  members.Add("type", "motion").Add("action", Name(motion.action));
  if (motion.action == MotionAction::kPointerDown || motion.action == MotionAction::kPointerUp) {
    members.Number("action_pointer", motion.action_pointer);
  }
  if (motion.action_button != Button::kNone) members.Code("button", motion.action_button);
  members.Number("device", motion.device).Add("source", Name(motion.source));
  members.Add(motion.flags).Add(motion.modifiers).Add(motion.window);
  if (motion.action == MotionAction::kScroll) {
    members.Add("scroll_source", Name(motion.scroll_source));
  }
  if (!members.json()) {
    if (motion.samples().size() != 1) members.Number("samples", motion.samples().size());
    members.Add("pointers", PointerList(motion.pointers, false));
    return;
  }
  internal::JsonArray samples;
  for (const Sample& sample : motion.samples()) AppendToList(samples, SampleMembers(sample));
  members.Add("samples", samples);
  if (motion.resampled()) members.Raw("resampled", SampleMembers(*motion.resampled()).text());
}

void Describe(const KeyEvent& key, Members& members) {
  members.Add("type", "key")
      .Add("action", Name(key.action))
      .Number("device", key.device)
      .Add("t", key.time);
  members.Code("code", key.code)
      .Number("repeat", key.repeat)
      .Add("canceled", key.flags.Has(EventFlag::kCanceled));
  EventFlags others = key.flags;
  others.Set(EventFlag::kCanceled, false);
  members.Add(key.modifiers).Add(others).Add(key.window);
}

void Describe(const FocusEvent& focus, Members& members) {
  internal::JsonArray keys;
  for (const HeldKey& key : focus.held_keys) {
    AppendToList(keys, Members(members.json()).Number("device", key.device).Code("code", key.code));
  }
  members.Add("type", "focus")
      .Add("t", focus.time)
      .Add("focused", focus.focused)
      .Add("held_keys", keys);
  members.Add(focus.modifiers).Add(focus.window);
}

void Describe(const GestureEvent& gesture, Members& members) {
  members.Add("type", "gesture")
      .Add("kind", Name(gesture.kind))
      .Add("action", Name(gesture.action));
  members.Number("device", gesture.device)
      .Add("t", gesture.time)
      .Number("fingers", gesture.fingers);
  members.Add("x", gesture.position.x).Add("y", gesture.position.y);
  members.Add("dx", gesture.delta.x).Add("dy", gesture.delta.y);
  members.Add("scale", gesture.scale).Add("angle", gesture.angle);
  if (gesture.merged != 0) members.Number("merged", gesture.merged);
  members.Add(gesture.flags).Add(gesture.modifiers).Add(gesture.window);
}

void Describe(const DeviceEvent& event, Members& members) {
  const DeviceInfo& info = event.info;
  internal::JsonArray sources;
  for (const Source source : info.sources) {
    sources.Add(members.json() ? internal::AsJson(Name(source))
                               : JsonText{std::string(Name(source))});
  }
  members.Add("type", "device").Add("t", event.time).Number("device", event.device);
  members.Add("present", event.present).Quote("name", info.name);
  if (members.json()) {
    members.Number("vendor", info.vendor).Number("product", info.product);
  } else {
    members.Raw("id", absl::StrFormat("%04x:%04x", info.vendor, info.product));
  }
  members.Add("sources", sources).Add("rumble", info.has_rumble);
  members.Flag("sensors", info.has_sensors);
  if (info.identity != DeviceIdentity{}) members.Number("identity", info.identity);
}

void Describe(const SensorEvent& sensor, Members& members) {
  members.Add("type", "sensor").Number("device", sensor.device).Add("t", sensor.time);
  members.Number("span", sensor.span);
  members.Add("angular_velocity", sensor.angular_velocity).Add("acceleration", sensor.acceleration);
  if (sensor.merged != 0) members.Number("merged", sensor.merged);
  members.Add(sensor.flags).Add(sensor.window);
}

void Describe(const TextEvent& text, Members& members) {
  members.Add("type", "text").Number("device", text.device).Add("t", text.time);
  members.Quote("text", text.text).Add(text.flags).Add(text.window);
}

void Describe(const KeyboardEvent& keyboard, Members& members) {
  const KeyboardState& state = keyboard.state;
  members.Add("type", "keyboard").Add("t", keyboard.time).Number("depressed", state.depressed);
  members.Number("latched", state.latched).Number("locked", state.locked);
  members.Number("group", state.group).Add(state.modifiers).Add(keyboard.window);
}

void Describe(const KeymapEvent& keymap, Members& members) {
  members.Add("type", "keymap").Add("t", keymap.time).Number("bytes", keymap.keymap->size());
  if (members.json()) members.Quote("keymap", *keymap.keymap);
}

void Describe(const GeometryEvent& geometry, Members& members) {
  members.Add("type", "geometry").Add("t", geometry.time).Add("width", geometry.width);
  members.Add("height", geometry.height).Add("scale", geometry.scale).Add(geometry.window);
}

void Describe(const CaptureEvent& capture, Members& members) {
  members.Add("type", "capture").Add("t", capture.time).Add("captured", capture.captured);
  members.Add(capture.window);
}

void Describe(const GamepadFocusEvent& focus, Members& members) {
  members.Add("type", "gamepad_focus").Add("t", focus.time).Add("focused", focus.focused);
  members.Add(focus.window);
}

void Describe(const DragEvent& drag, Members& members) {
  members.Add("type", "drag").Add("action", Name(drag.action)).Add("t", drag.time);
  members.Add("x", drag.position.x).Add("y", drag.position.y);
  members.Add(drag.modifiers).Add(drag.window);
}

void Describe(const TouchModeEvent& mode, Members& members) {
  members.Add("type", "touch_mode").Add("t", mode.time).Add("touch_mode", mode.touch_mode);
  members.Add(mode.window);
}

void Describe(const DroppedEvent& dropped, Members& members) {
  members.Add("type", "dropped").Add("t", dropped.time).Number("count", dropped.count);
}

Members MembersOf(const InputEvent& event, bool json) {
  Members members(json);
  internal::Visit(event, [&](const auto& payload) { Describe(payload, members); });
  return members;
}

struct NamedExtra {
  const char* name;
  Extra extra;
};

constexpr auto kNamedExtras = std::to_array<NamedExtra>({{"gestures", Extra::kGestures},
                                                         {"text", Extra::kText},
                                                         {"keyboard", Extra::kKeyboard},
                                                         {"devices", Extra::kDevices},
                                                         {"geometry", Extra::kGeometry},
                                                         {"windows", Extra::kWindows},
                                                         {"pads", Extra::kGamepadFocus},
                                                         {"sensors", Extra::kSensors}});
static_assert(std::ssize(kNamedExtras) == std::popcount(internal::kAllExtras.bits()));

}  // namespace

std::string CodeName(unsigned code) {
  const char* name = libevdev_event_code_get_name(EV_KEY, code);
  return name != nullptr ? name : std::to_string(code);
}

std::string Names(Modifiers modifiers) {
  std::string names;
  internal::ForEachFlag(modifiers, [&](Modifier modifier) {
    names.append(names.empty() ? "" : "+").append(Name(modifier));
  });
  return names;
}

Option AlsoOption() {
  static const std::string help = [] {
    std::string text = "Further kinds of event to print: all, or some of ";
    for (const NamedExtra& each : kNamedExtras) text.append(each.name).append(",");
    text.back() = '.';
    return text;
  }();
  return {"also", "LIST", help};
}

Extras ExtrasFrom(Arguments& arguments) {
  Extras extras;
  for (const std::string& list : arguments.All(AlsoOption().name)) {
    for (const std::string& word : std::vector<std::string>(absl::StrSplit(list, ','))) {
      std::vector<std::string> names{"all"};
      for (const auto& [name, extra] : kNamedExtras) {
        names.emplace_back(name);
        if (word == name || word == "all") extras.Set(extra);
      }
      if (std::ranges::count(names, word) != 0) continue;
      arguments.Reject("--also knows no \"" + word + "\"" + DidYouMean(word, names));
    }
  }
  return extras;
}

ReceiverOptions ForEveryEvent(const std::function<void(const InputEvent&)>& handle, Extras extras) {
  const auto slot = std::make_shared<InputEvent>();
  ReceiverOptions options{.consumer = {.extras = extras}};
  const auto set =
      [&]<typename Result, typename Event>(std::function<Result(const Event&)>& callback) {
        if (!extras.Has(internal::Kind<Event>::kExtra)) return;
        callback = [=](const Event& event) {
          if constexpr (std::is_same_v<Event, MotionBatch>) {
            slot->AssignMotion() = event;
          } else {
            slot->Assign(event);
          }
          handle(*slot);
          return true;
        };
      };
  std::apply([&](auto... each) { (set(options.*each), ...); }, internal::kCallbacks);
  return options;
}

JsonObject JsonMembers(const InputEvent& event) { return MembersOf(event, true).object(); }

std::string Readable(const InputEvent& event) {
  return MembersOf(event, false).words().substr(std::string_view("type=").size());
}

}  // namespace inputwire::cli
