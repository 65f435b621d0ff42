#include "tests/support/random_session.h"

#include <linux/input-event-codes.h>

#include <array>
#include <optional>
#include <random>
#include <set>
#include <vector>

#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/injector.h"
#include "inputwire/vibrator_service.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/choices.h"
#include "tests/support/must.h"
#include "tests/support/session_client.h"
#include "tests/support/switch_motor.h"

namespace inputwire::test {
namespace {

using std::chrono::milliseconds;

class Session final : private DispatcherPolicy {
 public:
  Session(std::span<const std::uint8_t> bytes, std::optional<ChannelKind> lockstep)
      : choose_(bytes), lockstep_(lockstep) {
    for (int& step : favourites_) step = choose_.Below(kSteps);
    dispatcher_.AddObserver(ledger_);
    for (Client& client : clients_) Connect(client);
    if (choose_.OneIn(2)) Must(dispatcher_.AddMonitor(clients_.back().main->token()));
    ArrangeWindows();
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() override { dispatcher_.RemoveObserver(ledger_); }

  SessionOutcome Run() {
    while (!choose_.spent() && outcome_.fault.empty()) {
      !lockstep_&& choose_.OneIn(4) ? ClientStep() : HostStep();
      if (lockstep_) KeepUp();
    }

    // Real releases come first, since a reset would hide one that had gone astray.
    depth_ = kMaxDepth;
    CheckThatTheSticksOwnerKnowsOfIt();
    ReleaseEverything();
    CatchUp();
    for (const Client& client : clients_) {
      if (!client.main->checker().held().empty())
        Fail("still held: " + client.main->checker().held());
      outcome_.transcript += client.main->transcript().Text();
    }
    ledger_.Close(dispatcher_.State());
    if (!ledger_.fault().empty()) Fail(ledger_.fault());
    for (Client& client : clients_) client.main.reset();
    CatchUp();
    if (motor_->on) Fail("a motor still runs");
    if (!dispatcher_.State().connections.empty()) Fail("a connection outlived its client");
    return outcome_;
  }

 private:
  struct Client {
    std::optional<SessionClient> main;
    Token menu;  // A further window on its channel.
  };

  void Fail(const std::string& fault) {
    if (outcome_.fault.empty()) outcome_.fault = fault;
  }

  Client& AnyClient() { return clients_[choose_.As<std::size_t>(kClients)]; }
  Token AnyToken() {
    if (choose_.OneIn(8)) return {};
    const Client& client = AnyClient();
    return client.menu && choose_.OneIn(3) ? client.menu : client.main->token();
  }
  DisplayId AnyDisplay() { return DisplayId{choose_.OneIn(6) ? 1 : 0}; }
  Point AnyPoint() { return {choose_.As<float>(100), choose_.As<float>(8) * 12}; }
  Button AnyButton() { return choose_.OneIn(3) ? Button::kRight : Button::kLeft; }
  DeviceId AnyMouse() { return choose_.OneIn(3) ? kSecondMouse : kMouse; }
  DeviceId AnyDevice() {
    return std::array{kMouse, kSecondMouse, kTiedKeyboard, kArbitraryDevice,
                      kGamepad}[choose_.As<std::size_t>(5)];
  }

  // Mostly right or a little old, and now and then stale, ahead, or on another clock.
  Timestamp AnyTime() {
    const Timestamp now = clock_.Now();
    if (!choose_.OneIn(12))
      return choose_.OneIn(2) ? now - milliseconds(choose_.Below(4)) : Timestamp();
    return std::array{now - milliseconds(11'000), now + milliseconds(30), now + milliseconds(900),
                      now + std::chrono::hours(500'000),
                      Timestamp(now.time_since_epoch() / 1000)}[choose_.As<std::size_t>(5)];
  }

  std::optional<Transform> AnyTransform() {
    if (!choose_.OneIn(3)) return std::nullopt;
    return std::array{Transform{0, -1, 100, 1, 0, 0}, Transform{2, 0, 0, 0, 0.5, 7},
                      Transform{-1, 0, 50, 0, 1, 0}, Transform{0, 0, 0, 0, 0, 0},
                      Transform{1e8, 0, 0, 0, 1e-8, 0}}[choose_.As<std::size_t>(5)];
  }

  void Connect(Client& client) {
    // No callback may come while it has no channel.
    const EventSink::Batch batch(dispatcher_);
    client.main.emplace(dispatcher_, clock_, choose_, ledger_, outcome_, lockstep_);
    client.menu = {};
  }

  void ArrangeWindows() {
    std::vector<Window> windows;
    const auto first = choose_.As<std::size_t>(kClients);
    for (std::size_t i = 0; i < 2 * clients_.size(); ++i) {
      const Client& client = clients_[(first + i / 2) % clients_.size()];
      const Token token = i % 2 == 0 ? client.menu : client.main->token();
      if (!token || choose_.OneIn(6)) continue;
      const int traits = choose_.Below(256) & choose_.Below(256);
      windows.push_back(
          {.token = choose_.OneIn(10) ? Token() : token,
           .display = AnyDisplay(),
           .owner = choose_.As<OwnerId>(2),
           .bounds = {choose_.As<float>(4) * 20, 0, 20 + choose_.As<float>(4) * 20, 100},
           .transform = AnyTransform(),
           .visible = (traits & 3) != 3,
           .focusable = (traits & 5) != 5,
           .touchable = (traits & 6) != 6,
           .split_touch = (traits & 8) == 0,
           .slippery = (traits & 16) != 0,
           .watch_outside = (traits & 32) != 0,
           .spy = (traits & 64) != 0});
    }
    if (dispatcher_.SetWindows(windows).ok()) return;
    std::erase_if(windows, [&](const Window& window) {
      return window.token == clients_.back().main->token();
    });
    Must(dispatcher_.SetWindows(windows));
  }

  void HostStep() {
    switch (choose_.OneIn(2) ? choose_.Below(kSteps) : favourites_[choose_.As<std::size_t>(4)]) {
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
      case 15:
        return RunBatch();
      case 16:
        return RunFrames();
      case 17:
        return ChangeSeat();
      case 18:
        return UseTouchpad();
      case 19:
        return Drag();
      case 20:
        return choose_.OneIn(2) ? SendText()
                                : SendKey(dispatcher_, kTiedKeyboard, choose_.Below(2),
                                          choose_.As<KeyAction>(2));
      case 21:
      case 22:
        return UseGamepad();
      case 23:
        return ChangeOwner();
      default:
        // A repeat would come or not, by how soon its client has finished the key before.
        if (lockstep_ && depth_ > 0) return;
        clock_.Advance(milliseconds(choose_.OneIn(8) ? 3000 : choose_.Below(200)));
        if (depth_ == 0) looper_->Dispatch();
    }
  }

  void ChangeWindows() {
    if (choose_.OneIn(2)) return ArrangeWindows();
    if (choose_.OneIn(8)) return dispatcher_.SetFocusedDisplay(AnyDisplay());
    const Token token = AnyToken();
    if (choose_.OneIn(16)) {
      // A local channel cannot be removed in this way.
      if (lockstep_ && token && dispatcher_.State(token) &&
          dispatcher_.State(token)->token == token)
        return;
      // What is queued for it goes with it, and its client hears of the end.
      if (dispatcher_.RemoveChannel(token).ok()) ledger_.Forgive({}, false);
    } else if (choose_.OneIn(3)) {
      Client& client = AnyClient();
      const auto menu = dispatcher_.ShareChannel(client.main->token(), WindowId{1});
      if (menu.ok()) client.menu = *menu;
    } else {
      dispatcher_.SetFocus(token, choose_.OneIn(2) ? std::optional(AnyDisplay()) : std::nullopt);
    }
  }

  void ChangeSeat() {
    Cursor& cursor = dispatcher_.cursor();
    const Point point = AnyPoint();
    const DeviceId device = AnyDevice();
    switch (choose_.Below(7)) {
      case 0:
        return void(cursor.Warp(point, AnyDisplay()));
      case 1:
        return Must(cursor.Confine(choose_.OneIn(2) ? std::vector<Rect>{{20, 0, 30, 50}}
                                                    : std::vector<Rect>()));
      case 2:
        return Must(cursor.SetLayout(
            {{DisplayId{0}, {0, 0, 100, 100}}, {DisplayId{1}, {100, 0, 100, 100}}}));
      case 3:
        return dispatcher_.AddDevice(device, {.name = "device", .has_rumble = choose_.OneIn(2)});
      case 4:
        if (device == kGamepad) stick_is_held_ = false;
        return dispatcher_.RemoveDevice(device);
      case 5:
        // From then on it is the state that counts, and UpdateKeyboard keeps that.
        keyboard_.group = choose_.As<std::uint32_t>(2);
        states_keyboard_ = true;
        return dispatcher_.SetKeyboardState(keyboard_);
      default:
        // The largest is the size of a real keymap, and does not fit in a ring.
        return Must(dispatcher_.SetKeymap(
            std::string(1 + choose_.As<std::size_t>(4) * (lockstep_ ? 700 : 22'000), 'k')));
    }
  }

  void ChangeOwner() {
    const Token token = choose_.OneIn(2) ? Token() : AnyToken();
    if (choose_.OneIn(3)) return dispatcher_.SetGamepadFocus(token).IgnoreError();
    dispatcher_.TieDevice(AnyDevice(), token).IgnoreError();
  }

  void UseGamepad() {
    if (choose_.OneIn(4)) dispatcher_.SetGamepadFocus(AnyToken()).IgnoreError();
    if (!choose_.OneIn(3)) return void(gamepad_.SetButton(KeyCode{BTN_SOUTH}, choose_.OneIn(2)));
    const auto tilt = choose_.As<float>(3) / 2;
    stick_is_held_ = tilt != 0 && dispatcher_.State().enabled;
    gamepad_.SetAxes({{Axis::kLeftStickX, tilt}});
  }

  // A stick that is held still sends nothing, so its owner has to have been told. If it was, moving
  // the stick a little is news to no window.
  void CheckThatTheSticksOwnerKnowsOfIt() {
    if (!stick_is_held_) return;
    dispatcher_.SetKeyRepeat(std::nullopt);  // Or no client would ever catch up.
    const auto owners = [&] {
      CatchUp();
      std::size_t count = 0;
      // The last may be a monitor.
      for (const Client& client : std::span(clients_).first(kClients - 1))
        count += client.main->checker().WindowsWithStickOf(kGamepad);
      return count;
    };
    const std::size_t before = owners();
    gamepad_.SetAxes({{Axis::kLeftStickX, 0.25F}});
    if (owners() != before) Fail("a stick's owner did not know that it was held");
  }

  void DoubleClick() {
    const EventSink::Batch batch(dispatcher_);
    for (const bool down : {true, false, true, false}) mouse_.SetButton(Button::kLeft, down);
  }

  void RunBatch() {
    if (depth_ >= kMaxDepth) return;
    ++depth_;
    {
      const EventSink::Batch batch(dispatcher_);
      for (int steps = choose_.Below(8); steps >= 0; --steps) HostStep();
    }
    --depth_;
  }

  // A game's loop: a frame's input, one turn of the looper, and clients that draw.
  void RunFrames() {
    if (depth_ > 0) return;
    Point point = AnyPoint();
    for (int frames = choose_.Below(4); frames >= 0; --frames) {
      for (int i = 0; i < 4; ++i) {
        clock_.Advance(milliseconds(4));
        point.x += 2;
        mouse_.Move(point, {2, 0});
        for (int contact = 0; contact < 2; ++contact) touch_.Move(contact, point);
      }
      looper_->Dispatch();
      for (Client& client : clients_) client.main->Draw();
      if (lockstep_) KeepUp();
    }
  }

  void Drag() {
    mouse_.Move(AnyPoint());
    choose_.OneIn(2) ? mouse_.SetButton(Button::kLeft, true) : touch_.Down(0, AnyPoint());
    for (const Client& client : clients_) dispatcher_.StartDrag(client.main->token()).IgnoreError();
  }

  void UseTouchpad() {
    const DeviceId pad = AnyMouse();
    Cursor& cursor = *dispatcher_.CursorFor(pad);
    if (choose_.OneIn(2)) {
      cursor.Scroll(pad, {.pixels = {0, choose_.As<float>(3)}, .source = ScrollSource::kFinger},
                    AnyTime());
      return;
    }
    cursor.Gesture(
        {.time = AnyTime(),
         .device = pad,
         .kind = choose_.OneIn(8) ? GestureKind::kSwipe : GestureKind::kPinch,
         .action = choose_.OneIn(2) ? GestureAction::kUpdate : choose_.As<GestureAction>(3),
         .fingers = 2,
         .delta = {1, 1}});
  }

  // Holds the dispatcher to a result of kRouted, unless a callback's events came in between.
  template <typename Send>
  void Promise(Send send) {
    const int reentries = reentries_;
    if (send() == SendResult::kRouted && reentries == reentries_)
      ledger_.Promise(ledger_.last_taken());
  }

  void SendText() {
    Promise([&] { return dispatcher_.SendText({.time = AnyTime(), .text = "text"}); });
  }

  // A text for no one brings the policy and the ledger up to date.
  void Synchronise() { dispatcher_.SendText({.display = DisplayId{7}, .text = "-"}); }

  void ResetKeyboard(DeviceId device) {
    Synchronise();
    shifts_.erase(device);
    ledger_.SetShiftAfterLastTaken(!shifts_.empty());
    dispatcher_.ResetDevice(device);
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
        return choose_.OneIn(2) ? touch_.Reset() : ResetKeyboard(choose_.As<DeviceId>(2));
      case 8:
        return SendKey(injector_, {}, choose_.Below(3), choose_.As<KeyAction>(2));
      default:
        if (!choose_.OneIn(4)) return dispatcher_.SetEnabled(true);
        stick_is_held_ = false;
        return dispatcher_.SetEnabled(false);
    }
  }

  void SendKey(EventSink& sink, DeviceId device, int key, KeyAction action) {
    const std::array codes{KeyCode{KEY_A}, KeyCode{KEY_B}, KeyCode{KEY_LEFTSHIFT}};
    const KeyCode code = codes[static_cast<std::size_t>(key)];
    const bool down = action == KeyAction::kDown;
    if (code == KeyCode{KEY_LEFTSHIFT} && &sink == &dispatcher_) {
      Synchronise();
      if (down ? shifts_.insert(device).second : shifts_.erase(device) == 1) {
        ledger_.SetShiftWithNextKey(!shifts_.empty());
      }
    }
    const auto send = [&] {
      return sink.SendKey({.time = AnyTime(), .device = device, .action = action, .code = code});
    };
    down ? Promise(send) : void(send());
  }

  void Touch(VirtualTouchscreen& screen) {
    const int contact = choose_.Below(4);
    const Point point = AnyPoint();
    if (choose_.OneIn(3)) {
      choose_.OneIn(4) ? screen.Cancel(contact, AnyTime()) : screen.Up(contact, AnyTime());
    } else if (screen.Move(contact, point, AnyTime()) == SendResult::kRefused) {
      screen.Down(contact, point, AnyTime());
    }
  }

  // A run of plain moves, which take the short ways.
  void Glide() {
    const DeviceId mouse = AnyMouse();
    const Point step{choose_.As<float>(9) - 4, choose_.As<float>(3) - 1};
    for (int moves = choose_.Below(12); moves >= 0; --moves)
      dispatcher_.CursorFor(mouse)->MoveBy(mouse, step, step);
  }

  void UseMouse() {
    if (choose_.OneIn(4)) return Glide();
    if (choose_.OneIn(6)) return DoubleClick();
    VirtualMouse& mouse = AnyMouse() == kMouse ? mouse_ : second_mouse_;
    const Timestamp time = AnyTime();
    const Point point = AnyPoint();
    if (choose_.OneIn(3)) {
      const Button button = AnyButton();
      mouse.SetButton(button, choose_.OneIn(2), time);
    } else if (choose_.OneIn(3)) {
      mouse.cursor().MoveBy(&mouse == &mouse_ ? kMouse : kSecondMouse, {point.x - 50, 0}, {1, 0},
                            time);
    } else {
      choose_.OneIn(6) ? mouse.Scroll({0, 120}, time) : mouse.Move(point, {1, -1}, time);
    }
  }

  // Mostly out of order, as from a host with bugs.
  void SendArbitraryMotion() {
    const std::array sources{Source::kStylus, Source::kTouchpad, Source::kGamepad, Source::kMouse};
    MotionEvent event{.time = AnyTime(),
                      .device = kArbitraryDevice,
                      .source = sources[choose_.As<std::size_t>(4)],
                      .display = AnyDisplay(),
                      .action = choose_.As<MotionAction>(13),
                      .action_pointer = choose_.As<PointerId>(2),
                      .action_button = AnyButton(),
                      .display_transform = AnyTransform().value_or(Transform())};
    const auto [x, y] = AnyPoint();
    event.pointers.push_back({PointerId{0},
                              Tool::kStylus,
                              x,
                              y,
                              {{Axis::kLeftStickX, choose_.As<float>(2)}, {Axis::kTiltX, 1}}});
    if (event.source == Source::kGamepad) event.pointers[0].axes.Remove(Axis::kTiltX);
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
    choose_.OneIn(64) ? Connect(client) : client.main->Step();
    if (!choose_.OneIn(3)) looper_->Dispatch();
  }

  void ReleaseEverything() {
    for (int key = 0; key < 3; ++key) {
      for (const int device : {0, 1}) SendKey(dispatcher_, DeviceId{device}, key, KeyAction::kUp);
      SendKey(injector_, {}, key, KeyAction::kUp);
      if (key < 2) SendKey(dispatcher_, kTiedKeyboard, key, KeyAction::kUp);
    }
    for (int contact = 0; contact < 4; ++contact) {
      touch_.Up(contact);
      injected_touch_.Up(contact);
    }
    for (const Button button : {Button::kLeft, Button::kRight}) {
      mouse_.SetButton(button, false);
      second_mouse_.SetButton(button, false);
    }
    for (const DeviceId mouse : {kMouse, kSecondMouse}) {
      Cursor& cursor = *dispatcher_.CursorFor(mouse);
      cursor.Scroll(mouse, {.source = ScrollSource::kFinger});
      for (const GestureKind kind : {GestureKind::kSwipe, GestureKind::kPinch}) {
        cursor.Gesture({.device = mouse, .kind = kind, .action = GestureAction::kEnd});
      }
      dispatcher_.SendMotion({.device = mouse,
                              .source = Source::kMouse,
                              .action = MotionAction::kHoverExit,
                              .pointers = {{}}});
    }
    gamepad_.SetButton(KeyCode{BTN_SOUTH}, false);
    gamepad_.SetAxes({{Axis::kLeftStickX, 0}});
    dispatcher_.ResetDevice(kArbitraryDevice);
  }

  void CatchUp() {
    // Or the time that it takes would depend on the kind of channel.
    if (lockstep_) return KeepUp();
    for (int quiet_rounds = 0; quiet_rounds < 3; ++quiet_rounds) {
      clock_.Advance(milliseconds(300));
      looper_->Dispatch();
      for (Client& client : clients_) {
        if (client.main && client.main->CatchUp()) quiet_rounds = -1;
      }
      looper_->Dispatch();
    }
  }

  void KeepUp() {
    for (bool any = true; any; looper_->Dispatch()) {
      any = false;
      for (Client& client : clients_) any |= client.main && client.main->CatchUp();
    }
  }

  void Reenter() {
    if (depth_ >= kMaxDepth || !choose_.OneIn(3)) return;
    ++reentries_;
    ++depth_;
    choose_.OneIn(3) ? ChangeOwner() : HostStep();
    --depth_;
  }

  bool InterceptKey(const KeyEvent& event) override {
    if (event.device == DeviceId{9}) return false;
    Reenter();
    return choose_.OneIn(8);
  }
  std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& key) override {
    if (key.code == KeyCode{KEY_LEFTSHIFT}) {
      key.action == KeyAction::kDown ? ++keyboard_.depressed : --keyboard_.depressed;
      keyboard_.modifiers.Set(Modifier::kShift, keyboard_.depressed != 0);
    }
    return states_keyboard_ ? std::optional(keyboard_) : std::nullopt;
  }
  bool RepeatTakenKey(const KeyEvent& /*event*/) override {
    Reenter();
    return choose_.OneIn(2);
  }
  void OnUnhandledKey(Token /*token*/, const KeyEvent& /*event*/) override { Reenter(); }
  void OnUnfocusedDown(Token token) override {
    if (choose_.OneIn(4)) return dispatcher_.TieDevice(kMouse, token).IgnoreError();
    choose_.OneIn(2) ? dispatcher_.SetFocus(token) : Reenter();
  }
  void OnPointerCaptureChanged(Token /*holder*/) override { Reenter(); }
  void OnDragEnded(Token /*target*/, Point /*position*/) override { Reenter(); }
  void OnNotResponding(Token /*token*/, const OverdueEvent& /*event*/) override { Reenter(); }
  void OnResponding(Token /*token*/) override { Reenter(); }
  void OnDiagnostic(const Diagnostic& /*diagnostic*/) override { Reenter(); }
  void OnDisconnected(Token token, const absl::Status& reason) override {
    ledger_.NoteDisconnected(token);
    if (!absl::IsUnavailable(reason)) Fail(reason.ToString());
    Reenter();
  }

  static constexpr int kSteps = 25;
  static constexpr int kClients = 5;
  static constexpr int kMaxDepth = 3;
  static constexpr DeviceId kMouse{3};
  static constexpr DeviceId kArbitraryDevice{4};
  static constexpr DeviceId kSecondMouse{5};
  static constexpr DeviceId kTiedKeyboard{6};  // It is at times, and it has no Shift.
  static constexpr DeviceId kGamepad{7};

  Choices choose_;
  std::optional<ChannelKind> lockstep_;
  std::array<int, 4> favourites_{};  // Half of all steps, so that a few features meet often.
  bool stick_is_held_ = false;       // And nothing has cancelled it.
  SessionOutcome outcome_;
  SessionLedger ledger_;
  std::set<DeviceId> shifts_;  // The keyboards whose Shift is down.
  KeyboardState keyboard_;
  bool states_keyboard_ = false;
  int depth_ = 0;
  int reentries_ = 0;
  ManualClock clock_{Timestamp(std::chrono::minutes(1))};
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  Dispatcher dispatcher_{
      *looper_,
      {.policy = this,
       .delivery =
           lockstep_ ? DeliveryOptions() : DeliveryOptions{.max_bytes = 0, .max_unfinished = 16}}};
  std::shared_ptr<SwitchMotor> motor_ = std::make_shared<SwitchMotor>();
  VibratorService vibration_{dispatcher_, {.built_in = motor_}};
  Injector injector_{dispatcher_, {.owner = OwnerId{0}}};
  VirtualTouchscreen touch_{dispatcher_, {DeviceId{2}}};
  VirtualTouchscreen injected_touch_{injector_, {}};
  VirtualMouse mouse_{dispatcher_, {.device = kMouse, .shares_cursor = true}};
  VirtualMouse second_mouse_{dispatcher_, {.device = kSecondMouse, .shares_cursor = true}};
  VirtualGamepad gamepad_{dispatcher_, {kGamepad}};
  std::array<Client, kClients> clients_;
};

}  // namespace

SessionOutcome RunRandomSession(std::span<const std::uint8_t> bytes) {
  return Session(bytes, std::nullopt).Run();
}

SessionOutcome RunInLockstep(std::span<const std::uint8_t> bytes, ChannelKind kind) {
  return Session(bytes, kind).Run();
}

std::vector<std::uint8_t> SeededBytes(unsigned seed) {
  std::mt19937 random(seed);
  std::vector<std::uint8_t> bytes(4000);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return bytes;
}

}  // namespace inputwire::test
