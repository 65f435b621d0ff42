#include <thread>

#include "bench/path.h"
#include "inputwire/receiver.h"

namespace inputwire::bench {
namespace {

void RunDrawingClient(InputChannel channel, const InputwireSetup& setup, Arrivals& keys) {
  Timestamp newest;
  const auto on_motion = [&](const MotionBatch& motion) {
    if (motion.action_button != Button::kNone) keys.Note();
    newest = motion.time;
  };
  InputReceiver receiver = Must(InputReceiver::Create(
      std::move(channel), {.on_key = [&](const KeyEvent& /*key*/) { return keys.Note(), true; },
                           .on_motion = on_motion,
                           .consumer = {.resampler = setup.resampler}}));
  DrawForEver(
      receiver.fd(), keys, [&] { receiver.Dispatch(); },
      [&](Timestamp time) {
        receiver.Frame(time);
        keys.NoteFrame(Now() - newest);
      });
}

void RunClient(InputChannel channel, const InputwireSetup& setup, Arrivals* arrivals) {
  if (setup.draws) return RunDrawingClient(std::move(channel), setup, *arrivals);
  const auto on_motion = [&](const MotionBatch& motion) {
    for (std::size_t i = 0; arrivals != nullptr && i < motion.samples().size(); ++i)
      arrivals->Note();
  };
  InputReceiver receiver = Must(InputReceiver::Create(
      std::move(channel), {.on_motion = on_motion, .consumer = {.waiting = setup.waiting}}));
  if (setup.frame == Duration::zero()) {
    while (receiver.Dispatch(Duration::max())) {
    }
    return;
  }
  for (Timestamp frame = Now(); receiver.Frame(frame);)
    std::this_thread::sleep_until(frame += setup.frame);
}

}  // namespace

InputwirePath::InputwirePath(const InputwireSetup& setup, Arrivals* arrivals)
    : waiting_(setup.waiting), dispatcher_(*looper_, {.waiting = setup.waiting}) {
  InputChannel channel = Must(dispatcher_.CreateChannel({"bench", setup.lane}));
  window_ = {.token = channel.token(), .bounds = {0, 0, 1920, 1080}};
  Must(dispatcher_.SetWindows({window_}));
  if (setup.draws) dispatcher_.SetFocus(window_.token);
  StartClient([&] { RunClient(std::move(channel), setup, arrivals); }, {channel.fd()});

  if (setup.pointers == 1) {
    move_ = {.source = Source::kMouse,
             .action = MotionAction::kHoverMove,
             .pointers = {{.tool = Tool::kMouse}}};
    return;
  }
  for (int i = 0; i < setup.pointers; ++i) {
    move_.action = i == 0 ? MotionAction::kDown : MotionAction::kPointerDown;
    move_.action_pointer = static_cast<PointerId>(i);
    move_.pointers.push_back({move_.action_pointer, Tool::kFinger, 10, 10, {{Axis::kPressure, 1}}});
    dispatcher_.SendMotion(move_);
  }
  move_.action = MotionAction::kMove;
}

void InputwirePath::Send(int count) {
  const EventSink::Batch batch(dispatcher_);
  for (int i = 0; i < count; ++i) {
    move_.pointers[0].x = static_cast<float>(i);
    dispatcher_.SendMotion(move_);
  }
}

void InputwirePath::SendKey(bool down) {
  dispatcher_.SendKey({.action = down ? KeyAction::kDown : KeyAction::kUp, .code = KeyCode{30}});
}

void InputwirePath::Pass(std::span<const MouseReport> reports) {
  constexpr DeviceId kMouse{1};
  Cursor& cursor = dispatcher_.cursor();
  const EventSink::Batch batch(dispatcher_);
  for (const auto& [time, pressed] : reports) {
    const Point step{++moves_passed_ % 200 < 100 ? 1.F : -1.F, 0};
    pressed ? cursor.SetButton(kMouse, Button::kLeft, *pressed, time)
            : cursor.MoveBy(kMouse, step, step, time);
  }
}

void InputwirePath::AwaitAcknowledgements() {
  while (!dispatcher_.IsCaughtUp(window_.token)) {
    if (waiting_ == Waiting::kPoll) {
      dispatcher_.Poll();
    } else {
      looper_->Dispatch(Duration::max());
    }
  }
}

}  // namespace inputwire::bench
