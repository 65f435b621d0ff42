#include "capi/mice.h"

#include <algorithm>
#include <utility>

namespace inputwire::capi {
namespace {

// A host of release 0.1 resets each mouse that is unplugged, and never removes any.
constexpr std::size_t kMaxResetMice = 64;

// One of the devices whose mice move the seat's cursor, if any does.
const Device* CursorUser(const inputwire_host& host) {
  for (const auto& [id, device] : host.devices) {
    if (device->shares_cursor) return device.get();
  }
  return nullptr;
}

bool IsInLayout(const Cursor& cursor, DisplayId display) {
  return std::any_of(cursor.layout().begin(), cursor.layout().end(),
                     [&](const DisplayArea& each) { return each.display == display; });
}

bool CanShareCursor(inputwire_host& host, const Device& device) {
  if (host.callbacks.options().separate_cursors || device.injector) return false;
  const Cursor& cursor = host.dispatcher.cursor();
  if (!cursor.layout().empty())
    return device.display == kFocusedDisplay || IsInLayout(cursor, device.display);
  const Device* user = CursorUser(host);
  return user == nullptr || user->display == device.display;
}

// With no layout, the cursor is on the display of the mice that move it.
void MoveCursorTo(inputwire_host& host, DisplayId display) {
  Cursor& cursor = host.dispatcher.cursor();
  if (cursor.layout().empty() && cursor.display() != display)
    cursor.Warp(cursor.position(), display);
}

Cursor& ChosenCursor(inputwire_host& host, Device& device) {
  return device.own_cursor ? *device.own_cursor : *host.dispatcher.CursorFor(device.id);
}

// A mouse that has a cursor to itself goes on from where it `was`.
void ChooseCursor(inputwire_host& host, Device& device, std::optional<Point> was) {
  const bool can_share = CanShareCursor(host, device);
  device.waits_to_share = can_share && !host.uses_seat && CursorUser(host) != nullptr;
  host.has_waiting_mice |= device.waits_to_share;
  device.shares_cursor = can_share && !device.waits_to_share;
  if (!device.shares_cursor) {
    device.own_cursor.emplace(device.sink, device.display);
  } else if (device.display != kFocusedDisplay) {
    MoveCursorTo(host, device.display);
  }
  if (!device.own_cursor && host.uses_seat) return;
  Cursor& cursor = ChosenCursor(host, device);
  if (was || cursor.position() != Point()) cursor.Warp(was.value_or(Point()));
}

// Ends its hover alone, since the device may hold keys or fingers too.
void GiveUpOwnCursor(inputwire_host& host, Device& device) {
  const Point position = device.own_cursor->position();
  device.sink.SendMotion({.device = device.id,
                          .source = Source::kMouse,
                          .display = device.display,
                          .action = MotionAction::kHoverExit,
                          .pointers = {{.tool = Tool::kMouse, .x = position.x, .y = position.y}}});
  device.own_cursor.reset();
  ChooseCursor(host, device, position);
  if (device.shares_cursor && device.id == host.last_moved_mouse) {
    host.dispatcher.cursor().Warp(position);
  }
}

// A mouse that holds a button goes on waiting, so that its drag is not cut short.
void GatherMice(inputwire_host& host) {
  if (!host.uses_seat || !std::exchange(host.has_waiting_mice, false)) return;
  const EventSink::Batch batch(host.dispatcher);
  for (const auto& [id, device] : host.devices) {
    if (!device->waits_to_share) continue;
    if (device->own_cursor->buttons().empty()) GiveUpOwnCursor(host, *device);
    host.has_waiting_mice |= device->waits_to_share;
  }
}

}  // namespace

void UseSeat(inputwire_host* host) {
  if (host == nullptr) return;
  host->uses_seat = true;
  Guard([&] { GatherMice(*host); });
}

Cursor& CursorOf(inputwire_host& host, Device& device) {
  GatherMice(host);
  if (!device.HasCursor()) ChooseCursor(host, device, TakeNoteOfMouse(host, device.id));
  return ChosenCursor(host, device);
}

void NoteWhereMouseIs(inputwire_host& host, DeviceId id) {
  const auto found = host.devices.find(id);
  if (found == host.devices.end() || !found->second->HasCursor()) return;
  if (host.reset_mice.size() == kMaxResetMice) host.reset_mice.erase(host.reset_mice.begin());
  host.reset_mice.push_back({id, ChosenCursor(host, *found->second).position()});
}

std::optional<Point> TakeNoteOfMouse(inputwire_host& host, DeviceId id) {
  const auto note = std::ranges::find(host.reset_mice, id, &ResetMouse::id);
  if (note == host.reset_mice.end()) return std::nullopt;
  const Point position = note->position;
  host.reset_mice.erase(note);
  return position;
}

void LeaveCursor(inputwire_host& host, const Device& device) {
  if (device.shares_cursor && device.display != kFocusedDisplay && CursorUser(host) == nullptr)
    MoveCursorTo(host, kFocusedDisplay);
}

}  // namespace inputwire::capi
