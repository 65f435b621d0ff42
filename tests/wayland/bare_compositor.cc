#include "tests/wayland/bare_compositor.h"

namespace inputwire::test {

WaylandBridgeTest::WaylandBridgeTest() {
  Show(main_.resource, {100, 100, 200, 200});
  Focus(main_.resource);
  EXPECT_THAT(Heard(), ::testing::ElementsAre("keyboard.enter main", "keyboard.modifiers 0 0 0 0"));
}

void WaylandBridgeTest::Publish() {
  std::vector<Window> windows;
  windows.reserve(shown_.size());
  for (const auto& [surface, bounds] : shown_) {
    windows.push_back({.token = TokenOf(*bridge_, surface), .bounds = bounds});
  }
  EXPECT_TRUE(dispatcher_.SetWindows(windows).ok());
}

void WaylandBridgeTest::Show(wl_resource* surface, Rect bounds) {
  shown_.emplace_back(surface, bounds);
  Publish();
}

void WaylandBridgeTest::Key(int code, bool pressed, DeviceId device) {
  dispatcher_.SendKey({.device = device,
                       .action = pressed ? KeyAction::kDown : KeyAction::kUp,
                       .code = static_cast<KeyCode>(code)});
}

}  // namespace inputwire::test
