#include "dispatcher/delivery/signing.h"

#include "transport/wire/message.h"

namespace inputwire::internal {
namespace {

template <typename Event>
Signature SignatureOf(const EventSigner& signer, Event event) {
  event.signature.reset();
  MessageBuffer buffer;
  return signer.Sign({buffer.data(), Encode(event, {}, buffer.data())});
}

template <typename Event>
Verdict Judge(const EventSigner* signer, const Event& event) {
  if (signer == nullptr || !event.signature || Validate(event) != nullptr)
    return Verdict::kUnverified;
  const Signature expected = SignatureOf(*signer, event);
  // Every byte is looked at, so that the time taken says nothing of where they differ.
  volatile unsigned difference = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    difference = difference | (expected[i] ^ (*event.signature)[i]);
  }
  if (difference != 0) return Verdict::kUnverified;
  return event.flags.Has(EventFlag::kInjected) ? Verdict::kInjected : Verdict::kGenuine;
}

}  // namespace

void Sign(const EventSigner& signer, KeyEvent& event) {
  event.signature = SignatureOf(signer, event);
}

void Sign(const EventSigner& signer, MotionEvent& event) {
  if (event.action == MotionAction::kDown || event.action == MotionAction::kUp ||
      event.action == MotionAction::kPointerDown || event.action == MotionAction::kPointerUp) {
    event.signature = SignatureOf(signer, event);
  }
}

Verdict Verify(const EventSigner* signer, const KeyEvent& event) { return Judge(signer, event); }

Verdict Verify(const EventSigner* signer, const MotionEvent& event) { return Judge(signer, event); }

}  // namespace inputwire::internal
