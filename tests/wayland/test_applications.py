"""Real programs in inputwire-compositor."""

import signal
import time
from pathlib import Path

from harness import BTN_LEFT, BTN_SOUTH, CompositorTest, Recording

GTK = ("/usr/bin/python3", Path(__file__).resolve().with_name("gtk_application.py"))
ENTER, SHIFT, SPACE, ALT_GR = 28, 42, 57, 100
LETTERS = {letter: first + i for first, row in ((16, "qwertyuiop"), (30, "asdfghjkl"), (44, "zxcvbnm"))
           for i, letter in enumerate(row)} | {" ": SPACE, "\n": ENTER}


class Typing(CompositorTest):
    def echo(self, layout, chords, redirect):
        """What foot's shell makes of `echo CHORDS >out`. The compositor ends with it."""
        keys = Recording()
        for chord in [*"echo ", *chords, " ", redirect, *"out\nexit\n"]:
            keys.press(*([LETTERS[chord]] if isinstance(chord, str) else chord))
        self.environment["XKB_DEFAULT_LAYOUT"] = layout
        compositor = self.start_compositor(keys, ["foot", "sh"])
        self.wait_for(lambda: compositor.process.poll() is not None)
        self.assertEqual(compositor.process.returncode, 0)
        return (self.folder / "out").read_text(encoding="utf-8")

    def test_shift(self):
        self.assertEqual(self.echo("us", [(SHIFT, LETTERS["y"]), *"es", (SHIFT, 3)], (SHIFT, 52)), "Yes@\n")

    def test_german_layout(self):
        chords = [(SHIFT, LETTERS["y"]), (39,), (12,), (ALT_GR, LETTERS["q"])]
        self.assertEqual(self.echo("de", chords, (SHIFT, 86)), "Zöß@\n")


class Gtk(CompositorTest):
    def test_a_click_outside_closes_a_menu(self):
        # Again and again, since a recording cannot wait for the application.
        mouse = Recording()
        for _ in range(25):
            for place in ((15, 12), (900, 600)):
                mouse.wait(0.7)
                mouse.move(*place)
                mouse.press(BTN_LEFT)
        self.start_compositor(mouse)
        gtk = self.start(*GTK)
        self.wait_for(lambda: gtk.lines("menu")[:3] == ["menu opened", "menu closed", "menu opened"])
        self.assertEqual(gtk.lines("item"), [])

    def test_a_tap_on_another_window_closes_a_menu_and_does_no_more(self):
        self.start_compositor()
        behind = self.start_probe(1280, 720)
        gtk = self.start(*GTK)
        self.wait_for(lambda: gtk.lines("focused"))
        listed = self.inputwire("windows").count("\n")
        self.inputwire("inject", "key", "f10")
        self.wait_for(lambda: self.inputwire("windows").count("\n") > listed)
        self.inputwire("inject", "tap", "900", "600")
        self.wait_for(lambda: gtk.lines("menu closed"))
        self.inputwire("inject", "key", "ctrl+a", "ctrl+c")
        self.wait_for(lambda: gtk.lines("copied"))
        self.assertEqual(len(behind.lines("keyboard.enter")), 1)

    def test_text_is_copied_to_foot(self):
        self.start_compositor()
        gtk = self.start(*GTK)
        self.wait_for(lambda: gtk.lines("focused"))
        self.inputwire("inject", "key", "ctrl+a", "ctrl+c")
        self.wait_for(lambda: gtk.lines("copied"))
        foot = self.start("foot", "--title=Terminal", "sh")
        self.wait_for(lambda: "Terminal" in self.inputwire("windows"))
        self.inputwire("inject", "key", "ctrl+shift+v")
        # The text comes by a pipe, which the first Enter may overtake.
        self.wait_for(lambda: foot.process.poll() is not None or self.inputwire("inject", "key", "enter") is None)
        self.assertEqual((self.folder / "pasted").read_text(), "copied from GTK\n")


