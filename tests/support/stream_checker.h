#pragma once

#include <map>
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

  // Some press, contact, hover or drag that has not ended, or empty.
  std::string held() const;

 private:
  struct Stream {
    std::set<PointerId> down;
    std::set<Button> buttons;
    bool hovering = false;
    bool off_centre = false;
  };

  void CheckContact(const MotionBatch& motion, Stream& stream);
  void Require(bool condition, const char* rule);

  std::string fault_;
  std::set<std::pair<DeviceId, KeyCode>> keys_;
  std::map<std::pair<DeviceId, Source>, Stream> streams_;
  bool focused_ = false;
  bool captured_ = false;
  bool dragging_ = false;
};

}  // namespace inputwire::test
