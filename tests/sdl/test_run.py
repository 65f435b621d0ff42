"""Unmodified SDL programs under `inputwire run`, with a synthetic pad."""

import itertools
import os
import signal
import subprocess
import unittest

from harness import BIN, BTN_SOUTH, CompositorTest, Recording

CONTROLLER_TEST = "/usr/libexec/installed-tests/SDL2/testgamecontroller"
RUN = (BIN / "inputwire", "run", "--")
EV_ABS, ABS_Z, BTN_X, BTN_TL = 3, 2, 0x133, 0x136
WAYS = ("shared", "static", "dlopen")

# Each SDL that this system has: the name of its games, and where they find their library.
SDLS = {"SDL2": ("sdl2_game", "")}
if os.environ["SDL2_COMPAT"]:
    SDLS["sdl2-compat"] = ("sdl2_game", os.environ["SDL2_COMPAT"])
if (BIN / "sdl3_game_shared").exists():
    SDLS["SDL3"] = ("sdl3_game", "")


def gamepad():
    pad = Recording(keys=range(BTN_SOUTH, BTN_SOUTH + 15), moves=False)
    pad.lines[3] = "B: 00 0b 00 00 00 00 00 00 00"
    pad.lines[4:4] = ["B: 03 3f 00 00 00 00 00 00 00",
                      *(f"A: {axis:02x} -32768 32767 0 0 0" for axis in (0, 1, 3, 4)),
                      *(f"A: {axis:02x} 0 255 0 0 0" for axis in (2, 5))]
    return pad


def tapping(button=BTN_SOUTH):
    pad = gamepad()
    for _ in range(1200):
        pad.wait(0.05)
        pad.press(button)
    return pad


def turning():
    """A pad and its sensors in getevent's format. It turns by 90 degrees a second."""
    log = Recording()
    log.lines = []
    for number in (1, 2):
        log.lines += [f"add device {number}: /dev/input/event{number}", "  bus:      0005", "  vendor    054c",
                      "  product   0001", '  name:     "Synthetic pad"', '  id:       "one"', "  events:"]
        log.lines += ["    KEY (0001): 0130  0131"] if number == 1 else [
            f"{'' if axis else 'ABS (0003): ':>16}{axis:04x}  : value 0, min -9999, max 9999, fuzz 0, flat 0, "
            "resolution 10" for axis in range(6)]
    log.lines += ["  input props:", "    INPUT_PROP_ACCELEROMETER"]
    log.lines += [f"[ 0.000000] /dev/input/event1: {event}" for event in ("0001 0130 00000001", "0000 0000 00000000")]
    for step in range(3000):
        log.lines += [f"[ {step / 50:.6f}] /dev/input/event2: {event}"
                      for event in (f"0003 0003 {900 + step % 2:08x}", "0000 0000 00000000")]
    return log


def buttons(program):
    return [line.split(" button ")[1] for line in program.lines("INFO: Controller") if " button " in line]


class GameTest(CompositorTest):
    def start_game(self, sdl, way="shared", *arguments):
        name, self.environment["LD_LIBRARY_PATH"] = SDLS[sdl]
        return self.start(*RUN, BIN / f"{name}_{way}", *arguments)

    def stop(self, *programs):
        for program in programs:
            program.process.terminate()
            program.process.wait(60)


