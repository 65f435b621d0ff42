#pragma once

#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include "transport/events/motion.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// Makes whole events of the messages that a client reads: it checks their numbers, gives each its
// window, and joins a keymap's pieces.
class EventReader {
 public:
  explicit EventReader(Extras asked) : asked_(asked) {}

  // Calls `take` with the event, if the message is one. An event that is not for the client's eyes,
  // such as a ping or one from a later version, comes as an UnknownMessage, and is to be finished.
  template <typename Take>
  Problem Read(const wire::Header& header, InputMessage& message, Take take) {
    if (wire::GroupOf(header.type) != wire::Group::kEvent) return Note(message);
    if (!std::exchange(has_begun_, true)) expected_ = header.sequence;
    if (header.sequence != Pass()) return "sequence does not follow the one before";
    const auto deliver = [&]<typename Event>(Event& event) -> Problem {
      if constexpr (DescribedEvent<Event>) {
        if (asked_.Has(Kind<Event>::kExtra) && IsAskedFor(event)) return Hand(event, take);
      }
      take(UnknownMessage{header.type});
      return nullptr;
    };
    return std::visit(deliver, message);
  }

  // The next event's number. Pass also counts that event, for one that needs no reading.
  Sequence expected() const { return expected_; }
  Sequence Pass() { return std::exchange(expected_, Advance(expected_)); }

  // Whether the present window's events are not for the client's eyes.
  bool SkipsWindow() const { return window_ != WindowId{} && !asked_.Has(Extra::kWindows); }

 private:
  template <typename Event, typename Take>
  Problem Hand(const Event& event, Take& take) {
    if constexpr (std::is_same_v<Event, KeymapEnd>) {
      if (event.size != keymap_.size()) return "keymap.size is not that of its pieces";
      take(KeymapEvent{event.id, event.time,
                       std::make_shared<const std::string>(std::exchange(keymap_, {}))});
    } else {
      take(event);
    }
    return nullptr;
  }

  template <typename Event>
  bool IsAskedFor(Event& event) const {
    if constexpr (std::is_same_v<Event, MotionEvent>) {
      // The host may have sent it before it knew what the client asks for.
      if (!asked_.Has(Extra::kGamepadFocus)) event.flags.Set(EventFlag::kRestated, false);
    }
    if constexpr (requires { event.window; }) {
      event.window = window_;
      return !SkipsWindow();
    }
    return true;
  }

  Problem Note(const InputMessage& message) {
    if (const auto* next = std::get_if<WindowSwitch>(&message)) window_ = next->window;
    if (const auto* piece = std::get_if<KeymapPiece>(&message)) {
      if (piece->offset == 0) keymap_.clear();
      if (piece->offset != keymap_.size()) return "keymap_piece.offset leaves a gap";
      keymap_ += piece->bytes;
    }
    return nullptr;
  }

  Extras asked_;
  bool has_begun_ = false;
  Sequence expected_{};
  WindowId window_{};
  std::string keymap_;
};

}  // namespace inputwire::internal
