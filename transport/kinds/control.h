#pragma once

// The messages that begin, arrange and end a channel.

#include <string>

#include "inputwire/channel.h"
#include "transport/kinds/kind.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

enum class Side : std::uint8_t { kHost, kClient };

// The first message that an end reads. It says what that end is.
struct Hello {
  Side side = Side::kHost;
  Lane lane = Lane::kSocket;
  Token token{};
  std::string name{};

  friend bool operator==(const Hello&, const Hello&) = default;
};

template <>
struct Kind<Hello> {
  static constexpr wire::Type kType{0x001};

  // Followed by the name.
  struct Body {
    std::uint32_t magic;
    std::uint32_t version;
    std::uint64_t token_high;
    std::uint64_t token_low;
    std::uint8_t side;
    std::uint8_t lane;
    std::uint8_t name_length;
    std::uint8_t padding[5];
  };
  static_assert(sizeof(Body) == 32 && offsetof(Body, version) == 4 &&
                offsetof(Body, token_high) == 8 && offsetof(Body, side) == 24 &&
                offsetof(Body, name_length) == 26);

  static void Write(const Hello& hello, Writer& writer) {
    writer.Put(Body{wire::kMagic,
                    wire::kVersion,
                    hello.token.high,
                    hello.token.low,
                    Byte(hello.side),
                    Byte(hello.lane),
                    Byte(hello.name.size()),
                    {}});
    writer.PutText(hello.name);
  }

  static Problem Read(Reader& reader, Hello& hello) {
    // Another version's hello may have any length, so these two are looked at first.
    Reader ahead = reader;
    if (ahead.Take<std::uint32_t>() != wire::kMagic) return "magic is not inputwire's";
    if (ahead.Take<std::uint32_t>() != wire::kVersion)
      return "version is not 1, the one known here";
    const auto head = reader.Take<Body>();
    hello = {Side{head.side}, Lane{head.lane}, Token{head.token_high, head.token_low},
             reader.TakeText(head.name_length)};
    if (hello.side > Side::kClient) return "side is unknown";
    return hello.lane > Lane::kRing ? "lane is unknown" : nullptr;
  }
};

// The last message from an end that closes on purpose.
struct Goodbye {
  std::string reason{};

  friend bool operator==(const Goodbye&, const Goodbye&) = default;
};

template <>
struct Kind<Goodbye> {
  static constexpr wire::Type kType{0x002};

  // Followed by the reason.
  struct Body {
    std::uint8_t reason_length;
    std::uint8_t padding[7];
  };
  static_assert(sizeof(Body) == 8);

  static void Write(const Goodbye& goodbye, Writer& writer) {
    const std::string_view reason = Utf8Prefix(goodbye.reason, wire::kMaxName);
    writer.Put(Body{Byte(reason.size()), {}}).PutText(reason);
  }

  static Problem Read(Reader& reader, Goodbye& goodbye) {
    goodbye.reason = reader.TakeText(reader.Take<Body>().reason_length);
    return nullptr;
  }
};

// What a side can read beyond release 0.1's messages.
enum class Ability : std::uint32_t {
  kTolerance = 1 << 0,          // Trailing bytes, and events with an unknown action or source.
  kSeveralVibrations = 1 << 1,  // Vibration::keep_others.
};
inline constexpr Flags<Ability> kOwnAbilities{Ability::kTolerance, Ability::kSeveralVibrations};

// A client's first message, and its host's answer. A peer that sends none is of release 0.1.
struct Announcement {
  Flags<Ability> abilities = kOwnAbilities;
  Extras extras{};  // Those that a client asks for, or that a host can send.

  friend bool operator==(const Announcement&, const Announcement&) = default;
};

template <>
struct Kind<Announcement> {
  static constexpr wire::Type kType{0x003};

  struct Body {
    std::uint32_t abilities;
    std::uint32_t extras;
  };
  static_assert(sizeof(Body) == 8);

  static void Write(const Announcement& announcement, Writer& writer) {
    writer.Put(Body{announcement.abilities.bits(), announcement.extras.bits()});
  }

  static Problem Read(Reader& reader, Announcement& announcement) {
    const auto announce = reader.Take<Body>();
    announcement = {Flags<Ability>::FromBits(announce.abilities),
                    Extras::FromBits(announce.extras)};
    return nullptr;
  }
};

// The events after this are for `window`.
struct WindowSwitch {
  WindowId window{};

  friend bool operator==(const WindowSwitch&, const WindowSwitch&) = default;
};

template <>
struct Kind<WindowSwitch> {
  static constexpr wire::Type kType{0x201};

  struct Body {
    WindowId window;
    std::uint32_t padding;
  };
  static_assert(sizeof(Body) == 8);

  static void Write(const WindowSwitch& next, Writer& writer) { writer.Put(Body{next.window, 0}); }

  static Problem Read(Reader& reader, WindowSwitch& next) {
    next.window = reader.Take<Body>().window;
    return nullptr;
  }
};

}  // namespace inputwire::internal
