#include "consumer/return_path.h"

#include <algorithm>
#include <utility>

#include "transport/events/motion.h"

namespace inputwire::internal {
namespace {

bool Extend(Finished& run, const Finished& more) {
  if (Advance(run.first, run.count) != more.first || run.handled != more.handled ||
      run.read_time != more.read_time) {
    return false;
  }
  run.count += more.count;
  return true;
}

// Writes messages until one does not fit, and returns whether all did.
template <typename Message>
bool WriteAll(MessagePort& port, std::vector<Message>& messages) {
  auto next = messages.begin();
  while (next != messages.end() && port.Write(*next) != IoResult::kWouldBlock) ++next;
  messages.erase(messages.begin(), next);
  return messages.empty();
}

}  // namespace

bool ReturnPath::Finish(Sequence receipt, bool handled) {
  const auto oldest = expected_.begin() + static_cast<std::ptrdiff_t>(first_expected_);
  auto begin = oldest;
  while (begin != expected_.end() && begin->receipt != receipt) ++begin;
  auto end = begin;
  for (; end != expected_.end() && end->receipt == receipt; ++end) {
    end->run.handled = handled;
    Acknowledge(end->run);
  }
  if (begin == end) return false;
  if (begin != oldest) {
    expected_.erase(begin, end);
    return true;
  }
  first_expected_ += static_cast<std::size_t>(end - begin);
  if (first_expected_ * 2 >= expected_.size()) {
    expected_.erase(expected_.begin(), end);
    first_expected_ = 0;
  }
  return true;
}

void ReturnPath::Acknowledge(const Finished& run) {
  if (acknowledgements_.empty() || !Extend(acknowledgements_.back(), run))
    acknowledgements_.push_back(run);
}

bool ReturnPath::ReportTimeline(const Timeline& timeline) {
  const bool taken =
      Validate(timeline) == nullptr && !blocked_ && port_.Write(timeline) == IoResult::kOk;
  Send();
  return taken;
}

void ReturnPath::RequestCapture(bool capture) {
  capture_request_ = CaptureRequest{capture};
  Send();
}

void ReturnPath::Query(Done done, std::optional<DeviceId> device) {
  Request(VibrationCommand::kQuery, {.device = device}, std::move(done));
}

void ReturnPath::Play(const Vibration& vibration, Done done) {
  const VibrationResult verdict = CheckVibration(vibration);
  if (verdict == VibrationResult::kAccepted) {
    Request(VibrationCommand::kPlay, vibration, std::move(done));
  } else if (done) {
    done(verdict);
  }
}

void ReturnPath::PlayOnce(std::chrono::milliseconds length, Amplitude amplitude, Done done) {
  once_.pattern = {std::chrono::milliseconds(0), length};
  once_.amplitude = amplitude;
  Play(once_, std::move(done));
}

// Not in the header: another library's compiler would inline them, and call what is not exported.
void ReturnPath::Cancel() { RequestCancel(std::nullopt); }
void ReturnPath::CancelOne(DeviceId device) { RequestCancel(device); }

void ReturnPath::RequestCancel(std::optional<DeviceId> device) {
  for (PutOffPlay& play : put_off_) {
    if (!device || play.vibration.device == device)
      Withdraw(play, VibrationResult::kTooManyRequests);
  }
  const VibrationRequest cancel{.command = VibrationCommand::kCancel,
                                .vibration = {.device = device}};
  std::erase(requests_, cancel);
  requests_.push_back(cancel);
  Send();
}

void ReturnPath::Request(VibrationCommand command, const Vibration& vibration, Done done) {
  const bool open = !ended_ && port_.state() == IoResult::kOk;
  if (open && unanswered_.size() < wire::kMaxOpenRequests) {
    Write(command, vibration, std::move(done));
    return Send();
  }
  if (open && vibration.keep_others && vibration.device && PutOff(vibration, done)) return;
  if (done) done(open ? VibrationResult::kTooManyRequests : VibrationResult::kDisconnected);
}

void ReturnPath::Write(VibrationCommand command, const Vibration& vibration, Done done) {
  request_.id = RequestId{++last_request_};
  request_.command = command;
  request_.vibration = vibration;
  request_.vibration.keep_others &= host_abilities_.Has(Ability::kSeveralVibrations);
  unanswered_.emplace_back(request_.id, std::move(done));
  if (!requests_.empty() || port_.Write(request_) == IoResult::kWouldBlock) {
    requests_.push_back(request_);
  }
}

// It takes the turn of its device's older play, so that the first player cannot crowd out the last.
bool ReturnPath::PutOff(const Vibration& vibration, Done& done) {
  auto slot = std::ranges::find_if(put_off_, [&](const PutOffPlay& play) {
    return play.turn != 0 && play.vibration.device == vibration.device;
  });
  const std::uint64_t turn = slot != put_off_.end() ? slot->turn : ++last_turn_;
  if (slot == put_off_.end()) slot = std::ranges::find(put_off_, 0U, &PutOffPlay::turn);
  if (slot == put_off_.end()) {
    if (put_off_.size() == wire::kMaxOpenRequests) return false;
    slot = put_off_.emplace(slot);
  }
  Withdraw(*slot, VibrationResult::kTooManyRequests);
  slot->vibration = vibration;
  slot->done = std::move(done);
  slot->turn = turn;
  return true;
}

void ReturnPath::Withdraw(PutOffPlay& play, VibrationResult result) {
  play.turn = 0;
  if (play.done) answers_.emplace_back(std::exchange(play.done, nullptr), result);
}

void ReturnPath::RequestNextPutOff() {
  PutOffPlay* next = nullptr;
  for (PutOffPlay& play : put_off_) {
    if (play.turn != 0 && (next == nullptr || play.turn < next->turn)) next = &play;
  }
  if (next == nullptr) return;
  next->turn = 0;
  Write(VibrationCommand::kPlay, next->vibration, std::exchange(next->done, nullptr));
}

bool ReturnPath::OnReply(const VibrationReply& reply) {
  const auto request = std::find_if(unanswered_.begin(), unanswered_.end(),
                                    [&](const auto& each) { return each.first == reply.id; });
  if (request == unanswered_.end()) return false;
  if (request->second) answers_.emplace_back(std::move(request->second), reply.result);
  unanswered_.erase(request);
  RequestNextPutOff();
  return true;
}

void ReturnPath::OnEnded() {
  ended_ = true;
  for (PutOffPlay& play : put_off_) Withdraw(play, VibrationResult::kDisconnected);
  while (!unanswered_.empty()) OnReply({unanswered_[0].first, VibrationResult::kDisconnected});
}

bool ReturnPath::CallBack() {
  const std::shared_ptr<bool> alive = alive_;
  while (*alive && !answers_.empty()) {
    const auto [done, result] = std::move(answers_.front());
    answers_.erase(answers_.begin());
    done(result);
  }
  return *alive;
}

[[gnu::noinline]] void ReturnPath::SendAll() {
  bool room =
      WriteAll(port_, acknowledgements_) && (requests_.empty() || WriteAll(port_, requests_));
  if (room && capture_request_) {
    room = port_.Write(*capture_request_) != IoResult::kWouldBlock;
    if (room) capture_request_.reset();
  }
  room = room && port_.Flush() != IoResult::kWouldBlock;
  if (std::exchange(blocked_, !room) == room) on_blocked_(blocked_);
}

}  // namespace inputwire::internal
