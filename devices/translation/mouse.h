#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "devices/translation/device_state.h"
#include "devices/translation/kind.h"
#include "inputwire/cursor.h"

namespace inputwire::internal {

// Motion, wheels and mouse buttons. They go to the sink's cursor, where it has one on the device's
// display, and otherwise to one of the mouse's own.
class Mouse {
 public:
  Mouse(const DeviceState& state, DeviceId device);

  // On any `surface` but the mouse's own, the absolute axes belong to another part.
  void SetSurface(Surface surface);

  // The cursor that it moves. The first mouse to ask gives that its bounds, and centres it.
  Cursor& CursorOn(EventSink& sink);

  void Apply(Frame frame, const Output& out);

  // The sink's ResetDevice must follow.
  void Reset(EventSink& sink);

  // The device has gone. If it was the last mouse, the next one gives the cursor its bounds.
  void LeaveCursor() { lease_.reset(); }

  bool is_pressed() const { return !buttons_.empty(); }

 private:
  // A cursor keeps to one sink, and a recording is given its sink for each frame. Events go on
  // without accelerated deltas, which a sink that has no cursor may not know, and a dispatcher
  // adds.
  class Relay final : public EventSink {
   public:
    SendResult SendKey(const KeyEvent& event) override { return target->SendKey(event); }
    SendResult SendMotion(const MotionEvent& event) override;
    void ResetDevice(DeviceId device) override { target->ResetDevice(device); }

    EventSink* target = nullptr;
  };

  void MoveAbsolutely(const Output& out);

  const DeviceState& state_;
  const DeviceId device_;
  const DisplayArea display_;
  bool absolute_ = false;
  bool has_buttons_ = false;
  Buttons buttons_;
  std::optional<std::array<std::int32_t, 2>> counts_;  // The absolute position that was last sent.
  std::optional<std::shared_ptr<const void>> lease_;   // Asked for once, as the mouse comes.
  Relay relay_;
  Cursor own_cursor_{relay_};
};

}  // namespace inputwire::internal
