"""Print a Markdown table of the time and memory of each interface, at two sizes, beside `minizinc`.

    python benchmarks/run.py                          # every row, in about four minutes
    python benchmarks/run.py roster checker           # the rows of a benchmark, and of an interface
    python benchmarks/run.py reified:highs --scale 1  # any benchmark through any interface, at one size
    python benchmarks/run.py --challenge FOLDER 2021 spot5 --picture speed.svg   # your copy of the Challenge's models

Scale 10 writes about ten times the FlatZinc of scale 1, or reads or prints ten times as much. "Growth" is scale 10 over
scale 1. "Base" is the interface that a row is held against, at the larger scale: `emit-lp` over `highs`, for example.
Times are for whole processes, start-up included, except in the rows that use the Python interface (see steps.py).
Memory is always the peak of the whole process. Needs GNU `time`, and `fzn-gecode` and the extras for their rows.
"""

import argparse
import functools
import math
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from pathlib import Path

import challenge
import picture
from measuring import Bench, Measurement, RunFailed
from rows import BENCHMARKS, INTERFACES, ROWS, Benchmark, choose_rows

SCALES = (1, 10)
# Without --thorough, a command that takes this long is not repeated, and the peer then does not get scale 10.
PATIENCE_SECONDS = 0.8
# The titles of the table's columns of figures, with their formats.
COLUMNS = {
    "s": ".3f", "MB": ".0f", "s, 10": ".2f", "MB, 10": ".0f", "time growth": ".1f", "memory growth": ".1f",
    "speed-up": ".1f", "speed-up, 10": ".1f", "MB / peer's": ".2f", "MB / peer's, 10": ".2f",
    "constraints / peer's": ".2f", "s / base's": ".2f", "MB / base's": ".2f",
}  # fmt: skip


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(titles: Sequence[str]) -> None:
    print_row(titles)
    print_row(["---", *["---:"] * (len(titles) - 1)])


def ratios(top: Measurement, bottom: Measurement) -> tuple[float, float, float]:
    size = top.constraints / bottom.constraints if top.constraints and bottom.constraints else 1.0
    return top.seconds / bottom.seconds, top.megabytes / bottom.megabytes, size


class Table:
    def __init__(self, bench: Bench, scales: Sequence[int], shrink: float) -> None:
        self.scales = scales
        self.patience = bench.patience

        @functools.cache
        def measure(name: str, interface: str, scale: int, is_peer: bool = False) -> Measurement:
            return bench.measure(BENCHMARKS[name], INTERFACES[interface], scale / shrink, is_peer)

        self.measure = measure

    def figures(self, name: str, interface: str) -> dict[str, float]:
        """Measure a row, and return those of its columns that apply."""
        figures: dict[str, float] = {}
        asks_peer, base = bool(INTERFACES[interface].peer), INTERFACES[interface].base
        for scale in self.scales:
            ours, suffix = self.measure(name, interface, scale), "" if scale == 1 else f", {scale}"
            figures[f"s{suffix}"], figures[f"MB{suffix}"] = ours.seconds, ours.megabytes
            if asks_peer:
                peer = self.measure(name, interface, scale, True)
                slowdown, memory, size = ratios(ours, peer)
                figures[f"speed-up{suffix}"], figures[f"MB / peer's{suffix}"] = 1 / slowdown, memory
                if peer.constraints:
                    figures["constraints / peer's"] = size
                asks_peer = peer.seconds < self.patience
        if len(self.scales) > 1:
            figures["time growth"], figures["memory growth"], _ = ratios(ours, self.measure(name, interface, 1))
        if base:
            figures["s / base's"], figures["MB / base's"], _ = ratios(ours, self.measure(name, base, self.scales[-1]))
        return figures

    def print(self, rows: Iterable[tuple[str, str]]) -> list[str]:
        """Print the rows, and return what went wrong in those that are left out."""
        print_header(["row", *COLUMNS, "base"])
        measured, failures = [], []
        for name, interface in rows:
            try:
                measured.append(self.figures(name, interface))
                print_row([f"{name}:{interface}", *self._cells(measured[-1]), INTERFACES[interface].base])
            except RunFailed as failure:
                failures.append(f"{name}:{interface}: {failure}")
        columns = {title: [row[title] for row in measured if title in row] for title in COLUMNS}
        means = {
            title: statistics.geometric_mean(column)
            for title, column in columns.items()
            if column and ("speed-up" in title or "peer" in title)
        }
        print_row(["geometric mean", *self._cells(means), ""])
        return failures

    def _cells(self, figures: dict[str, float]) -> list[str]:
        return [format(figures[title], form) if title in figures else "" for title, form in COLUMNS.items()]


def print_comparison(name: str, ours: Measurement, other: Measurement) -> None:
    slowdown, memory, size = ratios(ours, other)
    times = [f"{ours.seconds:.2f}", f"{other.seconds:.2f}", f"{1 / slowdown:.2f}"]
    memories = [f"{ours.megabytes:.0f}", f"{other.megabytes:.0f}", f"{memory:.2f}"]
    print_row([name, *times, *memories, f"{ours.constraints:,}", f"{other.constraints:,}", f"{size:.2f}"])


