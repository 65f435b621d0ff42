#pragma once

// The formats. Each reader starts at the next line, and reports failures through `lines`.

#include <memory>
#include <string_view>

#include "devices/recordings/formats/listing.h"
#include "devices/recordings/line_reader.h"
#include "devices/recordings/tape.h"

namespace inputwire::internal {

enum class Format : std::uint8_t { kUnknown, kEvemu, kEvtest, kGetevent, kLibinput };

// Skips what a terminal showed above the data, and leaves the first line of that unread.
Format DetectFormat(LineReader& lines, CommentHeader& comments);

// Whether a file that starts with this line has the format. They look only at its start, so that a
// damaged first line is an error, and is not skipped as a shell prompt would be.
bool StartsEvemu(std::string_view text);
bool StartsEvtest(std::string_view text);
bool StartsGetevent(std::string_view text);
bool StartsLibinput(std::string_view text);

// Whether evtest or evemu-record prints this line as it asks for a device.
bool IsDeviceMenu(std::string_view text);

// Reads a format that has an event on each line.
class LineParser {
 public:
  virtual ~LineParser() = default;

  // Takes the current line, which is not empty.
  virtual void Parse() = 0;
};

// Reads up to the first event, and is false if there was no header.
bool ReadEvemuHeader(LineReader& lines, CommentHeader& comments, Description& description);

// For the lines after the header.
std::unique_ptr<LineParser> MakeEvemuParser(LineReader& lines, Tape& tape,
                                            const CommentHeader& comments);

std::unique_ptr<LineParser> MakeEvtestParser(LineReader& lines, Tape& tape);
std::unique_ptr<LineParser> MakeGeteventParser(LineReader& lines, Tape& tape);

// Reads to the end.
void ReadLibinput(LineReader& lines, Tape& tape);

}  // namespace inputwire::internal
