#pragma once

#include <memory>
#include <optional>
#include <string>

#include "consumer/client_end.h"
#include "consumer/saved/saved_channel.h"
#include "consumer/ticks/dead_zone.h"
#include "consumer/ticks/interpreter.h"
#include "consumer/ticks/latch.h"
#include "inputwire/tick_input.h"

namespace inputwire::internal {

// What a TickInput is made of.
//
//   a channel or a file -> ClientEnd -> Interpreter -+-> TickBuilder -> Advance
//                                                    +-> Latch -------> Latest
//
// A tick depends only on the messages of each read, the reads' times, and the ticks' times and dead
// zones. A saved file holds just those, which is why a replay is exact.
class INPUTWIRE_API Ticker {
 public:
  // What a replay does with the ticks that its file holds.
  enum class SavedTicks : bool { kRepeat, kIgnore };

  static constexpr Extras kExtras{Extra::kDevices, Extra::kText, Extra::kGamepadFocus};

  static absl::StatusOr<std::unique_ptr<Ticker>> Create(InputChannel channel, TickOptions options);
  static absl::StatusOr<std::unique_ptr<Ticker>> Replay(const std::string& path,
                                                        TickOptions options, SavedTicks saved);
  ~Ticker();

  const Tick* Advance(Timestamp time);

  // Returns false if a vibration's callback has destroyed all of this.
  bool Poll();

  void WaitUntil(Timestamp deadline);
  LatestInput Latest() const { return latest_.Read(); }
  absl::Status SetDeadZone(float radius);
  InputConsumer& consumer() { return consumer_; }
  const absl::Status& status() const { return file_ ? file_->status() : consumer_.status(); }

  // For a replay that goes by time: when saving began, and the time before which all ticks are
  // empty.
  Timestamp start_time() const { return file_->start().time; }
  Timestamp next_time() const;

 private:
  Ticker(std::unique_ptr<SavedChannel> file, std::unique_ptr<ClientEnd> end, TickOptions options);

  const Tick* RepeatSavedTick();
  const Tick* AdvanceInFile(Timestamp time);
  const Tick* TickAt(Timestamp time);
  void Read();

  Latch<LatestInput> latest_;
  std::unique_ptr<SavedChannel> file_;
  InputConsumer consumer_;
  ClientEnd& end_ = ClientEnd::Of(consumer_);
  std::function<void(const InputEvent&)> on_event_;
  TickBuilder ticks_;
  Interpreter interpreter_{ticks_};
  float dead_zone_ = kDefaultDeadZone;
  bool ended_ = false;
  bool repeats_ticks_ = false;
  std::optional<Timestamp> first_time_;  // Of a replay that goes by time.
};

}  // namespace inputwire::internal
