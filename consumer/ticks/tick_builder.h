#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "consumer/ticks/change.h"
#include "inputwire/tick.h"

namespace inputwire::internal {

// Keeps each change until its tick, and makes the ticks.
//
// Devices do not report in the order of their times, so a change that is due overtakes any that is
// not. Whoever adds two changes of the same thing has to time them in order.
class TickBuilder {
 public:
  TickBuilder();

  void Add(const Change& change) {
    if (waiting_.size() == kMaxWaiting) [[unlikely]]
      MakeRoom();
    waiting_.push_back(change);
  }
  void AddText(Timestamp time, std::string_view text);

  const Tick& Advance(Timestamp time, float dead_zone);

  // The time of the earliest change that is in no tick yet, or kNever.
  Timestamp next_time() const;

 private:
  static constexpr std::size_t kMaxWaiting = 16384;

  void MakeRoom();
  void Apply(const Change& change);
  void Apply(Timestamp time, const ButtonChange& change);
  void Apply(Timestamp time, const MouseChange& change);
  void Apply(Timestamp time, const FingerChange& change);
  void Apply(Timestamp time, const AxesChange& change);
  void Apply(Timestamp time, const SensorChange& change);
  void Apply(Timestamp time, const PlugChange& change);
  void Apply(Timestamp time, const TextChange& change);
  void Apply(Timestamp time, const WindowChange& change);
  void Apply(Timestamp time, const LossChange& change);
  PadState& PadOf(Player player) { return next_.pads[static_cast<std::size_t>(player)]; }
  void StartNextTick();

  std::vector<Change> waiting_;  // In the order in which they were read.
  std::string waiting_text_;
  Timestamp text_time_;
  Timestamp position_time_;
  // How many devices hold each of the tick's keys.
  std::array<int, static_cast<std::size_t>(kMaxKeyCode) + 1> holders_{};
  Tick next_;  // With no dead zone.
  Tick given_;
};

}  // namespace inputwire::internal
