#pragma once

// Descriptions of a device that were written for people to read.

#include <array>
#include <optional>

#include "devices/recordings/line_reader.h"
#include "devices/translation/description.h"

namespace inputwire::internal {

// The list of codes that evtest prints. evemu and libinput record repeat it in their comments.
class Listing {
 public:
  // `text` is a part of the current line. The result is false if it is no part of such a list.
  bool Take(const LineReader& lines, std::string_view text);

  Description& description() { return description_; }
  const Description& description() const { return description_; }

 private:
  bool TakeId(std::string_view text);
  bool TakeAxisField(std::string_view text);

  Description description_;
  unsigned type_ = EV_SYN;
  unsigned code_ = 0;
  Range range_;
};

// What a file's comments say of its device: a listing, or the header of a ChromiumOS log.
class CommentHeader {
 public:
  // Takes the current line, which is a comment.
  void Take(const LineReader& lines);

  const Description& description() const { return listing_.description(); }
  bool is_chromium() const { return chromium_; }

 private:
  void TakeAxis(std::string_view text);
  void TakeMask(std::string_view name, std::string_view text);

  Listing listing_;
  bool chromium_ = false;
};

}  // namespace inputwire::internal
