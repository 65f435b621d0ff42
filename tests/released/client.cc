// client SOCKET socket|ring: a client for mixed.py, built against each release. It prints a line
// for each event, or for each sample of a motion. What 0.1 lacks goes in `#if TODAY`.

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

absl::Status Receive(const std::string& socket, Lane lane) {
  absl::StatusOr<InputChannel> channel =
      InputChannel::Connect({.socket = socket, .channel = {.name = "guest", .lane = lane}});
  if (!channel.ok()) return channel.status();
  absl::StatusOr<InputReceiver> receiver;
  ReceiverOptions options{
      .on_key = [&](const KeyEvent& key) { return HandleKey(key, receiver->vibrator()); },
      .on_motion = PrintMotion,
      .on_focus = [](const FocusEvent& it) { std::cout << (it.focused ? "focus\n" : "blur\n"); },
      .on_dropped = [](const DroppedEvent& /*event*/) { std::cout << "dropped\n"; }};
#if TODAY
  // 0.1's host has to let the asking pass.
  options.consumer.extras = {Extra::kGestures, Extra::kText,     Extra::kKeyboard,
                             Extra::kDevices,  Extra::kGeometry, Extra::kWindows};
#endif
  receiver = InputReceiver::Create(std::move(*channel), std::move(options));
  if (!receiver.ok()) return receiver.status();
  while (receiver->Dispatch(Duration::max())) std::cout.flush();
  return receiver->consumer().status();
}

}  // namespace
}  // namespace inputwire

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  using inputwire::Lane;
  const Lane lane = argv[2] == inputwire::Name(Lane::kRing) ? Lane::kRing : Lane::kSocket;
  const absl::Status end = inputwire::Receive(argv[1], lane);
  std::cout << "end: " << end.message() << "\n";
}
