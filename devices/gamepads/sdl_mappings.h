#pragma once

// SDL's gamepad mappings: a line for each model, such as "GUID,name,a:b0,leftx:a0,dpup:h0.1".

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "devices/gamepads/sdl_numbering.h"
#include "devices/recordings/line_reader.h"
#include "inputwire/diagnostic.h"

namespace inputwire::internal {

class SdlMappings {
 public:
  // Reads the file at `path`, unless that is empty, and then what SDL's variables give, which wins.
  // A line that cannot be read is reported and left out.
  static absl::StatusOr<std::shared_ptr<const SdlMappings>> Load(
      const std::string& path, const DiagnosticCallback& on_diagnostic);

  std::optional<Layout> Find(const Description& device) const;

  struct Entry {
    SdlGuid guid{};                   // Without the checksum.
    std::uint16_t name_checksum = 0;  // Tells apart models with the same ids. 0 fits any.
    std::vector<SdlElement> elements;
  };

 private:
  absl::Status ReadFile(const std::string& path, const DiagnosticCallback& on_diagnostic);
  absl::Status Read(LineReader& lines);

  std::vector<Entry> entries_;
};

}  // namespace inputwire::internal
