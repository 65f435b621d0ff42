// Who gets input and when: stalls, constraints, native channels, and things that go.

#include <linux/input-event-codes.h>

#include "inputwire-v1-client.h"
#include "inputwire/c_host.h"
#include "tests/wayland/bare_compositor.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

class WaylandStallTest : public WaylandBridgeTest {
 protected:
  // Each move is written by itself, as in a compositor that is keeping up.
  void Stall() {
    app_.stopped = true;
    for (int i = 0; i < 2000; ++i) {
      MoveTo(static_cast<float>(110 + i % 2), 120);
      wl_display_flush_clients(display_.get());
    }
  }

  void TimeOut() {
    clock_.Advance(std::chrono::seconds(6));
    display_.Settle();
  }

  std::vector<std::string> Resume() {
    app_.stopped = false;
    return Heard();
  }
};

TEST_F(WaylandStallTest, ItCatchesUpOnThePastWhileAnotherHasThePresent) {
  App& other = display_.Connect();
  wl_resource* second = display_.AddSurface(other, "second").resource;
  Show(second, {300, 100, 100, 100});
  Stall();
  MoveTo(150, 160);
  Key(KEY_A, true);
  Key(KEY_A, false);
  MoveTo(310, 110);
  Focus(second);
  EXPECT_THAT(display_.Heard(other), Contains("pointer.enter second 10 10"));
  TimeOut();
  EXPECT_EQ(hung_, app_.served);

  const std::vector<std::string> heard = Resume();
  ASSERT_LT(heard.size(), 200);
  EXPECT_THAT(std::vector(heard.end() - 5, heard.end()),
              ElementsAre("pointer.motion 50 60", "keyboard.key 30 1", "keyboard.key 30 0",
                          "pointer.leave main", "keyboard.leave main"));
  EXPECT_EQ(hung_, nullptr);
  Key(KEY_B, true);
  EXPECT_THAT(display_.Heard(other), ElementsAre("keyboard.key 48 1"));
}

TEST_F(WaylandStallTest, TheSeatsFocusWaitsForIt) {
  std::vector<wl_resource*> told;
  const inputwire_wayland_seat seat{
      sizeof seat,
      &told,
      nullptr,
      [](void* list, wl_resource* surface) {
        static_cast<std::vector<wl_resource*>*>(list)->push_back(surface);
      },
      nullptr,
      nullptr};
  ASSERT_EQ(inputwire_wayland_set_seat(bridge_.get(), &seat), INPUTWIRE_OK);
  display_.Settle();
  Stall();
  for (int i = 0; i < 10; ++i) {
    dispatcher_.SetFocus({});
    display_.Settle();
    Focus(main_.resource);
    display_.Settle();
  }
  EXPECT_THAT(told, ElementsAre(main_.resource, nullptr));
  Resume();
  EXPECT_THAT(told, ElementsAre(main_.resource, nullptr, main_.resource));
  bridge_.reset();
}

TEST_F(WaylandStallTest, ItCannotKeepTheCursor) {
  const inputwire_rect region{0, 0, 50, 50};
  const inputwire_wayland_constraint confinement{
      sizeof confinement, &region, 1, nullptr, false, {}};
  MoveTo(110, 120);
  ASSERT_EQ(inputwire_wayland_constrain(bridge_.get(), main_.resource, &confinement), INPUTWIRE_OK);
  Stall();
  MoveTo(500, 120);
  EXPECT_EQ(cursor_.position(), (Point{149, 120}));
  TimeOut();
  MoveTo(500, 120);
  EXPECT_EQ(cursor_.position(), (Point{500, 120}));
}

TEST_F(WaylandStallTest, ItCanDieWithEventsWaiting) {
  Stall();
  Key(KEY_A, true);
  display_.Disconnect(app_);
  EXPECT_THAT(dispatcher_.State().connections, ::testing::IsEmpty());
  EXPECT_EQ(cursor_.MoveTo(kDevice, {120, 120}), SendResult::kNoTarget);
}

TEST_F(WaylandBridgeTest, ALockEndsAtItsHint) {
  const inputwire_rect region{0, 0, 200, 200};
  const float hint[] = {70, 80};
  const inputwire_wayland_constraint lock{sizeof lock, &region, 1, hint, true, {}};
  inputwire_wayland_constrain(bridge_.get(), main_.resource, &lock);
  MoveTo(110, 120);
  cursor_.MoveBy(kDevice, {5, 5}, {5, 5});
  inputwire_wayland_constrain(bridge_.get(), main_.resource, nullptr);
  EXPECT_THAT(Heard(), ElementsAre("pointer.enter main 10 20", "pointer.motion 70 80"));
}

