"""Prints separate runs of inputwire_bench as Markdown tables, and draws their latencies.

    report.py PICTURE.svg RUN.json...
"""

import json
import math
import re
import statistics
import sys
from pathlib import Path

Run = dict[str, dict[str, float]]

RATE = "items_per_second"
COLOURS = {
    "baseline": "#777777",
    "wayland": "#e69f00",
    "socket": "#0072b2",
    "ring": "#009e73",
    "ring_polling": "#cc79a7",
}

# A table's rows by prefix, and its columns: a title, a counter, and what to divide that by.
TABLES: tuple[tuple[tuple[str, ...], tuple[tuple[str, str, float], ...]], ...] = (
    (("FastMouse",), (("CPU, ms a second", "cpu_ms", 1), ("The host's part", "host_cpu_ms", 1),
                      ("Host's wake-ups a second", "host_wake_ups", 1), ("Press, µs", "press_p50_ns", 1e3),
                      ("Newest sample's age, µs", "age_p50_ns", 1e3))),
    (("Drawing",), (("CPU, ms a second", "cpu_ms", 1), ("Wake-ups a second", "wake_ups", 1), ("Key, µs", "key_p50_ns", 1e3))),
    (("RoundTrip", "Ten", "Neighbours"), (("p50 µs", "p50_ns", 1e3), ("p99 µs", "p99_ns", 1e3))),
    (("Burst",), (("Million events a second", RATE, 1e6),)),
    (("OneWay",), (("p50 µs", "p50_ns", 1e3), ("p99 µs", "p99_ns", 1e3), ("Host CPU µs", "host_cpu_ns", 1e3),
                   ("Client CPU µs", "client_cpu_ns", 1e3))),
    (("Idle", "Hit"), (("ns", "real_time", 1), ("Bytes for each connection", "bytes_per_connection", 1))),
    (("Tick",), (("Reading, µs", "reading_ns", 1e3), ("A tick, µs", "tick_ns", 1e3), ("Beyond, µs", "beyond_ns", 1e3))),
    (("Polled", "SetWindows", "Encode", "Decode", "Resample", "Latest"), (("ns", "real_time", 1),)),
)

# Each is taken within a run: a row, the row that it is divided by, and the counter.
RATIOS = (
    ("FastMouse/unpaced/socket", "FastMouse/wayland", "cpu_ms"),
    ("FastMouse/unpaced/ring", "FastMouse/wayland", "cpu_ms"),
    ("FastMouse/paced/socket", "FastMouse/wayland", "cpu_ms"),
    ("FastMouse/paced/ring", "FastMouse/wayland", "cpu_ms"),
    ("FastMouse/paced/socket", "FastMouse/unpaced/socket", "press_p50_ns"),
    ("FastMouse/paced/ring", "FastMouse/unpaced/ring", "press_p50_ns"),
    ("Drawing/ring", "Drawing/wayland", "cpu_ms"),
    ("Drawing/socket", "Drawing/wayland", "cpu_ms"),
    ("Drawing/ring", "Drawing/wayland", "key_p50_ns"),
    ("Drawing/socket", "Drawing/wayland", "key_p50_ns"),
    ("RoundTrip/socket", "RoundTrip/raw_socket", "p50_ns"),
    ("RoundTrip/socket", "RoundTrip/wayland", "p50_ns"),
    ("RoundTrip/ring", "RoundTrip/raw_socket", "p50_ns"),
    ("RoundTrip/ring_polling", "RoundTrip/raw_ring", "p50_ns"),
    ("Burst/socket", "Burst/raw_socket", RATE),
    ("Burst/ring", "Burst/raw_socket", RATE),
    ("Burst/raw_socket", "Burst/baseline", RATE),
    ("Burst/socket", "Burst/baseline", RATE),
    ("Burst/socket", "Burst/wayland", RATE),
    ("Burst/ring", "Burst/wayland", RATE),
    ("Burst/ring_polling", "Burst/baseline", RATE),
    ("Neighbours/troubled/socket", "Neighbours/alone/socket", "p99_ns"),
    ("Neighbours/troubled/ring", "Neighbours/alone/ring", "p99_ns"),
)


