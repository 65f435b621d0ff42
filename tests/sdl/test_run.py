"""Unmodified SDL2 programs under `inputwire run`, with a synthetic pad."""

import subprocess
import unittest

from harness import BIN, BTN_SOUTH, CompositorTest, Recording

CONTROLLER_TEST = "/usr/libexec/installed-tests/SDL2/testgamecontroller"
RUN = (BIN / "inputwire", "run", "--")
EV_ABS, ABS_Z, BTN_X = 3, 2, 0x133


def gamepad():
    pad = Recording(keys=range(BTN_SOUTH, BTN_SOUTH + 15), moves=False)
    pad.lines[3] = "B: 00 0b 00 00 00 00 00 00 00"
    pad.lines[4:4] = ["B: 03 3f 00 00 00 00 00 00 00",
                      *(f"A: {axis:02x} -32768 32767 0 0 0" for axis in (0, 1, 3, 4)),
                      *(f"A: {axis:02x} 0 255 0 0 0" for axis in (2, 5))]
    return pad


def tapping():
    pad = gamepad()
    for _ in range(1200):
        pad.wait(0.05)
        pad.press(BTN_SOUTH)
    return pad


def buttons(program):
    return [line.split(" button ")[1] for line in program.lines("INFO: Controller") if " button " in line]


class UnderServe(CompositorTest):
    def setUp(self):
        super().setUp()
        self.environment.update(SDL_VIDEODRIVER="dummy")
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
        self.assertRegex(fail("--socket", "stale", "--", "no-such-game"), "^127 .*cannot run no-such-game")


class UnderTheCompositor(CompositorTest):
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
