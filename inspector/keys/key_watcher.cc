#include "inspector/keys/key_watcher.h"

#include <sys/inotify.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "inspector/keys/private_file.h"
#include "transport/os/os.h"

namespace inputwire::internal {

KeyWatcher::KeyWatcher(Looper& looper, std::function<void(const absl::Status&)> on_reloaded)
    : looper_(looper), on_reloaded_(std::move(on_reloaded)) {}

absl::Status KeyWatcher::Start(const std::string& path) {
  const absl::StatusOr<std::string> file = PathOrDefault(path, kKeyFileName);
  if (!file.ok()) return file.status();
  path_ = *file;
  const absl::StatusOr<std::string> folder = MakeFolderOf(path_);
  if (!folder.ok()) return folder.status();
  folder_ = *folder;
  inotify_.Reset(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  if (!inotify_) return SystemError("cannot watch " + folder_);
  auto watch = looper_.AddWatch(inotify_.get(), Interest::kReadable, [this] { OnFolderChanged(); });
  if (!watch.ok()) return watch.status();
  watch_ = std::move(*watch);
  return WatchFolder();
}

// The folder and not the file, since each write puts a new file in its place.
absl::Status KeyWatcher::WatchFolder() {
  constexpr std::uint32_t kEvents =
      IN_CLOSE_WRITE | IN_MOVE | IN_DELETE | IN_ATTRIB | IN_DELETE_SELF | IN_MOVE_SELF;
  if (inotify_add_watch(inotify_.get(), folder_.c_str(), kEvents) < 0) {
    return SystemError("cannot watch " + folder_);
  }
  return absl::OkStatus();
}

void KeyWatcher::OnFolderChanged() {
  std::array<char, 4096> events;
  if (read(inotify_.get(), events.data(), events.size()) > 0) Reload();
}

void KeyWatcher::Reload() {
  // The folder may have been replaced. With no watch a revocation would go unseen, so no key
  // counts.
  const absl::Status watching = WatchFolder();
  absl::StatusOr<std::vector<ApprovedKey>> keys = watching.ok() ? ListKeys(path_) : watching;
  const bool known = std::exchange(problem_, keys.status()) == keys.status();
  keys_ = std::move(keys).value_or(std::vector<ApprovedKey>{});
  on_reloaded_(known ? absl::OkStatus() : problem_);
}

DebugRights KeyWatcher::RightsOf(const DebugKey& key) const {
  const auto found = std::ranges::find(keys_, key, &ApprovedKey::key);
  return found != keys_.end() ? found->rights : DebugRights{};
}

}  // namespace inputwire::internal
