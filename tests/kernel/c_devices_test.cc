// A C host's live devices, from the kernel to a C client and back to a motor.

#include <fcntl.h>

#include "inputwire/c_host.h"
#include "inputwire/inputwire_devices.h"
#include "tests/kernel/device_fixture.h"

namespace inputwire::test {
namespace {

class CDevicesTest : public DeviceTest, public testing::WithParamInterface<bool> {};
INSTANTIATE_TEST_SUITE_P(Watched, CDevicesTest, testing::Bool());

TEST_P(CDevicesTest, AGamepadComesRumblesAndGoes) {
  auto gamepad = PlugGamepad();
  gamepad->ServeMotor(*looper_);
  inputwire_host* host = nullptr;
  inputwire_client* client = nullptr;
  inputwire_channel channel = 0;
  int fd = -1;
  ASSERT_EQ(inputwire_host_create(nullptr, &host), 0);
  ASSERT_EQ(inputwire_host_create_channel(host, "", INPUTWIRE_LANE_SOCKET, &channel, &fd), 0);
  ASSERT_EQ(inputwire_client_create(fd, nullptr, &client), 0);
  Must(
      DispatcherOf(*host).SetWindows({{.token = TokenOf(*host, channel), .bounds = {0, 0, 9, 9}}}));
  inputwire_host_set_focus(host, channel);

  int32_t pad = -1;
  inputwire_devices_options options{};
  options.size = sizeof options;
  options.data = &pad;
  options.first_device = 100;
  options.added = [](void* data, int32_t device, const inputwire_device_info* info) {
    if (info->has_rumble) *static_cast<int32_t*>(data) = device;
  };
  options.removed = [](void* data, int32_t /*device*/) { *static_cast<int32_t*>(data) = -1; };
  inputwire_devices* devices = nullptr;
  ASSERT_EQ(GetParam()
                ? inputwire_devices_watch(host, nullptr, &options, &devices)
                : inputwire_devices_open(host, open(gamepad->path().c_str(), O_RDWR | O_CLOEXEC),
                                         &options, &devices),
            0);
  ASSERT_GE(pad, 100);

  int held = 0;
  const auto run_until = [&](const std::function<bool()>& done) {
    RunUntil([&] {
      inputwire_host_dispatch(host, 0);
      inputwire_client_dispatch(client, 0);
      for (inputwire_event* event = nullptr; inputwire_client_next(client, &event) == 1;) {
        if (inputwire_event_get_code(event) == BTN_SOUTH)
          held += inputwire_event_get_action(event) == INPUTWIRE_ACTION_DOWN ? 1 : -1;
        inputwire_client_finish(client, event, true);
      }
      return done();
    });
  };
  gamepad->Send({{EV_KEY, BTN_SOUTH, 1}});
  run_until([&] { return held == 1; });

  const std::array<int32_t, 2> pattern{0, 60000};
  inputwire_vibration rumble{};
  rumble.size = sizeof rumble;
  rumble.pattern = pattern.data();
  rumble.pattern_count = pattern.size();
  ASSERT_EQ(inputwire_client_vibrate(client, &rumble, nullptr, nullptr), 0);
  run_until([&] { return gamepad->running; });

  gamepad.reset();
  run_until([&] { return pad == -1 && held == 0; });
  inputwire_devices_destroy(devices);
  inputwire_client_destroy(client);
  inputwire_host_destroy(host);
}

}  // namespace
}  // namespace inputwire::test
