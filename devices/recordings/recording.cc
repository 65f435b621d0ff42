#include "inputwire/recording.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <limits>
#include <utility>

#include "devices/recordings/readers.h"
#include "devices/translation/translator.h"
#include "transport/os/os.h"

namespace inputwire {
namespace internal {
namespace {

enum class Format : std::uint8_t { kUnknown, kEvemu, kGetevent, kLibinput };

// Skips what a terminal showed above the data, and leaves the first line of that unread.
Format DetectFormat(LineReader& lines) {
  constexpr int kMaxStrayLines = 100;
  int stray_lines = 0;
  std::int64_t first_stray = 0;
  while (stray_lines <= kMaxStrayLines && lines.Next()) {
    const std::string_view text = lines.text();
    if (text.empty() || text.starts_with('#')) continue;
    Format format = Format::kUnknown;
    if (StartsEvemu(text)) format = Format::kEvemu;
    if (StartsGetevent(text)) format = Format::kGetevent;
    if (StartsLibinput(text)) format = Format::kLibinput;
    if (format != Format::kUnknown) {
      if (stray_lines > 0) {
        lines.Warn("the recording starts here: skipped " + std::to_string(stray_lines) +
                   (stray_lines == 1 ? " line above" : " lines above"));
      }
      lines.Unread();
      return format;
    }
    if (stray_lines++ == 0) first_stray = lines.number();
  }
  lines.Fail(stray_lines == 0 ? "the file holds no recording"
                              : "this is not from evemu, libinput record or getevent -t",
             first_stray);
  return Format::kUnknown;
}

absl::Status CheckOptions(const RecordingOptions& options) {
  constexpr DeviceId kLastFirst{std::numeric_limits<std::int32_t>::max() - kMaxDevices};
  if (options.first_device < DeviceId{0} || options.first_device > kLastFirst) {
    return absl::InvalidArgumentError("the first device's id is out of range");
  }
  if (options.axis_range && std::min(options.axis_range->width, options.axis_range->height) < 2) {
    return absl::InvalidArgumentError("an axis range must span at least 2 counts each way");
  }
  return CheckMapping(options.mapping);
}

class Player final : public Recording {
 public:
  template <typename Input>
  Player(const std::string& name, Input input, const RecordingOptions& options)
      : options_(options), lines_(name, std::move(input), options), tape_(lines_) {}

