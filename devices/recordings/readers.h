#pragma once

// The three formats. Each reader starts at the next line, and reports failures through `lines`.

#include <string_view>

#include "devices/recordings/line_reader.h"
#include "devices/recordings/tape.h"

namespace inputwire::internal {

// Whether a file that starts with this line has the format. They look only at its start, so that a
// damaged first line is an error, and is not skipped as a shell prompt would be.
bool StartsEvemu(std::string_view text);
bool StartsGetevent(std::string_view text);
bool StartsLibinput(std::string_view text);

enum class EvemuHeader : std::uint8_t { kMissing, kPartial, kComplete };

// Reads up to the first event.
EvemuHeader ReadEvemuHeader(LineReader& lines, Description& description);

// Reads one line after the header. It is false at the end.
bool ReadEvemuLine(LineReader& lines, Tape& tape);

// These read to the end.
void ReadGetevent(LineReader& lines, Tape& tape);
void ReadLibinput(LineReader& lines, Tape& tape);

}  // namespace inputwire::internal
