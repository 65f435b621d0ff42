// Recording devices, and the commands that open them.

#include <csignal>

#include "tests/kernel/device_fixture.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

constexpr const char* kProgram = INPUTWIRE_BIN_DIR "/inputwire";

// The next line that has `part` in it, or "" if the output ends first.
std::string Await(ChildProcess& process, std::string_view part) {
  while (const std::optional<std::string> line = process.ReadLine()) {
    if (line->find(part) != std::string::npos) return *line;
  }
  return "";
}

TEST_F(DeviceTest, RecordingIsReadByUsAndByTheEvemuTools) {
  auto screen = PlugScreen();
  ChildProcess recorder([path = screen->path()] {
    return RecordDevice(path, STDOUT_FILENO, STDIN_FILENO).ok() ? 0 : 1;
  });
  std::string text = recorder.ReadLine().value_or("") + "\n";  // The device is open by now.
  Land(*screen, 0, 20, 40);
  Lift(*screen, 0);
  recorder.CloseInput();
  text += recorder.ReadAll();
  EXPECT_EQ(recorder.Wait(), 0);
  EXPECT_THAT(PlayText(text).Motions(), ElementsAre("down 10,20", "up 10,20"));
  screen.reset();

  const std::string file = scratch() / "screen.evemu";
  WriteFile(file, text);
  ChildProcess copy({"evemu-device", file});
  const std::string announcement = copy.ReadLine().value_or("");
  ASSERT_THAT(announcement, HasSubstr("Synthetic screen: /dev/")) << copy.errors();
  const std::string node = announcement.substr(announcement.find('/'));
  Replay replay;
  const auto device = Must(LiveDevice::Open(*looper_, replay.sink, node, {.mapping = kSquare}));
  EXPECT_EQ(RunCommand({"sh", "-c", "evemu-play $0 < $1", node, file}).status, 0);
  RunUntil([&] { return replay.sink.motions.size() >= 2; });
  EXPECT_THAT(replay.Motions(), ElementsAre("down 10,20", "up 10,20"));
}

TEST_F(DeviceTest, CommandListsADeviceAndRecordsItUntilInterrupted) {
  const auto keyboard = PlugKeyboard();
  EXPECT_THAT(RunCommand({kProgram, "devices"}).output,
              ::testing::ContainsRegex(keyboard->path() + " .* keyboard +Synthetic keyboard"));
  ChildProcess recorder({kProgram, "record", keyboard->path()});
  std::string text = recorder.ReadLine().value_or("") + "\n";
  for (const int value : {1, 0}) keyboard->Send({{EV_KEY, KEY_A, value}});
  kill(recorder.pid(), SIGINT);
  text += recorder.ReadAll();
  EXPECT_EQ(recorder.Wait(), 0) << recorder.errors();
  EXPECT_THAT(PlayText(text).Keys(), ElementsAre("down 30", "up 30"));
}

TEST_F(DeviceTest, RecordingHasTheValuesThatTheKernelWillNotRepeat) {
  const UinputDevice screen("Synthetic screen",
                            {{EV_KEY, BTN_TOUCH}, {EV_ABS, ABS_X, 999}, {EV_ABS, ABS_Y, 999}});
  screen.Send({{EV_ABS, ABS_X, 30}, {EV_ABS, ABS_Y, 40}});
  ChildProcess recorder({kProgram, "record", screen.path()});
  std::string text = recorder.ReadLine().value_or("") + "\n";
  for (const int value : {1, 0}) screen.Send({{EV_KEY, BTN_TOUCH, value}});
  kill(recorder.pid(), SIGINT);
  EXPECT_THAT(PlayText(text + recorder.ReadAll()).Motions(), ElementsAre("down 30,40", "up 30,40"));
}

