// What one client can cost the host and the other clients.

#include <fcntl.h>
#include <linux/input-event-codes.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "inputwire-v1-client.h"
#include "tests/support/child_process.h"
#include "tests/support/random_session.h"
#include "tests/wayland/bare_compositor.h"
#include "tests/wayland/model/session.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;

class WaylandSafetyTest : public WaylandBridgeTest {
 protected:
  static int Count(const std::vector<std::string>& lines, std::string_view start) {
    return static_cast<int>(std::ranges::count_if(
        lines, [&](const std::string& line) { return line.starts_with(start); }));
  }

  // How many such events had reached the client while it was stopped.
  int Unread(std::string_view start) {
    BareDisplay::Read(app_);
    app_.stopped = false;
    return Count(app_.lines, start);
  }

  inputwire_manager_v1* manager_ = app_.Bind<inputwire_manager_v1>(inputwire_manager_v1_interface);
};

TEST_F(WaylandSafetyTest, ASurfaceHasNoTokenWhileItIsDestroyed) {
  const BareDisplay::Surface never_shown = display_.AddSurface(app_, "never shown");
  for (const BareDisplay::Surface& surface : {main_, never_shown}) {
    wl_resource_set_user_data(surface.resource, bridge_.get());
    wl_resource_set_destructor(surface.resource, [](wl_resource* dying) {
      EXPECT_FALSE(
          TokenOf(*static_cast<inputwire_wayland*>(wl_resource_get_user_data(dying)), dying));
    });
    app_.Disown(surface.proxy);
    wl_surface_destroy(surface.proxy);
  }
  display_.Settle();
  EXPECT_THAT(dispatcher_.State().connections.at(0).shared_with, ::testing::IsEmpty());
}

TEST_F(WaylandSafetyTest, KeymapsWaitForAClientThatDoesNotReadAndNoKeyIsLost) {
  Must(dispatcher_.SetKeymap("first"));
  Heard();
  app_.stopped = true;
  for (int i = 0; i < 50; ++i) {
    app_.Listen(wl_seat_get_keyboard(app_.seat), "keyboard");
    display_.Settle();
  }
  Must(dispatcher_.SetKeymap("the second"));
  Key(KEY_A, true);
  display_.Settle();
  EXPECT_EQ(Unread("keyboard.keymap"), 32);
  const std::vector<std::string> heard = Heard();
  EXPECT_EQ(Count(heard, "keyboard.enter main"), 50);
  EXPECT_EQ(Count(heard, "keyboard.keymap 1 11"), 51);
  EXPECT_THAT(std::vector(heard.end() - 51, heard.end()), ::testing::Each("keyboard.key 30 1"));
}

TEST_F(WaylandSafetyTest, AllClientsShareOneKeymapThatNoneCanAlter) {
  App& other = display_.Connect();
  Must(dispatcher_.SetKeymap("keymap"));
  display_.Settle();
  struct stat first{};
  struct stat second{};
  ASSERT_EQ(fstat(app_.last_fd, &first), 0);
  ASSERT_EQ(fstat(other.last_fd, &second), 0);
  EXPECT_EQ(first.st_ino, second.st_ino);
  EXPECT_LT(pwrite(app_.last_fd, "x", 1, 0), 0);
  for (const off_t size : {0, 1 << 20}) EXPECT_LT(ftruncate(app_.last_fd, size), 0);
  EXPECT_EQ(mmap(nullptr, 7, PROT_WRITE, MAP_SHARED, app_.last_fd, 0), MAP_FAILED);
  for (const int sharing : {MAP_SHARED, MAP_PRIVATE}) {
    void* text = mmap(nullptr, 7, PROT_READ, sharing, other.last_fd, 0);
    ASSERT_NE(text, MAP_FAILED);
    EXPECT_STREQ(static_cast<const char*>(text), "keymap");
    munmap(text, 7);
  }
}

TEST(WaylandLimitTest, TheHostOutlivesALimitOnFileSizes) {
  ChildProcess host([] {
    const std::unique_ptr<EpollLooper> looper = Must(EpollLooper::Create());
    Dispatcher dispatcher(*looper);
    BareDisplay display([&] { looper->Dispatch(); });
    const WaylandBridge bridge = Must(CreateWaylandBridge(dispatcher, display.get()));
    BareDisplay::App& app = display.Connect();
    const rlimit none{0, 0};
    setrlimit(RLIMIT_FSIZE, &none);
    Must(dispatcher.SetKeymap("keymap"));
    return display.Heard(app) == std::vector<std::string>{"keyboard.keymap 0 0"} ? 0 : 1;
  });
  EXPECT_EQ(host.Wait(), 0);
}