class Windows(CompositorTest):
    def test_the_first_fills_the_output_and_the_status_is_the_programs(self):
        self.assertEqual(self.start_compositor(program=["sh", "-c", "exit 7"]).process.wait(30), 7)
        self.start_compositor()
        self.assertRegex(self.start_probe(10, 10).lines("toplevel.configure")[0], "configure 1280 720")

    def test_one_is_moved_by_a_drag(self):
        mouse = Recording()
        mouse.move(10, 10)
        mouse.key(BTN_LEFT, 1)
        mouse.wait(2)
        mouse.move(510, 310)
        mouse.key(BTN_LEFT, 0)
        mouse.move(520, 330)
        self.start_compositor(mouse)
        probe = self.start_probe(100, 100, "movable")
        self.wait_for(lambda: probe.lines("pointer.motion")[-1:] == ["pointer.motion 20 30"])

    def test_gamepads_follow_the_focus_on_a_channel_while_keys_use_the_seat(self):
        gamepad = Recording(keys=range(BTN_SOUTH, BTN_SOUTH + 4), moves=False)
        for _ in range(600):
            gamepad.wait(0.05)
            gamepad.press(BTN_SOUTH)
        self.start_compositor(gamepad)
        first = self.start_probe(1280, 720, "gamepads")
        self.inputwire("inject", "key", "a")
        self.wait_for(lambda: first.lines(f"native.key {BTN_SOUTH} down") and first.lines("keyboard.key 30 1"))
        second = self.start_probe(100, 100, "everything")
        self.inputwire("inject", "key", "b")
        self.wait_for(lambda: second.lines(f"native.key {BTN_SOUTH} down") and second.lines("native.key 48 down"))
        self.assertEqual(first.lines("native.key 30 ") + second.lines("keyboard.key "), [])


class Pacing(CompositorTest):
    def test_a_fast_hover_is_thinned_and_its_last_move_arrives(self):
        mouse = Recording()
        mouse.wait(0.5)
        for step in range(4000):
            mouse.move(100 + step % 50, 100)
        mouse.move(321, 123)
        self.start_compositor(mouse, options=["--pace"])
        probe = self.start_probe(1280, 720)
        self.wait_for(lambda: probe.lines("pointer.motion 321 123"))
        self.assertLess(len(probe.lines("pointer.motion")), 500)


class Stall(CompositorTest):
    def test_a_client_stopped_for_eight_seconds_loses_nothing(self):
        # Ten times a second, each window gets 400 moves, a click that focuses it, and a key.
        recording = Recording()
        recording.wait(2)
        presses = []
        for turn in range(80):
            key = 16 + turn % 10
            presses += [f"pointer.button {BTN_LEFT} 1", f"pointer.button {BTN_LEFT} 0",
                        f"keyboard.key {key} 1", f"keyboard.key {key} 0"]
            for x, y in ((100, 680), (900, 300)):
                for step in range(396):
                    recording.move(x + step % 50, y + step % 7)
                recording.press(BTN_LEFT)
                recording.press(key)
        recording.move(123, 701)
        compositor = self.start_compositor(recording)
        stalled = self.start_probe(640, 720)
        served = self.start_probe(1200, 600)
        stalled.process.send_signal(signal.SIGSTOP)
        stopped_at = time.monotonic()
        self.assertEqual(stalled.lines("pointer.button"), [])

        def pressed(probe):
            return probe.lines(("pointer.button", "keyboard.key "))

        self.wait_for(lambda: len(pressed(served)) == len(presses) and time.monotonic() > stopped_at + 8)
        self.assertEqual(pressed(served), presses)
        name = f"inputwire-compositor: process {stalled.process.pid}"
        self.wait_for(lambda: compositor.lines(f"{name} is not responding"))

        stalled.process.send_signal(signal.SIGCONT)
        self.wait_for(lambda: stalled.lines(("pointer.enter", "pointer.motion"))[-1:] == ["pointer.enter main 123 701"])
        self.assertEqual(pressed(stalled), presses)
        self.wait_for(lambda: compositor.lines(f"{name} is responding again"))
        self.assertIsNone(stalled.process.poll())
        print(f"\n{len(presses) // 2} presses each; motions: {len(stalled.lines('pointer.motion'))} to the "
              f"stalled client, {len(served.lines('pointer.motion'))} to the other")
