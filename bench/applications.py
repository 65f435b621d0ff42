"""Prints the CPU that unmodified applications and inputwire-compositor take under a synthetic mouse that hovers.

scripts/bench-applications runs it. With names for arguments, it measures only those applications.
"""

import os
import sys
import time
from pathlib import Path
from typing import NamedTuple

sys.path.append(str(Path(__file__).parent.parent / "tests/wayland"))

from harness import CompositorTest, Recording
from processes import cpu_nanoseconds
from report import print_table, summary
from test_applications import GTK

RUNS = 5
SECONDS = 2


class Application(NamedTuple):
    command: tuple[str, ...]
    seconds_to_settle: int


class Mouse(NamedTuple):
    hertz: int
    options: tuple[str, ...] = ()


class Cost(NamedTuple):
    """In ms of CPU a second."""

    compositor: float
    application: float


CHROMIUM = ("chromium", "--ozone-platform=wayland", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--user-data-dir=profile", *(("--no-sandbox",) if os.geteuid() == 0 else ()),
            "--app=data:text/html," + "<p>Some text to hover over. " * 100)
APPLICATIONS = {
    "foot": Application(("foot", "sleep", "60"), 1),
    "GTK 3": Application((str(GTK[0]), str(Path(__file__).resolve().with_name("gtk_text_view.py"))), 1),
    "Xwayland": Application(("Xwayland", "-displayfd", "1", "-shm", "-nolisten", "tcp"), 1),
    "Chromium": Application(CHROMIUM, 6),
}
MICE = {"125 Hz": Mouse(125), "8 kHz": Mouse(8000), "8 kHz, `--pace`": Mouse(8000, ("--pace",))}


def hover(hertz: int, seconds: int) -> Recording:
    """To and fro at the same speed, whatever the rate, and never with an empty report."""
    recording = Recording()
    for report in range(hertz * seconds):
        x = report * 8000 // hertz % 1280
        recording.move(320 + min(x, 1280 - x), 400 + report % 2)
        recording.wait(1 / hertz - 1 / 8000)
    return recording


def measure(application: Application, mouse: Mouse) -> Cost:
    desk = CompositorTest()
    try:
        desk.setUp()
        recording = hover(mouse.hertz, application.seconds_to_settle + SECONDS + 1)
        compositor = desk.start_compositor(recording, options=mouse.options)
        processes = (compositor.process.pid, desk.start(*application.command).process.pid)
        desk.wait_for(lambda: '"focused":true' in desk.inputwire("windows", "--json"))
        time.sleep(application.seconds_to_settle)
        start, before = time.monotonic(), [cpu_nanoseconds(pid) for pid in processes]
        time.sleep(SECONDS)
        used = [cpu_nanoseconds(pid) - earlier for pid, earlier in zip(processes, before)]
        seconds = time.monotonic() - start
        if any(program.process.poll() is not None for program in desk.programs):
            desk.fail(f"a program has ended: {[program.lines()[-5:] for program in desk.programs]}")
        return Cost(*(nanoseconds / 1e6 / seconds for nanoseconds in used))
    finally:
        desk.doCleanups()


def main() -> None:
    rows, ratios = [], []
    for name in sys.argv[1:] or APPLICATIONS:
        runs = [[measure(APPLICATIONS[name], mouse) for mouse in MICE.values()] for _ in range(RUNS)]
        by_mouse = list(zip(*runs))
        rows.append([name, *(summary([cost.application for cost in costs]) for costs in by_mouse)])
        rows.append([f"The compositor, under {name}", *(summary([cost.compositor for cost in costs]) for costs in by_mouse)])
        ratios.append([name, *(summary([paced[part] / unpaced[part] for _, unpaced, paced in runs]) for part in (0, 1))])
    print_table(["CPU, ms a second", *MICE], rows)
    print_table(["Paced, divided by unpaced", "The compositor", "The application"], ratios)


if __name__ == "__main__":
    main()
