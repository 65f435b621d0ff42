#include "inspector/protocol/record.h"

#include <utility>

#include "inputwire/names.h"

namespace inputwire::internal {

RecordingObserver::RecordingObserver(const Clock& clock) : clock_(clock) {
  record_.text.reserve(kMaxRecordText);
}

void RecordingObserver::Begin(DebugRecord::Kind kind, EventId id, Timestamp time,
                              std::string_view text, Token token) {
  std::string buffer = std::move(record_.text);
  buffer.assign(text.substr(0, kMaxRecordText));
  record_ = {{.kind = kind, .id = id, .time = time, .text = std::move(buffer)}, token};
}

void RecordingObserver::OnKey(const KeyEvent& event) {
  Begin(DebugRecord::Kind::kKey, event.id, event.time,
        event.repeat > 0 ? "repeat" : Name(event.action), {});
  record_.device = event.device;
  record_.source = event.source;
  record_.injected = event.flags.Has(EventFlag::kInjected);
  record_.code = event.code;
  OnRecord(record_);
}

void RecordingObserver::OnMotion(const MotionEvent& event) {
  Begin(DebugRecord::Kind::kMotion, event.id, event.time, Name(event.action), {});
  record_.device = event.device;
  record_.source = event.source;
  record_.injected = event.flags.Has(EventFlag::kInjected);
  for (const Pointer& pointer : event.pointers) {
    record_.pointers.push_back({pointer.id, pointer.position()});
  }
  OnRecord(record_);
}

void RecordingObserver::OnSent(Token token, EventId id, std::string_view what, Timestamp now) {
  Begin(DebugRecord::Kind::kSent, id, now, what, token);
  OnRecord(record_);
}

void RecordingObserver::OnDropped(Token token, EventId id, std::string_view reason) {
  Begin(DebugRecord::Kind::kDropped, id, clock_.Now(), reason, token);
  OnRecord(record_);
}

void RecordingObserver::OnFinished(Token token, const FinishedEvent& event) {
  Begin(DebugRecord::Kind::kFinished, event.id, event.finish_time, "", token);
  record_.finished = event;
  OnRecord(record_);
}

void ChannelNames::Update(const DispatcherState& state) {
  std::erase_if(entries_, [](const auto& entry) { return entry.second.gone; });
  for (auto& [token, entry] : entries_) entry.gone = true;
  for (const ConnectionState& connection : state.connections) {
    entries_[connection.token] = {connection.number, connection.name};
  }
}

DebugRecord ChannelNames::Resolve(const RawRecord& raw) const {
  DebugRecord record = raw;
  if (!raw.token) return record;
  const auto found = entries_.find(raw.token);
  record.channel = found != entries_.end() ? found->second.number : 0;
  record.channel_name = found != entries_.end() ? found->second.name : "(gone)";
  return record;
}

}  // namespace inputwire::internal
