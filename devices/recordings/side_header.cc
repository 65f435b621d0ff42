#include "devices/recordings/side_header.h"

#include <fcntl.h>

#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "devices/recordings/formats/readers.h"
#include "devices/translation/kind.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

// Other programs' files end in the last of these too.
constexpr std::array<std::string_view, 3> kExtensions = {".desc", ".prop", ".device"};

// "Screen" starts "Screen.tap.events" and "Screen 2.events", but not "Screensaver.events".
bool EndsWord(const std::string& name, std::size_t size) {
  if (size == name.size()) return true;
  const auto last = static_cast<unsigned char>(name[size - 1]);
  const auto next = static_cast<unsigned char>(name[size]);
  if (absl::ascii_isdigit(last) && absl::ascii_isdigit(next)) return false;
  return !absl::ascii_isalpha(last) || !absl::ascii_islower(next);
}

// For "tap.evemu", "tap.desc" is as likely to be meant as "tap.evemu.prop".
bool HasShorterRival(const std::filesystem::path& path, std::size_t size) {
  const auto is_there = [&](std::string_view extension) {
    std::error_code ignored;
    return is_regular_file(std::filesystem::path(path).replace_extension(extension), ignored);
  };
  return size > path.stem().native().size() && (is_there(".desc") || is_there(".prop"));
}

absl::Status ReadHeader(const RecordingOptions& options, SideHeader& header) {
  UniqueFd fd(open(header.path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!fd) return SystemError(header.path);
  LineReader lines(header.path, std::move(fd), options);
  CommentHeader comments;
  if (DetectFormat(lines, comments) != Format::kEvemu) lines.Fail("this is not an evemu header");
  ReadEvemuHeader(lines, comments, header.description);
  // It was written at another time, when another slot may have been the current one.
  header.description.start[ABS_MT_SLOT].reset();
  return lines.status();
}

}  // namespace

std::optional<SideHeader> FindSideHeader(const std::filesystem::path& path, LineReader& lines,
                                         const RecordingOptions& options) {
  const std::string name = path.filename();
  for (std::size_t size = name.size(); size > 0; --size) {
    if (!EndsWord(name, size)) continue;
    for (const std::string_view extension : kExtensions) {
      SideHeader header{.path = path.parent_path() / name.substr(0, size).append(extension),
                        .is_named_alike = size >= path.stem().native().size(),
                        .description = {}};
      const bool is_meant = header.is_named_alike && extension != kExtensions.back();
      std::error_code ignored;
      const std::filesystem::file_status file = std::filesystem::status(header.path, ignored);
      if (is_meant ? !exists(file) : !is_regular_file(file)) continue;
      const absl::Status status = ReadHeader(options, header);
      if (status.ok() || (is_meant && !HasShorterRival(path, size)) || absl::IsCancelled(status)) {
        lines.Fail(status);
        return header;
      }
      lines.WarnOfFile("a file beside it is not taken for its header: " +
                       std::string(status.message()));
    }
  }
  return std::nullopt;
}

void AdoptIfItFits(const SideHeader& header, const LineReader& lines, Description& device) {
  Description merged = header.description;
  const bool has_position = device.absolute[ABS_X] || IsMultiTouch(device);
  if (has_position && (IsMultiTouch(device) != IsMultiTouch(merged) || merged.absolute.none())) {
    return lines.WarnOfFile(SafeText(header.path) +
                            " is not taken for its header: it has other axes");
  }
  merged.keys |= device.keys;
  merged.relative |= device.relative;
  merged.absolute |= device.absolute;
  device = merged;
}

}  // namespace inputwire::internal
