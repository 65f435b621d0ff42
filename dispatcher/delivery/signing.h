#pragma once

#include "inputwire/events.h"
#include "inputwire/signer.h"

namespace inputwire::internal {

// A signature covers the event's whole encoding, so that no field can be altered. Of motions, only
// downs and ups are signed.
void Sign(const EventSigner& signer, KeyEvent& event);
void Sign(const EventSigner& signer, MotionEvent& event);

Verdict Verify(const EventSigner* signer, const KeyEvent& event);
Verdict Verify(const EventSigner* signer, const MotionEvent& event);

}  // namespace inputwire::internal
