// host SOCKET KEY_FILE: a host for mixed.py, built against each release. It plays the scene that
// each line of its input names, and prints what comes back. What 0.1 lacks goes in `#if TODAY`.

#include <inputwire/channel_server.h>
#include <inputwire/debug_server.h>
#include <inputwire/epoll_looper.h>
#include <inputwire/vibrator_service.h>
#include <inputwire/virtual_devices.h>
#include <linux/input-event-codes.h>
#include <unistd.h>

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

  void OnUnhandledKey(Token /*token*/, const KeyEvent& event) override {
    Say("unhandled " + std::to_string(static_cast<int>(event.code)));
  }
  void OnDiagnostic(const Diagnostic& diagnostic) override { Say(diagnostic.message); }

  Dispatcher dispatcher_;
  VirtualTouchscreen touch_{dispatcher_, {.device = DeviceId{1}}};
  VirtualMouse mouse_{dispatcher_, {.device = DeviceId{2}}};
  VibratorService vibrator_{dispatcher_, {.built_in = std::make_shared<PrintingMotor>()}};
  Token client_;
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
