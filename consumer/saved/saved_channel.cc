#include "consumer/saved/saved_channel.h"

#include <utility>

#include "consumer/ticks/dead_zone.h"
#include "transport/wire/body.h"

namespace inputwire::internal {

absl::StatusOr<std::unique_ptr<SavedChannel>> SavedChannel::Open(const std::string& path,
                                                                 DiagnosticCallback on_diagnostic) {
  absl::StatusOr<SavedReader> reader = SavedReader::Open(path);
  if (!reader.ok()) return reader.status();
  auto channel = std::make_unique<SavedChannel>(std::move(*reader), std::move(on_diagnostic));
  if (channel->Step()) {
    const auto start = Reader(channel->reader_.payload()).Take<saved::Start>();
    channel->start_ = {channel->time_, Extras::FromBits(start.extras), start.has_ticks};
  }
  if (!channel->status().ok()) return channel->status();
  return channel;
}

SavedChannel::SavedChannel(SavedReader reader, DiagnosticCallback on_diagnostic)
    : reader_(std::move(reader)), on_diagnostic_(std::move(on_diagnostic)) {}

bool SavedChannel::Step() {
  using enum saved::BlockKind;
  tick_.reset();
  unread_ = {};
  if (ended_) return false;
  const SavedReader::Result result = reader_.Next();
  const saved::BlockKind kind = result == SavedReader::Result::kBlock ? reader_.head().kind : kEnd;
  if (kind == kTick) {
    tick_ = {TimeOf(reader_.head().time),
             Reader(reader_.payload()).Take<saved::TickMark>().dead_zone};
    if (!IsDeadZone(tick_->dead_zone)) reader_.Refuse("its dead zone is not from 0 to below 1");
  } else if (kind != kEnd) {
    time_ = TimeOf(reader_.head().time);
    if (kind != kStart) unread_ = reader_.payload();
  }
  ended_ = kind == kEnd || !status().ok();
  channel_ended_ |= ended_ || kind == kLastRead;
  if (result == SavedReader::Result::kCutShort && on_diagnostic_) {
    on_diagnostic_({Culprit::kClient, reader_.path() +
                                          ": the file was cut short, as by a crash, and has been "
                                          "played up to the cut"});
  }
  return !ended_;
}

// The saving client's own channel may have ended on that message.
void SavedChannel::OnChannelEnded(const absl::Status& reason) {
  if (channel_ended_ || !absl::IsInvalidArgument(reason)) return;
  reader_.Refuse(std::string(reason.message()));
  ended_ = true;
}

Arrival SavedChannel::Receive(Waiting /*waiting*/) {
  packet_ = std::exchange(unread_, {});
  return {channel_ended_ ? IoResult::kPeerClosed : IoResult::kWouldBlock,
          nullptr,
          {&packet_, packet_.empty() ? 0U : 1U}};
}

}  // namespace inputwire::internal
