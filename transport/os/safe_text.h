#pragma once

// The one way to show other people's text: titles, names, reasons, and lines of their files.

#include <cstddef>
#include <string>
#include <string_view>

#include "inputwire/export.h"

namespace inputwire::internal {

// Valid UTF-8 that stays on one line and cannot steer a terminal. Line ends become \n and \r, other
// control and direction characters \uXXXX, and bytes that are not UTF-8 become U+FFFD.
INPUTWIRE_API std::string SafeText(std::string_view text);

INPUTWIRE_API bool IsUtf8(std::string_view text);

// As much of `text` as fits in `max_bytes`, with no character cut in two.
INPUTWIRE_API std::string_view Utf8Prefix(std::string_view text, std::size_t max_bytes);

}  // namespace inputwire::internal
