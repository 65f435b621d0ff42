#pragma once

#include <array>
#include <list>
#include <variant>
#include <vector>

#include "transport/events/held_input.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// An order to end what the client holds. It becomes events only when its turn comes, since only
// then is it known what the client has been sent.
struct Cancellation {
  EventId id{};
  Timestamp time{};
  CancelScope scope{};
};

// What waits for a client that has fallen behind. Events lie encoded, which is twenty times smaller
// than a MotionEvent; only the moves at the very end stay whole, for later ones to merge into.
class OutboundQueue {
 public:
  bool empty() const { return sealed_.empty() && open_.empty(); }
  std::size_t size() const { return sealed_.size() + open_.size(); }
  std::size_t bytes() const {
    return sealed_bytes_ + open_.size() * (sizeof(OpenMove) + kOverhead);
  }
  EventId oldest_id() const {
    return sealed_.empty() ? open_.front().event.id : sealed_.front().id;
  }

  template <typename Event>
  void Push(const Event& event) {
    SealMoves();
    Seal(event);
  }

  // Returns the id of the event that it took the place of, if it was merged with one.
  std::optional<EventId> PushMotion(const MotionEvent& event);

  // The oldest entry. A cancellation is returned; an event is put in `message`.
  const Cancellation* Front(InputMessage& message) const;
  void Pop();

  // Empties the queue, and returns the ids of the events that it held.
  std::vector<EventId> Clear();

 private:
  // A list node's links and the allocator's headers.
  static constexpr std::size_t kOverhead = 64;
  static constexpr std::size_t kMaxOpenMoves = 12;

  struct Entry {
    EventId id;
    std::variant<std::vector<std::byte>, Cancellation> content;
  };

  struct OpenMove {
    MotionEvent event;
    // In double, so that a long run of fractions is rounded once and not at every step.
    std::array<std::array<double, kDeltaAxes.size()>, kMaxPointers> sums{};
  };

  static std::size_t Cost(const Entry& entry);
  static bool CanMerge(const OpenMove& open, const MotionEvent& event);
  static void Absorb(OpenMove& open, const MotionEvent& event);

  template <typename Event>
  void Seal(const Event& event) {
    if constexpr (std::is_same_v<Event, Cancellation>) {
      sealed_.push_back({event.id, event});
    } else {
      MessageBuffer buffer;
      const std::size_t size = Encode(event, {}, buffer.data());
      sealed_.push_back({event.id, std::vector(buffer.data(), buffer.data() + size)});
    }
    sealed_bytes_ += Cost(sealed_.back());
  }
  void SealMoves();

  std::list<Entry> sealed_;
  std::size_t sealed_bytes_ = 0;
  std::list<OpenMove> open_;  // After all of sealed_; one for each stream at most.
};

}  // namespace inputwire::internal
