#include "tests/support/random_session.h"

#include <linux/input-event-codes.h>

#include <array>
#include <optional>
#include <vector>

#include "inputwire/consumer.h"
#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/injector.h"
#include "inputwire/vibrator_service.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/choices.h"
#include "tests/support/must.h"
#include "tests/support/stream_checker.h"

namespace inputwire::test {
namespace {

using std::chrono::milliseconds;

struct IdleMotor final : Motor {
  void Run(milliseconds /*length*/, Amplitude /*amplitude*/) override { running = true; }
  void Stop() override { running = false; }
  bool running = false;
};

class Session final : private DispatcherPolicy {
 public:
  explicit Session(std::span<const std::uint8_t> bytes) : choose_(bytes) {
    for (Client& client : clients_) Connect(client);
    if (choose_.OneIn(2)) Must(dispatcher_.AddMonitor(clients_.back().token));
    ArrangeWindows();
  }

  SessionOutcome Run() {
    while (!choose_.spent() && outcome_.fault.empty()) choose_.OneIn(4) ? ClientStep() : HostStep();

    // Real releases come first, since a reset would hide one that had gone astray.
    ReleaseEverything();
    CatchUp();
    for (const Client& client : clients_) {
      if (!client.checker.held().empty()) Fail("still held: " + client.checker.held());
    }
    for (Client& client : clients_) client.consumer.reset();
    CatchUp();
    if (motor_->running) Fail("a motor still runs");
    if (!dispatcher_.State().connections.empty()) Fail("a connection outlived its client");
    return outcome_;
  }

 private:
  struct Client {
    Token token;
    std::optional<InputConsumer> consumer;
    StreamChecker checker;
    std::vector<Receipt> unfinished;
    bool stalled = false;
  };

  void Fail(const std::string& fault) {
    if (outcome_.fault.empty()) outcome_.fault = fault;
  }

  Client& AnyClient() { return clients_[choose_.As<std::size_t>(kClients)]; }
  Token AnyToken() { return choose_.OneIn(8) ? Token() : AnyClient().token; }
  DisplayId AnyDisplay() { return DisplayId{choose_.OneIn(6) ? 1 : 0}; }
  Point AnyPoint() { return {choose_.As<float>(100), choose_.As<float>(8) * 12}; }
  Timestamp AnyTime() {
    return choose_.OneIn(32) ? clock_.Now() - std::chrono::seconds(11) : Timestamp();
  }
  Button AnyButton() { return choose_.OneIn(3) ? Button::kRight : Button::kLeft; }

  void Connect(Client& client) {
    InputChannel channel = Must(dispatcher_.CreateChannel({.lane = choose_.As<Lane>(2)}));
    client = {};
    client.token = channel.token();
    client.consumer = Must(InputConsumer::Create(
        std::move(channel),
        {.resampler = choose_.OneIn(2) ? MakePredictiveResampler : MakeLinearResampler,
         .clock = &clock_}));
  }

  void ArrangeWindows() {
    std::vector<Window> windows;
    const auto first = choose_.As<std::size_t>(kClients);
    for (std::size_t i = 0; i < clients_.size(); ++i) {
      if (choose_.OneIn(6)) continue;
      const int traits = choose_.Below(256) & choose_.Below(256);
      windows.push_back(
          {.token = choose_.OneIn(10) ? Token() : clients_[(first + i) % clients_.size()].token,
           .display = AnyDisplay(),
           .owner = choose_.As<OwnerId>(2),
           .bounds = {choose_.As<float>(4) * 20, 0, 20 + choose_.As<float>(4) * 20, 100},
           .visible = (traits & 3) != 3,
           .focusable = (traits & 5) != 5,
           .touchable = (traits & 6) != 6,
           .split_touch = (traits & 8) == 0,
           .slippery = (traits & 16) != 0,
           .watch_outside = (traits & 32) != 0,
           .spy = (traits & 64) != 0});
    }
    if (dispatcher_.SetWindows(windows).ok()) return;
    std::erase_if(windows,
                  [&](const Window& window) { return window.token == clients_.back().token; });
    Must(dispatcher_.SetWindows(windows));
  }

  void HostStep() {
    switch (choose_.Below(16)) {
      case 0:
        return ChangeWindows();
      case 1:
        return ChangeModes();
      case 2:
      case 3:
        return SendKey(dispatcher_, choose_.As<DeviceId>(2), choose_.Below(3),
                       choose_.As<KeyAction>(2));
      case 4:
      case 5:
      case 6:
      case 7:
      case 8:
        return Touch(choose_.OneIn(6) ? injected_touch_ : touch_);
      case 9:
      case 10:
      case 11:
        return UseMouse();
      case 12:
      case 13:
        return SendArbitraryMotion();
      case 14:
        return Flood();
      default:
        clock_.Advance(milliseconds(choose_.OneIn(8) ? 3000 : choose_.Below(200)));
        if (depth_ == 0) looper_->Dispatch();
    }
  }

