// host SOCKET KEY_FILE: a host for mixed.py, built against each release. It plays the scene that
// each line of its input names, and prints what comes back. What a release lacks goes in an `#if`.

#include <inputwire/channel_server.h>
#include <inputwire/debug_server.h>
#include <inputwire/epoll_looper.h>
#include <inputwire/vibrator_service.h>
#include <inputwire/virtual_devices.h>
#include <linux/input-event-codes.h>
#include <unistd.h>

#if MINOR_VERSION >= 2
#include <inputwire/local_channel.h>
#endif

#include <functional>
#include <iostream>
#include <map>
#include <string>

namespace inputwire {
namespace {

void Say(const std::string& line) { std::cout << line << '\n' << std::flush; }

void Check(const absl::Status& status) {
  if (!status.ok()) Say("failed: " + status.ToString());
}

struct PrintingMotor : Motor {
  void Run(std::chrono::milliseconds /*length*/, Amplitude /*amplitude*/) override {
    if (!std::exchange(running, true)) Say("motor runs");
  }
  void Stop() override {
    if (std::exchange(running, false)) Say("motor stops");
  }
  bool running = false;
};

class Host : DispatcherPolicy {
 public:
  explicit Host(Looper& looper)
      : dispatcher_(looper, {.policy = this, .key_repeat = std::nullopt}) {}

  Dispatcher& dispatcher() { return dispatcher_; }

  void Show(Token token, const ChannelRequest& request) {
    client_ = token;
    Check(dispatcher_.SetWindows(
        {{.token = token, .title = request.channel.name, .bounds = {100, 100, 400, 400}}}));
    dispatcher_.SetFocus(token);
  }

  void Play(const std::string& scene) {
    const std::map<std::string, std::function<void()>> scenes = {
        {"keys", [this] { Keys(); }},
        {"touch", [this] { Touch(); }},
        {"mouse", [this] { Mouse(); }},
        {"burst", [this] { Burst(); }},
        {"vibrate", [this] { Type(KEY_V); }},
        {"stop-vibrating", [this] { Type(KEY_S); }},
        {"remove", [this] { RemoveWithAKeyDown(); }},
#if MINOR_VERSION >= 2
        {"shared-cursor", [this] { SharedCursor(); }},
        {"finger-scroll", [this] { FingerScroll(); }},
        {"pen-and-palm", [this] { PenAndPalm(); }},
        {"ties", [this] { Ties(); }},
        {"further-windows", [this] { FurtherWindows(); }},
        {"extras", [this] { Extras(); }},
#endif
    };
    scenes.at(scene)();
  }

 private:
  void Key(KeyAction action, int code) {
    dispatcher_.SendKey({.action = action, .code = static_cast<KeyCode>(code)});
  }

  void Type(int code) {
    Key(KeyAction::kDown, code);
    Key(KeyAction::kUp, code);
  }

  void Keys() {
    Type(KEY_A);
    Type(KEY_U);
  }

  void Touch() {
    touch_.Down(0, {110, 120});
    touch_.Down(1, {200, 200});
    touch_.Move(1, {210, 200});
    touch_.Up(0);
    touch_.Up(1);
  }

  void Mouse() {
    mouse_.Move({150, 150});
    mouse_.SetButton(Button::kLeft, true);
    mouse_.SetButton(Button::kLeft, false);
    mouse_.Scroll({0, 120});
    mouse_.Move({0, 0});
  }

  // More than a packet holds, and than may be unfinished at once.
  void Burst() {
    const EventSink::Batch batch(dispatcher_);
    for (int i = 0; i < 1000; ++i) Type(KEY_B);
  }

  void RemoveWithAKeyDown() {
    Key(KeyAction::kDown, KEY_A);
    Check(dispatcher_.RemoveChannel(client_, "the show is over"));
  }

#if MINOR_VERSION >= 2
  static constexpr DeviceId kMouse{3};
  static constexpr DeviceId kTouchpad{4};

  // One mouse drags with the other's button, the host warps, and the presser is unplugged.
  void SharedCursor() {
    Cursor& cursor = dispatcher_.cursor();
    Check(cursor.SetLayout({{DisplayId{0}, {0, 0, 1000, 1000}}}));
    cursor.MoveTo(kMouse, {150, 150});
    cursor.SetButton(kTouchpad, Button::kLeft, true);
    cursor.MoveBy(kMouse, {10, 0}, {5, 0});
    cursor.Warp({300, 300});
    dispatcher_.RemoveDevice(kTouchpad);
    cursor.Warp({0, 0});
  }

  void FingerScroll() {
    Cursor& cursor = dispatcher_.cursor();
    cursor.Warp({150, 150});
    cursor.Scroll(kTouchpad, {.pixels = {0, -3}, .source = ScrollSource::kFinger});
    cursor.Scroll(kTouchpad, {.source = ScrollSource::kFinger});
    cursor.Warp({0, 0});
  }

