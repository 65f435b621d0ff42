#pragma once

#if __cplusplus <= 201703L
#error "inputwire's C++ headers need C++20: compile with -std=c++20"
// A missing file stops the compiler, which would otherwise bury that line under hundreds.
#include <compile with -std=c++20>
#endif

/// Marks what the shared libraries export.
#define INPUTWIRE_API __attribute__((visibility("default")))