def read_run(path: Path) -> Run:
    rows = json.loads(path.read_text())["benchmarks"]
    rows.sort(key=lambda row: (row["family_index"], row["per_family_instance_index"]))
    for row in rows:
        if row.get("error_occurred"):
            sys.exit(f"{path}: {row['name']}: {row['error_message']}")
    medians = (row for row in rows if row.get("aggregate_name") == "median")
    return {re.sub(r"/iterations:.*", "", row["run_name"]): row for row in medians}


def summary(values: list[float]) -> str:
    median = statistics.median(values)
    digits = 0 if median >= 100 else 1 if median >= 10 else 2
    return f"{median:.{digits}f} ({min(values):.{digits}f} to {max(values):.{digits}f})"


def print_table(head: list[str], body: list[list[str]]) -> None:
    if body:
        for cells in (head, ["---"] * len(head), *body):
            print(f"| {' | '.join(cells)} |")
        print()


def print_tables(runs: list[Run]) -> None:
    for prefixes, columns in TABLES:
        body = [
            [name, *(summary([run[name][counter] / unit for run in runs]) for _, counter, unit in columns)]
            for name in runs[0]
            if name.startswith(prefixes)
        ]
        print_table(["Row", *(title for title, _, _ in columns)], body)
    ratios = [
        [row, against, counter, summary([run[row][counter] / run[against][counter] for run in runs])]
        for row, against, counter in RATIOS
        if row in runs[0] and against in runs[0]
    ]
    print_table(["Row", "Divided by", "In", "Ratio"], ratios)


def draw_panel(runs: list[Run], prefix: str, title: str, top: int) -> list[str]:
    """A line for each way, so that none hides another."""
    left, width, step = 120, 620, 22

    def x_of(nanoseconds: float) -> float:
        return left + min(max(math.log10(nanoseconds) - 2.5, 0), 3.5) / 3.5 * width

    bottom = top + 12 + step * len(COLOURS)
    parts = [f"<text x='20' y='{top}' font-weight='bold'>{title}</text>"]
    for power in range(3, 7):
        x = x_of(10**power)
        parts.append(f"<path d='M{x:.0f} {top + 8}V{bottom}' stroke='#dddddd'/>")
        parts.append(f"<text x='{x:.0f}' y='{bottom + 15}' text-anchor='middle' fill='#555555'>{10**power / 1000:g}</text>")
    for index, (name, colour) in enumerate(COLOURS.items()):
        if prefix + name not in runs[0]:
            continue
        low, median, high = (statistics.median(run[prefix + name][f"p{p}_ns"] for run in runs) for p in (1, 50, 99))
        y = top + 22 + index * step
        parts.append(f"<text x='{left - 10}' y='{y + 4}' text-anchor='end'>{name}</text>")
        parts.append(f"<path d='M{x_of(low):.0f} {y}H{x_of(high):.0f}' stroke='{colour}' stroke-width='4'/>")
        parts.append(f"<circle cx='{x_of(median):.0f}' cy='{y}' r='6' fill='{colour}' stroke='white'/>")
        parts.append(f"<text x='{left + width + 60}' y='{y + 4}' text-anchor='end'>{median / 1000:.1f}</text>")
    return parts


def draw(runs: list[Run]) -> str:
    parts = [
        "<svg xmlns='http://www.w3.org/2000/svg' width='820' height='560' font-family='sans-serif' font-size='13'>",
        "<rect width='820' height='560' fill='white'/>",
        "<text x='20' y='26' font-size='16'>Microseconds, on a log scale. A dot is the median, and a bar runs from p1 to p99.</text>",
        "<text x='800' y='60' text-anchor='end' fill='#555555'>Median</text>",
    ]
    panels = {"RoundTrip/": "Round trip", "OneWay/1kHz/": "One way at 1 kHz", "OneWay/8kHz/": "One way at 8 kHz"}
    for index, (prefix, title) in enumerate(panels.items()):
        parts += draw_panel(runs, prefix, title, 60 + index * 168)
    return "\n".join([*parts, "</svg>\n"])


if __name__ == "__main__":
    all_runs = [read_run(Path(name)) for name in sys.argv[2:]]
    print_tables(all_runs)
    Path(sys.argv[1]).write_text(draw(all_runs))
