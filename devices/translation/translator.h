#pragma once

#include <bitset>
#include <memory>
#include <optional>
#include <vector>

#include "devices/gamepads/sdl_mappings.h"
#include "devices/translation/device_state.h"
#include "devices/translation/gamepad.h"
#include "devices/translation/kind.h"
#include "devices/translation/mouse.h"
#include "devices/translation/omissions.h"
#include "devices/translation/pen.h"
#include "devices/translation/sensors.h"
#include "devices/translation/touch.h"
#include "inputwire/diagnostic.h"

namespace inputwire::internal {

// Turns one device's frames into well-formed events, whatever the frames hold. Live devices and
// recordings both go through it.
class Translator {
 public:
  // What the devices of one watcher or one recording have in common.
  struct Family {
    std::shared_ptr<const SdlMappings> gamepads;
    std::vector<Translator*> members{};  // Among which gamepads and their sensors find each other.
  };

  Translator(const Description& description, DeviceId device, const DeviceMapping& mapping,
             std::shared_ptr<Family> family, DiagnosticCallback on_diagnostic);
  ~Translator() { Leave(); }
  Translator(const Translator&) = delete;
  Translator& operator=(const Translator&) = delete;

  // Learns where the axes stand and which tool is near, and sends nothing.
  void Seed(Frame frame);

  // For an excerpt in which no finger lands: a position then shows that one is down.
  void PresumeLandings();

  // A stream has shown more of its device. If that makes it another kind, it starts afresh.
  void Redescribe(const Description& description, EventSink& sink);

  // Tells the sink of the device, unless it knows. From then on it hears of each change of kind.
  void Announce(EventSink& sink, bool has_motor = false);

  void Apply(Frame frame, EventSink& sink, Timestamp time);

  // Cancels all that is held. A release that comes later is dropped.
  void Reset(EventSink& sink);

  // Likewise, and tells the sink that the device has gone.
  void Remove(EventSink& sink);

  std::vector<Source> Sources() const { return SourcesOf(state_.description, surface_); }

 private:
  Surface Classify() const;
  void Become(Surface surface);
  void FitParts();
  void Restate(EventSink& sink);
  bool IsSensorsOf(const Translator& gamepad, bool by_name) const;
  void FindPartner();
  Translator* Leave();
  void Release(EventSink& sink);
  void TellScreenFromMouse(const AxisSet& changed);
  AxisSet Store(Frame frame);
  void SendKeys(Frame frame, const Output& out);
  void SetKey(std::uint16_t code, bool pressed, Source source, std::uint32_t scan_code,
              const Output& out);
  void Warn(const std::string& message) const;

  const DeviceId device_;
  const std::shared_ptr<Family> family_;
  const DiagnosticCallback on_diagnostic_;
  DeviceState state_;
  Surface surface_ = Surface::kNone;
  std::optional<DeviceInfo> announced_;
  int hovers_ = 0;  // The frames that have moved a kScreenOrMouse with nothing pressed.
  bool told_of_overflow_ = false;
  std::bitset<KEY_CNT> sent_keys_;
  std::bitset<KEY_CNT> gamepad_keys_;
  Omissions omissions_;
  Mouse mouse_;
  std::optional<Touch> touch_;
  std::optional<Pen> pen_;
  std::optional<Gamepad> gamepad_;
  std::optional<Sensors> sensors_;
  Translator* partner_ = nullptr;  // A gamepad's sensors, or the sensors' gamepad.
};

}  // namespace inputwire::internal
