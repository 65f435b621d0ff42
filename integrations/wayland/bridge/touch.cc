#include "integrations/wayland/bridge/touch.h"

#include "integrations/wayland/bridge/client.h"

namespace inputwire::wayland {

void WlTouch::Offer(wl_resource* resource) {
  if (Is(resource, wl_touch_interface)) touches_.Add(resource, IsTouched());
}

void WlTouch::Deliver(wl_resource* surface, const MotionEvent& event) {
  const MotionAction action = event.action;
  const bool presses = action == MotionAction::kDown || action == MotionAction::kPointerDown;
  const bool lifts = action == MotionAction::kUp || action == MotionAction::kPointerUp;
  const bool cancels = action == MotionAction::kCancel || event.flags.Has(EventFlag::kCanceled);
  const std::uint32_t time = MillisecondsOf(event.time);
  if (!IsTouched()) touches_.AdmitLate();
  bool sent = false;
  for (const Pointer& finger : event.pointers) {
    const bool acts = event.pointers.size() == 1 || finger.id == event.action_pointer;
    Contact* contact = Find(event.device, finger.id);
    if (contact == nullptr) {
      if (presses && acts) Press({surface, event.device, finger.id, finger.position()}, time);
      sent |= presses && acts;
      continue;
    }
    if (cancels) {
      // Wayland can cancel only all of a client's fingers. It hears no more of the others.
      contacts_.clear();
      return touches_.Send(wl_touch_send_cancel);
    }
    if (std::exchange(contact->position, finger.position()) != finger.position()) {
      touches_.Send(wl_touch_send_motion, time, IdOf(*contact), Fixed(finger.x), Fixed(finger.y));
      sent = true;
    }
    if (lifts && acts) Lift(*contact, time);
    sent |= lifts && acts;
  }
  if (sent) touches_.Send(wl_touch_send_frame);
}

void WlTouch::Forget(wl_resource* surface) {
  for (Contact& contact : contacts_) {
    if (contact.surface != surface) continue;
    Lift(contact, MillisecondsOf(client_.Now()));
    touches_.Send(wl_touch_send_frame);
  }
}

bool WlTouch::IsTouched() const {
  return std::ranges::any_of(contacts_,
                             [](const Contact& each) { return each.surface != nullptr; });
}

WlTouch::Contact* WlTouch::Find(DeviceId device, PointerId pointer) {
  for (Contact& each : contacts_) {
    if (each.surface != nullptr && each.device == device && each.pointer == pointer) return &each;
  }
  return nullptr;
}

std::int32_t WlTouch::IdOf(const Contact& contact) const {
  return static_cast<std::int32_t>(&contact - contacts_.data());
}

void WlTouch::Press(const Contact& contact, std::uint32_t time) {
  const auto free = std::find_if(contacts_.begin(), contacts_.end(),
                                 [](const Contact& each) { return each.surface == nullptr; });
  Contact& place = free != contacts_.end() ? *free : contacts_.emplace_back();
  place = contact;
  touches_.Send(wl_touch_send_down, client_.NextSerial(), time, place.surface, IdOf(place),
                Fixed(place.position.x), Fixed(place.position.y));
}

void WlTouch::Lift(Contact& contact, std::uint32_t time) {
  touches_.Send(wl_touch_send_up, client_.NextSerial(), time, IdOf(contact));
  contact.surface = nullptr;
}

}  // namespace inputwire::wayland