class UnderServe(GameTest):
    def setUp(self):
        super().setUp()
        self.environment.update(SDL_VIDEODRIVER="dummy", SDL_VIDEO_DRIVER="dummy")
        del self.environment["WAYLAND_DISPLAY"]

    def serve(self, recording):
        (self.folder / "pad.evemu").write_text("\n".join(recording.lines) + "\n")
        host = self.start(BIN / "inputwire", "serve", "pad.evemu")
        self.wait_for(lambda: host.lines("listening"))
        return host

    def test_sdls_own_test_gets_every_tap_and_its_rumble_reaches_the_motor(self):
        pad = gamepad()
        pad.press(BTN_SOUTH)
        pad.press(BTN_X)
        pad.frame((EV_ABS, ABS_Z, 255))  # The program rumbles while a trigger is pulled.
        pad.wait(2)
        pad.frame()
        host = self.serve(pad)
        game = self.start(*RUN, CONTROLLER_TEST)
        self.wait_for(lambda: game.lines("INFO: Game controller device 0 removed") and host.lines("motor: off"))
        self.assertEqual(buttons(game), ["a pressed", "a released", "x pressed", "x released"])
        self.assertRegex(host.lines("motor: on")[0], r"strong 0\.99\d*, weak 0$")

    def test_each_sdl_linked_in_each_way_gets_the_real_pads_numbers_and_its_rumble_ends(self):
        for sdl, way in itertools.product(SDLS, WAYS):
            with self.subTest(sdl=sdl, way=way):
                host = self.serve(tapping(BTN_TL))
                game = self.start_game(sdl, way)
                self.wait_for(lambda: len(game.lines("controller")) > 1 and host.lines("motor: off"))
                self.stop(game, host)
                self.assertEqual(game.lines()[:2], [f"{sdl} starts with 1", "added 03001597010000000100000001000000"])
                self.assertEqual(set(game.lines()[2:]), {"joystick 6", "controller leftshoulder"})

    def test_a_games_own_mapping_for_the_real_guid_holds_after_a_replug_too(self):
        for sdl in SDLS:
            with self.subTest(sdl=sdl):
                host = self.serve(tapping(BTN_TL))
                game = self.start_game(sdl, "shared", "remap")
                self.wait_for(lambda: game.lines("controller start"))
                self.stop(host)
                self.wait_for(lambda: game.lines("removed"))
                before = len(game.lines("controller start"))
                host = self.serve(tapping(BTN_TL))
                self.wait_for(lambda: len(game.lines("controller start")) > before)
                self.stop(game, host)

    @unittest.skipUnless("SDL3" in SDLS, "this system has no SDL3")
    def test_a_game_that_sdl3_calls_back_gets_its_pad_however_it_waits(self):
        for rate in ("100", "waitevent"):
            self.environment["SDL_MAIN_CALLBACK_RATE"] = rate
            host = self.serve(tapping())
            game = self.start_game("SDL3", "shared", "callbacks")
            self.wait_for(lambda: len(game.lines("controller a")) > 5)
            self.stop(game, host)

    @unittest.skipUnless("SDL3" in SDLS, "this system has no SDL3")
    def test_a_gyroscope_reaches_games_on_sdl3_and_on_sdl2_compat(self):
        for sdl in SDLS.keys() - {"SDL2"}:
            with self.subTest(sdl=sdl):
                host = self.serve(turning())
                game = self.start_game(sdl, "shared", "gyroscope")
                self.wait_for(lambda: len(game.lines("turn 1.57")) > 5)
                self.stop(game, host)

    def test_the_pads_come_back_when_the_host_restarts(self):
        for sdl in SDLS:
            with self.subTest(sdl=sdl):
                host = self.serve(tapping())
                game = self.start_game(sdl)
                self.wait_for(lambda: game.lines("controller a"))
                self.stop(host)
                self.wait_for(lambda: game.lines("removed"))
                host = self.serve(tapping(BTN_TL))
                self.wait_for(lambda: game.lines("controller leftshoulder"))
                self.stop(game, host)
                self.assertEqual(len(game.lines("added")), 2)

    def test_a_program_without_sdl_gets_one_line_as_it_ends_or_as_it_goes_on(self):
        self.serve(tapping())
        brief, lasting = self.start(*RUN, "true"), self.start(*RUN, "sleep", "60")
        self.wait_for(lambda: brief.lines() and lasting.lines())
        self.stop(lasting)
        self.assertEqual((brief.process.wait(60), lasting.process.wait(60)), (0, -signal.SIGTERM))
        for program in (brief, lasting):
            self.assertRegex("\n".join(program.lines()), "^inputwire run: no gamepads.*SDL2 or SDL3.*$")

    def test_the_game_has_the_commands_process_id_and_no_strange_child(self):
        self.serve(tapping())
        command = self.start(*RUN, "sh", "-c", "read -r children </proc/$$/task/$$/children; echo game $$ $children")
        command.process.wait(60)
        self.assertEqual(command.lines("game"), [f"game {command.process.pid}"])

    def test_a_shared_sdl_gets_the_pads_after_a_static_one_has_been_used(self):
        self.serve(tapping())
        for sdl in SDLS:
            with self.subTest(sdl=sdl):
                game = self.start_game(sdl, "static", "plug-in")
                self.assertEqual((game.process.wait(60), game.lines()), (0, ["the plug-in has a pad: 1"]))

    def test_an_old_game_finds_its_pad_at_once_and_its_status_is_ours(self):
        self.serve(tapping())
        game = self.start(*RUN, "sh", "-c", BIN / "sdl_old_game")
        self.assertEqual((game.process.wait(60), game.lines()), (7, ["button 0"] * 2))

    def test_a_game_restarts_its_joysticks_beside_a_thread_that_waits_for_events(self):
        self.serve(tapping())
        game = self.start(*RUN, BIN / "sdl_old_game", "rescan")
        self.assertEqual((game.process.wait(60), game.lines()), (0, []))

    def test_a_host_that_is_still_starting_is_waited_for_on_another_desktop_too(self):
        self.environment.update(WAYLAND_DISPLAY="none")
        game = self.start(*RUN, BIN / "sdl_old_game")
        self.serve(tapping())
        self.assertEqual(game.process.wait(60), 7)

    def test_mistakes_are_named(self):
        def fail(*words):
            result = subprocess.run([BIN / "inputwire", "run", *words], env=self.environment, text=True,
                                    capture_output=True, timeout=30, check=False)
            return f"{result.returncode} {result.stderr}"

        self.assertRegex(fail(), "^2 .*give a program")
        self.assertRegex(fail("--", "true"), "^1 .*no host at .*inputwire serve")
        (self.folder / "stale").touch()
        self.assertRegex(fail("--socket", "stale", "--", BIN / "sdl_old_game"), "^1 .*no gamepads: cannot reach")
        self.assertRegex(fail("--socket", "stale", "--", "no-such-game"), "^127 .*cannot run no-such-game.*\n$")