  // `path` is where to look for a header beside the file, or empty.
  absl::Status Load(const std::filesystem::path& path) {
    if (absl::Status status = CheckOptions(options_); !status.ok()) return status;
    const Format format = DetectFormat(lines_);
    if (format == Format::kEvemu) LoadEvemu(path);
    if (format == Format::kGetevent) ReadGetevent(lines_, tape_);
    if (format == Format::kLibinput) ReadLibinput(lines_, tape_);
    if (!lines_.status().ok()) return lines_.status();
    if (!tape_.streaming()) End();
    tape_.AssumeRanges(options_);
    auto id = static_cast<std::int32_t>(options_.first_device);
    for (Track& track : tape_.tracks()) {
      devices_.emplace_back(track, DeviceId{id++}, options_.mapping,
                            [this](const Diagnostic& note) { lines_.WarnOfFile(note.message); });
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::optional<Timestamp>> NextTime() override {
    if (next_ == nullptr) FindNext();
    if (!lines_.status().ok()) return lines_.status();
    return next_ != nullptr ? std::optional(time_) : std::nullopt;
  }

  void PlayNext(EventSink& sink, Timestamp stamp) override {
    if (next_ == nullptr) FindNext();
    if (next_ == nullptr) return;
    Device& device = *std::exchange(next_, nullptr);
    const EventSink::Batch batch(sink);
    if (device.frame.back().Is(EV_SYN, SYN_DROPPED)) {
      device.translator.Reset(sink);
    } else {
      device.translator.Apply(device.frame, sink, stamp);
    }
    device.frame.clear();
    ++played_;
  }

  void Finish(EventSink& sink) override {
    const EventSink::Batch batch(sink);
    for (Device& device : devices_) device.translator.Reset(sink);
  }

  std::optional<double> progress() const override {
    if (tape_.streaming()) return lines_.progress();
    if (tape_.frame_count() == 0) return 1;
    return static_cast<double>(played_) / static_cast<double>(tape_.frame_count());
  }

 private:
  struct Device {
    Device(Track& track, DeviceId id, const DeviceMapping& mapping, DiagnosticCallback warn)
        : frames(track.frames), translator(track.description, id, mapping, std::move(warn)) {}

    Spool& frames;
    Translator translator;
    std::vector<RawEvent> frame;  // The next one, or empty.
  };

  void LoadEvemu(const std::filesystem::path& path) {
    Description& description = tape_.AddTrack()->description;
    EvemuHeader header = ReadEvemuHeader(lines_, description);
    if (header == EvemuHeader::kMissing && !path.empty()) header = LoadHeader(path, description);
    const auto lacks_range = [&](unsigned code) {
      return description.absolute[code] && !description.ranges[code];
    };
    if (header == EvemuHeader::kComplete && !lacks_range(ABS_X) &&
        !lacks_range(ABS_MT_POSITION_X)) {
      return tape_.StartStreaming();
    }
    // Only the events can show what the device is.
    while (ReadEvemuLine(lines_, tape_)) {
    }
  }

  EvemuHeader LoadHeader(const std::filesystem::path& path, Description& description) {
    for (const char* extension : {".desc", ".prop"}) {
      for (const std::string& name :
           {std::filesystem::path(path).replace_extension(extension).string(),
            path.string() + extension}) {
        UniqueFd fd(open(name.c_str(), O_RDONLY | O_CLOEXEC));
        if (!fd && (errno == ENOENT || errno == ENAMETOOLONG)) continue;
        if (!fd) {
          lines_.Fail(SystemError(name));
          return EvemuHeader::kMissing;
        }
        LineReader lines(name, std::move(fd), options_);
        if (DetectFormat(lines) != Format::kEvemu) lines.Fail("this is not an evemu header");
        const EvemuHeader header = ReadEvemuHeader(lines, description);
        lines_.Fail(lines.status());
        return header;
      }
    }
    return EvemuHeader::kMissing;
  }

  void End() {
    ended_ = true;
    tape_.Close();
    if (lines_.status().ok() && tape_.frame_count() == 0) lines_.WarnOfFile("there are no events");
  }

  void LoadFrame(Device& device) {
    while (device.frames.empty() && !ended_) {
      if (!ReadEvemuLine(lines_, tape_)) End();
    }
    while (!device.frames.empty() && lines_.status().ok()) {
      RawEvent& event = device.frame.emplace_back();
      const absl::Status status = device.frames.Pop(event);
      if (!status.ok()) lines_.Fail(std::string(status.message()));
      if (event.Is(EV_SYN, SYN_REPORT) || event.Is(EV_SYN, SYN_DROPPED)) break;
    }
  }

  // A frame's time is that of its SYN_REPORT.
  void FindNext() {
    Device* first = nullptr;
    for (Device& device : devices_) {
      if (device.frame.empty()) LoadFrame(device);
      if (device.frame.empty()) continue;
      if (first == nullptr || device.frame.back().time < first->frame.back().time) first = &device;
    }
    if (first == nullptr || !lines_.status().ok()) return;
    next_ = first;
    const Timestamp time = first->frame.back().time;
    if (time < time_ && !std::exchange(told_of_reversal_, true)) {
      lines_.WarnOfFile("time goes backwards: such frames play at the time of the one before");
    }
    time_ = std::max(time_, time);
  }

  const RecordingOptions options_;
  LineReader lines_;
  Tape tape_;
  std::deque<Device> devices_;
  Device* next_ = nullptr;
  Timestamp time_;
  std::uint64_t played_ = 0;
  bool ended_ = false;
  bool told_of_reversal_ = false;
};

absl::StatusOr<std::unique_ptr<Recording>> Load(std::unique_ptr<Player> player,
                                                const std::filesystem::path& path) {
  if (absl::Status status = player->Load(path); !status.ok()) return status;
  return player;
}

}  // namespace
}  // namespace internal

absl::StatusOr<std::unique_ptr<Recording>> Recording::Open(const std::string& path,
                                                           const RecordingOptions& options) {
  const bool standard = path == "-";
  const std::string name = standard ? "<stdin>" : path;
  UniqueFd fd(standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                       : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!fd && errno == EINTR) return absl::CancelledError(name + ": interrupted");
  if (!fd) return internal::SystemError(name);
  return internal::Load(std::make_unique<internal::Player>(name, std::move(fd), options),
                        standard ? "" : path);
}

absl::StatusOr<std::unique_ptr<Recording>> Recording::Open(const std::string& name,
                                                           std::string_view content,
                                                           const RecordingOptions& options) {
  return internal::Load(std::make_unique<internal::Player>(name, content, options), "");
}

}  // namespace inputwire
