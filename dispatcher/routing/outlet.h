#pragma once

#include <span>

#include "dispatcher/loop/window_state.h"
#include "inputwire/window.h"
#include "transport/events/held_input.h"

namespace inputwire::internal {

// Where routers put their decisions. They know nothing of channels, queues or time limits.
class Outlet {
 public:
  // Each returns whether a client is there to get the event, which it may alter.
  virtual bool Send(const Window& window, KeyEvent& event) = 0;
  virtual bool Send(const Window& window, MotionEvent& event) = 0;
  virtual bool Send(const Window& window, GestureEvent& event) = 0;
  virtual bool Send(const Window& window, TextEvent& event) = 0;
  virtual bool Send(const Window& window, SensorEvent& event) = 0;

  // The outlet gives it its id and time.
  virtual void Send(Token token, const WindowState& state) = 0;

  virtual bool HasMonitors() const = 0;
  virtual void SendToMonitors(const KeyEvent& event) = 0;
  virtual void SendToMonitors(const MotionEvent& event) = 0;
  virtual void SendToMonitors(const GestureEvent& event) = 0;
  virtual void SendToMonitors(const TextEvent& event) = 0;
  virtual void SendToMonitors(const SensorEvent& event) = 0;

  virtual void Cancel(Token token, const CancelScope& scope) = 0;
  virtual void CancelInMonitors(DisplayId display, const CancelScope& scope) = 0;
  virtual void CancelEverywhere(const CancelScope& scope) = 0;

  // For a window with a new owner, which confined injectors can no longer send their releases to.
  virtual void CancelConfined(Token token) = 0;

  virtual void SetTimeouts(std::span<const Window> windows) = 0;

  // Empty if the window has no client.
  virtual Token ChannelOf(Token token) const = 0;
  virtual bool IsMonitor(Token token) const = 0;

  // Whether the device is an injector that may reach only one owner's windows.
  virtual bool IsConfined(DeviceId device) const = 0;

 protected:
  ~Outlet() = default;
};

}  // namespace inputwire::internal
