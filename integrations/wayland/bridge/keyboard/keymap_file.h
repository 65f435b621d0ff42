#pragma once

#include <memory>
#include <string>

#include "inputwire/unique_fd.h"

namespace inputwire::wayland {

// The one file in which all clients get the keymap. It is sealed, so none can alter or enlarge it.
class KeymapFile {
 public:
  // The file, which ends with a zero, or -1 if none can be made. It lasts until the next call.
  int For(const std::shared_ptr<const std::string>& keymap);

 private:
  std::shared_ptr<const std::string> keymap_;
  UniqueFd file_;
};

}  // namespace inputwire::wayland
