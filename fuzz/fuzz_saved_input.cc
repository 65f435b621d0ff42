// Any file either fails with an error, or plays to an end. Its ticks add up: a button or a finger
// ends only if it is down, and a replay by time leaves none down.

#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <set>
#include <vector>

#include "consumer/ticks/ticker.h"
#include "tests/support/choices.h"

namespace inputwire::test {
namespace {

namespace saved = internal::saved;
using internal::Ticker;

// So that a mutation gets past the checksums, to the messages.
void MendChecks(std::vector<std::byte>& file) {
  saved::BlockHead head{};
  std::uint32_t check = 0;
  for (std::size_t at = sizeof(saved::FileHead); at + sizeof head <= file.size();) {
    std::memcpy(&head, &file[at], sizeof head);
    const internal::Bytes rest = internal::Bytes(file).subspan(at + sizeof head);
    const internal::Bytes payload = rest.first(std::min<std::size_t>(head.length, rest.size()));
    head.payload_check = saved::Crc32(payload);
    check = head.check = saved::CheckOf(head, check);
    std::memcpy(&file[at], &head, sizeof head);
    at += sizeof head + payload.size();
  }
}

class TickChecker {
 public:
  void Check(const Tick& tick) {
    Require(std::isfinite(tick.mouse.total_motion.x), "motion is a number");
    Check(tick.keys, down_[0]);
    for (std::size_t player = 0; player < kMaxPlayers; ++player) {
      const PadState& pad = tick.pads[player];
      Check(pad.buttons, down_[player + 1]);
      Require(std::hypot(pad.left_stick.x, pad.left_stick.y) <= 1.0001F, "a stick is in its rim");
      Require(pad.connected || down_[player + 1].empty(), "a pad that is away holds nothing");
    }
    std::set<std::uint32_t> fingers;
    for (const Finger& finger : tick.fingers) {
      Require(finger.landed != (fingers_.erase(finger.id) != 0), "a finger lands once");
      if (finger.down) fingers.insert(finger.id);
    }
    Require(std::exchange(fingers_, fingers).empty(), "no finger vanishes");
  }

  bool holds_nothing() const {
    return fingers_.empty() && std::ranges::all_of(down_, &std::set<KeyCode>::empty);
  }

 private:
  static void Check(const ButtonStates& buttons, std::set<KeyCode>& down) {
    for (const KeyCode code : std::exchange(down, {})) {
      const ButtonState button = buttons[code];
      Require(button.down || button.releases + button.cancels > 0, "each press has an end");
    }
    for (const ButtonState& button : buttons.active) {
      if (button.down) down.insert(button.code);
    }
  }

  std::array<std::set<KeyCode>, kMaxPlayers + 1> down_;
  std::set<std::uint32_t> fingers_;
};

void Play(const std::vector<std::byte>& content, Ticker::SavedTicks saved_ticks) {
  const UniqueFd file(memfd_create("saved", MFD_CLOEXEC));
  Require(write(file.get(), content.data(), content.size()) == std::ssize(content),
          "it is written");
  const auto input = Ticker::Replay("/proc/self/fd/" + std::to_string(file.get()),
                                    {.consumer = {.extras = internal::kAllExtras}}, saved_ticks);
  if (!input.ok())
    return Require(absl::IsInvalidArgument(input.status()), "it is the file's fault");
  TickChecker checker;
  Timestamp time = (*input)->start_time();
  while (const Tick* tick = (*input)->Advance(time)) {
    checker.Check(*tick);
    time = std::max(std::min(time, internal::kMaxTime) + Duration(1), (*input)->next_time());
  }
  Require(saved_ticks == Ticker::SavedTicks::kRepeat || checker.holds_nothing(), "nothing sticks");
}

}  // namespace
}  // namespace inputwire::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using SavedTicks = inputwire::internal::Ticker::SavedTicks;
  const auto bytes = std::as_bytes(std::span(data, size));
  std::vector content(bytes.begin(), bytes.end());
  inputwire::test::Play(content, SavedTicks::kRepeat);
  inputwire::test::MendChecks(content);
  inputwire::test::Play(content, SavedTicks::kRepeat);
  inputwire::test::Play(content, SavedTicks::kIgnore);
  return 0;
}
