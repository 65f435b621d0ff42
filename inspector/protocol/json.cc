#include "inspector/protocol/json.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <type_traits>

#include "helpers/each_flag.h"
#include "inputwire/names.h"
#include "inspector/protocol/json_text.h"
#include "inspector/protocol/snapshot.h"

namespace inputwire {
namespace internal {
namespace {

using Json = nlohmann::ordered_json;
using RecordKind = DebugRecord::Kind;

constexpr std::array<std::string_view, 8> kKindNames = {"key",      "motion", "sent",    "dropped",
                                                        "finished", "lost",   "gesture", "text"};

std::string_view Name(RecordKind kind) {
  const auto index = static_cast<std::size_t>(kind);
  return index < kKindNames.size() ? kKindNames[index] : "unknown";
}

// A field that is left out while it has its default, as release 0.1 always leaves it.
template <typename T>
struct Unless {
  static constexpr bool kOmissible = true;
  T& value;
};

template <typename T>
void IfSet(auto& field, std::string_view name, T& value) {
  Unless<T> wrapped{value};
  field(name, wrapped);
}

// Each of these lists a type's fields once, for writing and reading alike.

void Fields(auto& field, Rect& rect) {
  field("x", rect.x);
  field("y", rect.y);
  field("width", rect.width);
  field("height", rect.height);
}

void Fields(auto& field, Latency& latency) {
  field("count", latency.count);
  field("p50_ns", latency.p50);
  field("p99_ns", latency.p99);
  field("max_ns", latency.max);
}

void Fields(auto& field, DebugWindow& info) {
  field("id", info.id);
  field("title", info.window.title);
  field("display", info.window.display);
  field("owner", info.window.owner);
  field("bounds", info.window.bounds);
  field("focused", info.focused);
  field("visible", info.window.visible);
  field("focusable", info.window.focusable);
  field("touchable", info.window.touchable);
  field("spy", info.window.spy);
  field("touchable_region", info.window.touchable_region);
  if (info.id >= kFirstBareWindow) return IfSet(field, "channel", info.channel);
  info.channel = static_cast<std::uint32_t>(info.id);
}

void Fields(auto& field, ConnectionState& connection) {
  field("id", connection.number);
  field("name", connection.name);
  field("lane", connection.lane);
  field("responding", connection.responding);
  field("queued", connection.queued);
  field("queued_bytes", connection.queued_bytes);
  field("unfinished", connection.unfinished);
  field("merged", connection.merged);
  field("dropped", connection.dropped);
  field("sent", connection.sent);
  field("read", connection.read);
  field("finished", connection.finished);
  field("presented", connection.presented);
  IfSet(field, "local", connection.local);
}

void Fields(auto& field, DebugSnapshot& snapshot) {
  field("enabled", snapshot.enabled);
  field("focused_display", snapshot.focused_display);
  field("capture_holder", snapshot.capture_holder);
  field("windows", snapshot.windows);
  field("channels", snapshot.connections);
}

void Fields(auto& field, DebugRecord::Position& position) {
  field("id", position.id);
  field("x", position.point.x);
  field("y", position.point.y);
}

void Fields(auto& field, Axes& axes) {
  for (Axis axis{}; Name(axis) != "unknown"; axis = static_cast<Axis>(static_cast<int>(axis) + 1)) {
    std::optional<float> value = axes.Has(axis) ? std::optional(axes.Get(axis)) : std::nullopt;
    IfSet(field, Name(axis), value);
    if (value) axes.Set(axis, *value);
  }
}

void InputFields(auto& field, DebugRecord& record) {
  if (record.kind != RecordKind::kText) field("action", record.text);
  field("device", record.device);
  field("source", record.source);
  field("injected", record.injected);
  if (record.kind == RecordKind::kKey) field("code", record.code);
  if (record.kind == RecordKind::kMotion) field("pointers", record.pointers);
  if (record.kind == RecordKind::kText) field("text", record.detail);
  if (record.kind == RecordKind::kGesture) {
    GestureEvent& gesture = record.gesture;
    field("kind", gesture.kind);
    field("fingers", gesture.fingers);
    field("x", gesture.position.x);
    field("y", gesture.position.y);
    field("dx", gesture.delta.x);
    field("dy", gesture.delta.y);
    field("scale", gesture.scale);
    field("angle", gesture.angle);
  }
  ForEachFlag(EventFlags::FromBits(0xffff), [&](EventFlag flag) {
    if (flag == EventFlag::kInjected || Name(flag) == "unknown") return;
    bool set = record.flags.Has(flag);
    IfSet(field, Name(flag), set);
    record.flags.Set(flag, set);
  });
  Modifiers::Bits modifiers = record.modifiers.bits();
  IfSet(field, "modifiers", modifiers);
  record.modifiers = Modifiers::FromBits(modifiers);
  IfSet(field, "button", record.button);
  IfSet(field, "scroll_source", record.scroll_source);
  IfSet(field, "axes", record.axes);
}

void Fields(auto& field, DebugRecord& record) {
  field("type", record.kind);
  if (record.kind > RecordKind::kText) return;  // From a later version.
  if (record.kind == RecordKind::kLost) return field("count", record.lost);
  field("event", record.id);
  field("t", record.time);
  if (record.kind < RecordKind::kSent || record.kind > RecordKind::kLost)
    return InputFields(field, record);
  field("channel", record.channel);
  field("name", record.channel_name);
  if (record.kind == RecordKind::kSent) {
    field("what", record.text);
    return IfSet(field, "detail", record.detail);
  }
  if (record.kind == RecordKind::kDropped) return field("reason", record.text);
  field("event_t", record.finished.event_time);
  field("sent_t", record.finished.sent_time);
  field("read_t", record.finished.read_time);
  field("handled", record.finished.handled);
}

template <typename T>
concept SpelledOut =
    std::is_same_v<T, RecordKind> || std::is_same_v<T, Lane> || std::is_same_v<T, Source> ||
    std::is_same_v<T, ScrollSource> || std::is_same_v<T, GestureKind>;
template <typename T>
concept Omissible = requires { T::kOmissible; };
template <typename T>
concept Plain = std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, std::string>;
template <typename T>
concept Optional = requires(T value) { value.has_value(); };
template <typename T>
concept List = requires(T value) { value.begin(); };

template <typename T>
JsonText Write(T& value) {
  if constexpr (SpelledOut<T>) {
    return AsJson(Name(value));
  } else if constexpr (std::is_floating_point_v<T>) {
    return {Json(value).dump()};
  } else if constexpr (requires { AsJson(value); }) {
    return AsJson(value);
  } else if constexpr (Optional<T>) {
    return value ? Write(*value) : JsonText{"null"};
  } else if constexpr (List<T>) {
    JsonArray list;
    for (auto& item : value) list.Add(Write(item));
    return AsJson(list);
  } else {
    JsonObject object;
    auto field = [&]<typename Member>(std::string_view name, Member& member) {
      if constexpr (!Omissible<Member>) {
        object.Add(name, Write(member));
      } else if (member.value != std::remove_reference_t<decltype(member.value)>{}) {
        object.Add(name, Write(member.value));
      }
    };
    Fields(field, value);
    return AsJson(object);
  }
}

// Throws Json::exception.
template <typename T>
void Read(const Json& json, T& value) {
  if constexpr (SpelledOut<T>) {
    const auto name = json.get<std::string>();
    for (std::uint8_t index = 0;; ++index) {
      value = T{index};
      if (Name(value) == name || Name(value) == "unknown") break;
    }
  } else if constexpr (Plain<T>) {
    value = json.get<T>();
  } else if constexpr (std::is_same_v<T, Duration> || std::is_same_v<T, Timestamp>) {
    // Times are not negative, so that their differences cannot overflow.
    value = T(Duration(std::max<Duration::rep>(json.get<Duration::rep>(), 0)));
  } else if constexpr (Optional<T>) {
    if (!json.is_null()) Read(json, value.emplace());
  } else if constexpr (List<T>) {
    for (const Json& item : json) {
      if constexpr (requires { value.full(); }) {
        if (value.full()) break;
      }
      std::remove_reference_t<decltype(*value.begin())> next{};
      Read(item, next);
      value.push_back(next);
    }
  } else {
    auto field = [&]<typename Member>(std::string_view name, Member& member) {
      const std::string key(name);
      if constexpr (!Omissible<Member>) {
        Read(json.at(key), member);
      } else if (json.contains(key)) {
        Read(json.at(key), member.value);
      }
    };
    Fields(field, value);
  }
}

template <typename T>
std::string WriteCopy(T value) {
  return Write(value).text;
}

template <typename T>
std::optional<T> Decode(std::string_view text) {
  // An ordered object copies its members as it grows, and copying recurses.
  const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 16; };
  try {
    T value{};
    Read(Json::parse(text, shallow), value);
    return value;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<DebugSnapshot> SnapshotFromJson(std::string_view text) {
  return Decode<DebugSnapshot>(text);
}
std::optional<DebugRecord> RecordFromJson(std::string_view text) {
  return Decode<DebugRecord>(text);
}
std::optional<std::string> StringFromJson(std::string_view text) {
  return Decode<std::string>(text);
}

}  // namespace internal

std::string ToJson(const DebugSnapshot& snapshot) { return internal::WriteCopy(snapshot); }
std::string ToJson(const DebugRecord& record) { return internal::WriteCopy(record); }

}  // namespace inputwire
