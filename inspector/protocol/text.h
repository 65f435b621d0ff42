#pragma once

// The words of a protocol line.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "helpers/words.h"

namespace inputwire::internal {

// The length of valid UTF-8, as Java counts it.
std::size_t Utf16Length(std::string_view text);

std::string ToHex(std::span<const std::uint8_t> bytes);

// Whether `text` is exactly as many bytes as fill `bytes`.
bool FromHex(std::string_view text, std::span<std::uint8_t> bytes);

}  // namespace inputwire::internal
