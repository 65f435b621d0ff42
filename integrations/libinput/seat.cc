#include <fcntl.h>
#include <linux/input.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <array>
#include <cstdio>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "inputwire/libinput.h"
#include "inputwire/paced_libinput.h"
#include "inputwire/unique_fd.h"
#include "integrations/libinput/bridge.h"
#include "integrations/libinput/common.h"
#include "integrations/libinput/releases.h"

namespace inputwire {
namespace from_libinput {
namespace {

class Seat final : public LibinputSeat {
 public:
  Seat(Looper& looper, EventSink& sink, LibinputSeatOptions options)
      : looper_(looper),
        sink_(sink),
        options_(std::move(options)),
        soon_(looper.AddTimer([this] { reader_->Dispatch(); })) {
    unpaced_.SetInterval(Duration::zero()).IgnoreError();
  }

  // The context closes its devices as it goes, and must find no reader then.
  ~Seat() override { reader_.reset(); }

  absl::Status Start() {
    auto bridge = LibinputBridge::Create(sink_, options_.bridge);
    if (!bridge.ok()) return bridge.status();
    bridge_ = std::move(*bridge);
    absl::Status status = options_.paths.empty() ? OpenSeat() : OpenPaths();
    if (!status.ok()) return status;
    started_ = true;
    soon_->Set(looper_.Now());
    return absl::OkStatus();
  }

  LibinputBridge& bridge() override { return *bridge_; }
  libinput* context() const override { return context_.get(); }

  void Suspend() override {
    if (std::exchange(suspended_, true)) return;
    libinput_suspend(context());
    Drain();
  }

  absl::Status Resume() override {
    if (!suspended_) return absl::OkStatus();
    soon_->Set(looper_.Now());
    if (libinput_resume(context()) != 0) {
      return absl::InternalError("libinput cannot open its devices again");
    }
    suspended_ = false;
    return absl::OkStatus();
  }

 private:
  static int OpenFor(const char* path, int flags, void* seat) {
    return static_cast<Seat*>(seat)->Open(path, flags);
  }
  static void CloseFor(int fd, void* seat) { static_cast<Seat*>(seat)->Close(fd); }
  static constexpr libinput_interface kInterface{OpenFor, CloseFor};

  absl::Status Adopt(libinput* created) {
    if (created == nullptr) return absl::InternalError("cannot make a libinput context");
    context_.reset(created);
    libinput_log_set_handler(created, Log);
    auto reader = PacedLibinput::Create(
        options_.pacer != nullptr ? *options_.pacer : unpaced_, created,
        {.on_events = [this] { Drain(); }, .on_diagnostic = options_.on_diagnostic});
    if (reader.ok()) reader_ = std::move(*reader);
    return reader.status();
  }

  absl::Status OpenSeat() {
    const Owned<udev, udev_unref> database(udev_new());
    absl::Status status = Adopt(libinput_udev_create_context(&kInterface, this, database.get()));
    if (status.ok() && libinput_udev_assign_seat(context(), options_.seat.c_str()) != 0) {
      return absl::InternalError("libinput cannot take the seat \"" + options_.seat + "\"");
    }
    return status;
  }

  // With paths, libinput does not hear udev, and keeps an unplugged device with all that it held.
  absl::Status OpenPaths() {
    hangups_.Reset(epoll_create1(EPOLL_CLOEXEC));
    if (!hangups_) return absl::ErrnoToStatus(errno, "cannot watch the devices");
    auto watch = looper_.AddWatch(hangups_.get(), Interest::kReadable, [this] { OnHangup(); });
    if (!watch.ok()) return watch.status();
    hangup_watch_ = std::move(*watch);
    if (absl::Status status = Adopt(libinput_path_create_context(&kInterface, this)); !status.ok())
      return status;
    for (const std::string& path : options_.paths) {
      if (access(path.c_str(), F_OK) != 0) return absl::ErrnoToStatus(errno, path);
      open_failure_ = absl::OkStatus();
      if (libinput_path_add_device(context(), path.c_str()) != nullptr) continue;
      if (!open_failure_.ok()) return open_failure_;
      return absl::InvalidArgumentError(
          path +
          ": libinput does not take it: it is a gamepad, or no input device that udev knows");
    }
    return absl::OkStatus();
  }

  int Open(const char* path, int flags) {
    const int fd = options_.open ? options_.open(path, flags) : open(path, flags | O_CLOEXEC);
    if (fd < 0) return Fail(path, options_.open ? -fd : errno);
    if (options_.grab && ioctl(fd, EVIOCGRAB, 1UL) != 0) {
      const int error = errno;
      Close(fd);
      return Fail(std::string("cannot grab ") + path, error);
    }
    // It asks for nothing, and so hears only of a hang-up.
    epoll_event once{.events = EPOLLONESHOT, .data = {}};
    if (hangups_) epoll_ctl(hangups_.get(), EPOLL_CTL_ADD, fd, &once);
    reader_->OnOpened(fd);
    return fd;
  }

