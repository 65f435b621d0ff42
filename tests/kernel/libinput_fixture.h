#pragma once

// Synthetic devices that real libinput takes, and a host with two client processes.

#include <libinput.h>
#include <sys/socket.h>

#include <map>
#include <variant>

#include "inputwire/dispatcher.h"
#include "inputwire/libinput.h"
#include "inputwire/receiver.h"
#include "tests/kernel/device_fixture.h"
#include "tests/support/child_process.h"
#include "tests/support/stream_checker.h"

namespace inputwire::test {

// 100 by 100 mm, at ten counts to a millimetre.
inline Input Span(unsigned code) { return {EV_ABS, code, 999, 0, 0, 10}; }

inline std::unique_ptr<UinputDevice> PlugTouchpad() {
  return PlugAs("TOUCHPAD", "Synthetic touchpad",
                {{kProperty, INPUT_PROP_POINTER},
                 {EV_KEY, BTN_LEFT},
                 {EV_KEY, BTN_RIGHT},
                 {EV_KEY, BTN_TOUCH},
                 {EV_KEY, BTN_TOOL_FINGER},
                 {EV_KEY, BTN_TOOL_DOUBLETAP},
                 {EV_KEY, BTN_TOOL_TRIPLETAP},
                 Span(ABS_X),
                 Span(ABS_Y),
                 Span(ABS_MT_POSITION_X),
                 Span(ABS_MT_POSITION_Y),
                 {EV_ABS, ABS_MT_SLOT, 4},
                 {EV_ABS, ABS_MT_TRACKING_ID, 65535}});
}

inline std::unique_ptr<UinputDevice> PlugTouchscreen() {
  return PlugAs("TOUCHSCREEN", "Synthetic touchscreen",
                {{kProperty, INPUT_PROP_DIRECT},
                 {EV_KEY, BTN_TOUCH},
                 Span(ABS_X),
                 Span(ABS_Y),
                 Span(ABS_MT_POSITION_X),
                 Span(ABS_MT_POSITION_Y),
                 {EV_ABS, ABS_MT_SLOT, 4},
                 {EV_ABS, ABS_MT_TRACKING_ID, 65535}});
}

// One report with these fingers, or with none to lift them. The kernel drops what is unchanged.
inline void Touch(const UinputDevice& device, const std::vector<Point>& fingers) {
  const int count = static_cast<int>(fingers.size());
  for (int slot = 0; slot < 3; ++slot) {
    device.Write(
        {{EV_ABS, ABS_MT_SLOT, slot}, {EV_ABS, ABS_MT_TRACKING_ID, slot < count ? slot + 1 : -1}});
    if (slot >= count) continue;
    const Point finger = fingers[static_cast<std::size_t>(slot)];
    device.Write({{EV_ABS, ABS_MT_POSITION_X, static_cast<int>(finger.x)},
                  {EV_ABS, ABS_MT_POSITION_Y, static_cast<int>(finger.y)}});
  }
  device.Send({{EV_KEY, BTN_TOUCH, count > 0 ? 1 : 0},
               {EV_KEY, BTN_TOOL_FINGER, count == 1 ? 1 : 0},
               {EV_KEY, BTN_TOOL_DOUBLETAP, count == 2 ? 1 : 0},
               {EV_KEY, BTN_TOOL_TRIPLETAP, count == 3 ? 1 : 0}});
}

// A process that hands back each event that it gets, and what it has handed back so far.
class EchoingClient {
 public:
  EchoingClient(Looper& looper, InputChannel channel)
      : process_([&] { return Run(std::move(channel)); }, std::vector{channel.fd()}),
        watch_(Must(
            looper.AddWatch(process_.output_fd(), Interest::kReadable, [this] { ReadOne(); }))) {}

  std::vector<MotionEvent> All(MotionAction action) const {
    std::vector<MotionEvent> found = motions;
    std::erase_if(found, [&](const MotionEvent& motion) { return motion.action != action; });
    return found;
  }
  bool Got(MotionAction action) const { return !All(action).empty(); }

  std::vector<GestureEvent> All(GestureKind kind) const {
    std::vector<GestureEvent> found = gestures;
    std::erase_if(found, [&](const GestureEvent& gesture) { return gesture.kind != kind; });
    return found;
  }
  bool Ended(GestureKind kind) const {
    const std::vector<GestureEvent> found = All(kind);
    return !found.empty() && found.back().action == GestureAction::kEnd;
  }

  bool ready = false;
  std::vector<std::string> keys;     // Such as "down 30", "up 30" and "cancel 30".
  std::vector<MotionEvent> motions;  // One for each sample.
  std::vector<GestureEvent> gestures;
  std::map<DeviceId, std::uint16_t> vendors;  // Of the devices that are there.
  StreamChecker checker;

 private:
  struct Presence {
    DeviceId device;
    bool present;
    std::uint16_t vendor;
  };
  using Echo = std::variant<std::monostate, KeyEvent, MotionEvent, GestureEvent, Presence>;

