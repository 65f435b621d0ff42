#include "transport/events/held_input.h"

#include <algorithm>

#include "transport/events/modifiers.h"

namespace inputwire::internal {
namespace {

using Phase = HeldInput::Phase;

bool IsOffCentre(const MotionEvent& gamepad) {
  const Axes& axes = gamepad.pointers[0].axes;
  bool off = false;
  ForEachAxis(axes.mask(), [&](Axis axis) { off |= axes.Get(axis) != 0; });
  return off;
}

void Centre(MotionEvent& gamepad) {
  Axes& axes = gamepad.pointers[0].axes;
  ForEachAxis(axes.mask(), [&](Axis axis) { axes.Set(axis, 0); });
}

Problem ContactMisfit(const MotionEvent& event, PointerIds down) {
  const PointerIds ids = IdsOf(event.pointers);
  if (event.action == MotionAction::kPointerDown) {
    const PointerIds added = IdBit(event.action_pointer);
    if ((down & added) != 0) return "its pointer is down already";
    down |= added;
  }
  if (ids != down) return "its pointers are not the ones that are down";
  const bool alone = event.pointers.size() == 1;
  if (event.action == MotionAction::kUp && !alone) return "other pointers are still down";
  if (event.action == MotionAction::kPointerUp && alone) return "it is the last pointer";
  return nullptr;
}

// A scroll and buttons end first, so that each has its own release whatever else does.
MotionEvent EndOf(const HeldInput::Stream& stream) {
  const Button button = FirstOf(stream.buttons);
  MotionEvent end = Restate(stream.last, MotionAction::kHoverExit);
  if (stream.down != 0) KeepPointers(end.pointers, stream.down);
  if (stream.scrolling != ScrollSource::kWheel) {
    end = ScrollStop(end, stream.scrolling);
  } else if (button != Button::kNone) {
    end.action = MotionAction::kButtonRelease;
    end.action_button = button;
  } else if (end.source == Source::kGamepad) {
    end.action = MotionAction::kMove;
    Centre(end);
  } else if (stream.phase == Phase::kContact) {
    end.action = MotionAction::kCancel;
  }
  end.buttons = ButtonsAfter(end, stream.buttons);
  return end;
}

}  // namespace

const KeyEvent* HeldInput::FindKey(DeviceId device, KeyCode code) const {
  for (const KeyEvent& key : keys_) {
    if (key.device == device && key.code == code) return &key;
  }
  return nullptr;
}

Problem HeldInput::Misfit(const KeyEvent& event) const {
  const bool held = FindKey(event.device, event.code) != nullptr;
  if (event.action == KeyAction::kUp || event.repeat > 0) {
    return held ? nullptr : "the key is not down";
  }
  if (held) return "the key is down already";
  return keys_.size() < kMaxKeys ? nullptr : "256 keys are down already";
}

Problem HeldInput::MisfitOfChange(const MotionEvent& event, const Stream* stream) const {
  if (stream == nullptr && streams_.size() == kMaxStreams) return "64 streams are active already";
  if (event.source == Source::kGamepad) {
    const bool fits = event.action == MotionAction::kMove && event.pointers.size() == 1;
    return fits ? nullptr : "a gamepad sends only moves of one pointer";
  }
  const Phase phase = stream != nullptr ? stream->phase : Phase::kIdle;
  const Buttons buttons = stream != nullptr ? stream->buttons : Buttons();
  switch (event.action) {
    case MotionAction::kDown:
    case MotionAction::kHoverEnter:
      if (phase == Phase::kContact) return "a pointer is down already";
      if (phase == Phase::kHover) return "the pointer is hovering";
      return event.pointers.size() == 1 ? nullptr : "it has more than one pointer";
    case MotionAction::kMove:
    case MotionAction::kUp:
    case MotionAction::kCancel:
    case MotionAction::kPointerDown:
    case MotionAction::kPointerUp:
      return phase == Phase::kContact ? ContactMisfit(event, stream->down) : "no pointer is down";
    case MotionAction::kHoverMove:
    case MotionAction::kHoverExit:
      if (phase != Phase::kHover) return "the pointer is not hovering";
      return event.pointers.size() == 1 ? nullptr : "it has more than one pointer";
    case MotionAction::kButtonPress:
      if (buttons.Has(BitOf(event.action_button))) return "the button is down already";
      if (phase == Phase::kIdle && event.source != Source::kTouchpad) {
        return "the pointer is neither down nor hovering";
      }
      return nullptr;
    case MotionAction::kButtonRelease:
      return buttons.Has(BitOf(event.action_button)) ? nullptr : "the button is not down";
    case MotionAction::kScroll:
    case MotionAction::kOutside:
      break;
  }
  return nullptr;
}

Problem HeldInput::Misfit(const GestureEvent& event) const {
  if (event.action == GestureAction::kBegin) return gesture_ ? "a gesture is under way" : nullptr;
  const bool goes_on = gesture_ && gesture_->device == event.device && gesture_->kind == event.kind;
  return goes_on ? nullptr : "no such gesture is under way";
}

void HeldInput::Track(const GestureEvent& event) {
  gesture_ = event.action != GestureAction::kEnd ? std::optional(event) : std::nullopt;
}

void HeldInput::Track(const DragEvent& event) {
  drag_ = event.action == DragAction::kMove ? std::optional(event.position) : std::nullopt;
}

void HeldInput::Track(const KeyEvent& event) {
  const KeyEvent* held = FindKey(event.device, event.code);
  if (event.action == KeyAction::kUp) {
    if (held != nullptr) keys_.erase(keys_.begin() + (held - keys_.data()));
  } else if (held == nullptr && keys_.size() < kMaxKeys) {
    keys_.push_back(event);
  }
}

void HeldInput::TrackChange(const MotionEvent& event, Stream* stream) {
  if (event.action == MotionAction::kOutside) return;
  if (stream == nullptr) {
    if (streams_.size() == kMaxStreams) return;
    stream = &streams_.emplace_back();
    stream->last = event;
  }
  stream->buttons = ButtonsAfter(event, stream->buttons);
  const auto enter = [&](Phase phase, PointerIds down) {
    stream->phase = phase;
    stream->down = down;
    stream->last = event;
  };
  switch (event.action) {
    case MotionAction::kDown:
    case MotionAction::kMove:
    case MotionAction::kPointerDown:
      enter(event.source != Source::kGamepad || IsOffCentre(event) ? Phase::kContact : Phase::kIdle,
            IdsOf(event.pointers));
      break;
    case MotionAction::kPointerUp: {
      const PointerIds left = IdsOf(event.pointers) & ~IdBit(event.action_pointer);
      enter(left != 0 ? Phase::kContact : Phase::kIdle, left);
      break;
    }
    case MotionAction::kHoverEnter:
    case MotionAction::kHoverMove:
      enter(Phase::kHover, 0);
      break;
    case MotionAction::kUp:
    case MotionAction::kCancel:
    case MotionAction::kHoverExit:
      enter(Phase::kIdle, 0);
      break;
    case MotionAction::kScroll:
      stream->scrolling =
          event.flags.Has(EventFlag::kScrollStop) ? ScrollSource::kWheel : event.scroll_source;
      [[fallthrough]];
    default:
      stream->last.time = std::max(stream->last.time, event.time);
      break;
  }
  if (stream->phase == Phase::kIdle && stream->buttons.empty() &&
      stream->scrolling == ScrollSource::kWheel) {
    streams_.erase(streams_.begin() + (stream - streams_.data()));
  }
}

void HeldInput::Track(const FocusEvent& event) {
  focused_on_ = event.focused ? std::optional(event.display) : std::nullopt;
  for (const HeldKey& key : event.held_keys) {
    Track(KeyEvent{.time = event.time,
                   .down_time = event.time,
                   .device = key.device,
                   .source = key.source,
                   .display = event.display,
                   .code = key.code});
  }
}

void HeldInput::MoveFocusedStreams(DisplayId from, DisplayId to) {
  for (Stream& stream : streams_) {
    if (FollowsFocus(stream.last.source) && stream.last.display == from) stream.last.display = to;
  }
}

template <typename Event>
Event HeldInput::AsCancel(Event event, const Cancellation& order) const {
  event.id = order.id;
  event.time = std::max(order.time, event.time);
  event.window = order.window;
  event.flags.Set(EventFlag::kCanceled);
  if (!captured_) event.flags.Set(EventFlag::kCaptured, false);
  event.modifiers = order.modifiers;
  if (HasOwnModifiers(event.flags)) {
    event.modifiers = {};
    for (const KeyEvent& key : keys_) {
      if (key.device == event.device) event.modifiers.Set(ModifierOf(key.code));
    }
  }
  return event;
}

std::optional<KeyEvent> HeldInput::NextKeyCancel(Cancellation& order) const {
  const auto key = std::find_if(keys_.begin(), keys_.end(),
                                [&](const KeyEvent& each) { return order.scope.Covers(each); });
  if (key == keys_.end()) return std::nullopt;
  KeyEvent release = AsCancel(*key, order);
  release.action = KeyAction::kUp;
  release.repeat = 0;
  release.signature.reset();

  // The user may still hold a modifier that ends here. A client that reads its modifiers from the
  // last key must not be left with it, whichever key the host's layout has it on.
  const bool own = HasOwnModifiers(key->flags);
  Modifiers ended = ModifierOf(key->code);
  if (!own) ended = order.released = order.released | ended;
  bool is_last = !own && !order.scope.device;
  for (const KeyEvent& other : keys_) {
    if (&other == &*key || (own ? other.device != key->device : HasOwnModifiers(other.flags))) {
      continue;
    }
    ended.Set(ModifierOf(other.code), false);
    is_last = false;
  }
  release.modifiers.Set(is_last ? kHeldModifiers : ended, false);
  return release;
}

std::optional<MotionEvent> HeldInput::NextMotionCancel(const Cancellation& order) const {
  for (const Stream& stream : streams_) {
    if (order.scope.Covers(stream.last)) return AsCancel(EndOf(stream), order);
  }
  return std::nullopt;
}

std::optional<GestureEvent> HeldInput::GestureCancel(const Cancellation& order) const {
  if (!gesture_ || !order.scope.Covers(*gesture_)) return std::nullopt;
  GestureEvent end = AsCancel(*gesture_, order);
  end.action = GestureAction::kEnd;
  end.merged = 0;
  end.delta = {};
  end.angle = 0;
  return end;
}

}  // namespace inputwire::internal
