#include "cli/replay/saved_input.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

#include "cli/interruption.h"
#include "cli/replay/tick_text.h"
#include "consumer/ticks/ticker.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

std::string FileOf(const std::string& path) { return path == "-" ? "/dev/stdin" : path; }

// Sleeps so that the file's times pass at their own speed.
class FilePace {
 public:
  FilePace(const ReplaySettings& settings, Timestamp start)
      : max_gap_(settings.fast ? Duration::zero() : settings.max_gap), file_time_(start) {}

  void WaitFor(Timestamp file_time) {
    if (file_time <= file_time_) return;
    due_ = internal::After(due_, std::min(max_gap_, file_time - file_time_));
    file_time_ = file_time;
    if (const Duration left = due_ - Now(); left > Duration::zero()) {
      pollfd interruption{CatchInterruptions(), POLLIN, 0};
      const timespec timeout = internal::ToTimespec(left);
      ppoll(&interruption, 1, &timeout, nullptr);
    }
  }

 private:
  Duration max_gap_;
  Timestamp file_time_;
  Timestamp due_ = Now();
};

}  // namespace

bool IsSavedInput(const std::string& path) {
  struct stat status{};
  if (stat(FileOf(path).c_str(), &status) < 0 || !S_ISREG(status.st_mode)) return false;

  std::array<char, internal::wire::kSavedMagic.size()> start{};
  std::ifstream(FileOf(path), std::ios::binary).read(start.data(), start.size());
  return start == internal::wire::kSavedMagic;
}

absl::Status PrintSavedEvents(const std::string& path, const ReplaySettings& settings) {
  const auto opened = internal::SavedChannel::Open(FileOf(path), PrintDiagnostic);
  if (!opened.ok()) return opened.status();
  internal::SavedChannel& file = **opened;
  const std::unique_ptr<internal::ClientEnd> client =
      internal::ClientEnd::Open(file, settings.extras);
  FilePace pace(settings, file.start().time);
  for (bool more = true; more && !Interrupted();) {
    more = file.Step();
    if (file.tick()) continue;
    client->Flush();
    while (const InputEvent* event = client->Next()) {
      pace.WaitFor(file.Now());
      internal::JsonObject line;
      line.Add("window", "w0").Add("pid", getpid()).Add("frame", file.Now());
      const absl::Status printed =
          PrintLine(settings.json ? line.AddAll(JsonMembers(*event)).text() : Readable(*event));
      if (!printed.ok()) return printed;
      client->Finish(event->receipt(), true);
    }
    file.OnChannelEnded(client->status());
  }
  return file.status();
}

absl::Status PrintSavedTicks(const std::string& path, const ReplaySettings& settings) {
  const auto opened =
      internal::Ticker::Replay(FileOf(path), {.consumer = {.on_diagnostic = PrintDiagnostic}},
                               internal::Ticker::SavedTicks::kIgnore);
  if (!opened.ok()) return opened.status();
  internal::Ticker& input = **opened;
  const FrameGrid ticks{input.start_time(), settings.ticks};
  FilePace pace(settings, ticks.origin);
  for (std::int64_t index = 0; !Interrupted(); ++index) {
    const Tick* tick = input.Advance(ticks.At(index));
    if (tick == nullptr) break;
    if (tick->changed) pace.WaitFor(tick->time);
    if (absl::Status printed = PrintTick(*tick, settings.json); !printed.ok()) return printed;
    if (const Timestamp next = input.next_time(); next != kNever && next > tick->time) {
      index = std::max(index, ticks.From(next) - 1);
    }
  }
  return input.status();
}

}  // namespace inputwire::cli
