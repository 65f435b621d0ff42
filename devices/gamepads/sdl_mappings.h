#pragma once

// SDL's gamepad mappings: a line for each model, such as "GUID,name,a:b0,leftx:a0,dpup:h0.1".

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "devices/gamepads/layout.h"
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

  using Guid = std::array<std::uint8_t, 16>;

  // SDL names a control by its place among the device's axes, buttons or hats.
  struct Element {
    char kind = 0;  // 'a', 'b' or 'h'.
    unsigned index = 0;
    unsigned directions = 0;  // Of a hat: 1 is up, 2 right, 4 down and 8 left.
    Travel travel = Travel::kWhole;
    bool inverted = false;
    Meaning meaning;
  };

  struct Entry {
    Guid guid{};                      // Without the checksum.
    std::uint16_t name_checksum = 0;  // Tells apart models with the same ids. 0 fits any.
    std::vector<Element> elements;
  };

 private:
  absl::Status ReadFile(const std::string& path, const DiagnosticCallback& on_diagnostic);
  absl::Status Read(LineReader& lines);

  std::vector<Entry> entries_;
};

}  // namespace inputwire::internal