  void PenAndPalm() {
    VirtualStylus pen(dispatcher_, {.device = DeviceId{5}});
    pen.Move({.x = 110, .y = 110, .axes = {{Axis::kSlider, 1}}}, true);
    pen.Leave();
    touch_.Down(0, {110, 120});
    touch_.Land({1, {200, 200}, {{Axis::kTouchMajor, 90}}});
    touch_.Cancel(1);
    touch_.Up(0);
  }

  // The pad goes on without the focus, until it is untied.
  void Ties() {
    VirtualGamepad pad(dispatcher_, {.device = DeviceId{6}});
    Check(dispatcher_.TieDevice(DeviceId{6}, client_));
    pad.SetButton(KeyCode{BTN_SOUTH}, true);
    dispatcher_.SetFocus({});
    pad.SetAxes({{Axis::kLeftStickX, 1}});
    Check(dispatcher_.TieDevice(DeviceId{6}, {}));
    pad.Reset();
    dispatcher_.SetFocus(client_);
  }

  // A menu on the client's channel, which 0.1 cannot ask for, and a panel of the host's own.
  void FurtherWindows() {
    const Token menu = dispatcher_.ShareChannel(client_, WindowId{1}).value();
    panel_ = LocalChannel::Create(dispatcher_, {.on_event = [](const InputEvent&) { return true; }})
                 .value();
    Check(dispatcher_.SetWindows(
        {{.token = menu, .title = "menu", .bounds = {100, 100, 20, 20}},
         {.token = panel_->token(), .title = "panel", .bounds = {0, 900, 1000, 100}},
         {.token = client_, .title = "guest", .bounds = {100, 100, 400, 400}, .scale = 2}}));
    Key(KeyAction::kDown, KEY_A);
    dispatcher_.SetFocus(menu);
    Type(KEY_B);
    Key(KeyAction::kUp, KEY_A);
    touch_.Down(0, {110, 110});
    touch_.Down(1, {200, 200});
    touch_.Up(0);
    touch_.Up(1);
    dispatcher_.SetFocus(client_);
  }

  // Every kind of event that a client has to ask for, around a key.
  void Extras() {
    dispatcher_.AddDevice(kTouchpad, {.name = "pad", .sources = {Source::kTouchpad}});
    Check(dispatcher_.SetKeymap(std::string(100'000, 'x')));
    dispatcher_.SetKeyboardState({.locked = 2, .modifiers = Modifier::kCapsLock});
    GestureEvent pinch{
        .device = kTouchpad, .kind = GestureKind::kPinch, .fingers = 2, .position = {200, 200}};
    dispatcher_.SendGesture(pinch);
    Key(KeyAction::kDown, KEY_C);
    dispatcher_.SendText({.text = "é"});
    pinch.action = GestureAction::kUpdate;
    dispatcher_.SendGesture(pinch);
    dispatcher_.RemoveDevice(kTouchpad);
    Key(KeyAction::kUp, KEY_C);
  }
#endif

  void OnUnhandledKey(Token /*token*/, const KeyEvent& event) override {
    Say("unhandled " + std::to_string(static_cast<int>(event.code)));
  }
  void OnDiagnostic(const Diagnostic& diagnostic) override { Say(diagnostic.message); }

  Dispatcher dispatcher_;
  VirtualTouchscreen touch_{dispatcher_, {.device = DeviceId{1}}};
  VirtualMouse mouse_{dispatcher_, {.device = DeviceId{2}}};
  VibratorService vibrator_{dispatcher_, {.built_in = std::make_shared<PrintingMotor>()}};
  Token client_;
#if MINOR_VERSION >= 2
  std::optional<LocalChannel> panel_;
#endif
};

absl::Status Serve(const std::string& socket, const std::string& key_file) {
  const auto looper = EpollLooper::Create();
  if (!looper.ok()) return looper.status();
  Host host(**looper);
  const auto server = ChannelServer::Listen(
      host.dispatcher(), {.socket = socket, .on_connected = std::bind_front(&Host::Show, &host)});
  if (!server.ok()) return server.status();
  DebugServer debug(host.dispatcher(), {.socket = socket, .key_file = key_file});
  if (absl::Status status = debug.Start(); !status.ok()) return status;
  const auto input = (*looper)->AddWatch(STDIN_FILENO, Interest::kReadable, [&] {
    std::string scene;
    std::getline(std::cin, scene) ? host.Play(scene) : (*looper)->Quit();
  });
  if (!input.ok()) return input.status();
  Say("listening");
  (*looper)->Run();
  return absl::OkStatus();
}

}  // namespace
}  // namespace inputwire

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  inputwire::Check(inputwire::Serve(argv[1], argv[2]));
}
