#pragma once

// Small files that only their owner may change.

#include <sys/types.h>

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

inline constexpr std::string_view kKeyFileName = "approved-keys";

// `path`, or if that is empty, `name` in the user's configuration folder.
absl::StatusOr<std::string> PathOrDefault(const std::string& path, std::string_view name);

// Makes the folders that lead to `path`, for their owner alone, and returns the last.
absl::StatusOr<std::string> MakeFolderOf(const std::string& path);

// Refuses a link, another user's file, and one with any of `forbidden` in its mode. kNotFound means
// that there is none.
absl::StatusOr<std::string> ReadPrivateFile(const std::string& path, mode_t forbidden);

// Keeps other writers of `path` out for as long as the result is open.
absl::StatusOr<UniqueFd> LockForWriting(const std::string& path);

// Whenever the process or the machine dies, the file is either as it was or as given. Hold the
// lock.
absl::Status ReplacePrivateFile(const std::string& path, std::string_view content);

}  // namespace inputwire::internal
