#pragma once

#include <deque>
#include <variant>
#include <vector>

#include "capi/common.h"
#include "consumer/client_end.h"
#include "inputwire/consumer.h"
#include "inputwire/tick_input.h"

struct inputwire_client {
  inputwire_client(inputwire::InputConsumer from, bool has_timeout)
      : reader(std::move(from)), watches_frames(has_timeout) {}
  explicit inputwire_client(inputwire::TickInput from) : reader(std::move(from)) {}

  // Follows each read. The vibration callbacks may destroy all of this.
  void Settle() {
    end.SetAlarm();
    end.Answer();
  }

  std::variant<inputwire::InputConsumer, inputwire::TickInput> reader;
  inputwire::TickInput* const ticks = std::get_if<inputwire::TickInput>(&reader);
  inputwire::InputConsumer& consumer =
      ticks != nullptr ? ticks->consumer() : std::get<inputwire::InputConsumer>(reader);
  inputwire::internal::ClientEnd& end = inputwire::internal::ClientEnd::Of(consumer);
  const bool watches_frames = false;
  bool going = false;
  const inputwire::Tick* tick = nullptr;  // The present one.
  inputwire::PreallocatedEventFactory factory;
  std::deque<inputwire_event> events;
  std::vector<inputwire_event*> spare;
  inputwire::Vibration vibration;  // Kept, so that rumble in each frame allocates nothing.
};
