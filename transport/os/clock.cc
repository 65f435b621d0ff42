#include "inputwire/clock.h"

namespace inputwire {

Timestamp Now() { return std::chrono::steady_clock::now(); }

}  // namespace inputwire
