#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "dispatcher/routing/focus_router.h"
#include "dispatcher/routing/outlet.h"

namespace inputwire::internal {

// One pointer that is down.
struct Contact {
  StreamId stream;
  PointerId pointer;
};

// Which window gets a device's input now. The first of these that applies decides:
//
//   1. for a stroke that the policy has taken, no window;
//   2. for one pointer, a drag;
//   3. the device's tie;
//   4. for a gamepad, the gamepads' focus; and for a mouse, pointer capture;
//   5. for keys, gamepads and touchpads, the focus; and for pointers, where they are.
//
// Scene::ChangeOwners makes each change. Only a drag also ends by itself, with its pointer's press.
class Owners {
 public:
  enum class Right : std::uint8_t { kFocus, kGamepadFocus, kTie };

  // Of input that is not a pointer's.
  struct Owner {
    Right right = Right::kFocus;
    Token claimant;       // Unless that is the focus.
    DisplayId display{};  // If it is.
    Token window;         // Empty if no window is there to get the input.

    friend bool operator==(const Owner&, const Owner&) = default;
  };

  // How much of the motors a client has to itself. With kOtherInput it has none, but has another
  // display's focus or another device.
  enum class Standing : std::uint8_t { kNone, kOtherInput, kBuiltInMotor, kAll };

  Owners(const WindowSet& windows, const FocusRouter& focus, const Outlet& outlet)
      : windows_(windows), focus_(focus), outlet_(outlet) {}

  // Empty if the device is not tied.
  Token TieOf(DeviceId device) const { return ties_.empty() ? Token() : LookUpTie(device); }
  std::vector<DeviceId> TiedTo(Token window) const;
  Token gamepad_holder() const { return gamepad_holder_; }
  // The window that gets the gamepads that are not tied.
  Token gamepad_owner() const {
    return gamepad_holder_ ? gamepad_holder_ : focus_.Focus(kFocusedDisplay);
  }
  Token capture_holder() const { return capture_holder_; }
  const std::optional<Contact>& dragged() const { return dragged_; }
  bool IsDragging(StreamId stream) const { return dragged_ && dragged_->stream == stream; }
  bool IsTaken(StreamId stream) const { return std::ranges::find(taken_, stream) != taken_.end(); }

  // The window that gets all of a pointer's input, wherever it is, if one does.
  Token ClaimantOf(DeviceId device, Source source) const {
    const Token tie = TieOf(device);
    return tie || source != Source::kMouse ? tie : capture_holder_;
  }

  // That window, or else the one at `point`, and in `spies` those above it.
  const Window* WindowFor(StreamId pointer, DisplayId display, Point point,
                          std::vector<const Window*>* spies = nullptr) const {
    if (IsTaken(pointer)) return nullptr;
    const Token claimant = ClaimantOf(pointer.device, pointer.source);
    return claimant ? windows_.FindVisible(claimant) : windows_.Hit(display, point, spies);
  }

  Owner OwnerOf(DeviceId device, Source source, DisplayId display) const;

  template <typename Event>
  Owner OwnerOf(const Event& event) const {
    return OwnerOf(event.device, event.source, event.display);
  }

  Owner OwnerOf(const SensorEvent& event) const {
    return OwnerOf(event.device, Source::kGamepad, event.display);
  }

  // Sends a copy to the event's owner, to which the gamepads' focus is as good as a tie.
  template <typename Event>
  bool SendToOwner(Event event, Outlet& outlet) const {
    const Owner owner = OwnerOf(event);
    const Window* window = windows_.Find(owner.window);
    event.flags.Set(EventFlag::kTied, owner.right != Right::kFocus);
    return window != nullptr && outlet.Send(*window, event);
  }

  bool HasWindowOf(Token channel, OwnerId owner) const;

  // For a vibration of `device`, or of whichever motors the host chooses.
  Standing StandingOf(Token channel, std::optional<DeviceId> device) const;

  // An empty `window` ends the claim.
  void SetTie(DeviceId device, Token window);
  void SetGamepadHolder(Token window) { gamepad_holder_ = window; }
  void SetCaptureHolder(Token window) { capture_holder_ = window; }
  void SetDragged(std::optional<Contact> contact) { dragged_ = contact; }
  void SetTaken(StreamId stream, bool taken) {
    std::erase(taken_, stream);
    if (taken) taken_.push_back(stream);
  }

 private:
  Token LookUpTie(DeviceId device) const;

  const WindowSet& windows_;
  const FocusRouter& focus_;
  const Outlet& outlet_;
  std::map<DeviceId, Token> ties_;
  Token gamepad_holder_;
  Token capture_holder_;
  std::optional<Contact> dragged_;
  std::vector<StreamId> taken_;
};

}  // namespace inputwire::internal
