#include <inputwire/dispatcher.h>
#include <inputwire/epoll_looper.h>
#include <inputwire/names.h>
#include <inputwire/receiver.h>
#include <inputwire/virtual_devices.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iostream>

namespace iw = inputwire;

int RunClient(iw::InputChannel channel) {
  iw::ReceiverOptions options;
  options.on_motion = [](const iw::MotionBatch& motion) {
    const auto [x, y] = motion.position();
    std::cout << iw::Name(motion.action) << " at " << x << ", " << y << "\n";
  };
  auto receiver = iw::InputReceiver::Create(std::move(channel), options);
  while (receiver.ok() && receiver->Dispatch(iw::Duration::max())) {
  }
  return receiver.ok() ? 0 : 1;
}

int RunHost(iw::InputChannel channel) {
  auto looper = iw::EpollLooper::Create();
  if (!looper.ok()) return 1;
  iw::Dispatcher dispatcher(**looper);
  const iw::Token token = channel.token();
  if (!dispatcher.AddChannel(std::move(channel)).ok()) return 1;
  if (!dispatcher.SetWindows({{.token = token, .bounds = {100, 100, 640, 480}}}).ok()) return 1;

  iw::VirtualTouchscreen screen(dispatcher, {.device = iw::DeviceId{1}});
  screen.Down(0, {110, 120});
  screen.Move(0, {130, 140});
  screen.Up(0);
  while (!dispatcher.IsCaughtUp(token)) (*looper)->Dispatch(iw::Duration::max());
  return 0;
}

int main() {
  auto pair = iw::InputChannel::OpenPair({.name = "hello"});
  if (!pair.ok()) return 1;
  if (fork() == 0) {
    pair->host.Close();
    return RunClient(std::move(pair->client));
  }
  pair->client.Close();
  const int status = RunHost(std::move(pair->host));
  wait(nullptr);
  return status;
}
