#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "integrations/outbox/handles.h"
#include "integrations/outbox/rules.h"

namespace inputwire::outbox {

// libwayland sends, and reads, no more with one call.
inline constexpr std::size_t kMaxFdsAtOnce = 28;
inline constexpr std::size_t kMaxBytesAtOnce = 4096;

struct Header {
  static Header Of(std::string_view bytes) {
    Header header;
    std::memcpy(&header, bytes.data(), sizeof header);
    return header;
  }

  std::uint32_t object;
  std::uint32_t size_and_opcode;
};

// One event, as it goes on the wire. An outsider may also be any run of bytes.
struct Message {
  static constexpr std::size_t OffsetOf(int argument) {
    return sizeof(Header) + static_cast<std::size_t>(argument) * sizeof(std::int32_t);
  }

  std::uint32_t object() const { return Header::Of(bytes).object; }

  std::int32_t Argument(int index) const {
    std::int32_t value = 0;
    std::memcpy(&value, &bytes[OffsetOf(index)], sizeof value);
    return value;
  }
  void SetArgument(int index, std::int32_t value) {
    std::memcpy(&bytes[OffsetOf(index)], &value, sizeof value);
  }

  std::string bytes;
  Meaning meaning{};
  std::vector<Fd> fds{};  // Its own, or those of events soon after it. They must not arrive later.
};

}  // namespace inputwire::outbox
