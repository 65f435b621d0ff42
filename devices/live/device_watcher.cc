#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "devices/live/open_device.h"
#include "inputwire/live_device.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

// udev sets a new node's permissions a moment after the kernel makes it.
constexpr Duration kSettlingTime = std::chrono::seconds(1);

// Every change leads to a scan of the whole folder, so none can be missed or misordered.
class Watcher final : public DeviceWatcher {
 public:
  Watcher(Looper& looper, EventSink& sink, const DeviceWatcherOptions& options)
      : looper_(looper),
        sink_(sink),
        options_(options),
        next_id_(static_cast<std::int32_t>(options.first_device)),
        settled_(looper.AddTimer([this] { Scan(Failures::kReport); })) {}

  absl::Status Start() {
    auto gamepads = internal::SdlMappings::Load(options_.gamepad_mappings, options_.on_diagnostic);
    if (!gamepads.ok()) return gamepads.status();
    family_->gamepads = std::move(*gamepads);
    changes_.Reset(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
    if (!changes_) return internal::SystemError("cannot watch for devices");
    // The folder itself comes with the first device, and may go with the last.
    std::filesystem::path folder = options_.folder;
    if (!folder.has_filename()) folder = folder.parent_path();
    const std::string parent = folder.has_parent_path() ? folder.parent_path().string() : ".";
    if (inotify_add_watch(changes_.get(), parent.c_str(), IN_CREATE | IN_MOVED_TO) < 0) {
      return internal::SystemError(parent);
    }
    auto watch = looper_.AddWatch(changes_.get(), Interest::kReadable, [this] { OnChange(); });
    if (!watch.ok()) return watch.status();
    watch_ = std::move(*watch);
    Scan(Failures::kReport);
    return absl::OkStatus();
  }

 private:
  enum class Failures : bool { kRetryLater, kReport };

  void OnChange() {
    std::array<char, 4096> unused{};
    if (read(changes_.get(), unused.data(), unused.size()) > 0) Scan(Failures::kRetryLater);
  }

  void Scan(Failures failures) {
    if (inotify_add_watch(changes_.get(), options_.folder.c_str(),
                          IN_CREATE | IN_MOVED_TO | IN_ATTRIB | IN_DELETE) < 0 &&
        errno != ENOENT) {
      return Report(options_.folder, internal::SystemError(options_.folder));
    }
    const auto paths = ListDevices(options_.folder);
    if (!paths.ok()) return Report(options_.folder, paths.status());
    std::erase_if(reported_, [&](const std::string& path) {
      return std::find(paths->begin(), paths->end(), path) == paths->end();
    });
    for (const std::string& path : *paths) {
      if (devices_.contains(path) || (options_.gamepads_only && IsNoGamepad(path))) continue;
      const absl::Status status = Add(path);
      if (status.ok() || reported_.contains(path)) continue;
      if (failures == Failures::kReport) {
        Report(path, status);
      } else {
        settled_->Set(looper_.Now() + kSettlingTime);
      }
    }
  }

  // Each node is asked once, since closing one takes milliseconds.
  bool IsNoGamepad(const std::string& path) {
    struct stat node{};
    if (stat(path.c_str(), &node) < 0) return false;
    if (const auto known = others_.find(path);
        known != others_.end() && known->second == node.st_ino)
      return true;
    const absl::StatusOr<internal::Evdev> device = internal::Evdev::Open(path);
    if (!device.ok() || std::ranges::count(device->Info().sources, Source::kGamepad) != 0 ||
        internal::Sensors::AreIn(device->Describe())) {
      return false;
    }
    others_[path] = node.st_ino;
    return true;
  }

  absl::Status Add(const std::string& path) {
    auto device = internal::OpenDevice(looper_, sink_, internal::Evdev::Open(path),
                                       {.device = DeviceId{next_id_},
                                        .mapping = options_.mapping,
                                        .grab = options_.grab,
                                        .on_removed = [this, path] { Remove(path); },
                                        .on_diagnostic = options_.on_diagnostic,
                                        .pacer = options_.pacer},
                                       family_);
    if (!device.ok()) return device.status();
    ++next_id_;
    LiveDevice& added = *(devices_[path] = std::move(*device));
    if (options_.on_added) options_.on_added(added);
    return absl::OkStatus();
  }

  void Remove(const std::string& path) {
    if (options_.on_removed) options_.on_removed(*devices_[path]);
    devices_.erase(path);
    // Another device may have taken the name already.
    Scan(Failures::kRetryLater);
  }

  void Report(const std::string& path, const absl::Status& status) {
    if (!reported_.insert(path).second || !options_.on_diagnostic) return;
    options_.on_diagnostic({Culprit::kSystem, std::string(status.message())});
  }

  Looper& looper_;
  EventSink& sink_;
  const DeviceWatcherOptions options_;
  std::shared_ptr<internal::Translator::Family> family_ =
      std::make_shared<internal::Translator::Family>();
  std::int32_t next_id_;
  std::map<std::string, std::unique_ptr<LiveDevice>> devices_;
  std::map<std::string, ino_t> others_;
  std::set<std::string> reported_;
  UniqueFd changes_;
  std::unique_ptr<Looper::Watch> watch_;
  std::unique_ptr<Looper::Timer> settled_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<DeviceWatcher>> DeviceWatcher::Create(
    Looper& looper, EventSink& sink, const DeviceWatcherOptions& options) {
  if (absl::Status status = internal::CheckMapping(options.mapping); !status.ok()) return status;
  if (options.first_device < DeviceId{0} || options.first_device > DeviceId{1 << 30}) {
    return absl::InvalidArgumentError("the first device's id is out of range");
  }
  auto watcher = std::make_unique<Watcher>(looper, sink, options);
  if (absl::Status status = watcher->Start(); !status.ok()) return status;
  return watcher;
}

}  // namespace inputwire
