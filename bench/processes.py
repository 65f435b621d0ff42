"""What Linux has counted for a process."""

from contextlib import suppress
from pathlib import Path


def parents() -> dict[int, int]:
    found = {}
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):  # It has just ended.
            found[int(status.parent.name)] = int(status.read_text().rpartition(")")[2].split()[1])
    return found


def cpu_nanoseconds(pid: int) -> int:
    """Of its threads and its descendants'. A thread that has ended no longer counts."""
    parent_of = parents()
    family, total = [pid], 0
    for member in family:
        family += [child for child, parent in parent_of.items() if parent == member]
        for counts in Path(f"/proc/{member}/task").glob("*/schedstat"):
            with suppress(OSError):
                total += int(counts.read_text().split()[0])
    return total
