#pragma once

// What the subcommands that talk to a host's debug socket share.

#include <string>
#include <string_view>
#include <vector>

#include "cli/usage/command.h"
#include "inputwire/debug_client.h"

namespace inputwire::cli {

inline constexpr Option kIdentityOption{
    "identity", "FILE",
    "Your private key, made on first use (default: ~/.config/inputwire/identity)."};
inline constexpr Option kLabelOption{"label", "TEXT",
                                     "What the host calls the key (default: USER@MACHINE)."};
inline constexpr Option kKeyFileOption{
    "key-file", "FILE",
    "The keys approved for debug access (default: ~/.config/inputwire/approved-keys)."};

// `options`, and after them those that ConnectToDebug reads.
std::vector<Option> WithDebugOptions(std::vector<Option> options);

// The --label, or its default.
std::string LabelFrom(Arguments& arguments);

// Writes to standard output at once.
absl::Status Print(std::string_view text);

// Connects as the options say. If the host asks its user, it says so on standard error.
absl::StatusOr<DebugClient> ConnectToDebug(Arguments& arguments, DebugRights rights);

}  // namespace inputwire::cli
