#pragma once

// The events that are for a whole channel.

#include "transport/kinds/kind.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

template <>
struct Kind<DroppedEvent> {
  static constexpr wire::Type kType{0x106};
  static constexpr std::string_view kName = "dropped notice";
  static constexpr auto kAccessor = &InputEvent::dropped;
  static constexpr Extras kExtra{};
  static constexpr Role kRole = Role::kChannel;
  static constexpr Merging kMerging = Merging::kNever;

  struct Body {
    wire::Event event;
    std::uint64_t count;
  };
  static_assert(sizeof(Body) == 24 && offsetof(Body, count) == 16);

  static void Write(const DroppedEvent& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.count});
  }

  static Problem Read(Reader& reader, DroppedEvent& event) {
    event.count = reader.Take<Body>().count;
    return nullptr;
  }

  static Problem Validate(const DroppedEvent& /*event*/) { return nullptr; }
};

template <>
struct Kind<DeviceEvent> {
  static constexpr wire::Type kType{0x10c};
  static constexpr std::string_view kName = "device";
  static constexpr auto kAccessor = &InputEvent::device;
  static constexpr Extras kExtra = Extra::kDevices;
  static constexpr Role kRole = Role::kChannel;
  static constexpr Merging kMerging = Merging::kNever;

  // Bits of `sources`, where release 0.2 ignores them.
  static constexpr std::uint32_t kHasMapping = 1U << 29;
  static constexpr std::uint32_t kHasSensors = 1U << 30;
  static constexpr std::uint32_t kHasIdentity = 1U << 31;

  // Followed by the name, by any identity, and by any mapping with its length.
  struct Body {
    wire::Event event;
    DeviceId device;
    std::uint16_t vendor;
    std::uint16_t product;
    std::uint32_t sources;  // Bit n is source n.
    std::uint8_t present;
    std::uint8_t has_rumble;
    std::uint8_t name_length;
    std::uint8_t swaps_north_and_west;
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, sources) == 24 &&
                offsetof(Body, name_length) == 30);

  static void Write(const DeviceEvent& event, Writer& writer) {
    const DeviceInfo& info = event.info;
    const bool has_identity = info.identity != DeviceIdentity{};
    const std::string& mapping = info.sdl_mapping;
    std::uint32_t sources = (has_identity ? kHasIdentity : 0) |
                            (info.has_sensors ? kHasSensors : 0) |
                            (mapping.empty() ? 0 : kHasMapping);
    for (const Source source : info.sources) sources |= 1U << Byte(source);
    writer.Put(Body{EventPart(event), event.device, info.vendor, info.product, sources,
                    Byte(event.present), Byte(info.has_rumble), Byte(info.name.size()),
                    Byte(info.swaps_north_and_west)});
    writer.PutText(info.name);
    if (has_identity) writer.Pad().Put(info.identity);
    if (!mapping.empty())
      writer.Pad().Put(static_cast<std::uint16_t>(mapping.size())).PutText(mapping);
  }

  static Problem Read(Reader& reader, DeviceEvent& event) {
    const auto device = reader.Take<Body>();
    event = {.device = device.device,
             .present = device.present == 1,
             .info = {.name = reader.TakeText(device.name_length),
                      .vendor = device.vendor,
                      .product = device.product,
                      .has_rumble = device.has_rumble == 1,
                      .swaps_north_and_west = device.swaps_north_and_west == 1,
                      .has_sensors = (device.sources & kHasSensors) != 0}};
    if ((device.sources & kHasIdentity) != 0)
      event.info.identity = reader.SkipPadding().Take<DeviceIdentity>();
    if ((device.sources & kHasMapping) != 0)
      event.info.sdl_mapping = reader.TakeText(reader.SkipPadding().Take<std::uint16_t>());
    for (unsigned source = 0; source <= static_cast<unsigned>(Source::kGamepad); ++source) {
      if ((device.sources >> source & 1) != 0)
        event.info.sources.push_back(static_cast<Source>(source));
    }
    if (device.swaps_north_and_west > 1) return "swaps_north_and_west is not 0 or 1";
    if (device.present > 1) return "present is not 0 or 1";
    return device.has_rumble > 1 ? "has_rumble is not 0 or 1" : nullptr;
  }

  static Problem Validate(const DeviceEvent& event) {
    for (const Source source : event.info.sources) {
      if (source > Source::kGamepad) return "source is unknown";
    }
    if (event.info.sdl_mapping.size() > kMaxSdlMapping) return "sdl_mapping is over 1,536 bytes";
    if (!IsUtf8(event.info.sdl_mapping)) return "sdl_mapping is not UTF-8";
    return IsUtf8(event.info.name) ? nullptr : "name is not UTF-8";
  }
};

// A keymap is larger than a packet, so it travels as pieces and then the event that ends them.
struct KeymapPiece {
  std::uint32_t offset = 0;
  std::string bytes{};

  friend bool operator==(const KeymapPiece&, const KeymapPiece&) = default;
};

struct KeymapEnd {
  EventId id{};
  Timestamp time{};
  std::uint32_t size = 0;

  friend bool operator==(const KeymapEnd&, const KeymapEnd&) = default;
};

template <>
struct Kind<KeymapPiece> {
  static constexpr wire::Type kType{0x202};

  // Followed by the bytes.
  struct Body {
    std::uint32_t offset;
    std::uint32_t length;
  };
  static_assert(sizeof(Body) == 8);

  static void Write(const KeymapPiece& piece, Writer& writer) {
    writer.Put(Body{piece.offset, static_cast<std::uint32_t>(piece.bytes.size())});
    writer.PutText(piece.bytes);
  }

  static Problem Read(Reader& reader, KeymapPiece& piece) {
    const auto head = reader.Take<Body>();
    if (head.length > wire::kMaxPiece) return "piece_length is over 1024";
    if (head.offset > kMaxKeymap - head.length) return "offset is past 1 MiB";
    piece = {head.offset, reader.TakeText(head.length)};
    return nullptr;
  }
};

template <>
struct Kind<KeymapEnd> {
  static constexpr wire::Type kType{0x10b};
  static constexpr std::string_view kName = "keymap";
  static constexpr auto kAccessor = &InputEvent::keymap;
  static constexpr Extras kExtra = Extra::kKeyboard;
  static constexpr Role kRole = Role::kChannel;
  static constexpr Merging kMerging = Merging::kNever;

  struct Body {
    wire::Event event;
    std::uint32_t size;
    std::uint32_t padding;
  };
  static_assert(sizeof(Body) == 24);

  static void Write(const KeymapEnd& event, Writer& writer) {
    writer.Put(Body{EventPart(event), event.size, 0});
  }

  static Problem Read(Reader& reader, KeymapEnd& event) {
    event.size = reader.Take<Body>().size;
    return nullptr;
  }

  static Problem Validate(const KeymapEnd& /*event*/) { return nullptr; }
};

template <>
struct Kind<KeymapEvent> : Kind<KeymapEnd> {};

}  // namespace inputwire::internal
