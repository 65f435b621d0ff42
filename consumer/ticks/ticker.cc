#include "consumer/ticks/ticker.h"

#include <poll.h>

#include <algorithm>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

// A replay that goes by time reads this far past a tick, since an event is saved after it happens.
constexpr Duration kLookAhead = std::chrono::milliseconds(250);

void AdaptForTicks(ConsumerOptions& options) {
  options.resampler = MakeNullResampler;
  options.extras.Set(Ticker::kExtras);
}

Timestamp IntoTimeRange(Timestamp time) {
  return std::clamp(time, Timestamp(), kMaxTime - Duration(1));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Ticker>> Ticker::Create(InputChannel channel, TickOptions options) {
  AdaptForTicks(options.consumer);
  auto end = ClientEnd::Open(std::move(channel), options.consumer, HasTicks::kYes);
  if (!end.ok()) return end.status();
  return std::unique_ptr<Ticker>(new Ticker(nullptr, std::move(*end), std::move(options)));
}

absl::StatusOr<std::unique_ptr<Ticker>> Ticker::Replay(const std::string& path, TickOptions options,
                                                       SavedTicks saved) {
  if (!options.consumer.save_to.empty()) {
    return absl::InvalidArgumentError("a replay cannot be saved again");
  }
  AdaptForTicks(options.consumer);
  options.consumer.extras.Set(Extra::kSensors);  // If the saved ticks had them.
  auto file = SavedChannel::Open(path, options.consumer.on_diagnostic);
  if (!file.ok()) return file.status();
  const bool repeats = saved == SavedTicks::kRepeat && (*file)->start().has_ticks == HasTicks::kYes;
  std::unique_ptr<ClientEnd> end = ClientEnd::Open(**file, options.consumer.extras);
  std::unique_ptr<Ticker> ticker(new Ticker(std::move(*file), std::move(end), std::move(options)));
  ticker->repeats_ticks_ = repeats;
  return ticker;
}

Ticker::Ticker(std::unique_ptr<SavedChannel> file, std::unique_ptr<ClientEnd> end,
               TickOptions options)
    : file_(std::move(file)),
      consumer_(ClientEnd::AsConsumer(std::move(end))),
      on_event_(std::move(options.on_event)) {}

// Here, since its parts are not exported.
Ticker::~Ticker() = default;

const Tick* Ticker::Advance(Timestamp time) {
  time = IntoTimeRange(time);
  if (file_) return repeats_ticks_ ? RepeatSavedTick() : AdvanceInFile(time);
  return Poll() ? TickAt(time) : nullptr;
}

const Tick* Ticker::TickAt(Timestamp time) {
  if (ended_ && ticks_.next_time() == kNever) return nullptr;
  if (SavedWriter* saver = end_.saver()) saver->AddTick(time, dead_zone_);
  return &ticks_.Advance(time, dead_zone_);
}

const Tick* Ticker::RepeatSavedTick() {
  while (file_->Step()) {
    if (const auto& saved = file_->tick()) {
      SetDeadZone(saved->dead_zone).IgnoreError();
      return &ticks_.Advance(saved->time, saved->dead_zone);
    }
    Read();
  }
  Read();
  return nullptr;
}

const Tick* Ticker::AdvanceInFile(Timestamp time) {
  if (!first_time_) first_time_ = time;
  time = IntoTimeRange(start_time() + (time - *first_time_));
  while (!ended_ && file_->Now() - time <= kLookAhead) {
    file_->Step();
    Read();
  }
  // Only ticks are left, and perhaps a cut or damage.
  while (ended_ && file_->Step()) {
  }
  return TickAt(time);
}

Timestamp Ticker::next_time() const {
  return std::min(ticks_.next_time(), ended_ ? kNever : file_->Now() - kLookAhead);
}

bool Ticker::Poll() {
  if (!file_) Read();
  return end_.Answer();
}

void Ticker::Read() {
  end_.Flush();
  bool any = false;
  while (const InputEvent* event = end_.Next()) {
    any = true;
    interpreter_.Add(*event, end_.ReadTime());
    end_.Finish(event->receipt(), true);
    if (on_event_) on_event_(*event);
  }
  if (!ended_ && end_.state() != IoResult::kWouldBlock) {
    any = ended_ = true;
    interpreter_.CancelAll(end_.ReadTime());
    if (file_) file_->OnChannelEnded(end_.status());
  }
  if (any) latest_.Write(interpreter_.Latest(dead_zone_));
}

void Ticker::WaitUntil(Timestamp deadline) {
  while (Poll()) {
    const Timestamp now = Now();
    if (now >= deadline) return;
    // A channel that has ended is always readable.
    pollfd readable{end_.can_sleep() && !ended_ ? end_.fd() : -1, POLLIN, 0};
    const timespec timeout = ToTimespec(deadline - now);
    ppoll(&readable, 1, &timeout, nullptr);
  }
}

absl::Status Ticker::SetDeadZone(float radius) {
  if (!IsDeadZone(radius)) return absl::InvalidArgumentError("a dead zone is from 0 to below 1");
  if (std::exchange(dead_zone_, radius) != radius) latest_.Write(interpreter_.Latest(radius));
  return absl::OkStatus();
}

}  // namespace inputwire::internal
