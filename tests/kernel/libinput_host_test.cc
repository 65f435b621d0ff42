// What a host can do with libinput: keep events, open devices, map them, and bring its own context.

#include "inputwire/c_host.h"
#include "inputwire/libinput_c.h"
#include "tests/kernel/libinput_fixture.h"

namespace inputwire::test {
namespace {

int OpenPlainly(const char* path, int flags, void* /*data*/) {
  const int fd = open(path, flags);
  return fd >= 0 ? fd : -errno;
}
constexpr libinput_interface kPlainly{OpenPlainly, [](int fd, void* /*data*/) { close(fd); }};

TEST_F(LibinputTest, HostKeepsAGestureFromItsBeginOrMidway) {
  const auto pad = PlugTouchpad();
  libinput_event_type kept = LIBINPUT_EVENT_GESTURE_SWIPE_BEGIN;
  int ends = 0;
  Open({pad.get()}, {.intercept = [&](libinput_event* event) {
         ends += libinput_event_get_type(event) == LIBINPUT_EVENT_GESTURE_SWIPE_END ? 1 : 0;
         return libinput_event_get_type(event) == kept;
       }});
  Swipe(*pad);
  RunUntil([&] { return ends == 1; });
  kept = LIBINPUT_EVENT_GESTURE_SWIPE_UPDATE;
  Swipe(*pad);
  RunUntil([&] { return ends == 2 && main_->Ended(GestureKind::kSwipe); });
  const std::vector<GestureEvent> swipe = main_->All(GestureKind::kSwipe);
  ASSERT_EQ(swipe.size(), 2);
  EXPECT_TRUE(swipe[1].flags.Has(EventFlag::kCanceled));
}

TEST_F(LibinputTest, NothingSticksWhenTheHostBeginsToKeepEverything) {
  const auto keys = PlugKeys();
  const auto mouse = PlugMouse();
  const auto screen = PlugTouchscreen();
  bool keeps = false;
  Open({keys.get(), mouse.get(), screen.get()},
       {.intercept = [&](libinput_event* /*event*/) { return keeps; }});
  keys->Send({{EV_KEY, KEY_A, 1}});
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  Touch(*screen, {{100, 200}});
  RunUntil([&] { return !main_->keys.empty() && main_->All(MotionAction::kDown).size() == 2; });
  keeps = true;
  keys->Send({{EV_KEY, KEY_B, 1}, {EV_KEY, KEY_A, 0}});
  mouse->Send({{EV_KEY, BTN_LEFT, 0}});
  Touch(*screen, {{150, 200}, {300, 300}});
  RunUntil([&] { return main_->Got(MotionAction::kCancel) && main_->Got(MotionAction::kUp); });
  keeps = false;
  Touch(*screen, {{160, 200}, {310, 300}});
  Touch(*screen, {});
  Drain();
  keys->Send({{EV_KEY, KEY_B, 0}, {EV_KEY, KEY_F2, 1}});
  RunUntil([&] { return main_->keys.size() >= 3; });
  EXPECT_THAT(main_->keys, ElementsAre("down 30", "up 30", "down 60"));
  EXPECT_FALSE(main_->Got(MotionAction::kMove));
}

TEST_F(LibinputTest, HostOpensTheDevicesAndSuspendsFromACallback) {
  const auto keys = PlugKeys();
  int open_now = 0;
  const auto switch_away = [&](libinput_event* event) {
    if (libinput_event_get_type(event) != LIBINPUT_EVENT_KEYBOARD_KEY ||
        libinput_event_keyboard_get_key(libinput_event_get_keyboard_event(event)) != KEY_F2) {
      return false;
    }
    seat_->Suspend();
    return true;
  };
  Open({keys.get()},
       {.open = [&](const char* path, int flags) { return ++open_now, open(path, flags); },
        .close = [&](int fd) { open_now -= close(fd) == 0 ? 1 : 0; },
        .intercept = switch_away});
  EXPECT_EQ(open_now, 1);
  keys->Send({{EV_KEY, KEY_A, 1}});
  keys->Send({{EV_KEY, KEY_F2, 1}});
  RunUntil([&] { return main_->vendors.empty(); });
  EXPECT_EQ(open_now, 0);
  Must(seat_->Resume());
  RunUntil([&] { return main_->vendors.contains(DeviceId{2}); });
  keys->Send({{EV_KEY, KEY_A, 0}, {EV_KEY, KEY_B, 1}});
  RunUntil([&] { return main_->keys.size() == 3; });
  seat_.reset();
  RunUntil([&] { return main_->keys.size() == 4; });
  EXPECT_THAT(main_->keys, ElementsAre("down 30", "cancel 30", "down 48", "cancel 48"));
  EXPECT_EQ(open_now, 0);
}

TEST_F(LibinputTest, SwitchesGoToTheHostAndSurfacesWhereTheyAreMapped) {
  const auto lid = PlugAs("SWITCH", "Synthetic lid", {{EV_SW, SW_LID}});
  const auto screen = PlugTouchscreen();
  const auto absolute =
      PlugAs("MOUSE", "Synthetic absolute mouse", {{EV_KEY, BTN_LEFT}, Span(ABS_X), Span(ABS_Y)});
  std::vector<libinput_event_type> unhandled;
  Open({lid.get(), screen.get(), absolute.get()}, {.on_unhandled = [&](libinput_event* event) {
         unhandled.push_back(libinput_event_get_type(event));
       }});
  EXPECT_TRUE(absl::IsNotFound(seat_->bridge().MapDevice(DeviceId{9}, kDisplay)));
  EXPECT_TRUE(absl::IsInvalidArgument(seat_->bridge().MapDevice(DeviceId{2}, {})));
  Must(seat_->bridge().MapDevice(DeviceId{2}, {DisplayId{0}, {900, 0, 100, 500}}));
  lid->Send({{EV_SW, SW_LID, 1}});
  Touch(*screen, {{500, 500}});
  absolute->Send({{EV_ABS, ABS_X, 250}, {EV_ABS, ABS_Y, 750}});
  RunUntil([&] { return !strip_->motions.empty() && !main_->motions.empty(); });
  EXPECT_EQ(strip_->motions[0].pointers[0].position(), (Point{50, 250}));
  EXPECT_EQ(main_->motions[0].pointers[0].position(), (Point{250, 750}));
  EXPECT_THAT(unhandled, ElementsAre(LIBINPUT_EVENT_SWITCH_TOGGLE));
}

TEST_F(LibinputTest, HostWithItsOwnContextHandsOverEachEvent) {
  auto keys = PlugKeys();
  const auto bridge = Must(LibinputBridge::Create(dispatcher_));
  libinput* context = libinput_path_create_context(&kPlainly, nullptr);
  libinput_device* device = libinput_path_add_device(context, keys->path().c_str());
  const auto pump = [&] {
    libinput_dispatch(context);
    while (libinput_event* event = libinput_get_event(context)) {
      EXPECT_TRUE(bridge->Send(event));
      libinput_event_destroy(event);
    }
  };
  keys->Send({{EV_KEY, KEY_A, 1}, {EV_KEY, KEY_B, 1}});
  pump();
  EXPECT_EQ(bridge->IdOf(device), DeviceId{1});
  keys.reset();
  libinput_path_remove_device(device);
  pump();
  libinput_unref(context);
  RunUntil([&] { return main_->keys.size() == 4; });
  EXPECT_THAT(main_->keys,
              ::testing::UnorderedElementsAre("down 30", "down 48", "cancel 30", "cancel 48"));
}

TEST_F(DeviceTest, LibinputSaysWhyItCannotTakeADevice) {
  Dispatcher dispatcher(*looper_);
  const auto failure = [&](const LibinputSeatOptions& options) {
    return std::string(LibinputSeat::Create(*looper_, dispatcher, options).status().message());
  };
  const auto keys = PlugKeys();
  const auto gamepad =
      PlugAs("JOYSTICK", "Synthetic gamepad", {{EV_KEY, BTN_SOUTH}, Span(ABS_X), Span(ABS_Y)});
  const auto refuse = [](const char* /*path*/, int /*flags*/) { return -EACCES; };
  EXPECT_THAT(failure({.paths = {scratch() / "absent"}}), HasSubstr("No such file"));
  EXPECT_THAT(failure({.paths = {gamepad->path()}}), HasSubstr("gamepad"));
  EXPECT_THAT(failure({.paths = {keys->path()}, .open = refuse}), HasSubstr("or neither"));
  EXPECT_THAT(failure({.paths = {keys->path()}, .open = refuse, .close = close}),
              HasSubstr("Permission denied"));
}

TEST_F(DeviceTest, LibinputWorksForACHost) {
  const auto mouse = PlugMouse();
  const std::string path = mouse->path();
  const std::array<const char*, 2> paths{path.c_str(), nullptr};
  inputwire_host* host = nullptr;
  ASSERT_EQ(inputwire_host_create(nullptr, &host), INPUTWIRE_OK);
  libinput_device* added = nullptr;
  inputwire_libinput_options options{};
  inputwire_libinput* input = nullptr;
  EXPECT_EQ(inputwire_libinput_open(host, &options, &input), INPUTWIRE_ERROR_INVALID);
  EXPECT_THAT(inputwire_error_message(), HasSubstr("size"));
  options.size = sizeof options;
  options.data = static_cast<void*>(&added);
  options.first_device = 7;
  options.width = 640;
  options.paths = paths.data();
  options.device_added = [](void* data, int32_t /*id*/, libinput_device* device) {
    *static_cast<libinput_device**>(data) = device;
  };
  ASSERT_EQ(inputwire_libinput_open(host, &options, &input), INPUTWIRE_OK);
  const Cursor& cursor = DispatcherOf(*host).cursor();
  mouse->Send({{EV_REL, REL_X, 5000}});
  inputwire_host_dispatch(host, -1);
  EXPECT_EQ(cursor.position(), (Point{639, 540}));
  EXPECT_EQ(inputwire_libinput_get_device_id(input, added), 7);
  EXPECT_EQ(inputwire_libinput_get_context(input), libinput_device_get_context(added));
  const inputwire_rect area{0, 0, 10, 10};
  EXPECT_EQ(inputwire_libinput_map_device(input, 7, 0, &area), INPUTWIRE_OK);
  EXPECT_EQ(inputwire_libinput_suspend(input, true), INPUTWIRE_OK);
  EXPECT_EQ(inputwire_libinput_map_device(input, 7, 0, &area), INPUTWIRE_ERROR_NOT_FOUND);
  inputwire_libinput_destroy(input);

  ASSERT_EQ(inputwire_libinput_create(host, nullptr, &input), INPUTWIRE_OK);
  EXPECT_EQ(inputwire_libinput_suspend(input, true), INPUTWIRE_ERROR_STATE);
  libinput* context = libinput_path_create_context(&kPlainly, nullptr);
  libinput_path_add_device(context, path.c_str());
  for (const unsigned axis : {REL_X, REL_Y}) {
    mouse->Send({{EV_REL, axis, -5000}});
    libinput_dispatch(context);
    while (libinput_event* event = libinput_get_event(context)) {
      if (axis == REL_X) inputwire_libinput_withhold(input, event);
      EXPECT_TRUE(axis == REL_X || inputwire_libinput_send(input, event));
      libinput_event_destroy(event);
    }
  }
  EXPECT_EQ(cursor.position(), (Point{639, 0}));
  libinput_unref(context);
  inputwire_libinput_destroy(input);
  inputwire_host_destroy(host);
}

TEST_F(DeviceTest, ServeReadsTheSeatThroughLibinput) {
  const auto mouse = PlugMouse();
  const std::string program = INPUTWIRE_BIN_DIR "/inputwire";
  const std::string socket = scratch() / "socket";
  const auto await = [](ChildProcess& process, std::string_view part) {
    std::optional<std::string> line;
    while ((line = process.ReadLine()) && line->find(part) == std::string::npos) {
    }
    return line.value_or("");
  };
  ChildProcess serve({program, "serve", "--socket", socket, "--libinput"});
  ASSERT_THAT(await(serve, "Synthetic mouse"), HasSubstr("added")) << serve.errors();
  ChildProcess watch({program, "watch", "--socket", socket});
  await(watch, "focus");
  mouse->Send({{EV_REL, REL_WHEEL, -1}});
  EXPECT_THAT(await(watch, "scroll"), HasSubstr("scroll_y=-120"));
}

}  // namespace
}  // namespace inputwire::test
