// The compositor and the glue, where versions of wlroots compile alike and behave differently.

#include <malloc.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "integrations/wayland/compositor/compositor.h"
#include "pointer-constraints-unstable-v1-client.h"
#include "tests/support/fixture.h"
#include "tests/wayland/model/listening_client.h"
#include "xdg-shell-client.h"

namespace inputwire::test {
namespace {

using ::testing::Contains;
using ::testing::StartsWith;

// One client, whose window "main" has the focus and is 200 by 200, in the corner of the screen.
class WlrootsTest : public Fixture {
 protected:
  static constexpr DeviceId kMouse{1};
  static constexpr auto kPersistent = ZWP_POINTER_CONSTRAINTS_V1_LIFETIME_PERSISTENT;

  struct XdgSurface {
    wl_surface* surface = nullptr;
    xdg_surface* xdg = nullptr;
  };

  WlrootsTest() {
    EXPECT_TRUE(compositor_->Start().ok());
    Settle();
    surfaces_ = client_.Bind<wl_compositor>(wl_compositor_interface);
    shell_ = client_.Bind<xdg_wm_base>(xdg_wm_base_interface);
    constraints_ = client_.Bind<zwp_pointer_constraints_v1>(zwp_pointer_constraints_v1_interface);
    seat_ = client_.Bind<wl_seat>(wl_seat_interface);
    pointer_ = client_.Listen(wl_seat_get_pointer(seat_), "pointer");
    main_ = AddXdgSurface("main");
    toplevel_ = client_.Listen(xdg_surface_get_toplevel(main_.xdg), "toplevel");
    Map(main_.surface, 200);
    MoveTo(20, 20);
    EXPECT_THAT(Heard(), Contains("pointer.enter main 20 20"));
  }

