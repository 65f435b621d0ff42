#pragma once

namespace inputwire::outbox {

// Tries a diversion on a display of its own. Returns 0 if this libwayland behaves as that needs,
// ENOTSUP if it does not, and another errno if the test could not be made.
int TestLibwayland();

}  // namespace inputwire::outbox
