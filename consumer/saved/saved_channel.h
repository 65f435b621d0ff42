#pragma once

#include <memory>
#include <optional>
#include <string>

#include "consumer/saved/saved_reader.h"
#include "inputwire/diagnostic.h"
#include "inputwire/export.h"
#include "transport/channel/lane.h"

namespace inputwire::internal {

// A file of saved input as a client's lane and clock. After each Step, one read of the client's
// gets what one read got as the file was saved.
class INPUTWIRE_API SavedChannel final : public PacketLane, public Clock {
 public:
  static absl::StatusOr<std::unique_ptr<SavedChannel>> Open(const std::string& path,
                                                            DiagnosticCallback on_diagnostic);

  SavedChannel(SavedReader reader, DiagnosticCallback on_diagnostic);

  const SavedStart& start() const { return start_; }

  // Goes to the next read or tick. At the file's end, its cut or its damage, it returns false, and
  // the client's next read ends the channel.
  bool Step();

  struct SavedTick {
    Timestamp time;
    float dead_zone;
  };

  // Set if the step is a tick.
  const std::optional<SavedTick>& tick() const { return tick_; }

  // When the last read was made.
  Timestamp Now() const override { return time_; }

  // Call it with the client's status, which may be that a message is bad.
  void OnChannelEnded(const absl::Status& reason);

  // OK unless the file is damaged, or cannot be read.
  const absl::Status& status() const { return reader_.status(); }

  IoResult Send(Bytes /*packet*/, Urgency /*urgency*/) override { return IoResult::kOk; }
  Arrival Receive(Waiting waiting) override;

 private:
  SavedReader reader_;
  DiagnosticCallback on_diagnostic_;
  SavedStart start_;
  Timestamp time_;
  std::optional<SavedTick> tick_;
  Bytes unread_;
  Bytes packet_;
  bool channel_ended_ = false;
  bool ended_ = false;
};

}  // namespace inputwire::internal
