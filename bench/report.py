"""Prints a run of inputwire_bench as Markdown tables, and draws its latency distributions."""

import json
import math
import re
import sys
from pathlib import Path
from typing import NamedTuple

Rows = dict[str, dict[str, float]]

PERCENTILES = ("1", "10", "25", "50", "75", "90", "99", "99.9")
COLOURS = {
    "baseline": "#555555",
    "wayland": "#e69f00",
    "socket": "#0072b2",
    "ring": "#009e73",
    "ring_polling": "#cc79a7",
}
RATE = "items_per_second"


class Target(NamedTuple):
    row: str
    against: str
    counter: str
    limit: float


TARGETS = (
    Target("RoundTrip/socket", "RoundTrip/raw_socket", "p50_ns", 1.10),
    Target("RoundTrip/socket", "RoundTrip/wayland", "p50_ns", 1.0),
    Target("RoundTrip/ring", "RoundTrip/baseline", "p50_ns", 0.90),
    Target("RoundTrip/ring_polling", "RoundTrip/baseline", "p50_ns", 0.05),
    Target("Burst/socket", "Burst/baseline", RATE, 4.5),
    Target("Burst/socket", "Burst/wayland", RATE, 1.2),
    Target("Burst/ring", "Burst/wayland", RATE, 1.35),
    Target("Burst/ring_polling", "Burst/baseline", RATE, 30),
    Target("IdleConnections/1000", "IdleConnections/10", "real_time", 1.2),
    Target("HitTest/1000", "HitTest/100", "real_time", 10),
    Target("SetWindows/1000", "SetWindows/100", "real_time", 10),
    Target("Neighbours/troubled/socket", "Neighbours/alone/socket", "p99_ns", 1.5),
    Target("Neighbours/troubled/ring", "Neighbours/alone/ring", "p99_ns", 1.5),
)


def read_medians(path: Path) -> Rows:
    rows = json.loads(path.read_text())["benchmarks"]
    rows.sort(key=lambda row: (row["family_index"], row["per_family_instance_index"]))
    return {
        re.sub(r"/iterations:.*", "", row["run_name"]): row
        for row in rows
        if row.get("aggregate_name") == "median"
    }


def print_table(head: list[str], body: list[list[str]]) -> None:
    if body:
        for cells in (head, ["---"] * len(head), *body):
            print(f"| {' | '.join(cells)} |")
        print()


def micros(row: dict[str, float], *counters: str) -> list[str]:
    return [f"{row[counter] / 1000:.2f}" for counter in counters]


def print_rows(rows: Rows) -> None:
    def under(*prefixes: str) -> Rows:
        return {name: row for name, row in rows.items() if name.startswith(prefixes)}

    print_table(
        ["Row", "p50 µs", "p99 µs"],
        [[name, *micros(row, "p50_ns", "p99_ns")] for name, row in under("RoundTrip", "Ten", "Neighbours").items()],
    )
    print_table(["Row", "Million events/s"], [[name, f"{row[RATE] / 1e6:.2f}"] for name, row in under("Burst").items()])
    one_way = ("p50_ns", "p99_ns", "p99.9_ns", "host_cpu_ns", "client_cpu_ns")
    print_table(
        ["Row", "p50 µs", "p99 µs", "p99.9 µs", "Host CPU µs", "Client CPU µs"],
        [[name, *micros(row, *one_way)] for name, row in under("OneWay").items()],
    )
    notes = ("bytes_per_connection", "io_calls", "merged")
    print_table(
        ["Row", "ns", "Also"],
        [
            [name, f"{row['real_time']:.0f}", ", ".join(f"{note} {row[note]:.0f}" for note in notes if note in row)]
            for name, row in under("Polled", "Idle", "Hit", "SetWindows", "Encode", "Decode", "Resample").items()
        ],
    )


def print_ratios(rows: Rows) -> None:
    body = []
    for row, against, counter, limit in TARGETS:
        if row in rows and against in rows:
            ratio = rows[row][counter] / rows[against][counter]
            bound, met = ("≥", ratio >= limit) if counter == RATE else ("≤", ratio <= limit)
            body.append([row, against, f"{ratio:.3f}", f"{bound} {limit:g}", "met" if met else "**missed**"])
    print_table(["Row", "Against", "Ratio", "Target", ""], body)


def draw_panel(rows: Rows, prefix: str, title: str, left: int) -> list[str]:
    top, width, height = 90, 270, 280

    def x_of(index: int) -> float:
        return left + index * width / (len(PERCENTILES) - 1)

    def y_of(nanoseconds: float) -> float:
        return top + height - (math.log10(max(nanoseconds, 100)) - 2) / 5 * height

    parts = [f"<text x='{left}' y='{top - 12}'>{title}</text>"]
    for power in range(2, 8):
        y = y_of(10**power)
        parts.append(f"<path d='M{left} {y:.0f}h{width}' stroke='#e4e4e4'/>")
        parts.append(f"<text x='{left - 6}' y='{y + 4:.0f}' text-anchor='end'>{10**power / 1000:g}</text>")
    for index, percent in enumerate(PERCENTILES):
        parts.append(f"<text x='{x_of(index):.0f}' y='{top + height + 18}' text-anchor='middle'>{percent}</text>")
    for name, colour in COLOURS.items():
        if row := rows.get(prefix + name):
            points = " ".join(f"{x_of(i):.1f},{y_of(row[f'p{p}_ns']):.1f}" for i, p in enumerate(PERCENTILES))
            parts.append(f"<polyline points='{points}' fill='none' stroke='{colour}' stroke-width='1.8'/>")
    return parts


def draw(rows: Rows) -> str:
    parts = [
        "<svg xmlns='http://www.w3.org/2000/svg' width='1040' height='410' font-family='sans-serif' font-size='13'>",
        "<rect width='1040' height='410' fill='white'/>",
        "<text x='55' y='26' font-size='17'>Latency in microseconds (log scale), by percentile</text>",
    ]
    for index, (name, colour) in enumerate(COLOURS.items()):
        parts.append(f"<path d='M{55 + index * 120} 46h22' stroke='{colour}' stroke-width='3'/>")
        parts.append(f"<text x='{83 + index * 120}' y='50'>{name}</text>")
    panels = {"RoundTrip/": "Round trip", "OneWay/1kHz/": "One way at 1 kHz", "OneWay/8kHz/": "One way at 8 kHz"}
    for index, (prefix, title) in enumerate(panels.items()):
        parts += draw_panel(rows, prefix, title, 55 + index * 340)
    return "\n".join([*parts, "</svg>\n"])


if __name__ == "__main__":
    medians = read_medians(Path(sys.argv[1]))
    print_rows(medians)
    print_ratios(medians)
    Path(sys.argv[2]).write_text(draw(medians))
