// virtual_mouse: a synthetic mouse for a wlroots compositor. It prints "done" after each of these
// lines of its input:
//
//   at X Y          goes to that pixel of 1280 by 720
//   button STATE    presses the left button, or with 0 releases it
//   shake HZ COUNT  moves to and fro, by a pixel at a time

#include <linux/input-event-codes.h>

#include <chrono>
#include <iostream>
#include <thread>

#include "tests/wayland/model/listening_client.h"

namespace {

// As much of wlr-virtual-pointer as this needs. wayland-protocols does not have it.
enum Request : std::uint8_t { kMotion, kMotionAbsolute, kButton, kAxis, kFrame };
const wl_interface* no_types[5] = {};
const wl_message kRequests[] = {{"motion", "uff", no_types},
                                {"motion_absolute", "uuuuu", no_types},
                                {"button", "uuu", no_types},
                                {"axis", "uuf", no_types},
                                {"frame", "", no_types}};
const wl_interface kPointer{"zwlr_virtual_pointer_v1", 2, 5, kRequests, 0, nullptr};
const wl_message kCreate{"create_virtual_pointer", "?on", no_types};
const wl_interface kManager{"zwlr_virtual_pointer_manager_v1", 2, 1, &kCreate, 0, nullptr};

}  // namespace

int main() {
  using Clock = std::chrono::steady_clock;
  wl_display* display = wl_display_connect(nullptr);
  if (display == nullptr) return 2;
  inputwire::test::ListeningClient client(display);
  wl_display_roundtrip(display);
  wl_proxy* mouse = client.Keep(wl_proxy_marshal_flags(client.Bind<wl_proxy>(kManager), 0,
                                                       &kPointer, 1, 0, nullptr, nullptr));
  const auto report = [&](Request request, auto... arguments) {
    const auto now =
        static_cast<std::uint32_t>(Clock::now().time_since_epoch() / std::chrono::milliseconds(1));
    wl_proxy_marshal_flags(mouse, request, nullptr, 1, 0, now, arguments...);
    wl_proxy_marshal_flags(mouse, kFrame, nullptr, 1, 0);
    if (wl_display_flush(display) < 0) wl_display_roundtrip(display);
  };
  std::string word;
  for (int a = 0, b = 0; std::cin >> word >> a && (word == "button" || std::cin >> b);) {
    if (word == "at") report(kMotionAbsolute, a, b, 1280, 720);
    if (word == "button") report(kButton, BTN_LEFT, a);
    const Clock::time_point start = Clock::now();
    for (int i = 0; word == "shake" && i < b; ++i) {
      std::this_thread::sleep_until(start + std::chrono::nanoseconds(std::chrono::seconds(i)) / a);
      report(kMotion, wl_fixed_from_int(i % 100 < 50 ? 1 : -1), 0);
    }
    if (wl_display_roundtrip(display) < 0) return 1;
    std::cout << "done" << std::endl;  // NOLINT(performance-avoid-endl): the test waits for it.
  }
  return 0;
}
