#include "tests/support/session_client.h"

#include "tests/support/must.h"

namespace inputwire::test {

SessionClient::SessionClient(Dispatcher& dispatcher, const Clock& clock, Choices& choose,
                             SessionLedger& ledger, SessionOutcome& outcome,
                             std::optional<ChannelKind> lockstep)
    : dispatcher_(dispatcher),
      clock_(clock),
      choose_(choose),
      ledger_(ledger),
      outcome_(outcome),
      in_lockstep_(lockstep.has_value()) {
  extras_ = Extras::FromBits(choose.OneIn(2)   ? 127
                             : choose.OneIn(2) ? choose.As<unsigned>(128)
                                               : 0);
  if (lockstep ? lockstep == ChannelKind::kLocal : choose.OneIn(5)) {
    const auto receive = [this](const InputEvent& event) {
      return Receive(event), in_lockstep_ || choose_.OneIn(2);
    };
    local_ = Must(LocalChannel::Create(dispatcher, {.extras = extras_, .on_event = receive}));
    token_ = local_->token();
    return;
  }
  const bool on_ring = lockstep ? lockstep == ChannelKind::kRing : choose.OneIn(2);
  InputChannel channel =
      Must(dispatcher.CreateChannel({.lane = on_ring ? Lane::kRing : Lane::kSocket}));
  token_ = channel.token();
  consumer_ = Must(InputConsumer::Create(std::move(channel),
                                         {.resampler = lockstep          ? MakeNullResampler
                                                       : choose.OneIn(2) ? MakePredictiveResampler
                                                                         : MakeLinearResampler,
                                          .clock = &clock,
                                          .extras = extras_}));
}

SessionClient::~SessionClient() {
  ledger_.Forgive(token_, dispatcher_.IsCaughtUp(token_) && dispatcher_.State(token_));
}

void SessionClient::Step() {
  if (choose_.OneIn(16)) stalled_ = !stalled_;
  if (local_) return local_->SetPaused(stalled_);
  if (stalled_) return;
  if (choose_.OneIn(16)) consumer_->RequestPointerCapture(choose_.OneIn(2));
  if (choose_.OneIn(16)) {
    using std::chrono::milliseconds;
    consumer_->vibrator().Play({.pattern = {milliseconds(5), milliseconds(900)}, .repeat = 0});
  }
  choose_.OneIn(2) ? consumer_->Frame(clock_.Now()) : consumer_->Poll();
  Take();
  while (!unfinished_.empty() && !choose_.OneIn(32)) {
    if (choose_.OneIn(4)) std::swap(unfinished_.front(), unfinished_.back());
    if (!consumer_->Finish(unfinished_.back(), choose_.OneIn(2))) Fail("a receipt was not taken");
    unfinished_.pop_back();
  }
}

void SessionClient::Draw() {
  if (stalled_ || local_) return;
  consumer_->Frame(clock_.Now());
  Take();
  for (const Receipt receipt : std::exchange(unfinished_, {})) consumer_->Finish(receipt);
}

bool SessionClient::CatchUp() {
  if (local_) {
    local_->SetPaused(false);
    return std::exchange(stalled_, false);
  }
  // Only Poll at first, since nothing but moves may be waiting for a frame.
  consumer_->Poll();
  bool any = Take() || !unfinished_.empty();
  if (!any) consumer_->Flush();
  any |= Take();
  for (const Receipt receipt : std::exchange(unfinished_, {})) consumer_->Finish(receipt);
  return any;
}

bool SessionClient::Take() {
  const std::size_t before = outcome_.events;
  InputEventPtr event;
  IoResult result = IoResult::kOk;
  while ((result = consumer_->Next(factory_, event)) == IoResult::kOk) {
    Receive(*event);
    unfinished_.push_back(event->receipt());
  }
  if (result == IoResult::kBadMessage) Fail(consumer_->status().ToString());
  return outcome_.events != before;
}

void SessionClient::Receive(const InputEvent& event) {
  checker_.Check(event);
  if (in_lockstep_) transcript_.Add(event);
  ledger_.Receive(token_, event);
  ++outcome_.events;
  if (event.dropped() != nullptr) ++outcome_.drop_notices;
  if (event.drag() != nullptr) ++outcome_.drags;
  if (event.motion() != nullptr && event.motion()->resampled()) ++outcome_.estimates;
  const std::initializer_list<std::pair<bool, Extra>> kinds{
      {event.gesture() != nullptr, Extra::kGestures},
      {event.text() != nullptr, Extra::kText},
      {event.keyboard() != nullptr || event.keymap() != nullptr, Extra::kKeyboard},
      {event.device() != nullptr, Extra::kDevices},
      {event.geometry() != nullptr, Extra::kGeometry},
      {event.gamepad_focus() != nullptr, Extra::kGamepadFocus},
      {event.motion() != nullptr && event.motion()->window != WindowId{}, Extra::kWindows}};
  for (const auto& [is_it, extra] : kinds) {
    if (is_it && !extras_.Has(extra)) Fail("an event came that was not asked for");
    if (is_it) outcome_.extras.Set(extra);
  }
  if (!checker_.fault().empty()) Fail(checker_.fault());
}

void SessionClient::Fail(const std::string& fault) {
  if (outcome_.fault.empty()) outcome_.fault = fault;
}

}  // namespace inputwire::test
