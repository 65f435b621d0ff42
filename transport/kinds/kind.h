#pragma once

// How a kind of message is described. All that the core does with an event, but for routing it,
// follows from its description.

#include <concepts>
#include <optional>
#include <string_view>

#include "inputwire/input_event.h"
#include "transport/events/motion.h"
#include "transport/wire/body.h"

namespace inputwire::internal {

enum class Role : std::uint8_t {
  kInput,        // From a device. What a client has missed is gone.
  kWindowState,  // A window's newest is told again to a client that has missed it.
  kChannel,      // For all of a channel's windows. The connection makes it.
};

// What becomes of a run of events that wait for a slow client.
enum class Merging : std::uint8_t { kNever, kNewestWins, kDeltasAddUp };

// Every message has
//
//   kType                   its number on the wire
//   Write(message, writer)  for a valid one
//   Read(reader, message)   which may leave an event's id and time alone
//
// An event also has what DescribedEvent lists, and a state or an event that merges has more:
//
//   Validate(event)         its ranges, but for its time's
//   IsNews(told, event)     whether a window whose last was `told`, if any, is to get this state
//   RunOf(event)            the stream within which it merges, or none if this one never does
//   CanMerge(older, newer)  for two of a run
//   UpdateDeltas(event, f)  makes each delta f(its place, its value)
template <typename Message>
struct Kind;

template <typename Event, typename K = Kind<Event>>
concept DescribedEvent = requires(const Event& event) {
  { K::kName } -> std::convertible_to<std::string_view>;
  (InputEvent().*K::kAccessor)();
  { K::kExtra } -> std::convertible_to<Extras>;  // What a client has to ask for, if anything.
  { K::kRole } -> std::convertible_to<Role>;
  { K::kMerging } -> std::convertible_to<Merging>;
  { K::Validate(event) } -> std::same_as<Problem>;
};

}  // namespace inputwire::internal
