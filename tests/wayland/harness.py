"""Runs a headless compositor and its clients, and writes synthetic recordings for it."""

import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

BIN = Path(os.environ["INPUTWIRE_BUILD"]).resolve() / "bin"
EV_KEY, EV_REL = 1, 2
BTN_LEFT, BTN_SOUTH = 0x110, 0x130


class Recording:
    """One device in evemu's format. Its mouse starts at the centre of 1280 by 720."""

    def __init__(self, keys=(*range(1, 128), BTN_LEFT), moves=True):
        bits = sum(1 << key for key in keys).to_bytes(96, "little")
        self.lines = ["# EVEMU 1.3", "N: Synthetic device", "I: 0003 0001 0001 0001",
                      f"B: 00 {7 if moves else 3:02x} 00 00 00 00 00 00 00",
                      *(f"B: 01 {bits[i:i + 8].hex(' ')}" for i in range(0, 96, 8)),
                      f"B: 02 {3 if moves else 0:02x} 00 00 00 00 00 00 00"]
        self.microseconds = 0
        self.position = (640, 360)
        self.frame()

    def frame(self, *events):
        """Frames follow each other at 8 kHz."""
        stamp = f"{self.microseconds // 10**6}.{self.microseconds % 10**6:06}"
        self.lines += [f"E: {stamp} {kind:04x} {code:04x} {value}" for kind, code, value in (*events, (0, 0, 0))]
        self.microseconds += 125

    def wait(self, seconds):
        self.microseconds += int(seconds * 10**6)

    def move(self, x, y):
        self.frame((EV_REL, 0, x - self.position[0]), (EV_REL, 1, y - self.position[1]))
        self.position = (x, y)

    def key(self, code, value):
        self.frame((EV_KEY, code, value))

    def press(self, *chord):
        for code in chord:
            self.key(code, 1)
        for code in reversed(chord):
            self.key(code, 0)


class Program:
    def __init__(self, process, output):
        self.process, self.output = process, output

    def lines(self, prefix=""):
        return [line for line in self.output.read_text().splitlines() if line.startswith(prefix)]


class CompositorTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.programs = []
        self.environment = {
            "PATH": os.environ["PATH"], "HOME": str(self.folder), "XDG_RUNTIME_DIR": str(self.folder),
            "WAYLAND_DISPLAY": "wayland-0", "LANG": "C.UTF-8", "GDK_BACKEND": "wayland", "NO_AT_BRIDGE": "1",
            "GSETTINGS_BACKEND": "memory"}

    def start(self, *command):
        output = self.folder / f"output-{len(self.programs)}"
        with output.open("w") as file:
            process = subprocess.Popen(command, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL,
                                       stdout=file, stderr=subprocess.STDOUT)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.programs.append(Program(process, output))
        return self.programs[-1]

    def start_compositor(self, recording=None, program=(), options=()):
        options = ["--headless", "--debug", *options]
        if recording:
            (self.folder / "input.evemu").write_text("\n".join(recording.lines) + "\n")
            options += ["--replay", "input.evemu"]
        compositor = self.start(BIN / "inputwire-compositor", *options, *(["--", *program] if program else []))
        if not program:
            self.wait_for(lambda: compositor.lines("inputwire-compositor: listening"))
        return compositor

    def start_probe(self, *arguments):
        probe = self.start(BIN / "wayland_probe", *map(str, arguments))
        self.wait_for(lambda: probe.lines("mapped"))
        return probe

    def inputwire(self, *arguments):
        return subprocess.check_output([BIN / "inputwire", *arguments], env=self.environment, text=True, timeout=30)

    def wait_for(self, condition):
        deadline = time.monotonic() + 40
        while not condition():
            if time.monotonic() > deadline:
                self.fail("".join(f"\n{each.process.args}: {each.lines()[-12:]}" for each in self.programs))
            time.sleep(0.1)
