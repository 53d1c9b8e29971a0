"""Run one benchmark through one interface, and measure its time, its peak memory and its FlatZinc."""

import os
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rows import MODELS, Benchmark, Interface

STEPS = Path(__file__).resolve().with_name("steps.py")


class RunFailed(Exception):
    pass


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    # 0 where no FlatZinc is written.
    constraints: int


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: Sequence[str], folder: Path, given: Path | None = None) -> float:
    """Run a command with `given` on its standard input, and return its peak megabytes."""
    # A child of this process would start with this process's peak memory as its own; one of `time` does not.
    timed = ["time", "-f", "%M", "-o", "memory.txt", *command]
    with open(given or os.devnull, "rb") as stdin, (folder / "printed.txt").open("wb") as stdout:
        done = subprocess.run(timed, cwd=folder, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
    if done.returncode != 0:
        said = done.stderr[-2000:].decode(errors="replace")
        raise RunFailed(f"{shlex.join(command)} exited with status {done.returncode}:\n{said}")
    return int((folder / "memory.txt").read_text()) / 1024


def count_constraints(flatzinc: Path) -> int:
    if not flatzinc.exists():
        return 0
    with flatzinc.open("rb") as lines:
        return sum(line.startswith(b"constraint") for line in lines)


@dataclass(frozen=True)
class Bench:
    """The two compilers, and how they are timed. A command is run again only until it has had `patience` seconds."""

    mznflat: Sequence[str]
    peer: Sequence[str]
    runs: int
    patience: float
    counts_cpu: bool

    def measure(self, benchmark: Benchmark, interface: Interface, scale: float, is_peer: bool = False) -> Measurement:
        """The least time and the least memory of the runs."""
        benchmark = (benchmark.for_peer or benchmark) if is_peer else benchmark
        with tempfile.TemporaryDirectory(prefix="mznflat-benchmark-") as name:
            folder, model = Path(name), MODELS / benchmark.model
            data = benchmark.write_data(folder, scale)
            words = {
                "MZNFLAT": self.mznflat,
                "PEER": self.peer,
                "SELF": self.peer if is_peer else self.mznflat,
                "STEP": [sys.executable, str(STEPS)],
                "MODEL": [str(model)],
                "CHECKER": [str(model.with_suffix(".mzc.mzn"))],
                "DATA": [str(data)],
            }

            def command(template: str) -> list[str]:
                return [part for word in shlex.split(template) for part in words.get(word, [word])]

            if interface.prepare:
                run(command(interface.prepare), folder)
            timed = command(interface.peer if is_peer else interface.ours)
            runs: list[tuple[float, float]] = []
            deadline = time.perf_counter() + self.patience
            while not runs or (len(runs) < self.runs and time.perf_counter() < deadline):
                runs.append(self._once(timed, interface, folder, data))
            seconds, megabytes = map(min, zip(*runs, strict=True))
            return Measurement(seconds, megabytes, count_constraints(folder / "out.fzn"))

    def _once(self, command: list[str], interface: Interface, folder: Path, data: Path) -> tuple[float, float]:
        clock = children_cpu_seconds if self.counts_cpu else time.perf_counter
        started = clock()
        megabytes = run(command, folder, data if interface.reads_data else None)
        seconds, printed = clock() - started, (folder / "printed.txt").read_text(errors="replace")
        if interface.prints not in printed:
            raise RunFailed(f"{shlex.join(command)} did not print {interface.prints}")
        return float(printed.split()[self.counts_cpu]) if str(STEPS) in command else seconds, megabytes
