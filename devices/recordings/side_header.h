#pragma once

// The header of an evemu file that has none, in a file beside it.

#include <filesystem>
#include <optional>
#include <string>

#include "devices/recordings/line_reader.h"
#include "devices/translation/description.h"

namespace inputwire::internal {

struct SideHeader {
  std::string path;
  bool is_named_alike = false;  // Otherwise its name is just the start of the file's.
  Description description;
};

// None if `path` is empty. Failures go to `lines`.
std::optional<SideHeader> FindSideHeader(const std::filesystem::path& path, LineReader& lines,
                                         const RecordingOptions& options);

// `device` is what the events showed. A header that is plainly another device's is only reported.
void AdoptIfItFits(const SideHeader& header, const LineReader& lines, Description& device);

}  // namespace inputwire::internal
