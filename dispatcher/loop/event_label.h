#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "inputwire/inline_vector.h"
#include "inputwire/names.h"
#include "transport/events/held_input.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// Enough to name an event later, in four bytes.
struct EventLabel {
  // A few words, kept in place so that an observer costs no allocation.
  class Words {
   public:
    Words& operator<<(std::string_view text) {
      for (const char c : text) text_.push_back(c);
      return *this;
    }
    std::string_view view() const { return {text_.data(), text_.size()}; }
    std::string str() const { return std::string(view()); }

   private:
    InlineVector<char, 48> text_;
  };

  Words Describe() const {
    Words words;
    if (type == Kind<MotionEvent>::kType) {
      words << Name(Source{variety}) << " " << Name(MotionAction{action});
    } else if (type == Kind<GestureEvent>::kType) {
      words << Name(GestureKind{variety}) << " " << Name(GestureAction{action});
    } else if (type == wire::Type::kPing || type == kCancellation) {
      words << (type == kCancellation ? "cancel" : "ping");
    } else {
      words << AllEventKinds::NameOf(type);
      if (type == Kind<KeyEvent>::kType) words << " " << Name(KeyAction{action});
    }
    return canceled ? words << " (canceled)" : words;
  }

  static constexpr wire::Type kCancellation{};

  wire::Type type = wire::Type::kPing;
  std::uint8_t variety = 0;  // A motion's source, or a gesture's kind.
  std::uint8_t action : 7 = 0;
  bool canceled : 1 = false;
};

template <typename Event>
EventLabel LabelOf(const Event& event) {
  EventLabel label{Kind<Event>::kType};
  if constexpr (requires { event.source; }) label.variety = Byte(event.source);
  if constexpr (requires { event.kind; }) label.variety = Byte(event.kind);
  if constexpr (requires { event.action, event.flags; }) {
    label.action = std::min<std::uint8_t>(Byte(event.action), 127);
    label.canceled = event.flags.Has(EventFlag::kCanceled);
  }
  return label;
}

inline EventLabel LabelOf(const Cancellation& /*order*/) { return {EventLabel::kCancellation}; }

}  // namespace inputwire::internal
