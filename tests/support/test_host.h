#pragma once

#include <linux/input-event-codes.h>

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "inputwire/consumer.h"
#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/virtual_devices.h"
#include "tests/support/child_process.h"
#include "tests/support/fixture.h"
#include "tests/support/stream_checker.h"

namespace inputwire::test {

using Lines = std::vector<std::string>;

// An event in a few words, such as "pointer_down(1) 0@5,5 1@9,9" or "key 30 up canceled".
std::string Brief(const InputEvent& event);

// A client in the test's own process. It fails the test if its stream is not well formed.
class TestClient {
 public:
  TestClient(InputChannel channel, const ConsumerOptions& options);

  Token token() const { return token_; }
  InputConsumer& consumer() { return *consumer_; }
  void Disconnect() { consumer_.reset(); }

  // Takes the events that are ready into `events`, and finishes them unless `finishing` is off.
  Lines TakeReady();

  bool finishing = true;
  bool handling = true;
  std::vector<InputEvent> events;
  StreamChecker checker;

 private:
  Token token_;
  std::optional<InputConsumer> consumer_;
};

// A dispatcher on a manual clock, whose policy notes what it is told.
class HostTest : public OnBothLanes<>, protected DispatcherPolicy {
 protected:
  HostTest() { Restart({}); }

  // Call it before adding clients.
  void Restart(DispatcherOptions options);

  InputChannel NewChannel(const std::string& name = "client");
  TestClient& AddClient(Extras extras = {});

  // Each goes behind the windows that there are.
  TestClient& AddWindow(Window window = {.bounds = {0, 0, 100, 100}}, Extras extras = {});
  void AddWindow(Token token, Window window);

  // Gives it the focus, and takes the event that says so.
  TestClient& Focus(TestClient& client);
  Window& WindowOf(const TestClient& client);
  void UpdateWindows() { Must(dispatcher->SetWindows(windows)); }

  // Everything that the client can get, however many rounds that takes.
  Lines Take(TestClient& client);

  // A process that prints each event as Brief does, and then "end: " and the reason.
  std::unique_ptr<ChildProcess> Spawn(InputChannel channel,
                                      const std::function<void(InputConsumer&)>& first = {});

  // Runs the host until the process prints a line that starts with `prefix`.
  Lines ReadUntil(ChildProcess& process, std::string_view prefix);
  void RunUntil(const std::function<bool()>& done);

  // One turn and no more, since one has to do all that is ready.
  void Pump();
  void Advance(Duration time);
  SendResult Press(int code, int device = 1);
  SendResult Release(int code, int device = 1);

  void OnUnhandledKey(Token token, const KeyEvent& event) override;
  void OnNotResponding(Token token, const OverdueEvent& event) override;
  void OnResponding(Token token) override;
  void OnDisconnected(Token token, const absl::Status& reason) override;
  void OnDiagnostic(const Diagnostic& diagnostic) override;
  bool InterceptKey(const KeyEvent& event) override { return intercept && intercept(event); }

  Lines notices;
  Lines diagnostics;
  std::function<bool(const KeyEvent&)> intercept;
  ManualClock clock{Timestamp(1h)};
  std::unique_ptr<EpollLooper> looper = Must(EpollLooper::Create(&clock));
  std::optional<Dispatcher> dispatcher;
  std::optional<VirtualMouse> mouse;
  std::optional<VirtualTouchscreen> touch;
  std::vector<Window> windows;
  std::deque<TestClient> clients;
};

}  // namespace inputwire::test
