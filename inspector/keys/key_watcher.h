#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "inputwire/debug_keys.h"
#include "inputwire/looper.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// The key file as it stands, whoever changes it. A file that cannot be trusted approves no one.
class KeyWatcher {
 public:
  // `on_reloaded` gets each new problem once, and otherwise OK.
  KeyWatcher(Looper& looper, std::function<void(const absl::Status&)> on_reloaded);

  absl::Status Start(const std::string& path);
  void Reload();

  const std::string& path() const { return path_; }
  DebugRights RightsOf(const DebugKey& key) const;

 private:
  absl::Status WatchFolder();
  void OnFolderChanged();

  Looper& looper_;
  std::function<void(const absl::Status&)> on_reloaded_;
  std::string path_;
  std::string folder_;
  std::vector<ApprovedKey> keys_;
  absl::Status problem_;
  UniqueFd inotify_;
  std::unique_ptr<Looper::Watch> watch_;
};

}  // namespace inputwire::internal
