#include "inputwire/consumer.h"

#include "consumer/client_end.h"

namespace inputwire {

absl::StatusOr<InputConsumer> InputConsumer::Create(InputChannel client_end,
                                                    ConsumerOptions options) {
  auto end = internal::ClientEnd::Open(std::move(client_end), std::move(options));
  if (!end.ok()) return end.status();
  return InputConsumer(std::move(*end));
}

InputConsumer::InputConsumer(std::unique_ptr<internal::ClientEnd> end) : end_(std::move(end)) {}
InputConsumer::InputConsumer(InputConsumer&&) noexcept = default;
InputConsumer& InputConsumer::operator=(InputConsumer&&) noexcept = default;
InputConsumer::~InputConsumer() = default;

int InputConsumer::fd() const { return end_->fd(); }

void InputConsumer::Wait(Duration timeout) { end_->Wait(timeout); }

void InputConsumer::Poll() {
  end_->Poll();
  end_->Answer();
}

void InputConsumer::Frame(Timestamp frame_time) {
  end_->Frame(frame_time);
  end_->Answer();
}

void InputConsumer::Flush() {
  end_->Flush();
  end_->Answer();
}

IoResult InputConsumer::Next(InputEventFactory& factory, InputEventPtr& event) {
  event.reset();
  const InputEvent* next = end_->Next();
  if (next == nullptr) return end_->state();
  event = factory.Create();
  *event = *next;
  return IoResult::kOk;
}

bool InputConsumer::Finish(Receipt receipt, bool handled) { return end_->Finish(receipt, handled); }

bool InputConsumer::has_batched_moves() const { return end_->batcher().has_batched_moves(); }

void InputConsumer::SetBatching(bool batching) {
  end_->batcher().SetBatching(batching);
  if (!batching) end_->WakeForMoves();
}

void InputConsumer::UnbatchGesture(DeviceId device) {
  end_->batcher().UnbatchStroke(device);
  end_->WakeForMoves();
}

bool InputConsumer::ReportTimeline(const Timeline& timeline) {
  return end_->return_path().ReportTimeline(timeline);
}

void InputConsumer::RequestPointerCapture(bool capture) {
  end_->return_path().RequestCapture(capture);
}

Vibrator& InputConsumer::vibrator() { return end_->return_path(); }

const absl::Status& InputConsumer::status() const { return end_->status(); }

}  // namespace inputwire
