#include "cli/replay/recorded_ticks.h"

#include <algorithm>

#include "cli/interruption.h"
#include "cli/replay/fast_replay.h"
#include "cli/replay/tick_text.h"
#include "inputwire/dispatcher.h"
#include "inputwire/tick_input.h"
#include "transport/wire/message.h"

namespace inputwire::cli {
namespace {

// A host and a game in one process.
class TickReplay final : private DispatcherPolicy {
 public:
  TickReplay(const ReplaySettings& settings, EpollLooper& looper, ManualClock* clock)
      : settings_(settings),
        looper_(looper),
        clock_(clock),
        ticks_{looper.Now(), settings.ticks},
        // Ticks do not count repeats.
        dispatcher_(looper, {.policy = this, .key_repeat = std::nullopt}) {}

  absl::Status Play(Recording& recording) {
    absl::StatusOr<TickInput> game = StartGame();
    if (!game.ok()) return game.status();
    absl::Status played;
    Player player(looper_, recording, dispatcher_,
                  {.max_gap = settings_.max_gap,
                   .on_end = [&](absl::Status end) { played = std::move(end); }});
    for (std::int64_t index = 0;; ++index) {
      RunUntil(ticks_.At(index), *game, player);
      const Tick* tick = game->Advance(ticks_.At(index));
      if (tick == nullptr) return game->status();
      if (absl::Status printed = PrintTick(*tick, settings_.json); !printed.ok()) return printed;
      if (tick->time < newest_) continue;
      if (player.next_time() == kNever) return played;
      index = std::max(index, ticks_.From(player.next_time()) - 1);
    }
  }

 private:
  absl::StatusOr<TickInput> StartGame() {
    absl::StatusOr<InputChannel> channel = dispatcher_.CreateChannel({"w0", settings_.lane});
    if (!channel.ok()) return channel.status();
    std::vector<Window> windows{{.token = channel->token(), .title = "w0"}};
    ArrangeInColumns(windows, settings_.recording.mapping);
    const auto note_time = [this](const InputEvent& event) {
      internal::Visit(event, [this](const auto& each) { newest_ = std::max(newest_, each.time); });
    };
    absl::StatusOr<TickInput> game = TickInput::Create(
        std::move(*channel),
        {.consumer = {.clock = clock_, .extras = Extra::kSensors}, .on_event = note_time});
    if (!game.ok()) return game;
    window_ = windows[0].token;
    dispatcher_.SetFocus(window_);
    if (absl::Status status = dispatcher_.SetWindows(windows); !status.ok()) return status;
    // The focus is none of the recording's doing, so it has a tick that is not shown.
    CatchUp(*game);
    ticks_.origin = looper_.Now();
    game->Advance(ticks_.origin);
    return game;
  }

  // The game reads after each turn, so that a dense recording never has to merge.
  void RunUntil(Timestamp time, TickInput& game, Player& player) {
    CatchUp(game);
    while (player.next_time() <= time || (clock_ == nullptr && Now() < time)) {
      if (Interrupted()) {
        player.Stop();
        return CatchUp(game);
      }
      if (clock_ != nullptr) clock_->Set(std::max(clock_->Now(), player.next_time()));
      looper_.Dispatch(clock_ != nullptr ? Duration::zero() : std::max(time - Now(), Duration()));
      CatchUp(game);
    }
  }

  void CatchUp(TickInput& game) {
    do {
      game.Poll();
    } while (looper_.Dispatch() && !dispatcher_.IsCaughtUp(window_));
  }

  void OnDiagnostic(const Diagnostic& diagnostic) override { PrintDiagnostic(diagnostic); }

  const ReplaySettings& settings_;
  EpollLooper& looper_;
  ManualClock* clock_;  // Null for the system's.
  FrameGrid ticks_;
  Dispatcher dispatcher_;
  Token window_;
  Timestamp newest_;  // Of the events that the game has read.
};

}  // namespace

absl::Status PrintRecordedTicks(const std::string& path, const ReplaySettings& settings) {
  const auto recording = Recording::Open(path, settings.recording);
  if (!recording.ok()) return recording.status();
  ManualClock manual(kFastOrigin);
  ManualClock* clock = settings.fast ? &manual : nullptr;
  const auto looper = EpollLooper::Create(clock);
  if (!looper.ok()) return looper.status();
  return TickReplay(settings, **looper, clock).Play(**recording);
}

}  // namespace inputwire::cli
