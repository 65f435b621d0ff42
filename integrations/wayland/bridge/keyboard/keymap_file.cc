#include "integrations/wayland/bridge/keyboard/keymap_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <utility>

#include "helpers/quiet_writes.h"

namespace inputwire::wayland {
namespace {

UniqueFd SealedFileOf(const std::string& text) {
  // Not F_SEAL_WRITE: before Linux 6.7 that refuses the MAP_SHARED of clients below version 7.
  constexpr int kSeals = F_SEAL_FUTURE_WRITE | F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL;
  const internal::QuietWrites quiet;
  UniqueFd file(memfd_create("keymap", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  const std::size_t size = text.size() + 1;
  const bool made = std::cmp_equal(write(file.get(), text.c_str(), size), size) &&
                    fcntl(file.get(), F_ADD_SEALS, kSeals) == 0;
  return made ? std::move(file) : UniqueFd();
}

}  // namespace

int KeymapFile::For(const std::shared_ptr<const std::string>& keymap) {
  if (!file_ || (keymap != keymap_ && *keymap != *keymap_)) file_ = SealedFileOf(*keymap);
  keymap_ = keymap;
  return file_.get();
}

}  // namespace inputwire::wayland
