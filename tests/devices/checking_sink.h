#pragma once

// Shared by the tests and the fuzzers of the recording readers.

#include <algorithm>
#include <functional>
#include <map>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

#include "inputwire/event_sink.h"
#include "inputwire/names.h"
#include "inputwire/recording.h"
#include "transport/events/held_input.h"
#include "transport/events/motion.h"
#include "transport/wire/message.h"

namespace inputwire::test {

// Keeps what it is sent, and notes each event that a dispatcher would refuse.
class CheckingSink final : public EventSink {
 public:
  SendResult SendKey(const KeyEvent& event) override {
    internal::HeldInput& held = held_[event.device];
    Note(internal::Validate(event));
    Note(held.Misfit(event));
    held.Track(event);
    keys.push_back(event);
    on_key();
    return SendResult::kRouted;
  }

  SendResult SendMotion(const MotionEvent& event) override {
    using Phase = internal::HeldInput::Phase;
    internal::HeldInput& held = held_[event.device];
    const auto* stream = held.Find(internal::StreamOf(event));
    const Phase phase = stream != nullptr ? stream->phase : Phase::kIdle;
    // The dispatcher adds these two by itself.
    if (event.action == MotionAction::kHoverMove && phase == Phase::kIdle) {
      held.Track(internal::Restate(event, MotionAction::kHoverEnter));
    } else if (event.action == MotionAction::kDown && phase == Phase::kHover) {
      held.Track(internal::Restate(event, MotionAction::kHoverExit));
    }
    Note(internal::Validate(event));
    Note(held.Misfit(event, held.Find(internal::StreamOf(event))));
    held.Track(event);
    if (keep_motions) motions.push_back(event);
    on_motion();
    return SendResult::kRouted;
  }

  SendResult SendSensor(const SensorEvent& event) override {
    Note(internal::Validate(event));
    sensors.push_back(event);
    return SendResult::kRouted;
  }

  void ResetDevice(DeviceId device) override {
    internal::Cancellation everything;
    held_[device].Cancel(everything, [this]<typename Event>(const Event& event) {
      if constexpr (std::is_same_v<Event, KeyEvent>) SendKey(event);
      if constexpr (std::is_same_v<Event, MotionEvent>) SendMotion(event);
      return true;
    });
  }

  void AddDevice(DeviceId device, const DeviceInfo& info) override {
    std::ostringstream line;
    line << static_cast<int>(device) << " is " << info.name << ", " << std::hex << info.vendor
         << ':' << info.product;
    for (const Source source : info.sources) line << ", " << Name(source);
    roster.push_back(line.str() + (info.has_rumble ? ", motor" : "") +
                     (info.has_sensors ? ", sensors" : ""));
    identities.push_back(info.identity);
    sdl_mapping = info.sdl_mapping;
  }

  void RemoveDevice(DeviceId device) override {
    ResetDevice(device);
    roster.push_back(std::to_string(static_cast<int>(device)) + " is gone");
    on_removed();
  }

  bool HoldsAnything() const {
    return std::ranges::any_of(held_, [](const auto& each) { return !each.second.idle(); });
  }

  std::function<void()> on_key = [] {};
  std::function<void()> on_motion = [] {};
  std::function<void()> on_removed = [] {};
  bool keep_motions = true;
  std::vector<KeyEvent> keys;
  std::vector<MotionEvent> motions;
  std::vector<SensorEvent> sensors;
  std::vector<DeviceIdentity> identities;
  std::string sdl_mapping;  // The last device's.
  std::vector<std::string> roster;
  std::vector<std::string> problems;

 private:
  void Note(internal::Problem problem) {
    if (problem != nullptr) problems.emplace_back(problem);
  }

  std::map<DeviceId, internal::HeldInput> held_;
};

// Plays to the end or to the first error, on the recording's own clock.
inline absl::Status PlayAll(Recording& recording, CheckingSink& sink) {
  Timestamp last;
  auto next = recording.NextTime();
  for (; next.ok() && next->has_value(); next = recording.NextTime()) {
    if (**next < last) sink.problems.emplace_back("time goes backwards");
    last = **next;
    recording.PlayNext(sink, last);
  }
  recording.Finish(sink);
  if (sink.HoldsAnything()) sink.problems.emplace_back("a press never ends");
  return next.status();
}

}  // namespace inputwire::test