// A host that paces a mouse opens it a second time.
bool ComesToPace(const ChildProcess& host, const UinputDevice& mouse) {
  const std::filesystem::path fds = "/proc/" + std::to_string(host.pid()) + "/fd";
  const auto is_the_mouse = [&](const std::filesystem::directory_entry& fd) {
    std::error_code closed;
    return std::filesystem::read_symlink(fd, closed) == mouse.path();
  };
  for (int tries = 0; tries < 1000; ++tries) {
    for (const int step : {1, -1, 1, -1}) mouse.Send({{EV_REL, REL_X, step}});
    if (std::ranges::count_if(std::filesystem::directory_iterator(fds), is_the_mouse) == 2)
      return true;
  }
  return false;
}

TEST_F(DeviceTest, ServePacesAMouseHoweverItIsOpened) {
  const auto mouse = PlugMouse();
  std::vector<std::vector<std::string>> ways{{"--device", mouse->path()}, {"--all-devices"}};
#ifdef INPUTWIRE_LIBINPUT
  ways.push_back({"--libinput", "--device", mouse->path()});
#endif
  for (std::vector<std::string> command : ways) {
    const std::string socket = scratch() / command[0];
    command.insert(command.begin(), {kProgram, "serve", "--pace", "--socket", socket});
    ChildProcess serve(command);
    ASSERT_NE(Await(serve, "listening"), "") << serve.errors();
    ChildProcess watch({kProgram, "watch", "--socket", socket, "--json"});
    Await(watch, R"("type":"focus")");
    EXPECT_TRUE(ComesToPace(serve, *mouse));
    mouse->Send({{EV_KEY, BTN_LEFT, 1}});
    EXPECT_NE(Await(watch, R"("action":"down")"), "");
    mouse->Send({{EV_KEY, BTN_LEFT, 0}});
  }
}

#ifdef INPUTWIRE_COMPOSITOR
TEST_F(DeviceTest, TheCompositorPacesAConsolesMouseAndReadsEachDeviceOnce) {
  const auto mouse = PlugMouse();
  const auto keys = PlugKeys();
  const std::string programs = INPUTWIRE_BIN_DIR;
  ChildProcess compositor({"env", "XDG_RUNTIME_DIR=" + scratch().string(),
                           "WLR_BACKENDS=headless,libinput", "WLR_RENDERER=pixman",
                           "LIBSEAT_BACKEND=builtin", "SEATD_VTBOUND=0",
                           programs + "/inputwire-compositor", "--pace", "--",
                           programs + "/wayland_probe", "1280", "720"});
  ASSERT_NE(Await(compositor, "keyboard.enter"), "") << compositor.errors();
  for (const int value : {1, 0}) keys->Send({{EV_KEY, KEY_A, value}});
  EXPECT_EQ(Await(compositor, "keyboard.key "), "keyboard.key 30 1");
  EXPECT_EQ(Await(compositor, "keyboard.key "), "keyboard.key 30 0");
  EXPECT_TRUE(ComesToPace(compositor, *mouse));
  mouse->Send({{EV_KEY, BTN_LEFT, 1}});
  EXPECT_EQ(Await(compositor, "pointer.button"), "pointer.button 272 1");
  kill(compositor.pid(), SIGTERM);
  EXPECT_EQ(compositor.Wait(), 0) << compositor.errors();
}
#endif

TEST_F(DeviceTest, ServeTakesTheDevicesThatItIsGiven) {
  auto keyboard = PlugKeyboard();
  const auto screen = PlugScreen();
  const auto other = PlugKeyboard();
  const std::string socket = scratch() / "socket";
  ChildProcess serve({kProgram, "serve", "--socket", socket, "--device", keyboard->path(),
                      "--device", screen->path()});
  EXPECT_EQ(serve.ReadLine(), "device 100 added: Synthetic keyboard");
  EXPECT_EQ(serve.ReadLine(), "device 101 added: Synthetic screen");
  ASSERT_NE(Await(serve, "listening"), "") << serve.errors();
  ChildProcess watch({kProgram, "watch", "--socket", socket, "--json"});
  Await(watch, R"("type":"focus")");
  other->Send({{EV_KEY, KEY_B, 1}});
  keyboard->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_THAT(Await(watch, R"("type":"key")"), HasSubstr(R"("code":30)"));
  Land(*screen, 0, 1000, 1000);
  EXPECT_THAT(Await(watch, R"("source":"touchscreen")"), HasSubstr(R"("x":960.0,"y":540.0)"));
  keyboard.reset();
  EXPECT_THAT(Await(watch, R"("action":"up")"), HasSubstr("canceled"));
  EXPECT_EQ(Await(serve, "removed"), "device 100 removed");
  kill(serve.pid(), SIGTERM);
  EXPECT_EQ(serve.Wait(), 0);
  EXPECT_EQ(watch.Wait(), 0);

  const CommandResult missing =
      RunCommand({kProgram, "serve", "--socket", socket, "--device", "/dev/input/event999"});
  EXPECT_EQ(missing.status, 1);
  EXPECT_THAT(missing.errors, HasSubstr("event999: No such file"));
}

