#pragma once

// What monitors and traces are made of: each call of a DispatcherObserver, as a value.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "inputwire/debug_data.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxRecordText = 128;

// A record whose channel is still known only by its token.
struct RawRecord : DebugRecord {
  Token token{};
};

// Makes records, without allocating.
class RecordingObserver : public DispatcherObserver {
 public:
  explicit RecordingObserver(const Clock& clock);

  void OnKey(const KeyEvent& event) final;
  void OnMotion(const MotionEvent& event) final;
  void OnGesture(const GestureEvent& event) final;
  void OnText(const TextEvent& event) final;
  void OnSentState(Token token, const InputEvent& event) final;
  void OnSent(Token token, EventId id, std::string_view what, Timestamp now) final;
  void OnDropped(Token token, EventId id, std::string_view reason) final;
  void OnFinished(Token token, const FinishedEvent& event) final;
  void OnWindowsChanged() final { OnChange(DebugChange::kWindows); }
  void OnFocusChanged() final { OnChange(DebugChange::kFocus); }
  void OnConnectionChanged(Token /*token*/) final { OnChange(DebugChange::kConnections); }

 private:
  virtual void OnRecord(const RawRecord& record) = 0;
  virtual void OnChange(DebugChange change) = 0;

  void Begin(DebugRecord::Kind kind, EventId id, Timestamp time, std::string_view text,
             Token token);
  template <typename Event>
  void BeginInput(DebugRecord::Kind kind, const Event& event, std::string_view action);

  const Clock& clock_;
  RawRecord record_;
  std::string state_;  // For the OnSent that comes next.
};

// An observer may not ask the dispatcher whose a token is, so that is looked up afterwards.
class ChannelNames {
 public:
  // Those of the update before are kept too, for the last records of channels that have gone.
  void Update(const DispatcherState& state);
  DebugRecord Resolve(const RawRecord& raw) const;

 private:
  struct Entry {
    std::uint32_t number = 0;
    std::string name;
    bool gone = false;
  };
  std::unordered_map<Token, Entry> entries_;
};

}  // namespace inputwire::internal
