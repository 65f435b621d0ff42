#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "inputwire/extra_events.h"
#include "transport/wire/message.h"

namespace inputwire::internal {

// The keyboard and the devices, both as one client is to know them and as it has been told so far.
// The events that it makes have no id or time yet.
class SeatView {
 public:
  // Each returns the event that tells of the change, if it is one. A null `info` is a device gone.
  std::optional<KeymapEvent> SetKeymap(const std::shared_ptr<const std::string>& keymap);
  std::optional<DeviceEvent> SetDevice(DeviceId device, const DeviceInfo* info);

  // Returns whether the state is news. Any is, after a keymap or a change of focus.
  bool SetKeyboard(const KeyboardEvent& event) {
    const KeyboardEvent state{.state = event.state, .window = event.window};
    return std::exchange(keyboard_, state) != state;
  }
  void ForgetKeyboard() { keyboard_.reset(); }

  // What of a keymap is to be written next, if anything is.
  std::optional<KeymapPiece> NextPiece(const KeymapEvent& event) const;

  void OnWritten(const KeymapPiece& piece) { keymap_bytes_written_ += piece.bytes.size(); }
  void OnWritten(const KeymapEvent& event);
  void OnWritten(const DeviceEvent& event);

  // For when the events that were waiting have been thrown away: what the client has missed.
  std::optional<KeymapEvent> RestartKeymap();
  std::vector<DeviceEvent> MissedDevices() const;

 private:
  struct Seat {
    std::shared_ptr<const std::string> keymap;
    std::map<DeviceId, DeviceInfo> devices;

    void Apply(const DeviceEvent& event);
  };

  Seat latest_;
  Seat told_;
  std::optional<KeyboardEvent> keyboard_;
  std::size_t keymap_bytes_written_ = 0;
};

}  // namespace inputwire::internal
