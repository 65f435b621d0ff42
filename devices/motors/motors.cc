#include "inputwire/motors.h"

#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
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

// It opens the node each time, as a shell would, and so outlives a reload of the driver.
absl::Status WriteNode(const std::string& path, std::int64_t number) {
  const std::string text = std::to_string(number) + "\n";
  const UniqueFd node(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC | O_NOCTTY));
  if (!node || write(node.get(), text.data(), text.size()) < 0) return SystemError(path);
  return absl::OkStatus();
}

bool Exists(const std::filesystem::path& path) { return access(path.c_str(), F_OK) == 0; }

absl::Status CheckWritable(const std::string& path) {
  return faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0 ? absl::OkStatus()
                                                                  : SystemError(path);
}

class TimedOutputDriver final : public internal::MotorDriver {
 public:
  explicit TimedOutputDriver(std::string path) : path_(std::move(path)) {}

  absl::Status Execute(const MotorCommand& command) override {
    return WriteNode(path_, command.length.count());
  }

 private:
  const std::string path_;
};

// An LED with the kernel's "transient" trigger, or a driver that has the same nodes.
class LedDriver final : public internal::MotorDriver {
 public:
  explicit LedDriver(std::filesystem::path folder) : folder_(std::move(folder)) {}

  absl::Status Execute(const MotorCommand& command) override {
    const bool run = command.length.count() > 0;
    absl::Status status;
    if (run) status = WriteNode(folder_ / "duration", command.length.count());
    // The trigger ignores a start while its timer runs.
    if (std::exchange(started_, run) || !run) status.Update(WriteNode(folder_ / "activate", 0));
    if (!run || !status.ok()) return status;
    // It is the level to hold for that time, and starts as off. Some drivers have none to write.
    if (CheckWritable(folder_ / "state").ok()) status = WriteNode(folder_ / "state", 1);
    status.Update(WriteNode(folder_ / "activate", 1));
    return status;
  }

 private:
  const std::filesystem::path folder_;
  bool started_ = false;
};

absl::StatusOr<std::unique_ptr<internal::MotorDriver>> FindSysfsDriver(std::filesystem::path path) {
  std::error_code unused;
  const bool is_folder = std::filesystem::is_directory(path, unused);
  const std::filesystem::path folder = is_folder ? path : path.parent_path();
  const std::string node = path.filename();
  const bool may_be_led = is_folder || node == "duration" || node == "activate" ||
                          node == "state" || node == "brightness";
  if (may_be_led && Exists(folder / "duration") && Exists(folder / "activate")) {
    absl::Status status = CheckWritable(folder / "duration");
    status.Update(CheckWritable(folder / "activate"));
    if (!status.ok()) return status;
    return std::make_unique<LedDriver>(folder);
  }
  if (may_be_led && Exists(folder / "trigger")) {
    return absl::FailedPreconditionError(path.string() +
                                         ": the LED has no \"duration\" and \"activate\"; write "
                                         "\"transient\" to its \"trigger\" first");
  }
  if (is_folder && !Exists(path / "enable")) {
    return absl::InvalidArgumentError(
        path.string() +
        ": not a vibrator's folder, which has \"duration\" and \"activate\", or \"enable\"");
  }
  if (is_folder) path /= "enable";
  if (absl::Status status = CheckWritable(path); !status.ok()) return status;
  return std::make_unique<TimedOutputDriver>(path);
}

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
  auto driver = FindSysfsDriver(path);
  if (!driver.ok()) return driver.status();
  return internal::StartMotor(std::move(*driver), std::move(on_diagnostic));
}

}  // namespace inputwire
