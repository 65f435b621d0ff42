// Any bytes either fail with a reason, or decode to a valid message that survives a round trip.
// What is taken for a repeat is what decoding it afresh gives.

#include "tests/support/choices.h"
#include "transport/wire/repeat_decoder.h"

namespace inputwire::internal {
namespace {

using test::Require;

void CheckRoundTrip(std::span<const std::byte> bytes, Side reader) {
  wire::Header header{};
  // Kept from message to message, as a port keeps it.
  InputMessage message;
  for (; !bytes.empty(); bytes = bytes.subspan(header.length)) {
    if (const Problem problem = Decode(bytes, reader, header, message)) {
      Require(*problem != '\0', "a failure has a reason");
      return;
    }
    Require(header.length >= sizeof header && header.length <= bytes.size(),
            "the length is within the bytes");
    // Nothing is kept of an event that only a later version can read.
    if (std::holds_alternative<UnknownMessage>(message)) continue;
    MessageBuffer buffer;
    const std::size_t size = std::visit(
        [&](const auto& each) { return Encode(each, header.sequence, buffer.data()); }, message);
    wire::Header second_header{};
    InputMessage second;
    Require(Decode({buffer.data(), size}, reader, second_header, second) == nullptr,
            "what was encoded decodes");
    Require(second == message && second_header.sequence == header.sequence,
            "it decodes to the same");
  }
}

void CheckRepeats(std::span<const std::byte> bytes) {
  wire::Header header{};
  InputMessage kept;
  RepeatDecoder repeats;
  for (; !bytes.empty(); bytes = bytes.subspan(header.length)) {
    InputMessage fresh;
    const Problem problem = Decode(bytes, Side::kClient, header, fresh);
    if (repeats.Decode(bytes, header.sequence) != nullptr) {
      Require(problem == nullptr && kept == fresh && repeats.length() == header.length,
              "a repeat is what it decodes to");
    } else if (problem == nullptr) {
      repeats.Note(bytes, kept = fresh);
    } else {
      return;
    }
  }
}

}  // namespace
}  // namespace inputwire::internal

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using inputwire::internal::Side;
  for (const Side reader : {Side::kHost, Side::kClient}) {
    inputwire::internal::CheckRoundTrip(std::as_bytes(std::span(data, size)), reader);
  }
  inputwire::internal::CheckRepeats(std::as_bytes(std::span(data, size)));
  return 0;
}
