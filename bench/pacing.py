#!/usr/bin/env python3
"""Prints the CPU that an application in sway takes under a hovering 8 kHz mouse, as a ratio to a 125 Hz one.

It needs what scripts/test-wayland installs and builds, and INPUTWIRE_BUILD=build/release.
"""

import statistics
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests/wayland"))

from processes import cpu_nanoseconds
from sway import SwayTest
from test_applications import GTK

RUNS = 5
SECONDS = 2


def cpu_ratio(application: tuple[str, ...], paced: bool) -> float:
    desk = SwayTest()
    try:
        desk.setUp()
        desk.start_sway([] if paced else None)
        pid = desk.start(*application).process.pid
        desk.wait_for(lambda: f'"pid": {pid},' in desk.ask_sway("get_tree"))
        desk.mouse("at 600 400", "shake 125 125")  # The application finishes starting.

        def cpu_under(hertz: int) -> int:
            before = cpu_nanoseconds(pid)
            desk.mouse(f"shake {hertz} {hertz * SECONDS}")
            return cpu_nanoseconds(pid) - before

        return cpu_under(8000) / cpu_under(125)
    finally:
        desk.doCleanups()


def main() -> None:
    for name, application in (("foot", ("foot", "sleep", "60")), ("GTK 3", tuple(map(str, GTK)))):
        for paced in (False, True):
            ratios = [cpu_ratio(application, paced) for _ in range(RUNS)]
            print(f"{name}, {'paced' if paced else 'no outbox'}: {statistics.median(ratios):.2f}",
                  f"({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


if __name__ == "__main__":
    main()