TEST_F(WaylandBridgeTest, ADestroyedSurfaceIsLeft) {
  MoveTo(110, 120);
  cursor_.SetButton(kDevice, Button::kLeft, true);
  Heard();
  app_.Disown(main_.proxy);
  wl_surface_destroy(main_.proxy);
  EXPECT_THAT(Heard(), ElementsAre("pointer.leave gone", "keyboard.leave gone"));
  cursor_.SetButton(kDevice, Button::kLeft, false);
  EXPECT_THAT(Heard(), ::testing::IsEmpty());
}

TEST_F(WaylandBridgeTest, ANativeChannelReplacesTheSeatUntilItIsClosed) {
  auto* manager = app_.Bind<inputwire_manager_v1>(inputwire_manager_v1_interface);
  const auto ask = [&] {
    app_.Listen(inputwire_manager_v1_get_channel(manager, main_.proxy, 1), "channel");
    return Heard();
  };
  EXPECT_THAT(ask(), ElementsAre("channel.ready", "keyboard.leave main"));
  EXPECT_THAT(ask(), ElementsAre("channel.closed the surface has a channel already"));
  inputwire_client* native = nullptr;
  ASSERT_EQ(inputwire_client_create(std::exchange(app_.last_fd, -1), nullptr, &native), 0);
  Key(KEY_A, true);
  EXPECT_THAT(Heard(), ::testing::IsEmpty());
  inputwire_client_poll(native);
  std::uint32_t code = 0;
  for (inputwire_event* event = nullptr; inputwire_client_next(native, &event) == 1;) {
    if (inputwire_event_get_type(event) == INPUTWIRE_EVENT_KEY)
      code = inputwire_event_get_code(event);
  }
  EXPECT_EQ(code, KEY_A);
  inputwire_client_destroy(native);
  EXPECT_THAT(Heard(), ElementsAre("channel.closed the channel has ended", "keyboard.enter main 30",
                                   "keyboard.modifiers 0 0 0 0"));
}

TEST(GamepadsBesideASeatTest, AClientGetsAChannelForGamepadsAndNoneForASurface) {
  const std::unique_ptr<EpollLooper> looper = Must(EpollLooper::Create());
  Dispatcher dispatcher(*looper);
  BareDisplay display([&] { looper->Dispatch(); });
  const WaylandBridge bridge =
      Must(CreateWaylandBridge(dispatcher, display.get(), {.gamepads_only = true}));
  BareDisplay::App& app = display.Connect();
  const BareDisplay::Surface surface = display.AddSurface(app, "main");
  auto* manager = app.Bind<inputwire_manager_v1>(inputwire_manager_v1_interface);
  app.Listen(inputwire_manager_v1_get_channel(manager, surface.proxy, 0), "surface");
  app.Listen(inputwire_manager_v1_get_gamepad_channel(manager, 0), "gamepads");
  EXPECT_THAT(display.Heard(app),
              ElementsAre("surface.closed this compositor has channels only for gamepads",
                          "gamepads.ready"));
}

TEST(WaylandInCTest, ChannelsStandForSurfacesForAsLongAsTheyLast) {
  inputwire_host* host = nullptr;
  ASSERT_EQ(inputwire_host_create(nullptr, &host), INPUTWIRE_OK);
  BareDisplay display([&] { inputwire_host_dispatch(host, 0); });
  inputwire_wayland* bridge = nullptr;
  const inputwire_wayland_options no_size{};
  EXPECT_EQ(inputwire_wayland_create(host, display.get(), &no_size, &bridge),
            INPUTWIRE_ERROR_INVALID);
  ASSERT_EQ(inputwire_wayland_create(host, display.get(), nullptr, &bridge), INPUTWIRE_OK);
  BareDisplay::App& app = display.Connect();
  wl_resource* surface = display.AddSurface(app, "main").resource;
  inputwire_window window{};
  window.size = sizeof window;
  window.channel = inputwire_wayland_get_channel(bridge, surface);
  window.bounds = {0, 0, 100, 100};
  ASSERT_EQ(inputwire_host_set_windows(host, &window, 1), INPUTWIRE_OK);
  inputwire_host_mouse_move(host, 1, 10, 20, 0, 0, 0);
  EXPECT_THAT(display.Heard(app), ElementsAre("pointer.enter main 10 20"));
  EXPECT_TRUE(inputwire_wayland_has_pointer(bridge, app.served));
  EXPECT_EQ(inputwire_wayland_get_surface(bridge, window.channel), surface);
  EXPECT_EQ(inputwire_wayland_get_client(bridge, window.channel), app.served);
  const Token own = DispatcherOf(*host).State().connections.at(0).token;
  EXPECT_NE(ChannelOf(*host, own), 0);

  display.Disconnect(app);
  EXPECT_EQ(inputwire_wayland_get_surface(bridge, window.channel), nullptr);
  EXPECT_EQ(ChannelOf(*host, own), 0);
  inputwire_wayland_destroy(bridge);
  inputwire_host_destroy(host);
}

}  // namespace
}  // namespace inputwire::test