  wl_display* Connect() {
    int ends[2];
    EXPECT_EQ(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    wl_client_create(compositor_->display(), ends[0]);
    return wl_display_connect_to_fd(ends[1]);
  }

  // Runs the compositor and the client until both are quiet.
  void Settle() {
    for (int quiet_turns = 0; quiet_turns < 3; ++quiet_turns) {
      wl_display_flush(client_.display());
      wl_event_loop_dispatch(wl_display_get_event_loop(compositor_->display()), 0);
      wl_display_flush_clients(compositor_->display());
      pollfd socket{wl_display_get_fd(client_.display()), POLLIN, 0};
      if (poll(&socket, 1, 0) == 0) continue;
      ASSERT_GE(wl_display_dispatch(client_.display()), 0) << "it was disconnected";
      quiet_turns = 0;
    }
  }

  std::vector<std::string> Heard() {
    Settle();
    std::erase(client_.lines, "pointer.frame");
    return std::exchange(client_.lines, {});
  }

  void MoveTo(float x, float y) {
    Settle();
    cursor_.MoveTo(kMouse, {x, y});
  }

  XdgSurface AddXdgSurface(const char* name) {
    static constexpr xdg_surface_listener kAcknowledge = {
        [](void*, xdg_surface* self, uint32_t serial) { xdg_surface_ack_configure(self, serial); }};
    wl_surface* surface = client_.Listen(wl_compositor_create_surface(surfaces_), name);
    xdg_surface* xdg = client_.Keep(xdg_wm_base_get_xdg_surface(shell_, surface));
    xdg_surface_add_listener(xdg, &kAcknowledge, nullptr);
    return {surface, xdg};
  }

  // A menu of 50 by 50 that asks for this place in its parent, and slides to stay on the screen.
  XdgSurface AddMenu(const XdgSurface& parent, int x, int y) {
    xdg_positioner* place = client_.Keep(xdg_wm_base_create_positioner(shell_));
    xdg_positioner_set_size(place, 50, 50);
    xdg_positioner_set_anchor_rect(place, 0, 0, 50, 50);
    xdg_positioner_set_offset(place, x, y);
    xdg_positioner_set_constraint_adjustment(place, XDG_POSITIONER_CONSTRAINT_ADJUSTMENT_SLIDE_X);
    const XdgSurface menu = AddXdgSurface("menu");
    client_.Listen(xdg_surface_get_popup(menu.xdg, parent.xdg, place), "popup");
    Map(menu.surface, 50);
    return menu;
  }

  void Draw(wl_surface* surface, int side) {
    const int size = side * side * 4;
    const int pixels = memfd_create("pixels", MFD_CLOEXEC);
    EXPECT_EQ(ftruncate(pixels, size), 0);
    wl_shm_pool* pool =
        client_.Keep(wl_shm_create_pool(client_.Bind<wl_shm>(wl_shm_interface), pixels, size));
    close(pixels);
    wl_buffer* buffer = client_.Keep(
        wl_shm_pool_create_buffer(pool, 0, side, side, side * 4, WL_SHM_FORMAT_XRGB8888));
    wl_surface_attach(surface, buffer, 0, 0);
    wl_surface_commit(surface);
  }

  void Map(wl_surface* surface, int side) {
    wl_surface_commit(surface);
    Settle();
    Draw(surface, side);
  }

  wl_region* Square(int corner, int side) {
    wl_region* region = client_.Keep(wl_compositor_create_region(surfaces_));
    wl_region_add(region, corner, corner, side, side);
    return region;
  }

  zwp_locked_pointer_v1* Lock(wl_region* region) {
    return client_.Listen(zwp_pointer_constraints_v1_lock_pointer(constraints_, main_.surface,
                                                                  pointer_, region, kPersistent),
                          "lock");
  }

  std::unique_ptr<compositor::Compositor> compositor_ =
      Must(compositor::Compositor::Create({.headless = true, .fill_with_first_window = false}));
  Cursor& cursor_ = compositor_->dispatcher().cursor();
  ListeningClient client_{Connect()};
  wl_compositor* surfaces_ = nullptr;
  xdg_wm_base* shell_ = nullptr;
  zwp_pointer_constraints_v1* constraints_ = nullptr;
  wl_seat* seat_ = nullptr;
  wl_pointer* pointer_ = nullptr;
  XdgSurface main_;
  xdg_toplevel* toplevel_ = nullptr;
};

TEST_F(WlrootsTest, ALocksHintOutlastsFurtherCommits) {
  zwp_locked_pointer_v1* lock = Lock(nullptr);
  zwp_locked_pointer_v1_set_cursor_position_hint(lock, wl_fixed_from_int(70),
                                                 wl_fixed_from_int(80));
  wl_surface_commit(main_.surface);
  wl_surface_commit(main_.surface);
  EXPECT_THAT(Heard(), ElementsAre("lock.locked"));
  client_.Disown(lock);
  zwp_locked_pointer_v1_destroy(lock);
  EXPECT_THAT(Heard(), ElementsAre("pointer.motion 70 80"));
}

TEST_F(WlrootsTest, AConstraintWithNoRegionTakesHoldWithoutACommit) {
  Lock(nullptr);
  EXPECT_THAT(Heard(), ElementsAre("lock.locked"));
}

TEST_F(WlrootsTest, AConstraintsRegionCountsWithoutACommit) {
  Lock(Square(100, 50));
  EXPECT_THAT(Heard(), IsEmpty());
  MoveTo(120, 120);
  EXPECT_THAT(Heard(), ElementsAre("pointer.motion 120 120", "lock.locked"));
}

TEST_F(WlrootsTest, AConstraintWhoseRegionMissesItsSurfaceNeverTakesHold) {
  Lock(Square(300, 50));
  EXPECT_THAT(Heard(), IsEmpty());
  wl_surface_commit(main_.surface);
  EXPECT_THAT(Heard(), IsEmpty());
}

TEST_F(WlrootsTest, OnlyTheFrontmostCopyOfASurfaceHasItsChannel) {
  compositor::Screen& screen = compositor_->screen();
  inputwire_wlroots_windows list{};
  for (int copy = 0; copy < 2; ++copy) {
    EXPECT_TRUE(inputwire_wlroots_add_windows(&list, &compositor_->bridge(),
                                              &compositor::RootOf(*screen.scene), screen.layout));
  }
  EXPECT_EQ(inputwire_host_set_windows(&compositor_->host(),
                                       static_cast<inputwire_window*>(list.windows.data), 2),
            INPUTWIRE_OK);
  inputwire_wlroots_release_windows(&list);
}

TEST_F(WlrootsTest, ASubsurfaceGetsThePointer) {
  wl_surface* child = client_.Listen(wl_compositor_create_surface(surfaces_), "child");
  wl_subsurface* place = client_.Keep(wl_subcompositor_get_subsurface(
      client_.Bind<wl_subcompositor>(wl_subcompositor_interface), child, main_.surface));
  wl_subsurface_set_position(place, 100, 100);
  Draw(child, 50);
  wl_surface_commit(main_.surface);
  MoveTo(110, 120);
  EXPECT_THAT(Heard(), Contains("pointer.enter child 10 20"));
}

TEST_F(WlrootsTest, AWindowMayAskToBeMaximizedBeforeItsFirstCommit) {
  const XdgSurface second = AddXdgSurface("second");
  xdg_toplevel_set_maximized(client_.Listen(xdg_surface_get_toplevel(second.xdg), "second"));
  wl_surface_commit(second.surface);
  EXPECT_THAT(Heard(), Contains(StartsWith("second.configure 1280 720")));
}

TEST_F(WlrootsTest, AHiddenWindowMayAskToBeMaximized) {
  wl_surface_attach(main_.surface, nullptr, 0, 0);
  wl_surface_commit(main_.surface);
  xdg_toplevel_set_maximized(toplevel_);
  wl_surface_commit(main_.surface);
  EXPECT_THAT(Heard(), Contains(StartsWith("toplevel.configure 1280 720")));
  Draw(main_.surface, 200);
  EXPECT_THAT(Heard(), Contains("pointer.enter main 20 20"));
}

TEST_F(WlrootsTest, MenusStayOnTheScreen) {
  const XdgSurface menu = AddMenu(main_, 1000, 100);
  EXPECT_THAT(Heard(), Contains("popup.configure 1000 100 50 50"));
  AddMenu(menu, 1000, 100);
  EXPECT_THAT(Heard(), Contains("popup.configure 230 100 50 50"));
  MoveTo(1240, 220);
  EXPECT_THAT(Heard(), Contains("pointer.enter menu 10 20"));
}

TEST_F(WlrootsTest, AMenuGoesWithItsWindow) {
  AddMenu(main_, 100, 100);
  Heard();
  client_.Disown(toplevel_);
  xdg_toplevel_destroy(toplevel_);
  EXPECT_THAT(Heard(), Contains("popup.popup_done"));
  MoveTo(110, 110);
  EXPECT_THAT(Heard(), IsEmpty());
}

TEST_F(WlrootsTest, ADragWithNoSourceIsFreed) {
  wl_data_device* device = client_.Keep(wl_data_device_manager_get_data_device(
      client_.Bind<wl_data_device_manager>(wl_data_device_manager_interface), seat_));
  const auto drag = [&] {
    for (int i = 0; i < 100; ++i)
      wl_data_device_start_drag(device, nullptr, main_.surface, nullptr, 1);
    Settle();
    return mallinfo2().uordblks;
  };
  const std::size_t before = drag();
  for (int i = 0; i < 100; ++i) drag();
  EXPECT_LT(drag(), before + 100'000);
}

// These end in a protocol error, or on a wlroots that allows no such thing, an earlier one.
class WlrootsOffenceTest : public WlrootsTest {
 protected:
  bool IsDisconnected() {
    for (int turns = 0; turns < 20; ++turns) {
      wl_display_flush(client_.display());
      wl_event_loop_dispatch(wl_display_get_event_loop(compositor_->display()), 0);
    }
    return wl_list_empty(wl_display_get_client_list(compositor_->display())) != 0;
  }
};

TEST_F(WlrootsOffenceTest, ASecondXdgSurfaceThatIsDestroyedHarmsOnlyItsClient) {
  const XdgSurface first = AddXdgSurface("first");
  xdg_toplevel* toplevel = client_.Keep(xdg_surface_get_toplevel(first.xdg));
  wl_surface_commit(first.surface);
  xdg_surface_destroy(xdg_wm_base_get_xdg_surface(shell_, first.surface));
  xdg_toplevel_set_maximized(toplevel);
  wl_surface_commit(first.surface);
  EXPECT_TRUE(IsDisconnected());
}

TEST_F(WlrootsOffenceTest, ASurfaceCannotBeTwoWindows) {
  const XdgSurface twice = AddXdgSurface("twice");
  client_.Keep(xdg_surface_get_toplevel(twice.xdg));
  wl_surface_commit(twice.surface);
  client_.Keep(
      xdg_surface_get_toplevel(client_.Keep(xdg_wm_base_get_xdg_surface(shell_, twice.surface))));
  wl_surface_commit(twice.surface);
  EXPECT_TRUE(IsDisconnected());
}

TEST_F(WlrootsOffenceTest, AClientHasOnlySoManySurfaces) {
  for (int count = 1; count < 1024; ++count) client_.Keep(wl_compositor_create_surface(surfaces_));
  EXPECT_FALSE(IsDisconnected());
  client_.Keep(wl_compositor_create_surface(surfaces_));
  EXPECT_TRUE(IsDisconnected());
}

}  // namespace
}  // namespace inputwire::test
