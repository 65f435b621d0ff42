#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace inputwire::test {

struct BridgeOutcome {
  std::size_t events = 0;    // That the other clients heard.
  std::size_t refusals = 0;  // Of channels, for descriptors that were unread.
};

// Lets `bytes` drive the bridge: a host's input, windows and keymaps, and two clients that ask for
// anything, destroy anything, stall and go. It ends the process if one of these fails:
// - A third client, which only reads, stays connected and gets its key at the end.
// - No token leads to a surface that is being destroyed.
// - No client has more descriptors in flight than docs/safety.md says.
// - Once the two have gone, the host has no descriptor or channel of theirs.
BridgeOutcome RunBridgeSession(std::span<const std::uint8_t> bytes);

}  // namespace inputwire::test
