#include "inputwire/motors.h"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "devices/live/evdev.h"
#include "devices/motors/threaded_motor.h"
#include "transport/os/os.h"

namespace inputwire {
namespace {

using internal::MotorCommand;
using internal::SystemError;

class RumbleDriver final : public internal::MotorDriver {
 public:
  explicit RumbleDriver(UniqueFd device) : device_(std::move(device)) {}

  // Closing would not free the slot while the file is open elsewhere.
  ~RumbleDriver() override {
    if (effect_id_ >= 0) ioctl(device_.get(), EVIOCRMFF, effect_id_);
  }

  absl::Status Execute(const MotorCommand& command) override {
    if (command.length.count() == 0) return Play(false);
    ff_effect effect{};
    effect.type = FF_RUMBLE;
    effect.id = effect_id_;
    effect.replay.length = static_cast<std::uint16_t>(command.length.count());
    effect.u.rumble = {Magnitude(command.amplitude.strong), Magnitude(command.amplitude.weak)};
    if (ioctl(device_.get(), EVIOCSFF, &effect) != 0) {
      absl::Status status = SystemError("cannot upload a rumble effect");
      Play(false).IgnoreError();  // The command before has been replaced all the same.
      return status;
    }
    effect_id_ = effect.id;
    return Play(true);
  }

 private:
  static std::uint16_t Magnitude(float amplitude) {
    return amplitude > 0 ? static_cast<std::uint16_t>(std::min(amplitude, 1.0F) * 0xffff) : 0;
  }

  absl::Status Play(bool on) {
    if (effect_id_ < 0) return absl::OkStatus();
    input_event event{};
    event.type = EV_FF;
    event.code = static_cast<std::uint16_t>(effect_id_);
    event.value = on ? 1 : 0;
    if (write(device_.get(), &event, sizeof event) < 0) return SystemError("cannot drive a motor");
    return absl::OkStatus();
  }

  UniqueFd device_;
  std::int16_t effect_id_ = -1;
};

class SysfsDriver final : public internal::MotorDriver {
 public:
  explicit SysfsDriver(std::string path) : path_(std::move(path)) {}

  // It opens the node each time, as a shell would, and so outlives a reload of the driver.
  absl::Status Execute(const MotorCommand& command) override {
    const std::string text = std::to_string(command.length.count()) + "\n";
    const UniqueFd node(open(path_.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY));
    if (!node || write(node.get(), text.data(), text.size()) < 0) return SystemError(path_);
    return absl::OkStatus();
  }

 private:
  const std::string path_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Motor>> OpenRumbleMotor(UniqueFd device,
                                                       DiagnosticCallback on_diagnostic) {
  if (!internal::HasRumble(device.get())) {
    return absl::InvalidArgumentError("the descriptor is not an evdev device with FF_RUMBLE");
  }
  if ((fcntl(device.get(), F_GETFL) & O_ACCMODE) == O_RDONLY) {
    return absl::PermissionDeniedError("a motor needs its device to be open for writing");
  }
  return internal::StartMotor(std::make_unique<RumbleDriver>(std::move(device)),
                              std::move(on_diagnostic));
}

absl::StatusOr<std::unique_ptr<Motor>> OpenSysfsMotor(const std::string& path,
                                                      DiagnosticCallback on_diagnostic) {
  struct stat info{};
  if (stat(path.c_str(), &info) != 0 || faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) {
    return SystemError(path);
  }
  if (S_ISDIR(info.st_mode)) {
    return absl::InvalidArgumentError(path +
                                      ": is a folder; name the node in it that takes a time");
  }
  return internal::StartMotor(std::make_unique<SysfsDriver>(path), std::move(on_diagnostic));
}

}  // namespace inputwire