  void ChangeWindows() {
    if (choose_.OneIn(2)) return ArrangeWindows();
    if (choose_.OneIn(8)) return dispatcher_.SetFocusedDisplay(AnyDisplay());
    if (choose_.OneIn(16)) return dispatcher_.RemoveChannel(AnyToken()).IgnoreError();
    const Token token = AnyToken();
    dispatcher_.SetFocus(token, AnyDisplay());
  }

  void ChangeModes() {
    const Token token = AnyToken();
    switch (choose_.Below(10)) {
      case 0:
      case 1:
        return dispatcher_.TransferGesture(token, AnyToken()).IgnoreError();
      case 2:
        return dispatcher_.PilferPointers(token).IgnoreError();
      case 3:
        return dispatcher_.StartDrag(token).IgnoreError();
      case 4:
        return dispatcher_.SetPointerCapture(dispatcher_.focus(), choose_.OneIn(2)).IgnoreError();
      case 5:
        return dispatcher_.SetTouchMode(choose_.OneIn(2));
      case 6:
        return dispatcher_.CancelInput(choose_.As<DeviceId>(5));
      case 7:
        return choose_.OneIn(2) ? touch_.Reset() : dispatcher_.ResetDevice(choose_.As<DeviceId>(2));
      case 8:
        return SendKey(injector_, {}, choose_.Below(3), choose_.As<KeyAction>(2));
      default:
        return dispatcher_.SetEnabled(!choose_.OneIn(4));
    }
  }

  void SendKey(EventSink& sink, DeviceId device, int key, KeyAction action) {
    const std::array codes{KeyCode{KEY_A}, KeyCode{KEY_B}, KeyCode{KEY_LEFTSHIFT}};
    sink.SendKey({.time = AnyTime(),
                  .device = device,
                  .action = action,
                  .code = codes[static_cast<std::size_t>(key)]});
  }

  void Touch(VirtualTouchscreen& screen) {
    const int contact = choose_.Below(4);
    const Point point = AnyPoint();
    if (choose_.OneIn(3)) {
      screen.Up(contact);
    } else if (screen.Move(contact, point) == SendResult::kRefused) {
      screen.Down(contact, point, AnyTime());
    }
  }

  void UseMouse() {
    if (choose_.OneIn(3)) {
      const Button button = AnyButton();
      mouse_.SetButton(button, choose_.OneIn(2));
    } else {
      choose_.OneIn(6) ? mouse_.Scroll({0, 120}) : mouse_.Move(AnyPoint(), {1, -1});
    }
  }

  // Mostly out of order, as from a host with bugs.
  void SendArbitraryMotion() {
    const std::array sources{Source::kStylus, Source::kTouchpad, Source::kGamepad};
    MotionEvent event{.time = AnyTime(),
                      .device = kArbitraryDevice,
                      .source = sources[choose_.As<std::size_t>(3)],
                      .display = AnyDisplay(),
                      .action = choose_.As<MotionAction>(13),
                      .action_pointer = choose_.As<PointerId>(2),
                      .action_button = AnyButton()};
    const auto [x, y] = AnyPoint();
    event.pointers.push_back(
        {PointerId{0}, Tool::kStylus, x, y, {{Axis::kLeftStickX, choose_.As<float>(2)}}});
    if (choose_.OneIn(4)) event.pointers.push_back({PointerId{1}, Tool::kStylus, y, x});
    dispatcher_.SendMotion(event);
  }

  void Flood() {
    if (depth_ > 0 || !choose_.OneIn(8)) return;
    const EventSink::Batch batch(dispatcher_);
    for (int i = 0; i < 300; ++i) {
      dispatcher_.SendKey({.device = DeviceId{9},
                           .action = static_cast<KeyAction>(i % 2),
                           .code = KeyCode{KEY_F1}});
    }
  }

  void ClientStep() {
    Client& client = AnyClient();
    if (choose_.OneIn(16)) client.stalled = !client.stalled;
    if (choose_.OneIn(64)) return Connect(client);
    if (client.stalled) return;
    if (choose_.OneIn(16)) client.consumer->RequestPointerCapture(choose_.OneIn(2));
    if (choose_.OneIn(16))
      client.consumer->vibrator().Play(
          {.pattern = {milliseconds(5), milliseconds(900)}, .repeat = 0});
    choose_.OneIn(2) ? client.consumer->Frame(clock_.Now()) : client.consumer->Poll();
    Take(client);
    while (!client.unfinished.empty() && !choose_.OneIn(32)) {
      if (choose_.OneIn(4)) std::swap(client.unfinished.front(), client.unfinished.back());
      if (!client.consumer->Finish(client.unfinished.back(), choose_.OneIn(2)))
        Fail("a receipt was not taken");
      client.unfinished.pop_back();
    }
    looper_->Dispatch();
  }

