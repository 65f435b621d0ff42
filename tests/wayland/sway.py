"""Runs unmodified sway, headless, with a synthetic mouse and keyboard."""

import os
import shutil
import subprocess

from harness import BIN, CompositorTest


class SwayTest(CompositorTest):
    def start_sway(self, outbox=()):
        """`outbox` has the options for `inputwire outbox`. With None, sway has no outbox."""
        # sway refuses to run as root, and another user may not be able to read the checkout.
        for file in (BIN / "inputwire", BIN / "../lib/inputwire-outbox.so"):
            copy = self.folder / file.parent.name / file.name
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(file, copy)
        (self.folder / "config").write_text(
            "xwayland disable\ndefault_border none\nfocus_follows_mouse no\nexec env >environment\n")
        command = ["sway", "--config", "config"]
        if outbox is not None:
            command = [self.folder / "bin/inputwire", "outbox", *outbox, "--", *command]
        if os.getuid() == 0:
            shutil.chown(self.folder, "nobody")
            command = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups", *command]
        del self.environment["WAYLAND_DISPLAY"]
        self.sway = self.start("env", "WLR_BACKENDS=headless", "WLR_RENDERER=pixman", "WLR_LIBINPUT_NO_DEVICES=1", *command)
        self.wait_for(lambda: list(self.folder.glob("wayland-?")))
        self.environment["WAYLAND_DISPLAY"] = next(self.folder.glob("wayland-?")).name

        self.start("wtype", "-s", "1000000")  # The seat has a keyboard for as long as this waits.
        self.virtual_mouse = self.enterContext(subprocess.Popen(
            [BIN / "virtual_mouse"], env=self.environment, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        self.mouse("at 5 5")
        self.wait_for(lambda: "keyboard" in self.ask_sway("get_inputs"))

    def ask_sway(self, question):
        return self.run_client("swaymsg", "-s", next(self.folder.glob("sway-ipc.*")), "-t", question)

    def mouse(self, *commands):
        for command in commands:
            print(command, file=self.virtual_mouse.stdin, flush=True)
            self.assertEqual(self.virtual_mouse.stdout.readline(), "done\n")

    def run_client(self, *command):
        return subprocess.check_output(command, env=self.environment, text=True, timeout=60)

    def start_traced(self, *command):
        """Starts an application that prints its events, and waits until it has the focus."""
        application = self.start("env", "WAYLAND_DEBUG=1", *command)
        self.wait_for(lambda: any("wl_keyboard" in line and ".enter(" in line for line in application.lines()))
        return application
