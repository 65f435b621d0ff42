#pragma once

/// Marks what the shared libraries export.
#define INPUTWIRE_API __attribute__((visibility("default")))