  static int Run(InputChannel channel) {
    const auto echo = [](const Echo& event) { return write(1, &event, sizeof event) > 0; };
    const auto echo_samples = [&](const MotionBatch& batch) {
      for (const Sample& sample : batch.samples()) {
        MotionEvent motion = static_cast<const MotionEvent&>(batch);
        motion.time = sample.time;
        std::copy(sample.pointers.begin(), sample.pointers.end(), motion.pointers.begin());
        echo(motion);
      }
    };
    InputReceiver receiver = Must(InputReceiver::Create(
        std::move(channel), {.on_key = echo,
                             .on_motion = echo_samples,
                             .on_gesture = echo,
                             .on_device = [&](const DeviceEvent& event) {
                               echo(Presence{event.device, event.present, event.info.vendor});
                             }}));
    receiver.Dispatch();
    echo({});
    while (receiver.Dispatch(1s)) {
    }
    return 0;
  }

  void ReadOne() {
    Echo echo;
    if (recv(process_.output_fd(), &echo, sizeof echo, MSG_WAITALL) <= 0) return watch_.reset();
    ready = true;
    if (const auto* key = std::get_if<KeyEvent>(&echo)) {
      checker.Check(*key);
      const std::string action(key->flags.Has(EventFlag::kCanceled) ? "cancel" : Name(key->action));
      keys.push_back(action + " " + std::to_string(static_cast<int>(key->code)));
    } else if (const auto* motion = std::get_if<MotionEvent>(&echo)) {
      checker.Check(MotionBatch(*motion));
      motions.push_back(*motion);
    } else if (const auto* gesture = std::get_if<GestureEvent>(&echo)) {
      gestures.push_back(*gesture);
    } else if (const auto* presence = std::get_if<Presence>(&echo)) {
      vendors[presence->device] = presence->vendor;
      if (!presence->present) vendors.erase(presence->device);
    }
  }

  ChildProcess process_;
  std::unique_ptr<Looper::Watch> watch_;
};

// A display of 1000 by 1000. The main window has the focus, and all but a strip at the right.
class LibinputTest : public DeviceTest, private DispatcherPolicy {
 protected:
  static constexpr DisplayArea kDisplay{.area = {0, 0, 1000, 1000}};

  LibinputTest() {
    InputChannel first = Must(dispatcher_.CreateChannel());
    InputChannel second = Must(dispatcher_.CreateChannel());
    Must(dispatcher_.SetWindows({{.token = first.token(), .bounds = {0, 0, 900, 1000}},
                                 {.token = second.token(), .bounds = {900, 0, 100, 1000}}}));
    dispatcher_.SetFocus(first.token());
    main_ = std::make_unique<EchoingClient>(*looper_, std::move(first));
    strip_ = std::make_unique<EchoingClient>(*looper_, std::move(second));
    RunUntil([&] { return main_->ready && strip_->ready; });
    Drain();
  }

  ~LibinputTest() override {
    EXPECT_EQ(main_->checker.fault(), "");
    EXPECT_EQ(strip_->checker.fault(), "");
  }

  // Ids count from 1, in this order.
  void Open(std::initializer_list<const UinputDevice*> devices, LibinputSeatOptions options = {}) {
    options.bridge.display = kDisplay;
    for (const UinputDevice* device : devices) options.paths.push_back(device->path());
    seat_ = Must(LibinputSeat::Create(*looper_, dispatcher_, options));
    RunUntil([&] { return main_->vendors.size() == devices.size(); });
  }

  // Moves each finger by its step, twenty times. libinput has no clock but the kernel's, and takes
  // a finger that is faster than a hand for a fault, so these reports come at a real pad's rate.
  void Stroke(const UinputDevice& pad, std::vector<Point> fingers,
              const std::vector<Point>& steps) {
    for (int report = 0; report <= 20; ++report) {
      Touch(pad, fingers);
      const Timestamp next = Now() + 10ms;
      while (Now() < next) looper_->Dispatch(next - Now());
      for (std::size_t i = 0; i < fingers.size(); ++i) {
        fingers[i] = {fingers[i].x + steps[i].x, fingers[i].y + steps[i].y};
      }
    }
  }

  void Swipe(const UinputDevice& pad) {
    Stroke(pad, {{200, 500}, {350, 500}, {500, 500}}, {{10, 0}, {10, 0}, {10, 0}});
    Touch(pad, {});
  }

  Dispatcher dispatcher_{*looper_, {.policy = this, .key_repeat = std::nullopt}};
  std::unique_ptr<EchoingClient> main_;
  std::unique_ptr<EchoingClient> strip_;
  std::unique_ptr<LibinputSeat> seat_;

 private:
  void OnDiagnostic(const Diagnostic& note) override { ADD_FAILURE() << note.message; }
};

}  // namespace inputwire::test
