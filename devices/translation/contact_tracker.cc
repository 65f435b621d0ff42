#include "devices/translation/contact_tracker.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace inputwire::internal {
namespace {

// Matching takes cubic time, and only 16 fingers are sent in any case.
constexpr std::size_t kMaxPackets = 32;
constexpr double kUnrelated = std::numeric_limits<double>::infinity();

// Some drivers go on listing a lifted finger, with no size or no pressure.
bool Touches(const Contact& packet) {
  if (!packet.Has(ABS_MT_POSITION_X) || !packet.Has(ABS_MT_POSITION_Y)) return false;
  if (packet.Get(ABS_MT_TRACKING_ID) < 0) return false;
  if (!packet.Has(ABS_MT_TOUCH_MAJOR) && !packet.Has(ABS_MT_PRESSURE)) return true;
  return packet.Get(ABS_MT_TOUCH_MAJOR) > 0 || packet.Get(ABS_MT_PRESSURE) > 0;
}

double SquaredDistance(const Contact& a, const Contact& b) {
  if (a.Get(ABS_MT_TRACKING_ID) != b.Get(ABS_MT_TRACKING_ID)) return kUnrelated;
  const double x = static_cast<double>(a.Get(ABS_MT_POSITION_X)) - b.Get(ABS_MT_POSITION_X);
  const double y = static_cast<double>(a.Get(ABS_MT_POSITION_Y)) - b.Get(ABS_MT_POSITION_Y);
  return x * x + y * y;
}

}  // namespace

ContactTracker::ContactTracker() {
  contacts_.reserve(kMaxPackets);
  packets_.reserve(kMaxPackets);
}

void ContactTracker::Seed(Frame frame) {
  ApplySlots(frame);
  for (Contact& contact : contacts_) contact.ignored = std::exchange(contact.serial, 0) != 0;
}

void ContactTracker::Apply(Frame frame, const DeviceState& state) {
  const auto ends_packet = [](const RawEvent& event) { return event.Is(EV_SYN, SYN_MT_REPORT); };
  if (!uses_packets_ && !state.description.absolute[ABS_MT_SLOT] &&
      std::any_of(frame.begin(), frame.end(), ends_packet)) {
    uses_packets_ = true;
    contacts_.clear();
  }
  if (uses_packets_) {
    ApplyPackets(frame, state);
  } else {
    ApplySlots(frame);
    const auto lifts = [](const RawEvent& e) { return e.Is(EV_KEY, BTN_TOUCH) && e.value == 0; };
    if (presumes_landings_ && std::any_of(frame.begin(), frame.end(), lifts)) Reset();
  }
}

void ContactTracker::Reset() {
  if (uses_packets_) contacts_.clear();
  for (Contact& contact : contacts_) contact.serial = 0;
}

void ContactTracker::ApplySlots(Frame frame) {
  for (const RawEvent& event : frame) {
    if (event.Is(EV_ABS, ABS_MT_SLOT)) slot_ = static_cast<std::size_t>(event.value);
    if (event.type != EV_ABS || !Contact::Holds(event.code) || slot_ >= kMaxSlots) continue;
    if (slot_ >= contacts_.size()) contacts_.resize(slot_ + 1);
    Contact& contact = contacts_[slot_];
    if (event.code == ABS_MT_TRACKING_ID) {
      if (event.value < 0 || event.value != contact.Get(ABS_MT_TRACKING_ID)) {
        contact.serial = 0;
        contact.ignored = false;
      }
      if (event.value >= 0 && contact.serial == 0 && !contact.ignored)
        contact.serial = ++last_serial_;
    }
    contact.Set(event.code, event.value);
    if (presumes_landings_ && contact.serial == 0 &&
        (event.code == ABS_MT_POSITION_X || event.code == ABS_MT_POSITION_Y) &&
        contact.Has(ABS_MT_POSITION_X) && contact.Has(ABS_MT_POSITION_Y)) {
      contact.serial = ++last_serial_;
    }
  }
}

void ContactTracker::ApplyPackets(Frame frame, const DeviceState& state) {
  packets_.clear();
  Contact packet;
  bool listed = false;
  for (const RawEvent& event : frame) {
    if (event.type == EV_ABS && Contact::Holds(event.code)) packet.Set(event.code, event.value);
    if (!event.Is(EV_SYN, SYN_MT_REPORT)) continue;
    listed = true;
    if (Touches(packet) && packets_.size() < kMaxPackets) packets_.push_back(packet);
    packet = {};
  }
  // A frame with no list lifts every finger, unless it is about something else, such as a button.
  if (!listed && state.keys[BTN_TOUCH]) return;
  MatchPackets();
  contacts_.swap(packets_);
}

// Pairs the closest old and new fingers, then the closest of the rest, and so on.
void ContactTracker::MatchPackets() {
  while (true) {
    double least = kUnrelated;
    Contact* from = nullptr;
    Contact* to = nullptr;
    for (Contact& packet : packets_) {
      if (packet.serial != 0) continue;
      for (Contact& contact : contacts_) {
        const double distance = contact.serial != 0 ? SquaredDistance(contact, packet) : kUnrelated;
        if (distance >= least) continue;
        least = distance;
        from = &contact;
        to = &packet;
      }
    }
    if (from == nullptr) break;
    std::swap(to->serial, from->serial);
  }
  for (Contact& packet : packets_) {
    if (packet.serial == 0) packet.serial = ++last_serial_;
  }
}

}  // namespace inputwire::internal
