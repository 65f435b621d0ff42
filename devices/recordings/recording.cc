#include "inputwire/recording.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <limits>
#include <new>
#include <utility>

#include "absl/strings/str_cat.h"
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/preview.h"
#include "devices/recordings/range_guesser.h"
#include "devices/recordings/side_header.h"
#include "devices/translation/translator.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire {
namespace internal {
namespace {

absl::Status OutOfMemory(const std::string& name) {
  return absl::ResourceExhaustedError(name + ": out of memory");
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

class Player final : public PreviewedRecording {
 public:
  template <typename Input>
  Player(const std::string& name, Input input, const RecordingOptions& options)
      : name_(name), options_(options), lines_(name, std::move(input), options), tape_(lines_) {}

  // `path` is where to look for a header beside the file, or empty.
  absl::Status Load(const std::filesystem::path& path) {
    if (absl::Status status = CheckOptions(options_); !status.ok()) return status;
    auto gamepads = SdlMappings::Load(options_.gamepad_mappings, options_.on_diagnostic);
    if (!gamepads.ok()) return gamepads.status();
    family_->gamepads = std::move(*gamepads);
    CommentHeader comments;
    const Format format = DetectFormat(lines_, comments);
    if (format == Format::kEvemu) LoadEvemu(path, comments);
    if (format == Format::kLibinput) ReadLibinput(lines_, tape_);
    if (format == Format::kEvtest || format == Format::kGetevent) {
      parser_ = (format == Format::kEvtest ? MakeEvtestParser : MakeGeteventParser)(lines_, tape_);
      tape_.set_streaming(lines_.is_stream());
      if (tape_.streaming()) AwaitFrame(Patience::kWait);
    }
    if (!tape_.streaming()) ReadToEnd();
    FollowTracks();
    return lines_.status();
  }

  absl::StatusOr<std::optional<Timestamp>> NextTime() override {
    if (!ahead_.empty() || LoadAhead(Patience::kWait)) return ahead_.front().time;
    if (!lines_.status().ok()) return lines_.status();
    return std::nullopt;
  }

  std::optional<FramePreview> Preview(std::size_t index) override {
    while (ahead_.size() <= index) {
      if (!LoadAhead(Patience::kNone)) return std::nullopt;
    }
    const Loaded& frame = ahead_[index];
    return FramePreview{frame.time, frame.is_move ? std::optional(frame.device.id) : std::nullopt};
  }

  void PlayNext(EventSink& sink, Timestamp stamp) override {
    if (ahead_.empty() && !LoadAhead(Patience::kWait)) return;
    Device& device = ahead_.front().device;
    const std::vector<RawEvent> frame = std::move(ahead_.front().events);
    ahead_.pop_front();
    ++played_;
    const EventSink::Batch batch(sink);
    if (std::exchange(device.outdated, false))
      device.translator.Redescribe(device.track.description, sink);
    for (Device& each : devices_) each.translator.Announce(sink);
    if (device.track.starts_in_mid_stroke && !std::exchange(device.told_of_stroke, true)) {
      JoinStroke(device);
    }
    if (frame.back().Is(EV_SYN, SYN_DROPPED)) {
      device.translator.Reset(sink);
    } else {
      device.translator.Apply(frame, sink, stamp);
    }
  }

  void Finish(EventSink& sink) override {
    const EventSink::Batch batch(sink);
    for (Device& device : devices_) device.translator.Remove(sink);
  }

  std::optional<double> progress() const override {
    if (tape_.streaming()) return lines_.progress();
    if (tape_.frame_count() == 0) return 1;
    return static_cast<double>(played_) / static_cast<double>(tape_.frame_count());
  }

 private:
  enum class Patience : bool { kNone, kWait };  // For a pipe.

  struct Device {
    Device(Track& source, DeviceId its_id, const DeviceMapping& mapping,
           std::shared_ptr<Translator::Family> family, DiagnosticCallback warn)
        : track(source),
          id(its_id),
          translator(source.description, id, mapping, std::move(family), std::move(warn)) {}

    Track& track;
    const DeviceId id;
    Translator translator;
    std::vector<RawEvent> frame;  // The next one, or empty.
    bool outdated = false;        // The translator has an older description than the track.
    bool told_of_stroke = false;
  };

  struct Loaded {
    Device& device;
    Timestamp time;
    bool is_move;
    std::vector<RawEvent> events;
  };

  void LoadEvemu(const std::filesystem::path& path, CommentHeader& comments) {
    Track& track = *tape_.AddTrack();
    Description& device = track.description;
    const bool has_header = ReadEvemuHeader(lines_, comments, device);
    parser_ = MakeEvemuParser(lines_, tape_, comments);
    if (std::optional<SideHeader> side =
            has_header ? std::nullopt : FindSideHeader(path, lines_, options_)) {
      if (!side->is_named_alike) {
        ReadToEnd();
        return AdoptIfItFits(*side, lines_, device);
      }
      device = side->description;
    }
    const auto lacks_range = [&](unsigned code) {
      return device.absolute[code] && !device.ranges[code];
    };
    // Otherwise only the events can show what the device is.
    track.sealed = device.complete && !lacks_range(ABS_X) && !lacks_range(ABS_MT_POSITION_X);
    tape_.set_streaming(track.sealed);
  }

  void ReadLine() {
    if (parser_ && lines_.Next()) {
      if (!lines_.text().empty()) parser_->Parse();
      return;
    }
    ended_ = true;
    tape_.Close();
    if (lines_.status().ok() && tape_.frame_count() == 0) lines_.WarnOfFile("there are no events");
  }

  void ReadToEnd() {
    tape_.set_streaming(false);
    while (!ended_) ReadLine();
  }

  // Returns whether there is one more frame, or the end.
  bool AwaitFrame(Patience patience) {
    while (!ended_ && tape_.frame_count() == played_ + ahead_.size()) {
      if (patience == Patience::kNone && lines_.may_wait()) return false;
      ReadLine();
    }
    return true;
  }

  bool NeedsTheEnd() {
    return !ended_ && std::ranges::any_of(tape_.tracks(), [&](const Track& track) {
      return track.revised && !track.sealed && NeedsEveryValue(track, options_);
    });
  }

  // Gives each track a translator, and notes those whose descriptions have changed.
  void FollowTracks() {
    std::deque<Track>& tracks = tape_.tracks();
    if (NeedsTheEnd()) {
      lines_.WarnOfFile(
          "the rest plays once the input has ended, since its axis ranges are not known");
      ReadToEnd();
    }
    for (std::size_t i = 0; i < tracks.size() && lines_.status().ok(); ++i) {
      if (!std::exchange(tracks[i].revised, false)) continue;
      if (tracks[i].has_frames || !ended_) AssumeRanges(tracks[i]);
      if (i < devices_.size()) {
        devices_[i].outdated = true;
        continue;
      }
      const DeviceId id{static_cast<std::int32_t>(options_.first_device) +
                        static_cast<std::int32_t>(i)};
      devices_.emplace_back(tracks[i], id, options_.mapping, family_,
                            [this](const Diagnostic& note) { lines_.WarnOfFile(note.message); });
    }
  }

  void AssumeRanges(Track& track) {
    const std::string assumed = GuessRanges(track, options_, /*more_to_come=*/!ended_);
    if (assumed.empty()) return;
    const std::string& name = track.description.name;
    lines_.WarnOfFile(absl::StrCat("no axis ranges are given",
                                   name.empty() ? "" : " for \"" + SafeText(name) + "\"",
                                   ": assumed ", assumed));
  }

  // Where that stroke is all there is, it is what the excerpt was cut out to show.
  void JoinStroke(Device& device) {
    const bool alone =
        !tape_.streaming() && !device.track.has_landing && IsMultiTouch(device.track.description);
    if (alone) device.translator.PresumeLandings();
    lines_.WarnOfFile(
        absl::StrCat("a contact was down before the recording began, and ",
                     alone ? "is taken to land at its first position" : "is ignored"));
  }

  void LoadFrame(Device& device) {
    while (!device.track.frames.empty() && lines_.status().ok()) {
      RawEvent& event = device.frame.emplace_back();
      const absl::Status status = device.track.frames.Pop(event);
      if (!status.ok()) lines_.Fail(std::string(status.message()));
      if (event.Is(EV_SYN, SYN_REPORT) || event.Is(EV_SYN, SYN_DROPPED)) break;
    }
  }

  // Returns whether it has added a frame to those ahead.
  bool LoadAhead(Patience patience) {
    try {
      if (!lines_.status().ok() || !AwaitFrame(patience)) return false;
      if (patience == Patience::kNone && NeedsTheEnd()) return false;
      FollowTracks();
      return ChooseNext();
    } catch (const std::bad_alloc&) {
      lines_.Fail(OutOfMemory(name_));
      return false;
    }
  }

  // A frame's time is that of its SYN_REPORT.
  bool ChooseNext() {
    Device* first = nullptr;
    for (Device& device : devices_) {
      if (device.frame.empty()) LoadFrame(device);
      if (device.frame.empty()) continue;
      if (first == nullptr || device.frame.back().time < first->frame.back().time) first = &device;
    }
    if (first == nullptr || !lines_.status().ok()) return false;
    const Timestamp time = first->frame.back().time;
    if (time < time_ && !std::exchange(told_of_reversal_, true)) {
      lines_.WarnOfFile("time goes backwards: such frames play at the time of the one before");
    }
    time_ = std::max(time_, time);
    ahead_.push_back({*first, time_, IsPlainMove(first->frame), first->frame});
    first->frame.clear();
    return true;
  }

  const std::string name_;
  const RecordingOptions options_;
  std::shared_ptr<Translator::Family> family_ = std::make_shared<Translator::Family>();
  LineReader lines_;
  Tape tape_;
  std::unique_ptr<LineParser> parser_;  // Null for YAML, which is read in one go.
  std::deque<Device> devices_;
  std::deque<Loaded> ahead_;  // The frames that are next, of all devices.
  Timestamp time_;
  std::uint64_t played_ = 0;
  bool ended_ = false;
  bool told_of_reversal_ = false;
};

template <typename Input>
absl::StatusOr<std::unique_ptr<Recording>> Load(const std::string& name, Input input,
                                                const RecordingOptions& options,
                                                const std::filesystem::path& path) {
  try {
    auto player = std::make_unique<Player>(name, std::move(input), options);
    if (absl::Status status = player->Load(path); !status.ok()) return status;
    return player;
  } catch (const std::bad_alloc&) {
    return OutOfMemory(name);
  }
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
  return internal::Load(name, std::move(fd), options, standard ? "" : path);
}

absl::StatusOr<std::unique_ptr<Recording>> Recording::Open(const std::string& name,
                                                           std::string_view content,
                                                           const RecordingOptions& options) {
  return internal::Load(name, content, options, "");
}

}  // namespace inputwire
