#pragma once

#include "inputwire/window.h"
#include "transport/events/held_input.h"

namespace inputwire::internal {

// Where routers put their decisions. They know nothing of channels, queues or time limits.
class Outlet {
 public:
  // Each returns whether a client is there to get the event, which it may alter.
  virtual bool Send(const Window& window, KeyEvent& event) = 0;
  virtual bool Send(const Window& window, MotionEvent& event) = 0;

  // The outlet gives these their id and time.
  virtual void Send(Token token, const FocusEvent& event) = 0;
  virtual void Send(Token token, const CaptureEvent& event) = 0;
  virtual void Send(Token token, const DragEvent& event) = 0;
  virtual void Send(Token token, const TouchModeEvent& event) = 0;

  virtual void Cancel(Token token, const CancelScope& scope) = 0;

 protected:
  ~Outlet() = default;
};

}  // namespace inputwire::internal