TEST_F(WaylandSafetyTest, AClientThatDoesNotReadIsRefusedMoreChannelsUntilItDoes) {
  const auto ask = [&] {
    app_.Listen(inputwire_manager_v1_get_gamepad_channel(manager_, 0), "channel");
    display_.Settle();
  };
  app_.stopped = true;
  for (int i = 0; i < 40; ++i) ask();
  EXPECT_EQ(Unread("channel.ready"), 32);
  EXPECT_EQ(Count(Heard(), "channel.closed the client has not read"), 8);
  ask();
  EXPECT_THAT(Heard(), Contains("channel.ready"));
}

TEST_F(WaylandSafetyTest, RingsThatAreNeverOpenedCountEvenAfterTheyEnd) {
  std::vector<UniqueFd> kept;
  const auto ask = [&] {
    app_.Listen(inputwire_manager_v1_get_gamepad_channel(manager_, 1), "channel");
    const std::string answer = Heard().back();
    kept.emplace_back(std::exchange(app_.last_fd, -1));
    return answer;
  };
  for (int i = 0; i < 17; ++i) ASSERT_EQ(ask(), "channel.ready");
  EXPECT_EQ(ask(), "channel.closed the client has not opened the rings that it was sent");
  kept.erase(kept.begin());
  EXPECT_EQ(ask(), "channel.ready");
}

TEST_F(WaylandSafetyTest, OnlyTheNewestObjectsOfAKindHearEvents) {
  for (int i = 0; i < 100; ++i)
    app_.Listen(wl_seat_get_pointer(app_.seat), i < 36 ? "old" : "pointer");
  Heard();
  MoveTo(110, 120);
  EXPECT_EQ(Heard(), std::vector<std::string>(64, "pointer.enter main 10 20"));
}

TEST_F(WaylandSafetyTest, AClientHasOnlySoManyWindows) {
  BareDisplay::Surface last = main_;
  for (int count = 1; count < 4096; ++count) {
    last = display_.AddSurface(app_, "more");
    ASSERT_TRUE(TokenOf(*bridge_, last.resource));
  }
  wl_resource* one_too_many = display_.AddSurface(app_, "more").resource;
  EXPECT_FALSE(TokenOf(*bridge_, one_too_many));
  app_.Disown(last.proxy);
  wl_surface_destroy(last.proxy);
  display_.Settle();
  EXPECT_TRUE(TokenOf(*bridge_, one_too_many));
}

TEST_F(WaylandSafetyTest, AConfinementOfVeryManyRectanglesIsItsBounds) {
  std::vector<inputwire_rect> region(300, {0, 0, 20, 20});
  region.back() = {80, 80, 20, 20};
  const inputwire_wayland_constraint confinement{
      sizeof confinement, region.data(), region.size(), nullptr, false, {}};
  MoveTo(110, 110);
  inputwire_wayland_constrain(bridge_.get(), main_.resource, &confinement);
  MoveTo(500, 150);
  EXPECT_EQ(cursor_.position(), (Point{199, 150}));
}

TEST_F(WaylandSafetyTest, AStalledClientLosesTheCursorsImageAsTheCursorLeaves) {
  MoveTo(110, 120);
  inputwire_wayland_set_behind(bridge_.get(), app_.served, true);
  EXPECT_TRUE(inputwire_wayland_has_pointer(bridge_.get(), app_.served));
  MoveTo(500, 120);
  EXPECT_FALSE(inputwire_wayland_has_pointer(bridge_.get(), app_.served));
}

TEST(WaylandSessionTest, RandomClientsHarmNobody) {
  BridgeOutcome total;
  for (unsigned seed = 0; seed < 30; ++seed) {
    const std::vector<std::uint8_t> bytes = SeededBytes(seed);
    const BridgeOutcome outcome = RunBridgeSession(std::span(bytes).first(1500));
    total.events += outcome.events;
    total.refusals += outcome.refusals;
  }
  EXPECT_GT(total.events, 10'000);
  EXPECT_GT(total.refusals, 100);
}

}  // namespace
}  // namespace inputwire::test
