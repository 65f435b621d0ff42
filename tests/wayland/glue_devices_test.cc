// The glue sends the host what wlroots' devices do. These devices are synthetic.

#include <linux/input-event-codes.h>

#include <span>

#include "integrations/wayland/compositor/compositor.h"
#include "tests/support/fixture.h"

extern "C" {
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_touch.h>
}

#if WLR_VERSION_MINOR >= 18
#define WLR_EVENT(name) wlr_##name##_event
#else
#define WLR_EVENT(name) wlr_event_##name
#define WLR_INPUT_DEVICE_TABLET WLR_INPUT_DEVICE_TABLET_TOOL
#endif

namespace inputwire::test {
namespace {

template <typename Kind>
class SyntheticDevice {
 public:
  SyntheticDevice(wlr_backend& backend, wlr_input_device_type type) {
    for (wl_signal& signal : std::span(reinterpret_cast<wl_signal*>(&kind_.events),
                                       sizeof kind_.events / sizeof(wl_signal))) {
      wl_signal_init(&signal);
    }
    base().type = type;
    wl_signal_init(&base().events.destroy);
    wl_signal_emit(&backend.events.new_input, &base());
  }
  SyntheticDevice(const SyntheticDevice&) = delete;
  SyntheticDevice& operator=(const SyntheticDevice&) = delete;
  ~SyntheticDevice() { wl_signal_emit(&base().events.destroy, &base()); }

  auto& events() { return kind_.events; }

 private:
  Kind kind_{};
#if WLR_VERSION_MINOR >= 18
  wlr_input_device& base() { return kind_.base; }
#else
  wlr_input_device& base() {
    base_._device = &kind_;
    return base_;
  }
  wlr_input_device base_{};
#endif
};

class GlueDevicesTest : public Fixture, private DispatcherObserver {
 protected:
  GlueDevicesTest() {
    Must(compositor_->Start());
    compositor_->dispatcher().AddObserver(*this);
  }
  ~GlueDevicesTest() override { compositor_->dispatcher().RemoveObserver(*this); }

  void OnKey(const KeyEvent& key) override { keys_.push_back(key); }
  void OnMotion(const MotionEvent& motion) override { motions_.push_back(motion); }
  void OnGesture(const GestureEvent& gesture) override { gestures_.push_back(gesture); }

  std::unique_ptr<compositor::Compositor> compositor_ =
      Must(compositor::Compositor::Create({.headless = true, .size = compositor::Size{1000, 500}}));
  wlr_backend& backend_ = *compositor_->screen().backend;
  std::vector<KeyEvent> keys_;
  std::vector<MotionEvent> motions_;
  std::vector<GestureEvent> gestures_;
};

TEST_F(GlueDevicesTest, AKeyboardThatGoesHoldsNothing) {
  WLR_EVENT(keyboard_key) key{};
  key.state = WL_KEYBOARD_KEY_STATE_PRESSED;
  for (const unsigned code : {KEY_LEFTSHIFT, KEY_A}) {
    SyntheticDevice<wlr_keyboard> keyboard(backend_, WLR_INPUT_DEVICE_KEYBOARD);
    key.keycode = code;
    wl_signal_emit(&keyboard.events().key, &key);
  }
  ASSERT_EQ(keys_.size(), 2U);
  EXPECT_EQ(keys_[0].modifiers, Modifier::kShift);
  EXPECT_EQ(keys_[1].modifiers, Modifiers());
}

TEST_F(GlueDevicesTest, ASlantedScrollIsOneEventAndAPinchHasItsParts) {
  SyntheticDevice<wlr_pointer> pad(backend_, WLR_INPUT_DEVICE_POINTER);
  WLR_EVENT(pointer_axis) axis{};
  axis.source = static_cast<decltype(axis.source)>(WL_POINTER_AXIS_SOURCE_FINGER);
  for (const auto& [orientation, delta] : {std::pair(WL_POINTER_AXIS_VERTICAL_SCROLL, 5),
                                           std::pair(WL_POINTER_AXIS_HORIZONTAL_SCROLL, 3)}) {
    axis.orientation = static_cast<decltype(axis.orientation)>(orientation);
    axis.delta = delta;
    wl_signal_emit(&pad.events().axis, &axis);
  }
  wl_signal_emit(&pad.events().frame, nullptr);
  ASSERT_EQ(motions_.size(), 1U);
  const Axes& axes = motions_[0].pointers[0].axes;
  EXPECT_EQ(Point(axes.Get(Axis::kScrollPixelsX), axes.Get(Axis::kScrollPixelsY)), Point(3, -5));

  WLR_EVENT(pointer_pinch_begin) begin{};
  WLR_EVENT(pointer_pinch_update) update{};
  WLR_EVENT(pointer_pinch_end) end{};
  begin.fingers = 2;
  update.scale = 1.5;
  end.cancelled = true;
  wl_signal_emit(&pad.events().pinch_begin, &begin);
  wl_signal_emit(&pad.events().pinch_update, &update);
  wl_signal_emit(&pad.events().pinch_end, &end);
  ASSERT_EQ(gestures_.size(), 3U);
  EXPECT_EQ(std::tuple(gestures_[1].kind, gestures_[1].fingers, gestures_[1].scale),
            std::tuple(GestureKind::kPinch, 2, 1.5F));
  EXPECT_TRUE(gestures_[2].flags.Has(EventFlag::kCanceled));
}

TEST_F(GlueDevicesTest, FingersAndPensAreStretchedOverTheLayout) {
  SyntheticDevice<wlr_touch> screen(backend_, WLR_INPUT_DEVICE_TOUCH);
  WLR_EVENT(touch_down) down{};
  down.x = down.y = 0.5;
  wl_signal_emit(&screen.events().down, &down);
  EXPECT_EQ(motions_.at(0).pointers[0].position(), Point(500, 250));

  SyntheticDevice<wlr_tablet> tablet(backend_, WLR_INPUT_DEVICE_TABLET);
  wlr_tablet_tool eraser{};
  eraser.type = WLR_TABLET_TOOL_TYPE_ERASER;
  WLR_EVENT(tablet_tool_axis) axes{};
  axes.tool = &eraser;
  axes.updated_axes = WLR_TABLET_TOOL_AXIS_X | WLR_TABLET_TOOL_AXIS_DISTANCE;
  axes.x = axes.y = axes.distance = 0.25;
  wl_signal_emit(&tablet.events().axis, &axes);
  EXPECT_EQ(motions_.back().pointers[0],
            (Pointer{.tool = Tool::kEraser, .x = 250, .axes = {{Axis::kDistance, 0.25F}}}));
}

}  // namespace
}  // namespace inputwire::test
