#pragma once

// A host for the tests to debug, and a client that is written from docs/debug-access.md alone.

#include <netinet/in.h>
#include <sodium.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "inputwire/debug_server.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/hmac_signer.h"
#include "inputwire/names.h"
#include "inputwire/receiver.h"
#include "tests/support/fixture.h"

namespace inputwire::test {

using ::testing::Not;
using ::testing::StartsWith;

inline constexpr DebugRights kAllRights{DebugRight::kInspect, DebugRight::kMonitor,
                                        DebugRight::kInject};

template <std::size_t kSize>
std::string Hex(const std::array<std::uint8_t, kSize>& bytes) {
  std::array<char, 2 * kSize + 1> text{};
  return sodium_bin2hex(text.data(), text.size(), bytes.data(), kSize);
}

struct KeyPair {
  explicit KeyPair(std::uint8_t number) {
    const std::array<std::uint8_t, 32> seed{number};
    EXPECT_GE(sodium_init(), 0);
    crypto_sign_seed_keypair(key.bytes.data(), secret.data(), seed.data());
  }

  std::string Proof(const std::string& greeting, const std::string& rights_and_label,
                    uid_t host_user = geteuid()) const {
    const std::string claim = "ed25519:" + Hex(key.bytes) + " " + rights_and_label;
    const std::string text = greeting + "\n" + std::to_string(host_user) + "\n" + claim;
    std::array<std::uint8_t, 64> signature{};
    crypto_sign_detached(signature.data(), nullptr,
                         reinterpret_cast<const std::uint8_t*>(text.data()), text.size(),
                         secret.data());
    return "auth " + Hex(signature) + " " + claim;
  }

  DebugKey key;
  std::array<std::uint8_t, 64> secret{};
};

// One end of a stream. While it waits, it runs the host.
class Wire {
 public:
  using Waiter = std::function<void(const std::function<bool()>&)>;

  Wire(UniqueFd socket, Waiter wait) : socket_(std::move(socket)), wait_(std::move(wait)) {}

  void Write(std::string_view text) const {
    send(socket_.get(), text.data(), text.size(), MSG_NOSIGNAL);
  }
  void CloseWriting() const { shutdown(socket_.get(), SHUT_WR); }
  void CloseReading() const { shutdown(socket_.get(), SHUT_RD); }
  void Close() { socket_.Reset(); }

  // Takes what has come, and says whether the stream has ended.
  bool Ended() {
    std::array<char, 65536> chunk;
    const ssize_t size = recv(socket_.get(), chunk.data(), chunk.size(), MSG_DONTWAIT);
    if (size > 0) unread_.append(chunk.data(), static_cast<std::size_t>(size));
    return size == 0 || (size < 0 && errno != EAGAIN);
  }
  bool HasLine() { return LineIsRead() || Ended() || LineIsRead(); }

  // "(closed)" at the end of the stream.
  std::string Line() {
    if (!LineIsRead()) wait_([this] { return HasLine(); });
    if (!LineIsRead()) return "(closed)";
    std::string line = unread_.substr(0, unread_.find('\n'));
    unread_.erase(0, line.size() + 1);
    return line;
  }

  // The next line that holds `part`.
  std::string LineWith(std::string_view part) {
    std::string line = Line();
    while (line != "(closed)" && line.find(part) == std::string::npos) line = Line();
    return line;
  }

  std::string Call(const std::string& request) {
    Write(request + "\n");
    return Line();
  }

  // All that comes until the end of the stream.
  std::string Rest() {
    wait_([this] { return Ended(); });
    return std::exchange(unread_, {});
  }

 private:
  bool LineIsRead() const { return unread_.find('\n') != std::string::npos; }

  UniqueFd socket_;
  Waiter wait_;
  std::string unread_;
};

// A dispatcher on a manual clock, with two windows side by side. The left has the focus.
class DebugHost : public Fixture {
 protected:
  struct Client {
    Token token;
    std::optional<InputReceiver> receiver;
    std::vector<std::string> got;
    std::vector<KeyEvent> keys;
    bool hung = false;
  };

  DebugHost() {
    AddClient(left_, "left-app");
    AddClient(right_, "right-app");
    windows_ = {
        {.token = left_.token, .title = "Left", .owner = OwnerId{1}, .bounds = {0, 0, 100, 200}},
        {.token = right_.token,
         .title = "Right side",
         .owner = OwnerId{2},
         .bounds = {100, 0, 100, 200}}};
    Must(dispatcher_.SetWindows(windows_));
    dispatcher_.SetFocus(left_.token);
    options_ = {.socket = scratch() / "host",
                .key_file = scratch() / "keys" / "approved",
                .confirm = [this](const AccessRequest& request) { asked_.push_back(request); },
                .on_withdrawn = [this](AccessRequestId id) { withdrawn_.push_back(id); },
                .on_diagnostic = [this](const Diagnostic& it) { problems_.push_back(it.message); }};
  }

