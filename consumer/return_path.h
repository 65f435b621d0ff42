#pragma once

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
  ReturnPath(const ReturnPath&) = delete;
  ReturnPath& operator=(const ReturnPath&) = delete;
  ~ReturnPath() { *alive_ = false; }

  // Notes that finishing `receipt` covers these messages. A receipt's runs come one after another.
  void Expect(Sequence receipt, const Finished& run) { expected_.push_back({receipt, run}); }
  bool Finish(Sequence receipt, bool handled);
  void Acknowledge(const Finished& run);

  bool ReportTimeline(const Timeline& timeline);
  void RequestCapture(bool capture);

  void Query(Done done, std::optional<DeviceId> device) override;
  void Play(const Vibration& vibration, Done done) override;
  void Cancel() override;

  void OnAnnouncement(const Announcement& host) { host_abilities_ = host.abilities; }

  // Returns false if there was no such request.
  bool OnReply(const VibrationReply& reply);

  // No more replies can come, so each request from now on is answered at once.
  void OnEnded();

  // Calls back with the replies that have come. Returns false if a callback has destroyed this.
  bool Answer() { return answers_.empty() || CallBack(); }
  std::shared_ptr<const bool> alive() const { return alive_; }
  bool has_answers() const { return !answers_.empty(); }

  void Send() {
    if (!acknowledgements_.empty() || !requests_.empty() || capture_request_ || port_.has_unsent())
      SendAll();
  }

 private:
  struct Expected {
    Sequence receipt;
    Finished run;
  };

  // A play for one device, with `keep_others`, that found too many requests unanswered.
  struct PutOffPlay {
    Vibration vibration;
    Done done;
    std::uint64_t turn = 0;  // Its place in the queue, or 0 if the slot is free.
  };

  void SendAll();
  bool CallBack();
  void PlayOnce(std::chrono::milliseconds length, Amplitude amplitude, Done done) override;
  void CancelOne(DeviceId device) override;
  void RequestCancel(std::optional<DeviceId> device);
  void Request(VibrationCommand command, const Vibration& vibration, Done done);
  void Write(VibrationCommand command, const Vibration& vibration, Done done);
  bool PutOff(const Vibration& vibration, Done& done);
  void Withdraw(PutOffPlay& play, VibrationResult result);
  void RequestNextPutOff();

  MessagePort& port_;
  std::function<void(bool)> on_blocked_;
  bool blocked_ = false;
  bool ended_ = false;
  Flags<Ability> host_abilities_;
  std::vector<Expected> expected_;
  std::size_t first_expected_ = 0;  // Those before it are finished.
  std::vector<Finished> acknowledgements_;
  std::optional<CaptureRequest> capture_request_;
  std::vector<VibrationRequest> requests_;  // That found no room.
  VibrationRequest request_;  // These two keep their memory, for a game that rumbles in each frame.
  Vibration once_;
  std::uint32_t last_request_ = 0;
  std::vector<std::pair<RequestId, Done>> unanswered_;
  std::vector<PutOffPlay> put_off_;  // The newest for each device. Slots keep their memory.
  std::uint64_t last_turn_ = 0;
  std::vector<std::pair<Done, VibrationResult>> answers_;
  std::shared_ptr<bool> alive_ = std::make_shared<bool>(true);
};

}  // namespace inputwire::internal
