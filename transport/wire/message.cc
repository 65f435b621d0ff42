#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

template <typename Message>
[[gnu::noinline]] Problem DecodeAs(std::span<const std::byte> body, InputMessage& message) {
  // Most messages are like the one before, and can overwrite it.
  Message* value = std::get_if<Message>(&message);
  if (value == nullptr) value = &message.emplace<Message>();
  Reader reader(body);
  if (const Problem problem = Kind<Message>::Read(reader, *value)) return problem;
  if (reader.ran_out()) return "length is too short for its fields";
  if constexpr (DescribedEvent<Message>) {
    const auto head = Reader(body).Take<wire::Event>();
    value->id = head.id;
    value->time = TimeOf(head.time);
  }
  if constexpr (requires { Kind<Message>::Validate(*value); }) {
    return Validate(*value);
  } else {
    return nullptr;
  }
}

template <typename... Messages>
consteval bool HaveOwnTypes() {
  const std::array types{Kind<Messages>::kType..., wire::Type::kPing, wire::Type::kBellRequest};
  return ((std::ranges::count(types, Kind<Messages>::kType) == 1) && ...);
}

// A type with no body is taken for an unknown one. A ping asks for just what an unknown event
// gets, which is to be finished unseen.
template <typename... Messages>
Problem DecodeBody(wire::Type type, std::span<const std::byte> body,
                   std::variant<UnknownMessage, Messages...>& message) {
  static_assert(HaveOwnTypes<Messages...>());
  static_assert((
      (DescribedEvent<Messages> == (wire::GroupOf(Kind<Messages>::kType) == wire::Group::kEvent)) &&
      ...));
  Problem problem = kLaterVersion;
  (void)((type == Kind<Messages>::kType && (problem = DecodeAs<Messages>(body, message), true)) ||
         ...);
  return problem;
}

Problem CheckDirection(wire::Type type, Side reader) {
  const wire::Group group = wire::GroupOf(type);
  if (group > wire::Group::kToHost) return "type is in no known group";
  if (group == wire::Group::kControl) return nullptr;
  const Side addressee = group == wire::Group::kToHost ? Side::kHost : Side::kClient;
  return addressee == reader ? nullptr : "type goes in the other direction";
}

}  // namespace

Problem Decode(std::span<const std::byte> bytes, Side reader, wire::Header& header,
               InputMessage& message) {
  header = Reader(bytes).Take<wire::Header>();
  if (header.length < sizeof header) return "length is shorter than a header";
  if (header.length > bytes.size()) return "length is more than the bytes that were sent";
  if (header.length % wire::kAlignment != 0) return "length is not a multiple of 8";
  if (const Problem problem = CheckDirection(header.type, reader)) return problem;

  const Problem problem =
      DecodeBody(header.type, bytes.subspan(sizeof header, header.length - sizeof header), message);
  if (problem != kLaterVersion) return problem;
  message = UnknownMessage{header.type};
  return nullptr;
}

}  // namespace inputwire::internal