  void StartServer() {
    server_.emplace(dispatcher_, options_);
    Must(server_->Start());
  }

  void RunUntil(const std::function<bool()>& done) {
    while (!done()) {
      looper_->Dispatch(1ms);
      for (Client* client : {&left_, &right_}) {
        if (!client->hung) client->receiver->Dispatch();
      }
    }
  }

  // Lets the host's time pass, a second in each turn, until `wire` has something to say.
  void AgeUntilLine(Wire& wire) {
    RunUntil([&] {
      clock_.Advance(1s);
      return wire.HasLine();
    });
  }

  Wire Wrap(UniqueFd socket) {
    return {std::move(socket), [this](const auto& done) { RunUntil(done); }};
  }

  Wire Dial() {
    sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
    (options_.socket + "-debug").copy(address.sun_path, sizeof address.sun_path - 1);
    return Connect(AF_UNIX, address);
  }

  Wire DialPort(std::uint16_t port) {
    return Connect(AF_INET, sockaddr_in{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}});
  }

  std::string AskPort(std::uint16_t port, std::string_view request) {
    Wire wire = DialPort(port);
    wire.Write(request);
    return wire.Rest();
  }

  // The verdict is still to be read.
  Wire Knock(const KeyPair& pair, const std::string& rights_and_label) {
    Wire wire = Dial();
    wire.Write(pair.Proof(wire.Line(), rights_and_label) + "\n");
    return wire;
  }

  Wire Admitted(DebugRights rights, const KeyPair& pair = KeyPair(1)) {
    Must(ApproveKey(options_.key_file, {pair.key, rights}));
    Wire wire = Knock(pair, Describe(rights));
    EXPECT_EQ(wire.Line(), "ok");
    return wire;
  }

  AccessRequest NextQuestion() {
    RunUntil([this] { return !asked_.empty(); });
    AccessRequest request = asked_.front();
    asked_.pop_front();
    return request;
  }

  void Type(KeyCode code) {
    dispatcher_.SendKey({.action = KeyAction::kDown, .code = code});
    dispatcher_.SendKey({.action = KeyAction::kUp, .code = code});
  }

  // Lets a test act as the host's policy.
  struct Policy : DispatcherPolicy {
    bool InterceptKey(const KeyEvent& /*event*/) override {
      if (on_key) on_key();
      return false;
    }
    void OnDiagnostic(const Diagnostic& diagnostic) override {
      if (on_diagnostic) on_diagnostic(diagnostic);
    }
    std::function<void()> on_key;
    DiagnosticCallback on_diagnostic;
  };

  ManualClock clock_;
  Policy policy_;
  std::unique_ptr<EpollLooper> looper_ = Must(EpollLooper::Create(&clock_));
  std::unique_ptr<EventSigner> signer_ = Must(CreateHmacSigner());
  Dispatcher dispatcher_{*looper_,
                         {.policy = &policy_, .signer = signer_.get(), .key_repeat = std::nullopt}};
  Client left_;
  Client right_;
  std::vector<Window> windows_;
  std::deque<AccessRequest> asked_;
  std::vector<AccessRequestId> withdrawn_;
  std::vector<std::string> problems_;
  DebugServerOptions options_;
  std::optional<DebugServer> server_;

 private:
  template <typename Address>
  Wire Connect(int family, const Address& address) {
    UniqueFd fd(socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (!fd) std::abort();
    EXPECT_EQ(connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
    return Wrap(std::move(fd));
  }

  static std::string Marks(EventFlags flags) {
    return std::string(flags.Has(EventFlag::kCanceled) ? " canceled" : "") +
           (flags.Has(EventFlag::kInjected) ? " injected" : "");
  }

  void AddClient(Client& client, const std::string& name) {
    InputChannel channel = Must(dispatcher_.CreateChannel({.name = name}));
    client.token = channel.token();
    const auto on_key = [&client](const KeyEvent& key) {
      client.keys.push_back(key);
      client.got.push_back(std::to_string(static_cast<int>(key.code)) + " " +
                           std::string(Name(key.action)) + Marks(key.flags));
      return true;
    };
    const auto on_motion = [&client](const MotionBatch& event) {
      client.got.push_back(std::string(Name(event.action)) + " " +
                           std::to_string(static_cast<int>(event.pointers[0].x)) + "," +
                           std::to_string(static_cast<int>(event.pointers[0].y)) +
                           Marks(event.flags));
    };
    client.receiver = Must(InputReceiver::Create(
        std::move(channel),
        {.on_key = on_key, .on_motion = on_motion, .consumer = {.clock = &clock_}}));
  }
};

}  // namespace inputwire::test
