"""inputwire-compositor as a window of an X server, where its devices and its size come from wlroots."""

import subprocess

from harness import BIN, CompositorTest


class Nested(CompositorTest):
    def setUp(self):
        super().setUp()
        self.server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-noreset")
        self.addCleanup(self.server.process.wait)
        self.addCleanup(self.server.process.terminate)  # Killed, it would leave its socket behind.
        self.wait_for(lambda: any(map(str.isdigit, self.server.lines())))
        self.environment.update(DISPLAY=":" + next(filter(str.isdigit, self.server.lines())), WLR_RENDERER="pixman")
        self.compositor = self.start("env", "-u", "WAYLAND_DISPLAY", BIN / "inputwire-compositor", "--size", "640x480")
        self.wait_for(lambda: self.compositor.lines("inputwire-compositor: listening"))
        self.probe = self.start_probe(640, 480)
        self.xdotool("mousemove", "100", "50")
        self.wait_for(lambda: self.probe.lines("pointer.enter"))

    def xdotool(self, *arguments):
        return subprocess.check_output(["xdotool", *arguments], env=self.environment, text=True, timeout=30)

    def test_a_detent_is_one_detent(self):
        self.xdotool("click", "5")
        self.wait_for(lambda: self.probe.lines("pointer.axis "))
        # Which of the two a client gets depends on the version of wlroots' seat.
        self.assertIn(self.probe.lines(("pointer.axis_discrete", "pointer.axis_value120")),
                      (["pointer.axis_discrete 0 1"], ["pointer.axis_value120 0 120"]))

    def test_a_click_and_a_key_arrive(self):
        self.xdotool("click", "1", "key", "a")
        self.wait_for(lambda: self.probe.lines("keyboard.key 30 0"))
        self.assertEqual(self.probe.lines(("pointer.button", "keyboard.key ")),
                         ["pointer.button 272 1", "pointer.button 272 0", "keyboard.key 30 1", "keyboard.key 30 0"])

    def test_the_first_window_follows_the_size(self):
        window = self.xdotool("getmouselocation").split("window:")[1].strip()
        self.xdotool("windowsize", window, "800", "600")
        self.wait_for(lambda: self.probe.lines("toplevel.configure 800 600"))

    def test_it_ends_cleanly_on_a_signal(self):
        self.compositor.process.terminate()
        self.assertEqual(self.compositor.process.wait(30), 0)

    def test_it_ends_cleanly_with_the_desktop(self):
        self.server.process.terminate()
        self.assertEqual(self.compositor.process.wait(30), 0)
