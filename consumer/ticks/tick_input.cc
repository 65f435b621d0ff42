#include "inputwire/tick_input.h"

#include "consumer/ticks/ticker.h"

namespace inputwire {

absl::StatusOr<TickInput> TickInput::Create(InputChannel client_end, TickOptions options) {
  auto ticker = internal::Ticker::Create(std::move(client_end), std::move(options));
  if (!ticker.ok()) return ticker.status();
  return TickInput(std::move(*ticker));
}

absl::StatusOr<TickInput> TickInput::Replay(const std::string& path, TickOptions options) {
  auto ticker =
      internal::Ticker::Replay(path, std::move(options), internal::Ticker::SavedTicks::kRepeat);
  if (!ticker.ok()) return ticker.status();
  return TickInput(std::move(*ticker));
}

TickInput::TickInput(std::unique_ptr<internal::Ticker> ticker) : ticker_(std::move(ticker)) {}
TickInput::TickInput(TickInput&&) noexcept = default;
TickInput& TickInput::operator=(TickInput&&) noexcept = default;
TickInput::~TickInput() = default;

const Tick* TickInput::Advance(Timestamp time) { return ticker_->Advance(time); }

void TickInput::Poll() { ticker_->Poll(); }

void TickInput::WaitUntil(Timestamp deadline) { ticker_->WaitUntil(deadline); }

LatestInput TickInput::Latest() const { return ticker_->Latest(); }

absl::Status TickInput::SetDeadZone(float radius) { return ticker_->SetDeadZone(radius); }

InputConsumer& TickInput::consumer() { return ticker_->consumer(); }

const absl::Status& TickInput::status() const { return ticker_->status(); }

}  // namespace inputwire
