#pragma once

// The events that state something about one window.

#include "transport/kinds/kind.h"

namespace inputwire::internal {

template <>
struct Kind<GeometryEvent> {
  static constexpr wire::Type kType{0x10d};
  static constexpr std::string_view kName = "geometry";
  static constexpr auto kAccessor = &InputEvent::geometry;
  static constexpr Extras kExtra = Extra::kGeometry;
  static constexpr Role kRole = Role::kWindowState;
  static constexpr Merging kMerging = Merging::kNewestWins;

  struct Body {
    wire::Event event;
    float width;
    float height;
    float scale;
    std::uint32_t padding;
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, scale) == 24);

  static void Write(const GeometryEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.width, event.height, event.scale, 0});
  }

  static Problem Read(Reader& reader, GeometryEvent& event) {
    const auto geometry = reader.Take<Body>();
    event = {.width = geometry.width, .height = geometry.height, .scale = geometry.scale};
    return nullptr;
  }

  static Problem Validate(const GeometryEvent& event) {
    if (!InRange(event.width) || event.width < 0) return "width is not a number from 0 to 1e9";
    if (!InRange(event.height) || event.height < 0) return "height is not a number from 0 to 1e9";
    if (!InRange(event.scale) || event.scale <= 0)
      return "scale is not a positive number within 1e9";
    return nullptr;
  }

  static bool IsNews(const std::optional<GeometryEvent>& told, const GeometryEvent& event) {
    return !told || told->width != event.width || told->height != event.height ||
           told->scale != event.scale;
  }

  static std::optional<StreamId> RunOf(const GeometryEvent& /*event*/) { return StreamId(); }
  static bool CanMerge(const GeometryEvent& /*older*/, const GeometryEvent& /*newer*/) {
    return true;
  }
};

template <>
struct Kind<FocusEvent> {
  static constexpr wire::Type kType{0x102};
  static constexpr std::string_view kName = "focus";
  static constexpr auto kAccessor = &InputEvent::focus;
  static constexpr Extras kExtra{};
  static constexpr Role kRole = Role::kWindowState;
  static constexpr Merging kMerging = Merging::kNever;

  // Followed by the held keys.
  struct Body {
    wire::Event event;
    DisplayId display;
    std::uint16_t modifiers;
    std::uint8_t focused;
    std::uint8_t key_count;
  };
  static_assert(sizeof(Body) == 24 && offsetof(Body, display) == 16 &&
                offsetof(Body, focused) == 22);

  struct Key {
    DeviceId device;
    KeyCode code;
    Source source;
    std::uint8_t padding;
  };
  static_assert(sizeof(Key) == 8 && offsetof(Key, code) == 4 && offsetof(Key, source) == 6);

  static void Write(const FocusEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.display, event.modifiers.bits(), Byte(event.focused),
                    Byte(event.held_keys.size())});
    for (const HeldKey& key : event.held_keys) writer.Put(Key{key.device, key.code, key.source, 0});
  }

  static Problem Read(Reader& reader, FocusEvent& event) {
    const auto focus = reader.Take<Body>();
    event.display = focus.display;
    event.modifiers = Modifiers::FromBits(focus.modifiers);
    event.focused = focus.focused == 1;
    if (focus.key_count > kMaxHeldKeys) return "key_count is over 32";
    event.held_keys.clear();
    for (std::size_t i = 0; i < focus.key_count; ++i) {
      const auto key = reader.Take<Key>();
      // Its release will be skipped too.
      if (key.source > Source::kGamepad) continue;
      event.held_keys.push_back({key.device, key.source, key.code});
    }
    return focus.focused > 1 ? "focused is not 0 or 1" : nullptr;
  }

  static Problem Validate(const FocusEvent& event) {
    if (event.display < DisplayId{0}) return "display is negative";
    if (event.held_keys.overflowed()) return "key_count is over 32";
    for (const HeldKey& key : event.held_keys) {
      if (!IsKey(key.code)) return "held_key.code is not 1 to 767";
      if (key.source > Source::kGamepad) return "held_key.source is unknown";
    }
    return nullptr;
  }

  static bool IsNews(const std::optional<FocusEvent>& told, const FocusEvent& event) {
    return event.focused != (told && told->focused);
  }
};

template <>
struct Kind<KeyboardEvent> {
  static constexpr wire::Type kType{0x10a};
  static constexpr std::string_view kName = "keyboard";
  static constexpr auto kAccessor = &InputEvent::keyboard;
  static constexpr Extras kExtra = Extra::kKeyboard;
  static constexpr Role kRole = Role::kWindowState;
  static constexpr Merging kMerging = Merging::kNever;

  struct Body {
    wire::Event event;
    std::uint32_t depressed;
    std::uint32_t latched;
    std::uint32_t locked;
    std::uint32_t group;
    std::uint16_t modifiers;
    std::uint8_t padding[6];
  };
  static_assert(sizeof(Body) == 40 && offsetof(Body, modifiers) == 32);

