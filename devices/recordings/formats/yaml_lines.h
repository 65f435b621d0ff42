#pragma once

#include <cstddef>
#include <streambuf>
#include <string>
#include <string_view>

#include "devices/recordings/formats/listing.h"
#include "devices/recordings/line_reader.h"

namespace inputwire::internal {

// Whether the line is from within the output of libinput record, and YAML can be resumed at it.
bool StartsExcerpt(std::string_view text);

// Feeds the YAML parser what a person posted, mended into one document, and ends its input at the
// first failure.
class YamlLines : public std::streambuf {
 public:
  explicit YamlLines(LineReader& lines) : lines_(lines) {}

  // The parser holds all that it has read since it last reported something.
  void NoteProgress() { ahead_ = 0; }
  void NoteEvent() { has_events_ = true; }

  // How many lines were put above an excerpt.
  int added_lines() const { return added_lines_; }

  // What the comments have said since the last call.
  Description TakeComments();

 private:
  enum class Part : std::uint8_t { kWhole, kExcerptOfEvents, kExcerptOfDevices };

  int_type underflow() override;
  std::string Mended();
  std::string Reindented(std::string_view text);
  std::string Opening(std::string_view text);
  bool IsRule();
  bool IsStray(std::string_view text) const;
  bool IsCutShort(std::string_view text) const;

  LineReader& lines_;
  CommentHeader comments_;
  Part part_ = Part::kWhole;
  int added_lines_ = 0;
  std::size_t margin_ = 0;  // The indentation of an excerpt's devices.
  std::string line_;
  std::size_t ahead_ = 0;
  bool started_ = false;
  bool has_content_ = false;
  bool has_events_ = false;
  bool among_events_ = false;  // Unlike has_events_, it does not lag, and ends at the next device.
  bool told_of_hidden_keys_ = false;
};

}  // namespace inputwire::internal
