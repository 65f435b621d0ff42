#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "inputwire/input_event.h"

namespace inputwire::test {

// Judges what one client receives. It shares no code with the library's own idea of well formed.
class StreamChecker {
 public:
  void Check(const InputEvent& event);
  void Check(const KeyEvent& key);
  void Check(const MotionBatch& motion);

  // The first fault, or empty.
  const std::string& fault() const { return fault_; }

  // Some press, contact, hover, scroll, gesture or drag that has not ended, or empty.
  std::string held() const;

  // How many windows have a stick of that gamepad off centre.
  std::size_t WindowsWithStickOf(DeviceId gamepad) const;

 private:
  struct Stream {
    std::set<PointerId> down;
    std::set<Button> buttons;
    bool hovering = false;
    bool off_centre = false;
    bool scrolling = false;
    Timestamp time;
    Timestamp down_time;
  };

  struct Window {
    std::map<std::pair<DeviceId, KeyCode>, bool> keys;  // With whether each is tied.
    std::map<std::pair<DeviceId, Source>, Stream> streams;
    std::optional<GestureKind> gesture;
    bool focused = false;
    bool captured = false;
    bool dragging = false;
  };

  void Check(const FocusEvent& focus);
  void Check(const GestureEvent& gesture);
  void CheckContact(const MotionBatch& motion, Stream& stream);
  void CheckFlags(const MotionBatch& motion);
  void CheckTime(Stream& stream, Timestamp time);
  void Require(bool condition, const char* rule);

  std::string fault_;
  std::map<WindowId, Window> windows_;
  std::set<DeviceId> devices_;
};

}  // namespace inputwire::test