  bool Take(Client& client) {
    const std::size_t before = outcome_.events;
    InputEventPtr event;
    IoResult result = IoResult::kOk;
    while ((result = client.consumer->Next(factory_, event)) == IoResult::kOk) {
      client.checker.Check(*event);
      client.unfinished.push_back(event->receipt());
      ++outcome_.events;
      if (event->dropped() != nullptr) ++outcome_.drop_notices;
    }
    if (!client.checker.fault().empty()) Fail(client.checker.fault());
    if (result == IoResult::kBadMessage) Fail(client.consumer->status().ToString());
    return outcome_.events != before;
  }

  void ReleaseEverything() {
    for (int key = 0; key < 3; ++key) {
      for (const int device : {0, 1}) SendKey(dispatcher_, DeviceId{device}, key, KeyAction::kUp);
      SendKey(injector_, {}, key, KeyAction::kUp);
    }
    for (int contact = 0; contact < 4; ++contact) {
      touch_.Up(contact);
      injected_touch_.Up(contact);
    }
    for (const Button button : {Button::kLeft, Button::kRight}) mouse_.SetButton(button, false);
    dispatcher_.SendMotion({.device = DeviceId{3},
                            .source = Source::kMouse,
                            .action = MotionAction::kHoverExit,
                            .pointers = {{}}});
    dispatcher_.ResetDevice(kArbitraryDevice);
  }

  void CatchUp() {
    for (int quiet_rounds = 0; quiet_rounds < 2; ++quiet_rounds) {
      clock_.Advance(milliseconds(300));
      while (looper_->Dispatch()) {
      }
      for (Client& client : clients_) {
        if (!client.consumer) continue;
        client.consumer->Flush();
        if (Take(client) || !client.unfinished.empty()) quiet_rounds = -1;
        for (const Receipt receipt : std::exchange(client.unfinished, {}))
          client.consumer->Finish(receipt);
      }
    }
  }

  void Reenter() {
    if (depth_ >= 3 || !choose_.OneIn(4)) return;
    ++depth_;
    HostStep();
    --depth_;
  }

  bool InterceptKey(const KeyEvent& event) override {
    if (event.device == DeviceId{9}) return false;
    Reenter();
    return choose_.OneIn(8);
  }
  void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) override { Reenter(); }
  void OnUnfocusedDown(Token token) override {
    choose_.OneIn(2) ? dispatcher_.SetFocus(token) : Reenter();
  }
  void OnPointerCaptureChanged(Token /*holder*/) override { Reenter(); }
  void OnDragEnded(Token /*target*/, Point /*position*/) override { Reenter(); }
  void OnNotResponding(Token /*token*/, const OverdueEvent& /*event*/) override { Reenter(); }
  void OnResponding(Token /*token*/) override { Reenter(); }
  void OnDiagnostic(const Diagnostic& /*diagnostic*/) override { Reenter(); }
  void OnDisconnected(Token /*token*/, const absl::Status& reason) override {
    if (!absl::IsUnavailable(reason)) Fail(reason.ToString());
    Reenter();
  }

  static constexpr int kClients = 5;
  static constexpr DeviceId kArbitraryDevice{4};

  Choices choose_;
  SessionOutcome outcome_;
  int depth_ = 0;
  ManualClock clock_{Timestamp(std::chrono::minutes(1))};
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  Dispatcher dispatcher_{*looper_,
                         {.policy = this, .delivery = {.max_bytes = 0, .max_unfinished = 16}}};
  std::shared_ptr<IdleMotor> motor_ = std::make_shared<IdleMotor>();
  VibratorService vibration_{dispatcher_, {.built_in = motor_}};
  Injector injector_{dispatcher_, {.owner = OwnerId{0}}};
  VirtualTouchscreen touch_{dispatcher_, {DeviceId{2}}};
  VirtualTouchscreen injected_touch_{injector_, {}};
  VirtualMouse mouse_{dispatcher_, {DeviceId{3}}};
  PreallocatedEventFactory factory_;
  std::array<Client, kClients> clients_;
};

}  // namespace

SessionOutcome RunRandomSession(std::span<const std::uint8_t> bytes) {
  return Session(bytes).Run();
}

}  // namespace inputwire::test