TEST_F(DeviceTest, RunGivesAGameTheHostsPadInPlaceOfTheRealOne) {
  const std::string game = INPUTWIRE_BIN_DIR "/sdl_old_game";
  if (!std::filesystem::exists(game)) GTEST_SKIP() << "only the release preset builds the game";
  const UinputDevice pad(
      "Synthetic pad",
      {{EV_KEY, BTN_SOUTH}, {EV_KEY, BTN_EAST}, {EV_ABS, ABS_X, 255}, {EV_ABS, ABS_Y, 255}});
  const std::string socket = scratch() / "socket";
  ChildProcess serve({kProgram, "serve", "--socket", socket, "--device", pad.path()});
  ASSERT_NE(Await(serve, "listening"), "") << serve.errors();
  std::vector<std::string> run{"env",
                               "SDL_VIDEODRIVER=dummy",
                               "SDL_JOYSTICK_DISABLE_UDEV=1",
                               kProgram,
                               "run",
                               "--socket",
                               socket,
                               "--",
                               game};
  ChildProcess playing(run);
  for (int round = 0; round < 2; ++round) {
    Await(serve, " connected");
    pad.Send({{EV_KEY, BTN_EAST, 1}});
    pad.Send({{EV_KEY, BTN_EAST, 0}});
  }
  EXPECT_EQ(playing.ReadAll(), "button 1\nbutton 1\n") << playing.errors();

  // The game gives up if it finds two, as it does where the real one is not hidden.
  run.insert(run.begin() + 1, "SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT=");
  EXPECT_EQ(RunCommand(run).status, 1);
}

TEST_F(DeviceTest, ServeTakesAllDevicesAsTheyComeAndGo) {
  const auto keyboard = PlugKeyboard();
  const std::string socket = scratch() / "socket";
  const std::string mappings = scratch() / "mappings";
  WriteFile(mappings, "03000000341200007856000001000000,Synthetic,start:b0\n");
  ChildProcess serve(
      {kProgram, "serve", "--socket", socket, "--all-devices", "--gamepads", mappings});
  ASSERT_NE(Await(serve, "added: Synthetic keyboard"), "") << serve.errors();
  Await(serve, "listening");
  ChildProcess watch({kProgram, "watch", "--socket", socket, "--json"});
  Await(watch, R"("type":"focus")");
  auto gamepad = PlugGamepad();
  const std::string added = Await(serve, "added: Synthetic gamepad");
  gamepad->Send({{EV_KEY, BTN_SOUTH, 1}});
  EXPECT_THAT(Await(watch, R"("type":"key")"), HasSubstr(R"("code":315)"));
  gamepad.reset();
  EXPECT_THAT(Await(watch, R"("action":"up")"), HasSubstr("canceled"));
  EXPECT_EQ(Await(serve, "removed"), added.substr(0, added.find("added")) + "removed");
  keyboard->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_THAT(Await(watch, R"("type":"key")"), HasSubstr(R"("code":30)"));
  kill(serve.pid(), SIGTERM);
  EXPECT_EQ(serve.Wait(), 0);
}

}  // namespace
}  // namespace inputwire::test
