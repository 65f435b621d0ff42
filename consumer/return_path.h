#pragma once

#include <map>
#include <optional>
#include <vector>

#include "inputwire/input_event.h"
#include "inputwire/vibrator.h"
#include "transport/channel/message_port.h"

namespace inputwire::internal {

// Everything that a client sends, kept until the channel has room for it.
class ReturnPath final : public Vibrator {
 public:
  // `on_blocked` is told whenever the channel fills, and when it has taken everything again.
  ReturnPath(MessagePort& port, std::function<void(bool)> on_blocked)
      : port_(port), on_blocked_(std::move(on_blocked)) {}

  // Notes that finishing `receipt` covers this message. A receipt's messages come one after
  // another.
  void Expect(Sequence receipt, Sequence sequence, Timestamp read_time);
  bool Finish(Sequence receipt, bool handled);
  void Acknowledge(const Finished& run);

  bool ReportTimeline(const Timeline& timeline);
  void RequestCapture(bool capture);

  void Query(Done done, std::optional<DeviceId> device) override;
  void Play(const Vibration& vibration, Done done) override;
  void Cancel() override;

  // Returns false if there was no such request.
  bool OnReply(const VibrationReply& reply);

  // Calls back with the replies that have come, or with kDisconnected if no more can.
  void Answer();

  void Send();

 private:
  struct Expected {
    Sequence receipt;
    Finished run;
  };

  void Request(VibrationCommand command, const Vibration& vibration, Done done);

  MessagePort& port_;
  std::function<void(bool)> on_blocked_;
  bool blocked_ = false;
  std::vector<Expected> expected_;
  std::size_t first_expected_ = 0;  // Those before it are finished.
  std::vector<Finished> acknowledgements_;
  std::optional<CaptureRequest> capture_request_;
  std::vector<VibrationRequest> requests_;
  std::uint32_t last_request_ = 0;
  std::map<RequestId, Done> unanswered_;
  std::vector<std::pair<Done, VibrationResult>> answers_;
};

}  // namespace inputwire::internal
