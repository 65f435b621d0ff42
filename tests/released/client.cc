// client SOCKET socket|ring idle|drawing: a client for mixed.py, built against each release. It
// prints a line for each event, or for each sample of a motion. What a release lacks goes in an
// `#if`.

#include <inputwire/names.h>
#include <inputwire/receiver.h>
#include <linux/input-event-codes.h>

#include <iostream>
#include <optional>
#include <string>

namespace inputwire {
namespace {

void PrintMotion(const MotionBatch& motion) {
  for (const Sample& sample : motion.samples()) {
    std::cout << Name(motion.source) << " " << Name(motion.action);
    for (const Pointer& pointer : sample.pointers)
      std::cout << " " << pointer.x << "," << pointer.y;
    if (motion.action == MotionAction::kScroll) {
      std::cout << " by " << sample.pointers[0].axes.Get(Axis::kScrollY);
    }
    std::cout << (motion.flags.Has(EventFlag::kCanceled) ? " canceled\n" : "\n");
  }
}

// V starts a vibration, S stops it, and the press of U is left to the host.
bool HandleKey(const KeyEvent& key, Vibrator& vibrator) {
  const int code = static_cast<int>(key.code);
  std::cout << "key " << code << " " << Name(key.action)
            << (key.flags.Has(EventFlag::kCanceled) ? " canceled" : "")
            << (key.flags.Has(EventFlag::kInjected) ? " injected" : "") << "\n";
  if (key.action == KeyAction::kDown) return code != KEY_U;
  if (code == KEY_S) vibrator.Cancel();
  if (code == KEY_V) {
    vibrator.Vibrate(std::chrono::seconds(30), {}, [](VibrationResult result) {
      std::cout << "vibration " << Name(result) << "\n";
    });
  }
  return true;
}

#if MINOR_VERSION >= 2
// A host of 0.1 has to let the asking pass.
void AskForEverything(ReceiverOptions& options) {
  options.consumer.extras = Extra::kWindows;
  options.on_gesture = [](const GestureEvent& it) {
    std::cout << "+ " << Name(it.kind) << " " << Name(it.action) << "\n";
  };
  options.on_text = [](const TextEvent& it) { std::cout << "+ text " << it.text << "\n"; };
  options.on_keymap = [](const KeymapEvent& it) {
    std::cout << "+ keymap " << it.keymap->size() << "\n";
  };
  options.on_keyboard = [](const KeyboardEvent& it) {
    std::cout << "+ locked " << it.state.locked << "\n";
  };
  options.on_device = [](const DeviceEvent& it) {
    std::cout << "+ " << it.info.name << (it.present ? " comes\n" : " goes\n");
  };
#if MINOR_VERSION >= 3
  options.consumer.extras.Set(Extra::kGamepadFocus);
#endif
  options.on_geometry = [](const GeometryEvent& it) {
    std::cout << "+ size " << it.width << " at scale " << it.scale << "\n";
  };
}
#endif

absl::Status Receive(const std::string& socket, Lane lane, bool draws) {
  absl::StatusOr<InputChannel> channel =
      InputChannel::Connect({.socket = socket, .channel = {.name = "guest", .lane = lane}});
  if (!channel.ok()) return channel.status();
  absl::StatusOr<InputReceiver> receiver;
  ReceiverOptions options{
      .on_key = [&](const KeyEvent& key) { return HandleKey(key, receiver->vibrator()); },
      .on_motion = PrintMotion,
      .on_focus = [](const FocusEvent& it) { std::cout << (it.focused ? "focus\n" : "blur\n"); },
      .on_dropped = [](const DroppedEvent& /*event*/) { std::cout << "dropped\n"; },
      .frame_timeout = std::chrono::hours(1)};
#if MINOR_VERSION >= 2
  AskForEverything(options);
#endif
  receiver = InputReceiver::Create(std::move(*channel), std::move(options));
  if (!receiver.ok()) return receiver.status();
  // After one frame it sleeps through moves, and gets them with the next other event.
  if (draws) receiver->Frame(Now());
  do {
    std::cout.flush();
  } while (receiver->Dispatch(Duration::max()));
  return receiver->consumer().status();
}

}  // namespace
}  // namespace inputwire

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  using inputwire::Lane;
  const Lane lane = argv[2] == inputwire::Name(Lane::kRing) ? Lane::kRing : Lane::kSocket;
  const absl::Status end = inputwire::Receive(argv[1], lane, argv[3] == std::string("drawing"));
  std::cout << "end: " << end.message() << "\n";
}
