#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <thread>

#include "inputwire/sdl_gamepads.h"
#include "integrations/sdl/client/rumble.h"
#include "integrations/sdl/client/virtual_controller.h"

namespace inputwire::sdl {

// A host's gamepads as SDL's controllers. The controllers can outlast a channel.
class PadSet {
 public:
  PadSet(ReceiverOptions game, const SdlGamepadsOptions& options)
      : game_(std::move(game)), options_(options) {}
  PadSet(const PadSet&) = delete;
  PadSet& operator=(const PadSet&) = delete;
  ~PadSet() { RemoveAll(); }

  // In place of any earlier channel. A pad stays plugged in if the host lists it again.
  absl::Status Open(InputChannel channel);

  // False if there is no channel, or it has ended.
  bool Update();

  void RemoveAll();

  bool empty() const { return controllers_.empty(); }
  bool has_list() const { return has_list_; }
  InputReceiver& receiver() { return *receiver_; }

  // Empty unless the host gave a GUID. Hold the joystick lock.
  std::string RealGuidOf(std::string_view virtual_guid) const;

  // A game's mapping for a real pad fits the virtual pad, which has the same numbers. It holds
  // whenever that pad is plugged in. Hold the joystick lock.
  void AddGamesMapping(std::string_view mapping);

 private:
  // The order of the players: the host's pads, whose ids count up, then injectors', which count
  // down.
  struct OldestFirst {
    bool operator()(DeviceId a, DeviceId b) const {
      const bool is_injected = a < DeviceId{0} || b < DeviceId{0};
      return is_injected ? a > b : a < b;
    }
  };

  bool OnKey(const KeyEvent& event);
  void OnMotion(const MotionBatch& event);
  void OnSensor(const SensorEvent& event);
  void OnFocus(bool focused);
  void OnDevice(const DeviceEvent& event);

  VirtualController* FindOrAdd(DeviceId device);
  void Remove(DeviceId device);
  void AttachNewPads();
  void ApplyGamesMapping(const VirtualController& controller) const;
  JoystickLayout LayoutFor(const DeviceInfo& info) const;
  const Clock& clock() const;

  ReceiverOptions game_;
  SdlGamepadsOptions options_;
  Rumble rumble_;
  std::unique_ptr<InputReceiver> receiver_;
  std::map<DeviceId, VirtualController, OldestFirst> controllers_;
  std::set<DeviceId> unconfirmed_;                     // An earlier channel's.
  std::map<std::string, std::string> games_mappings_;  // By real GUID, and without it.
  bool has_list_ = false;
  std::thread::id thread_ = std::this_thread::get_id();  // The one that may use the receiver.
};

}  // namespace inputwire::sdl
