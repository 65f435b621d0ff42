#pragma once

// What monitors and traces are made of: each call of a DispatcherObserver, as a value.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "inputwire/dispatcher_state.h"
#include "inputwire/observer.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxRecordText = 128;

struct Record {
  enum class Kind : std::uint8_t { kKey, kMotion, kSent, kDropped, kFinished, kLost };

  struct Position {
    PointerId id{};
    Point point{};
  };

  Kind kind = Kind::kKey;
  EventId id{};
  Timestamp time{};    // Of the event, the write, the drop or the acknowledgement.
  std::string text{};  // The action, what was sent, or why it was dropped.

  // kKey and kMotion.
  DeviceId device{};
  Source source{};
  bool injected = false;
  KeyCode code{};
  InlineVector<Position, kMaxPointers> pointers{};

  // kSent, kDropped and kFinished. ChannelNames turns the token into the other two.
  Token token{};
  std::uint32_t channel = 0;
  std::string channel_name{};

  FinishedEvent finished{};
  std::uint64_t lost = 0;  // kLost: how many records are missing here.
};

enum class Change : std::uint8_t { kWindows = 1 << 0, kFocus = 1 << 1, kConnections = 1 << 2 };
using Changes = Flags<Change>;

// Makes records, without allocating.
class INPUTWIRE_API RecordingObserver : public DispatcherObserver {
 public:
  explicit RecordingObserver(const Clock& clock);

  void OnKey(const KeyEvent& event) final;
  void OnMotion(const MotionEvent& event) final;
  void OnSent(Token token, EventId id, std::string_view what, Timestamp now) final;
  void OnDropped(Token token, EventId id, std::string_view reason) final;
  void OnFinished(Token token, const FinishedEvent& event) final;
  void OnWindowsChanged() final { OnChange(Change::kWindows); }
  void OnFocusChanged() final { OnChange(Change::kFocus); }
  void OnConnectionChanged(Token /*token*/) final { OnChange(Change::kConnections); }

 private:
  virtual void OnRecord(const Record& record) = 0;
  virtual void OnChange(Change change) = 0;

  void Begin(Record::Kind kind, EventId id, Timestamp time, std::string_view text, Token token);

  const Clock& clock_;
  Record record_;
};

// An observer may not ask the dispatcher whose a token is, so that is looked up afterwards.
class INPUTWIRE_API ChannelNames {
 public:
  // Those of the update before are kept too, for the last records of channels that have gone.
  void Update(const DispatcherState& state);
  void Resolve(Record& record) const;

 private:
  struct Entry {
    std::uint32_t number = 0;
    std::string name;
    bool gone = false;
  };
  std::unordered_map<Token, Entry> entries_;
};

}  // namespace inputwire::internal
