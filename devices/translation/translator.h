#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "devices/translation/device_state.h"
#include "devices/translation/gamepad.h"
#include "devices/translation/mouse.h"
#include "devices/translation/pen.h"
#include "devices/translation/touch.h"
#include "inputwire/diagnostic.h"

namespace inputwire::internal {

// Turns one device's frames into well-formed events, whatever the frames hold. Live devices and
// recordings both go through it.
class Translator {
 public:
  Translator(const Description& description, DeviceId device, const DeviceMapping& mapping,
             DiagnosticCallback on_diagnostic);
  Translator(const Translator&) = delete;
  Translator& operator=(const Translator&) = delete;

  // Learns where the axes stand and which tool is near, and sends nothing.
  void Seed(Frame frame);

  void Apply(Frame frame, EventSink& sink, Timestamp time);

  // Cancels all that is held. A release that comes later is dropped.
  void Reset(EventSink& sink);

 private:
  void Store(const RawEvent& event);
  void SendKeys(Frame frame, const Output& out);

  DeviceState state_;
  const DeviceId device_;
  const Surface surface_;
  const DiagnosticCallback on_diagnostic_;
  bool told_of_overflow_ = false;
  std::bitset<KEY_CNT> sent_keys_;
  Mouse mouse_;
  std::optional<Touch> touch_;
  std::optional<Pen> pen_;
  std::optional<Gamepad> gamepad_;
};

// The sources that a translator would give the device's events.
std::vector<Source> SourcesOf(const Description& device);

}  // namespace inputwire::internal
