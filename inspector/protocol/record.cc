#include "inspector/protocol/record.h"

#include <utility>

#include "inputwire/names.h"
#include "inspector/protocol/state_text.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {

RecordingObserver::RecordingObserver(const Clock& clock) : clock_(clock) {
  for (std::string* text : {&record_.text, &record_.detail, &state_}) text->reserve(kMaxRecordText);
}

void RecordingObserver::Begin(DebugRecord::Kind kind, EventId id, Timestamp time,
                              std::string_view text, Token token) {
  std::string buffer = std::move(record_.text);
  std::string detail = std::move(record_.detail);
  buffer.assign(text.substr(0, kMaxRecordText));
  detail.clear();
  record_ = {{.kind = kind,
              .id = id,
              .time = time,
              .text = std::move(buffer),
              .detail = std::move(detail)},
             token};
}

template <typename Event>
void RecordingObserver::BeginInput(DebugRecord::Kind kind, const Event& event,
                                   std::string_view action) {
  Begin(kind, event.id, event.time, action, {});
  record_.device = event.device;
  record_.injected = event.flags.Has(EventFlag::kInjected);
  record_.flags = event.flags;
  record_.flags.Set(EventFlag::kInjected, false);
  if constexpr (requires { event.source; }) record_.source = event.source;
  if constexpr (requires { event.modifiers; }) record_.modifiers = event.modifiers;
}

void RecordingObserver::OnKey(const KeyEvent& event) {
  BeginInput(DebugRecord::Kind::kKey, event, event.repeat > 0 ? "repeat" : Name(event.action));
  record_.code = event.code;
  OnRecord(record_);
}

void RecordingObserver::OnMotion(const MotionEvent& event) {
  BeginInput(DebugRecord::Kind::kMotion, event, Name(event.action));
  for (const Pointer& pointer : event.pointers) {
    record_.pointers.push_back({pointer.id, pointer.position()});
  }
  record_.button = event.action_button;
  record_.axes = event.pointers[0].axes;
  if (event.action == MotionAction::kScroll) record_.scroll_source = event.scroll_source;
  OnRecord(record_);
}

void RecordingObserver::OnGesture(const GestureEvent& event) {
  BeginInput(DebugRecord::Kind::kGesture, event, Name(event.action));
  record_.source = Source::kTouchpad;
  record_.gesture = event;
  OnRecord(record_);
}

void RecordingObserver::OnText(const TextEvent& event) {
  BeginInput(DebugRecord::Kind::kText, event, "");
  record_.detail.assign(Utf8Prefix(event.text, kMaxRecordText));
  OnRecord(record_);
}

void RecordingObserver::OnSentState(Token /*token*/, const InputEvent& event) {
  DescribeState(event, kMaxRecordText, state_);
}

void RecordingObserver::OnSent(Token token, EventId id, std::string_view what, Timestamp now) {
  Begin(DebugRecord::Kind::kSent, id, now, what, token);
  record_.detail.swap(state_);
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