  static void Write(const KeyboardEvent& event, Writer& writer) {
    const auto& [depressed, latched, locked, group, modifiers] = event.state;
    writer.Put(Body{EventPart(event), depressed, latched, locked, group, modifiers.bits(), {}});
  }

  static Problem Read(Reader& reader, KeyboardEvent& event) {
    const auto masks = reader.Take<Body>();
    event.state = {masks.depressed, masks.latched, masks.locked, masks.group,
                   Modifiers::FromBits(masks.modifiers)};
    return nullptr;
  }

  static Problem Validate(const KeyboardEvent& /*event*/) { return nullptr; }

  // A channel has one state for all of its windows, so its connection decides.
  static bool IsNews(const std::optional<KeyboardEvent>& /*told*/, const KeyboardEvent& /*event*/) {
    return true;
  }
};

// For a state that is on or off.
struct SwitchBody {
  wire::Event event;
  std::uint8_t on;
  std::uint8_t padding[7];
};
static_assert(sizeof(SwitchBody) == 24 && offsetof(SwitchBody, on) == 16);

template <typename Event, bool Event::* kOn>
struct SwitchKind {
  static constexpr Role kRole = Role::kWindowState;
  static constexpr Merging kMerging = Merging::kNever;

  static void Write(const Event& event, Writer& writer) {
    writer.Put(SwitchBody{EventPart(event), Byte(event.*kOn), {}});
  }

  static Problem Read(Reader& reader, Event& event) {
    const auto body = reader.Take<SwitchBody>();
    event.*kOn = body.on == 1;
    return body.on > 1 ? Kind<Event>::kNotASwitch : nullptr;
  }

  static Problem Validate(const Event& /*event*/) { return nullptr; }

  static bool IsNews(const std::optional<Event>& told, const Event& event) {
    return event.*kOn != (told && (*told).*kOn);
  }
};

template <>
struct Kind<CaptureEvent> : SwitchKind<CaptureEvent, &CaptureEvent::captured> {
  static constexpr wire::Type kType{0x103};
  static constexpr std::string_view kName = "capture";
  static constexpr auto kAccessor = &InputEvent::capture;
  static constexpr Extras kExtra{};
  static constexpr Problem kNotASwitch = "captured is not 0 or 1";
};

template <>
struct Kind<TouchModeEvent> : SwitchKind<TouchModeEvent, &TouchModeEvent::touch_mode> {
  static constexpr wire::Type kType{0x105};
  static constexpr std::string_view kName = "touch mode";
  static constexpr auto kAccessor = &InputEvent::touch_mode;
  static constexpr Extras kExtra{};
  static constexpr Problem kNotASwitch = "touch_mode is not 0 or 1";
};

template <>
struct Kind<GamepadFocusEvent> : SwitchKind<GamepadFocusEvent, &GamepadFocusEvent::focused> {
  static constexpr wire::Type kType{0x10e};
  static constexpr std::string_view kName = "gamepad focus";
  static constexpr auto kAccessor = &InputEvent::gamepad_focus;
  static constexpr Extras kExtra = Extra::kGamepadFocus;
  static constexpr Problem kNotASwitch = "focused is not 0 or 1";

  // Until its first, a client takes the gamepads to go with the focus, as an older host's may.
  static bool IsNews(const std::optional<GamepadFocusEvent>& told, const GamepadFocusEvent& event) {
    return !told || told->focused != event.focused;
  }
};

template <>
struct Kind<DragEvent> {
  static constexpr wire::Type kType{0x104};
  static constexpr std::string_view kName = "drag";
  static constexpr auto kAccessor = &InputEvent::drag;
  static constexpr Extras kExtra{};
  static constexpr Role kRole = Role::kWindowState;
  static constexpr Merging kMerging = Merging::kNewestWins;

  struct Body {
    wire::Event event;
    Point position;
    DragAction action;
    std::uint8_t padding;
    std::uint16_t modifiers;
    std::uint32_t more_padding;
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, position) == 16 &&
                offsetof(Body, action) == 24 && offsetof(Body, modifiers) == 26);

  static void Write(const DragEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.position, event.action, 0, event.modifiers.bits(), 0});
  }

  static Problem Read(Reader& reader, DragEvent& event) {
    const auto drag = reader.Take<Body>();
    event.position = drag.position;
    event.action = drag.action;
    event.modifiers = Modifiers::FromBits(drag.modifiers);
    return event.action > DragAction::kDrop ? kLaterVersion : nullptr;
  }

  static Problem Validate(const DragEvent& event) {
    if (event.action > DragAction::kDrop) return "action is unknown";
    if (!InRange(event.position)) return "position is not a number within 1e9";
    return nullptr;
  }

  static bool IsNews(const std::optional<DragEvent>& told, const DragEvent& event) {
    return event.action == DragAction::kMove || (told && told->action == DragAction::kMove);
  }

  static std::optional<StreamId> RunOf(const DragEvent& event) {
    return event.action == DragAction::kMove ? std::optional(StreamId()) : std::nullopt;
  }

  static bool CanMerge(const DragEvent& older, const DragEvent& newer) {
    return older.modifiers == newer.modifiers;
  }
};

}  // namespace inputwire::internal