class UnderTheCompositor(GameTest):
    def test_joysticks_may_start_before_the_video_and_outlast_its_restart(self):
        self.start_compositor(tapping())
        probe = self.start_probe(10, 10, "gamepads")
        self.wait_for(lambda: probe.lines("native.key"))
        for sdl, way in itertools.product(SDLS, WAYS):
            with self.subTest(sdl=sdl, way=way):
                game = self.start_game(sdl, way, "restart-video")
                self.wait_for(lambda: game.lines("restarted"))
                before = len(game.lines("controller a"))
                self.wait_for(lambda: len(game.lines("controller a")) > before)
                self.stop(game)
                self.assertEqual(game.lines(sdl), [f"{sdl} starts with 1"])
                self.assertEqual((len(game.lines("added")), game.lines("removed")), (1, []))

    def test_pads_follow_the_focus_and_stay_plugged_in(self):
        self.start_compositor(tapping())
        self.expect_pads_to_follow_the_focus()

    def test_so_they_do_beside_a_compositors_own_seat(self):
        (self.folder / "pad.evemu").write_text("\n".join(tapping().lines) + "\n")
        compositor = self.start(BIN / "gamepads-beside-seat", "pad.evemu")
        self.wait_for(lambda: compositor.lines("listening"))
        self.expect_pads_to_follow_the_focus()

    def expect_pads_to_follow_the_focus(self):
        first = self.start(*RUN, CONTROLLER_TEST)
        self.wait_for(lambda: buttons(first))
        second = self.start(*RUN, CONTROLLER_TEST)
        self.wait_for(lambda: len(buttons(second)) >= 20)
        in_the_background = buttons(first)
        self.wait_for(lambda: len(buttons(second)) >= 40)
        self.assertEqual(buttons(first), in_the_background)
        self.assertEqual(in_the_background[-1], "a released")
        second.process.kill()
        self.wait_for(lambda: len(buttons(first)) > len(in_the_background))
        self.assertNotIn("removed", "".join(first.lines()))

    def test_a_game_whose_video_starts_with_its_window_gets_them_then(self):
        self.start_compositor(tapping())
        self.assertEqual(self.start(*RUN, BIN / "sdl_old_game", "late").process.wait(60), 0)

    def test_an_old_game_finds_its_pad_before_it_has_a_window(self):
        self.start_compositor(tapping())
        probe = self.start_probe(10, 10, "gamepads")
        self.wait_for(lambda: probe.lines("native.key"))
        game = self.start(*RUN, BIN / "sdl_old_game")
        self.assertEqual((game.process.wait(60), game.lines("button")), (7, ["button 0"] * 2))


if __name__ == "__main__":
    unittest.main()
