#include "tests/support/test_host.h"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "absl/strings/str_cat.h"
#include "inputwire/names.h"

namespace inputwire::test {
namespace {

using absl::StrAppend;
using absl::StrCat;

std::string BriefMotion(const MotionBatch& motion) {
  std::string text(Name(motion.action));
  if (motion.action == MotionAction::kPointerDown || motion.action == MotionAction::kPointerUp) {
    StrAppend(&text, "(", static_cast<int>(motion.action_pointer), ")");
  }
  for (const Pointer& pointer : motion.pointers) {
    StrAppend(&text, " ", static_cast<int>(pointer.id), "@", pointer.x, ",", pointer.y);
  }
  for (const Axis axis : kDeltaAxes) {
    if (motion.Sum(axis) != 0)
      StrAppend(&text, " ", std::string(Name(axis)), "=", motion.Sum(axis));
  }
  if (motion.flags.Has(EventFlag::kScrollStop)) text += " stop";
  if (motion.flags.Has(EventFlag::kWarped)) text += " warped";
  return motion.flags.Has(EventFlag::kCanceled) ? text + " canceled" : text;
}

}  // namespace

std::string Brief(const InputEvent& event) {
  if (const KeyEvent* key = event.key()) {
    return StrCat("key ", static_cast<int>(key->code), " ",
                  key->repeat > 0 ? "repeat" : std::string(Name(key->action)),
                  key->flags.Has(EventFlag::kCanceled) ? " canceled" : "");
  }
  if (const FocusEvent* focus = event.focus()) {
    std::string text = focus->focused ? "focus" : "unfocus";
    for (const HeldKey& key : focus->held_keys) StrAppend(&text, " ", static_cast<int>(key.code));
    return text;
  }
  if (const DragEvent* drag = event.drag()) {
    return StrCat("drag ", std::string(Name(drag->action)), " ", drag->position.x, ",",
                  drag->position.y);
  }
  if (const GestureEvent* gesture = event.gesture()) {
    return StrCat(std::string(Name(gesture->kind)), " ", std::string(Name(gesture->action)),
                  gesture->flags.Has(EventFlag::kCanceled) ? " canceled" : "");
  }
  if (const DeviceEvent* device = event.device()) {
    return StrCat(device->present ? "device " : "gone ", device->info.name);
  }
  if (const GeometryEvent* geometry = event.geometry()) {
    return StrCat("size ", geometry->width, "x", geometry->height, " at ", geometry->scale);
  }
  if (const KeyboardEvent* keyboard = event.keyboard()) {
    const KeyboardState& state = keyboard->state;
    return StrCat("state ", state.depressed, " ", state.latched, " ", state.locked, " ",
                  state.group);
  }
  if (event.sensor() != nullptr) return "sensor";
  if (event.text() != nullptr) return "text " + event.text()->text;
  if (event.keymap() != nullptr) return StrCat("keymap ", event.keymap()->keymap->size());
  if (event.capture() != nullptr) return event.capture()->captured ? "capture" : "uncapture";
  if (event.gamepad_focus() != nullptr) return event.gamepad_focus()->focused ? "pads" : "no pads";
  if (event.touch_mode() != nullptr)
    return event.touch_mode()->touch_mode ? "touch mode" : "key mode";
  return event.dropped() != nullptr ? "dropped" : BriefMotion(*event.motion());
}

TestClient::TestClient(InputChannel channel, const ConsumerOptions& options)
    : token_(channel.token()),
      consumer_(Must(InputConsumer::Create(std::move(channel), options))) {}

Lines TestClient::TakeReady() {
  Lines lines;
  PreallocatedEventFactory factory;
  InputEventPtr event;
  while (consumer_->Next(factory, event) == IoResult::kOk) {
    checker.Check(*event);
    lines.push_back(Brief(*event));
    events.push_back(*event);
    if (finishing) consumer_->Finish(event->receipt(), handling);
  }
  EXPECT_EQ(checker.fault(), "");
  return lines;
}

void HostTest::Restart(DispatcherOptions options) {
  touch.reset();
  mouse.reset();
  options.policy = this;
  dispatcher.emplace(*looper, options);
  mouse.emplace(*dispatcher, VirtualDeviceOptions{DeviceId{2}});
  touch.emplace(*dispatcher, VirtualDeviceOptions{DeviceId{3}});
}

InputChannel HostTest::NewChannel(const std::string& name) {
  return Must(dispatcher->CreateChannel({name, GetParam()}));
}

TestClient& HostTest::AddClient(Extras extras) {
  return clients.emplace_back(NewChannel(), ConsumerOptions{.clock = &clock, .extras = extras});
}

TestClient& HostTest::AddWindow(Window window, Extras extras) {
  TestClient& client = AddClient(extras);
  AddWindow(client.token(), std::move(window));
  return client;
}

void HostTest::AddWindow(Token token, Window window) {
  window.token = token;
  windows.push_back(std::move(window));
  UpdateWindows();
}

TestClient& HostTest::Focus(TestClient& client) {
  dispatcher->SetFocus(client.token(), WindowOf(client).display);
  Take(client);
  return client;
}

Window& HostTest::WindowOf(const TestClient& client) {
  return *std::find_if(windows.begin(), windows.end(),
                       [&](const Window& each) { return each.token == client.token(); });
}

Lines HostTest::Take(TestClient& client) {
  Lines all;
  client.events.clear();
  Pump();
  while (true) {
    client.consumer().Flush();
    const Lines lines = client.TakeReady();
    all.insert(all.end(), lines.begin(), lines.end());
    if (!looper->Dispatch() && lines.empty()) return all;
  }
}

std::unique_ptr<ChildProcess> HostTest::Spawn(InputChannel channel,
                                              const std::function<void(InputConsumer&)>& first) {
  const auto body = [&] {
    InputConsumer consumer = Must(InputConsumer::Create(std::move(channel)));
    if (first) first(consumer);
    PreallocatedEventFactory factory;
    InputEventPtr event;
    IoResult result = IoResult::kWouldBlock;
    while (result == IoResult::kWouldBlock) {
      consumer.Wait();
      consumer.Flush();
      while ((result = consumer.Next(factory, event)) == IoResult::kOk) {
        consumer.Finish(event->receipt());
        std::puts(Brief(*event).c_str());
      }
      std::fflush(stdout);
    }
    std::printf("end: %s\n", Message(consumer.status()).c_str());
    return 0;
  };
  return std::make_unique<ChildProcess>(body, std::vector{channel.fd()});
}

Lines HostTest::ReadUntil(ChildProcess& process, std::string_view prefix) {
  Lines lines(1);
  while (true) {
    std::array<pollfd, 2> fds{{{process.output_fd(), POLLIN, 0}, {looper->fd(), POLLIN, 0}}};
    poll(fds.data(), fds.size(), -1);
    looper->Dispatch();
    char c = 0;
    if (fds[0].revents == 0) continue;
    if (read(process.output_fd(), &c, 1) != 1) return lines;
    if (c != '\n') {
      lines.back() += c;
    } else if (lines.back().starts_with(prefix)) {
      return lines;
    } else {
      lines.emplace_back();
    }
  }
}

void HostTest::RunUntil(const std::function<bool()>& done) {
  while (!done()) looper->Dispatch(Duration::max());
}

void HostTest::Pump() { looper->Dispatch(); }

void HostTest::Advance(Duration time) {
  const Timestamp end = clock.Now() + time;
  Pump();
  while (clock.Now() < end) {
    clock.Set(std::min(looper->next_deadline(), end));
    Pump();
  }
}

SendResult HostTest::Press(int code, int device) {
  return dispatcher->SendKey({.device = DeviceId{device}, .code = static_cast<KeyCode>(code)});
}

SendResult HostTest::Release(int code, int device) {
  return dispatcher->SendKey(
      {.device = DeviceId{device}, .action = KeyAction::kUp, .code = static_cast<KeyCode>(code)});
}

void HostTest::OnUnhandledKey(Token /*token*/, const KeyEvent& event) {
  notices.push_back(
      StrCat("unhandled ", static_cast<int>(event.code), " ", std::string(Name(event.action))));
}

void HostTest::OnNotResponding(Token /*token*/, const OverdueEvent& event) {
  notices.push_back(StrCat("not responding: ", event.description, ", ", event.age / 1ms, " ms"));
}

void HostTest::OnResponding(Token /*token*/) { notices.emplace_back("responding"); }

void HostTest::OnDisconnected(Token /*token*/, const absl::Status& reason) {
  notices.push_back("disconnected: " + Message(reason));
}

void HostTest::OnDiagnostic(const Diagnostic& diagnostic) {
  diagnostics.push_back(std::string(Name(diagnostic.culprit)) + ": " + diagnostic.message);
}

}  // namespace inputwire::test