  int Fail(const std::string& what, int error) {
    open_failure_ = absl::ErrnoToStatus(error, what);
    const bool create_fails = !started_ && !options_.paths.empty();
    if (!create_fails) Report(Culprit::kSystem, std::string(open_failure_.message()));
    return -error;
  }

  void Close(int fd) {
    if (struct stat file{}; fstat(fd, &file) == 0) just_closed_.insert(file.st_rdev);
    if (reader_) reader_->OnClosing(fd);
    if (hangups_) epoll_ctl(hangups_.get(), EPOLL_CTL_DEL, fd, nullptr);
    if (options_.close) return options_.close(fd);
    close(fd);
  }

  void OnHangup() {
    epoll_event unused{};
    epoll_wait(hangups_.get(), &unused, 1, 0);
    reader_->Dispatch();
    for (const auto& [device, sysfs] : present_) {
      if (sysfs.IsGone()) libinput_path_remove_device(device);
    }
    Drain();
  }

  // If a callback suspends the seat, the call that is under way goes on to the removals.
  void Drain() {
    if (std::exchange(draining_, true)) return;
    const EventSink::Batch batch(sink_);
    const std::unique_ptr<bool, void (*)(bool*)> done(&draining_, [](bool* on) { *on = false; });
    while (const OwnedEvent event{reader_->NextEvent()}) Pass(event.get());
    just_closed_.clear();
  }

  void Pass(libinput_event* event) {
    libinput_device* device = libinput_event_get_device(event);
    const libinput_event_type type = libinput_event_get_type(event);
    if (type == LIBINPUT_EVENT_DEVICE_ADDED) {
      present_.try_emplace(device, device);
    } else if (type == LIBINPUT_EVENT_DEVICE_REMOVED) {
      present_.erase(device);
    } else if (suspended_) {
      return;  // Releases that the user did not make. The removal cancels instead.
    } else if (!just_closed_.empty() && just_closed_.contains(NumberOf(device)) &&
               TimeOfRelease(event)) {
      static_cast<CancellingBridge&>(*bridge_).Cancel(device);
    }
    if (options_.intercept && options_.intercept(event)) return bridge_->Withhold(event);
    if (!bridge_->Send(event) && options_.on_unhandled) options_.on_unhandled(event);
  }

  LIBINPUT_ATTRIBUTE_PRINTF(3, 0)
  static void Log(libinput* from, libinput_log_priority /*priority*/, const char* format,
                  va_list arguments) {
    std::array<char, 512> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    std::string line = text.data();
    // It quotes the names that devices give themselves.
    for (char& c : line) c = c >= ' ' && c <= '~' ? c : ' ';
    line.erase(line.find_last_not_of(' ') + 1);
    const Culprit culprit = line.find("client bug") != std::string::npos   ? Culprit::kHost
                            : line.find("kernel bug") != std::string::npos ? Culprit::kDevice
                                                                           : Culprit::kSystem;
    static_cast<Seat*>(libinput_get_user_data(from))->Report(culprit, "libinput: " + line);
  }

  void Report(Culprit culprit, std::string message) const {
    if (options_.on_diagnostic) options_.on_diagnostic({culprit, std::move(message)});
  }

  Looper& looper_;
  EventSink& sink_;
  const LibinputSeatOptions options_;
  Pacer unpaced_{looper_};
  bool started_ = false;
  bool suspended_ = false;
  bool draining_ = false;
  absl::Status open_failure_;
  std::map<libinput_device*, SysfsEntry> present_;
  // libinput releases what a device holds as it closes it: when it is revoked, or the lid shuts.
  std::set<dev_t> just_closed_;
  UniqueFd hangups_;  // An epoll set of the devices that were opened by path.
  std::unique_ptr<PacedLibinput> reader_;
  Owned<libinput, libinput_unref> context_;
  std::unique_ptr<LibinputBridge> bridge_;
  std::unique_ptr<Looper::Watch> hangup_watch_;
  std::unique_ptr<Looper::Timer> soon_;  // libinput's descriptor does not show queued events.
};

}  // namespace
}  // namespace from_libinput

absl::StatusOr<std::unique_ptr<LibinputSeat>> LibinputSeat::Create(
    Looper& looper, EventSink& sink, const LibinputSeatOptions& options) {
  if (!options.open != !options.close) {
    return absl::InvalidArgumentError("give a way both to open and to close devices, or neither");
  }
  auto seat = std::make_unique<from_libinput::Seat>(looper, sink, options);
  if (absl::Status status = seat->Start(); !status.ok()) return status;
  return seat;
}

}  // namespace inputwire
