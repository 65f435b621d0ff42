#include "consumer/ticks/tick_builder.h"

#include <algorithm>

#include "consumer/ticks/dead_zone.h"

namespace inputwire::internal {
namespace {

// For a game that reads and does not advance. What is past these counts as dropped.
constexpr std::size_t kMaxTickText = 1 << 20;
constexpr std::size_t kMaxTickFingers = 1024;

void AddTo(Delta& sum, Point delta) {
  sum.x += delta.x;
  sum.y += delta.y;
}

void KeepWhatIsDown(ButtonStates& buttons) {
  std::erase_if(buttons.active, [](const ButtonState& button) { return !button.down; });
  for (ButtonState& button : buttons.active) button = {.code = button.code, .down = true};
}

}  // namespace

// Enough that ordinary play never allocates.
TickBuilder::TickBuilder() {
  constexpr std::size_t kUsualChanges = 512;
  constexpr std::size_t kUsualButtons = 32;
  constexpr std::size_t kUsualText = 256;
  waiting_.reserve(kUsualChanges);
  waiting_text_.reserve(kUsualText);
  for (Tick* tick : {&next_, &given_}) {
    tick->keys.active.reserve(kUsualButtons);
    tick->fingers.reserve(kMaxPointers);
    tick->text.reserve(kUsualText);
    for (PadState& pad : tick->pads) pad.buttons.active.reserve(kUsualButtons);
  }
}

void TickBuilder::AddText(Timestamp time, std::string_view text) {
  if (next_.text.size() + waiting_text_.size() + text.size() > kMaxTickText) {
    return Add({time, LossChange{1}});
  }
  waiting_text_ += text;
  text_time_ = std::max(text_time_, time);
  Add({text_time_, TextChange{text.size()}});
}

void TickBuilder::MakeRoom() {
  const auto half = waiting_.begin() + kMaxWaiting / 2;
  std::for_each(waiting_.begin(), half, [this](const Change& change) { Apply(change); });
  waiting_.erase(waiting_.begin(), half);
}

const Tick& TickBuilder::Advance(Timestamp time, float dead_zone) {
  next_.time = time;
  auto kept = waiting_.begin();
  for (const Change& change : waiting_) {
    if (change.time <= time) {
      Apply(change);
    } else {
      *kept++ = change;
    }
  }
  waiting_.erase(kept, waiting_.end());
  given_ = next_;
  for (PadState& pad : given_.pads) {
    if (!pad.connected) continue;
    pad.left_stick = PastDeadZone(pad.left_stick, dead_zone);
    pad.right_stick = PastDeadZone(pad.right_stick, dead_zone);
  }
  if (next_.changed) StartNextTick();
  return given_;
}

void TickBuilder::StartNextTick() {
  next_.changed = false;
  KeepWhatIsDown(next_.keys);
  for (PadState& pad : next_.pads) {
    KeepWhatIsDown(pad.buttons);
    pad.turn = {};
  }
  next_.mouse = {.position = next_.mouse.position, .total_motion = next_.mouse.total_motion};
  std::erase_if(next_.fingers, [](const Finger& finger) { return !finger.down; });
  for (Finger& finger : next_.fingers) finger.landed = false;
  next_.text.clear();
  next_.dropped = 0;
}

Timestamp TickBuilder::next_time() const {
  if (next_.changed) return next_.time;
  return waiting_.empty() ? kNever : std::ranges::min(waiting_, {}, &Change::time).time;
}

void TickBuilder::Apply(const Change& change) {
  next_.changed = true;
  std::visit([&](const auto& what) { Apply(change.time, what); }, change.what);
}

void TickBuilder::Apply(Timestamp /*time*/, const ButtonChange& change) {
  auto& active = (change.player ? PadOf(*change.player).buttons : next_.keys).active;
  const auto found = std::ranges::find(active, change.code, &ButtonState::code);
  ButtonState& button =
      found != active.end() ? *found : active.emplace_back(ButtonState{change.code});
  button.down = GoesDown(change.turn);
  if (!change.player) {
    int& holders = holders_[static_cast<std::size_t>(change.code)];
    holders += button.down ? 1 : -1;
    button.down = holders != 0;
  }
  if (change.turn == Turn::kPress) ++button.presses;
  if (change.turn == Turn::kRelease) ++button.releases;
  if (change.turn == Turn::kCancel) ++button.cancels;
}

void TickBuilder::Apply(Timestamp time, const MouseChange& change) {
  MouseState& mouse = next_.mouse;
  // One mouse's batch may come after another's newer move.
  if (change.position && time >= position_time_) {
    position_time_ = time;
    mouse.position = *change.position;
  }
  AddTo(mouse.motion, change.motion);
  AddTo(mouse.total_motion, change.motion);
  AddTo(mouse.accelerated, change.accelerated);
  AddTo(mouse.scroll, change.scroll);
  AddTo(mouse.scroll_pixels, change.scroll_pixels);
}

void TickBuilder::Apply(Timestamp /*time*/, const FingerChange& change) {
  std::vector<Finger>& fingers = next_.fingers;
  if (change.turn == Turn::kPress) {
    fingers.push_back({.id = change.id, .start = change.position, .down = true, .landed = true});
  }
  const auto finger = std::ranges::find(fingers, change.id, &Finger::id);
  finger->tool = change.tool;
  finger->position = change.position;
  finger->pressure = change.pressure;
  finger->lifted = change.turn == Turn::kRelease;
  finger->canceled = change.turn == Turn::kCancel;
  finger->down = !finger->lifted && !finger->canceled;
  if (fingers.size() > kMaxTickFingers && finger->landed && !finger->down) {
    fingers.erase(finger);
    ++next_.dropped;
  }
}

void TickBuilder::Apply(Timestamp /*time*/, const AxesChange& change) {
  PadState& pad = PadOf(change.player);
  pad.left_stick = change.axes.left_stick;
  pad.right_stick = change.axes.right_stick;
  pad.left_trigger = change.axes.left_trigger;
  pad.right_trigger = change.axes.right_trigger;
}

void TickBuilder::Apply(Timestamp /*time*/, const SensorChange& change) {
  PadState& pad = PadOf(change.player);
  pad.turn = {pad.turn.x + change.turn.x, pad.turn.y + change.turn.y, pad.turn.z + change.turn.z};
  pad.acceleration = change.acceleration;
}

void TickBuilder::Apply(Timestamp /*time*/, const PlugChange& change) {
  PadState& pad = PadOf(change.player);
  pad.connected = change.connected;
  pad.device = change.device;
  pad.acceleration = {};
}

void TickBuilder::Apply(Timestamp /*time*/, const TextChange& change) {
  next_.text.append(waiting_text_, 0, change.length);
  waiting_text_.erase(0, change.length);
}

void TickBuilder::Apply(Timestamp /*time*/, const WindowChange& change) {
  next_.focused = change.focused;
  next_.captured = change.captured;
  next_.has_gamepads = change.has_gamepads;
}

void TickBuilder::Apply(Timestamp /*time*/, const LossChange& change) {
  next_.dropped += change.count;
}

}  // namespace inputwire::internal
