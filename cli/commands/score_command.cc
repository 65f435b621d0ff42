#include <cstdio>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/replay/fast_replay.h"
#include "cli/replay/score.h"
#include "inputwire/dispatcher.h"
#include "inspector/protocol/json_text.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

using Scores = std::array<Score, kResamplers.size()>;

absl::StatusOr<Scores> ScoreFile(const std::string& path, const RecordingOptions& options,
                                 double fps) {
  const auto recording = Recording::Open(path, options);
  if (!recording.ok()) return recording.status();
  ManualClock clock(kFastOrigin);
  const auto looper = EpollLooper::Create(&clock);
  if (!looper.ok()) return looper.status();
  MotionLog log;
  Dispatcher dispatcher(**looper, {.key_repeat = std::nullopt});
  dispatcher.AddObserver(log);
  absl::Status played;
  const Player player(**looper, **recording, dispatcher,
                      {.on_end = [&](absl::Status end) { played = std::move(end); }});
  while (player.next_time() != kNever) {
    clock.Set(player.next_time());
    (*looper)->Dispatch();
  }
  if (!played.ok()) return played;

  Scores scores;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const auto strokes = TraceStrokes(log, {kFastOrigin, fps}, kResamplers[i].make);
    if (!strokes.ok()) return strokes.status();
    scores[i] = ScoreOf(*strokes);
  }
  return scores;
}

// Errors and jitters as geometric means; the worst overshoot of all.
Scores Combine(const std::vector<Scores>& files) {
  Scores all;
  const double share = 1 / static_cast<double>(files.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].error = all[i].jitter = 1;
    for (const Scores& file : files) {
      all[i].frames += file[i].frames;
      all[i].error *= std::pow(file[i].error, share);
      all[i].jitter *= std::pow(file[i].jitter, share);
      all[i].overshoot = std::max(all[i].overshoot, file[i].overshoot);
    }
  }
  return all;
}

std::string JsonLine(const std::optional<std::string>& file, double fps,
                     const std::string& resampler, const Score& score) {
  using internal::JsonText;
  const auto number = [](double value) { return JsonText{absl::StrFormat("%g", value)}; };
  internal::JsonObject line;
  line.Add("file", file ? AsJson(*file, internal::JsonCharset::kUtf8) : JsonText{"null"});
  line.Add("fps", number(fps)).Add("resampler", resampler).Add("frames", score.frames);
  line.Add("error", number(score.error)).Add("jitter", number(score.jitter));
  return line.Add("overshoot", number(score.overshoot)).text();
}

// For a file, or with none for all of them.
void PrintScores(const std::optional<std::string>& file, const Scores& scores, double fps,
                 bool json) {
  if (!json) {
    absl::PrintF("%s: %d frames at %g a second\n", file.value_or("geometric mean"),
                 scores[0].frames, fps);
    if (scores[0].frames == 0) return;
    absl::PrintF("  %-10s %9s %9s %13s %12s %13s\n", "resampler", "error px", "jitter px",
                 "overshoot px", "error/linear", "jitter/linear");
  }
  const Score& linear = scores[1];
  const auto ratio = [](double part, double whole) {
    return whole > 0 ? absl::StrFormat("%.3f", part / whole) : "-";
  };
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const auto [frames, error, jitter, overshoot] = scores[i];
    const std::string name(kResamplers[i].name);
    if (json) {
      absl::PrintF("%s\n", JsonLine(file, fps, name, scores[i]));
    } else {
      absl::PrintF("  %-10s %9.3f %9.3f %13.2f %12s %13s\n", name, error, jitter, overshoot,
                   ratio(error, linear.error), ratio(jitter, linear.jitter));
    }
  }
}

absl::Status RunScore(Arguments& arguments) {
  const RecordingOptions options = RecordingOptionsFrom(arguments);
  const double fps = FpsFrom(arguments);
  if (arguments.operands().empty()) return arguments.Reject("give at least one recording");
  if (!arguments.status().ok()) return arguments.status();
  std::vector<Scores> moving;
  for (const std::string& path : arguments.operands()) {
    const absl::StatusOr<Scores> scores = ScoreFile(path, options, fps);
    if (!scores.ok()) return scores.status();
    PrintScores(path, *scores, fps, arguments.Has("json"));
    if ((*scores)[0].frames == 0) {
      PrintDiagnostic({Culprit::kDevice, internal::SafeText(path) +
                                             ": nothing to score, since no finger, pen or "
                                             "pressed mouse moves in it for a frame"});
    }
    // A file in which no contact moves would make every mean zero.
    if ((*scores)[0].jitter > 0) moving.push_back(*scores);
  }
  if (moving.size() > 1) PrintScores(std::nullopt, Combine(moving), fps, arguments.Has("json"));
  return absl::OkStatus();
}

}  // namespace

Command ScoreCommand() {
  return {"score",
          "FILE...",
          "Measure each resampler on the contacts in recordings. Error is the mean distance from "
          "the position that a client holds at a frame to the true one, and jitter the mean change "
          "in that from frame to frame.",
          {kFpsOption,
           {"json", "", "Print a line for each file and resampler."},
           kSizeOption,
           kAxisRangeOption},
          {"inputwire score stroke.evemu", "inputwire score --fps 144 --json *.evemu"},
          RunScore};
}

}  // namespace inputwire::cli
