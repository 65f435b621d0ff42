#include "integrations/outbox/client.h"

#include <cerrno>

namespace inputwire::outbox {

bool Client::LetsPass(const wl_protocol_logger_message& event) {
  if (state_ != State::kKeepingUp || !queue_.empty()) return false;
  if (pace_.is_on() && MeaningOf(event).is_of_mouse) return false;
  if (!room_.Admits(std::strchr(event.message->signature, 'h') != nullptr)) {
    state_ = State::kBehind;
    return false;
  }
  has_passed_ = true;
  has_passed_mouse_ |= !pace_.is_on();
  return true;
}

bool Client::TakeHasPassed() {
  if (!std::exchange(has_passed_, false)) return false;
  queue_.ForgetFrames(!std::exchange(has_passed_mouse_, false));
  return true;
}

void Client::Take(Message message) {
  if (state_ != State::kDoomed) queue_.Push(std::move(message), state_ == State::kBehind);
}

Client::Wait Client::Send() {
  if (state_ == State::kDoomed) return {};
  const bool has_move = queue_.has_move();
  const Clock::time_point now = Clock::now();
  if (state_ == State::kKeepingUp && has_move && !queue_.has_urgent() && now < pace_.next_move()) {
    return {.until = pace_.next_move()};
  }
  while (!queue_.empty()) {
    if (const Room::State room = room_.Look(); room != Room::State::kSome) {
      return FallBehind(room == Room::State::kFull);
    }
    const int error = SendSome();
    if (error == EPIPE || error == ECONNRESET) {
      Doom(nullptr);
      return {};
    }
    if (error != 0) return FallBehind(error == EAGAIN);
    retry_after_ = {};
  }
  if (has_move) pace_.OnMoveSent(now);
  state_ = State::kKeepingUp;
  return {};
}

int Client::SendSome() {
  std::size_t fds = 0;
  const int error = queue_.SendSome(room_.socket(), fds);
  room_.OnFdsSent(fds);
  return error;
}

// What no poll tells the end of is tried again, less and less often.
Client::Wait Client::FallBehind(bool is_pollable) {
  using std::chrono::milliseconds;
  state_ = State::kBehind;
  if (is_pollable) return {.for_room = true};
  retry_after_ = std::clamp<Clock::duration>(2 * retry_after_, milliseconds(1), milliseconds(250));
  return {.until = Clock::now() + retry_after_};
}

void Client::SendLastWords() {
  room_.Look();
  while (!queue_.empty() && (room_.takes_fds() || !queue_.starts_with_fds()) && SendSome() == 0) {
  }
  // Nothing that libwayland has yet to write may follow a gap.
  if (!queue_.empty() || state_ == State::kDoomed) shutdown(room_.socket(), SHUT_WR);
}

void Client::Doom(const char* reason) {
  if (std::exchange(state_, State::kDoomed) != State::kDoomed) doom_ = reason;
  queue_.Clear();
}

}  // namespace inputwire::outbox
