#pragma once

// Starting another program with one of our libraries in it.

#include <functional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace inputwire::cli {

// The path of our library with this file name. Empty if it is missing.
std::string FindLibrary(const std::string& name);

// Adds the library with this file name to LD_PRELOAD. `remedy` ends the error if it is missing.
absl::Status AddToPreload(const std::string& name, const std::string& remedy);

// If it cannot be run, this says why and exits as a shell would.
[[noreturn]] void BecomeProgram(std::vector<std::string> words,
                                const std::function<void()>& on_failure = {});

}  // namespace inputwire::cli
