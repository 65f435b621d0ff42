#pragma once

// getevent's words for an event: four or eight hexadecimal digits, or with -l the kernel's names.

#include <cstdint>
#include <optional>
#include <string_view>

namespace inputwire::internal {

std::optional<std::uint16_t> ToType(std::string_view word);
std::optional<std::uint16_t> ToCode(unsigned type, std::string_view word);
std::optional<std::int32_t> ToValue(unsigned type, unsigned code, std::string_view word);

// Whether `word` could be the name of a code that the kernel has gained since.
bool MayBeNewName(unsigned type, std::string_view word);

}  // namespace inputwire::internal
