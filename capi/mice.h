#pragma once

// Which cursor each mouse of a C host moves.
//
// Release 0.1 gave each mouse a cursor of its own, and 0.2 gave them all the seat's. To serve both,
// only the first mouse has the seat's cursor until the host does something with the seat that 0.1
// could not.

#include "capi/host.h"

namespace inputwire::capi {

// From now on its mice share the seat's cursor. `host` may be NULL.
void UseSeat(inputwire_host* host);

// Chosen when the device is first used as a mouse.
Cursor& CursorOf(inputwire_host& host, Device& device);

// A reset forgets a device, but must not move its mouse. The second call removes the note.
void NoteWhereMouseIs(inputwire_host& host, DeviceId id);
std::optional<Point> TakeNoteOfMouse(inputwire_host& host, DeviceId id);

// For a device that the host has just forgotten.
void LeaveCursor(inputwire_host& host, const Device& device);

}  // namespace inputwire::capi