def run_challenge(bench: Bench, arguments: argparse.Namespace) -> list[str]:
    """Compare with the peer, or with the interface's base if the peer lacks it. Returns what went wrong.

    An instance that the other side cannot compile is left out. One that only mznflat cannot is a failure.
    """
    interface = INTERFACES[arguments.interface]
    other, whose = (interface, "the peer") if interface.peer else (INTERFACES[interface.base], interface.base)
    print_header(["instance", "s", whose, "speed-up", "MB", whose, "ratio", "constraints", whose, "ratio"])
    results, failures = {}, []
    for instance in challenge.find_instances(arguments.challenge):
        if arguments.names and not any(name in instance.name for name in arguments.names):
            continue
        benchmark = Benchmark(str(instance.model), instance.write_data)
        try:
            theirs = bench.measure(benchmark, other, 1, other is interface)
        except RunFailed:
            print(f"{instance.name}: left out, since {whose} does not compile it", file=sys.stderr)
            continue
        try:
            results[instance.name] = bench.measure(benchmark, interface, 1), theirs
            print_comparison(instance.name, *results[instance.name])
        except RunFailed as failure:
            failures.append(f"{instance.name}: {failure}")
    if not results:
        return failures or [f"no instance under {arguments.challenge} was compiled"]
    columns = zip(*(ratios(*pair) for pair in results.values()), strict=True)
    slowdown, memory, size = map(statistics.geometric_mean, columns)
    print_row(["geometric mean", "", "", f"{1 / slowdown:.2f}", "", "", f"{memory:.2f}", "", "", f"{size:.2f}"])
    if arguments.picture:
        times = [picture.Dot(name, ours.seconds, peer.seconds) for name, (ours, peer) in results.items()]
        memories = [picture.Dot(name, ours.megabytes, peer.megabytes) for name, (ours, peer) in results.items()]
        title = re.sub(r" to FlatZinc converter, version ([\d.]+).*", r" \1", version(arguments.peer))
        arguments.picture.write_text(picture.draw(times, memories, title), encoding="utf-8")
    return failures


def version(compiler: Sequence[str]) -> str:
    return subprocess.run([*compiler, "--version"], capture_output=True, text=True, check=False).stdout.split("\n")[0]


def command(text: str) -> list[str]:
    """Split a command, and find its program: first among this Python's scripts, whose mznflat steps.py imports."""
    name, *words = shlex.split(text)
    found = shutil.which(name, path=sysconfig.get_path("scripts")) or shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"cannot find the command {name}")
    return [os.path.abspath(found), *words]


def parse_arguments() -> argparse.Namespace:
    names = f"benchmarks: {', '.join(BENCHMARKS)}\n\ninterfaces: {', '.join(INTERFACES)}"
    parser = argparse.ArgumentParser(description=__doc__, epilog=names, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="a benchmark, an interface, or BENCHMARK:INTERFACE (default: all)")
    add("--scale", type=int, choices=SCALES, help="only this scale (default: both)")
    add("--shrink", type=float, default=1, metavar="N", help="divide every size by this, for a quick look")
    add("--runs", type=int, default=3, help="report the best of up to this many runs (default: 3)")
    add("--thorough", action="store_true", help="also repeat slow commands, and run a slow peer at scale 10")
    add("--cpu", action="store_true", help="count CPU time, which a busy machine changes less")
    add("--mznflat", type=command, default="mznflat", help="our command (default: %(default)s)")
    add("--peer", type=command, default="minizinc", help="the peer's command (default: %(default)s)")
    add("--challenge", type=Path, metavar="FOLDER", help="run the instances there; a NAME is any part of their names")
    comparable = [name for name, each in INTERFACES.items() if each.peer or each.base]
    add("--interface", choices=comparable, default="std", metavar="NAME", help="for --challenge (default: std)")
    add("--picture", type=Path, metavar="FILE", help="with --challenge, draw the result as an SVG")
    arguments = parser.parse_intermixed_args()
    has_peer = INTERFACES[arguments.interface].peer
    if arguments.picture and not (arguments.challenge and has_peer and arguments.picture.parent.is_dir()):
        parser.error("--picture needs --challenge, an interface that the peer has, and a folder that exists")
    if arguments.interface != "std" and not arguments.challenge:
        parser.error("--interface needs --challenge; name a row as BENCHMARK:INTERFACE")
    if unknown := [name for name in arguments.names if not choose_rows(name) and not arguments.challenge]:
        parser.error(f"no row is named {unknown[0]}; --help lists the names")
    if arguments.runs < 1 or not arguments.shrink > 0:
        parser.error("--runs and --shrink must be positive")
    if shutil.which("time") is None:
        parser.error("cannot find GNU time")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    patience = math.inf if arguments.thorough or arguments.challenge else PATIENCE_SECONDS
    bench = Bench(arguments.mznflat, arguments.peer, arguments.runs, patience, arguments.cpu)
    print(f"{version(bench.mznflat)} beside {version(bench.peer)}; best of up to {bench.runs}.\n")
    if arguments.challenge:
        failures = run_challenge(bench, arguments)
    else:
        rows = dict.fromkeys(row for name in arguments.names for row in choose_rows(name)) or ROWS
        failures = Table(bench, [arguments.scale] if arguments.scale else SCALES, arguments.shrink).print(rows)
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
