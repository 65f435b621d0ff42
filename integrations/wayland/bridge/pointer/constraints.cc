#include "integrations/wayland/bridge/pointer/constraints.h"

#include <cmath>

#include "integrations/wayland/bridge/bridge.h"

namespace inputwire::wayland {
namespace {

Point Unapply(const Transform& t, Point point) {
  const float determinant = t.xx * t.yy - t.xy * t.yx;
  const Point p{point.x - t.dx, point.y - t.dy};
  return {(t.yy * p.x - t.xy * p.y) / determinant, (t.xx * p.y - t.yx * p.x) / determinant};
}

// Exact for shifts, scales and quarter turns.
Rect Unapply(const Transform& transform, const Rect& rect) {
  const Point a = Unapply(transform, Point{rect.x, rect.y});
  const Point b = Unapply(transform, Point{rect.x + rect.width, rect.y + rect.height});
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x), std::abs(a.y - b.y)};
}

// Each move is held against every rectangle, so past so many their bounds stand for them.
constexpr std::size_t kMaxRectangles = 256;

Rect BoundsOf(const std::vector<Rect>& region) {
  Point least{region[0].x, region[0].y};
  Point most = least;
  for (const Rect& rect : region) {
    least = {std::min(least.x, rect.x), std::min(least.y, rect.y)};
    most = {std::max(most.x, rect.x + rect.width), std::max(most.y, rect.y + rect.height)};
  }
  return {least.x, least.y, most.x - least.x, most.y - least.y};
}

}  // namespace

void Constraints::Set(wl_resource* surface, std::optional<Constraint> constraint) {
  const EventSink::Batch batch(bridge_.dispatcher);
  if (!constraint) {
    Release(surface);
    wanted_.erase(surface);
    return;
  }
  const Client* client = Client::Of(surface);
  if (client == nullptr || !client->Has(surface)) return;
  if (constraint->region.size() > kMaxRectangles)
    constraint->region = {BoundsOf(constraint->region)};
  wanted_[surface] = std::move(*constraint);
  if (surface == active_) Confine();
  Update();
}

void Constraints::Update() {
  if (wanted_.empty()) return;
  const EventSink::Batch batch(bridge_.dispatcher);
  wl_resource* focus = bridge_.Find(bridge_.dispatcher.focus()).surface;
  if (active_ != focus || !Deserves(focus)) Release(active_);
  if (active_ != nullptr) {
    if (transform_ != Client::Of(active_)->pointer().transform()) Confine();
  } else if (Deserves(focus)) {
    active_ = focus;
    Confine();
    Tell(focus, true);
  }
}

void Constraints::Release(wl_resource* surface) {
  if (surface == nullptr || surface != active_) return;
  active_ = nullptr;
  const Constraint& constraint = wanted_.at(surface);
  const EventSink::Batch batch(bridge_.dispatcher);
  Cursor& cursor = bridge_.dispatcher.cursor();
  cursor.Confine({}).IgnoreError();
  // Only within the region, or a client could send the cursor anywhere.
  if (constraint.locks && constraint.hint &&
      std::any_of(constraint.region.begin(), constraint.region.end(),
                  [&](const Rect& rect) { return rect.Contains(*constraint.hint); })) {
    cursor.Warp(Unapply(*transform_, *constraint.hint));
  }
  Tell(surface, false);
}

bool Constraints::Deserves(wl_resource* surface) const {
  const auto found = wanted_.find(surface);
  const Client* client = found != wanted_.end() ? Client::Of(surface) : nullptr;
  if (client == nullptr || client->pointer().surface() != surface || !client->responding()) {
    return false;
  }
  const std::vector<Rect>& region = found->second.region;
  if (surface == active_) return !region.empty();
  if (client->paused()) return false;  // Where it thinks the pointer is, it may no longer be.
  return std::any_of(region.begin(), region.end(),
                     [&](const Rect& rect) { return rect.Contains(client->pointer().position()); });
}

void Constraints::Confine() {
  const Constraint& constraint = wanted_.at(active_);
  const Client* client = Client::Of(active_);
  if (client == nullptr) return;
  Cursor& cursor = bridge_.dispatcher.cursor();
  transform_ = client->pointer().transform();
  std::vector<Rect> region;
  if (constraint.locks) {
    // Not where the cursor is: later moves of a batch may have taken it on, or the surface has
    // moved.
    const Point told = Unapply(*transform_, client->pointer().position());
    region.push_back({told.x, told.y, 0, 0});
  } else {
    for (const Rect& rect : constraint.region) region.push_back(Unapply(*transform_, rect));
  }
  cursor.Confine(std::move(region)).IgnoreError();
}

void Constraints::Tell(wl_resource* surface, bool active) const {
  const inputwire_wayland_seat& seat = bridge_.seat;
  if (seat.constrained != nullptr) seat.constrained(seat.data, surface, active);
}

}  // namespace inputwire::wayland
