"""The ways from a model's text to what a user sees: its solutions, a status and warnings, or a refusal.

| route    | what runs                                                              |
| text     | `compile_string`, a solver on the FlatZinc text, and `Flat.solutions`  |
| python   | `compile_string` and `Flat.solve`                                      |
| command  | `mznflat m.mzn --solve`                                                |
| pipeline | `mznflat m.mzn`, `fzn-SOLVER m.fzn`, and `mznflat --ozn-file m.ozn`    |
"""

import json
import re
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import mznflat
from tests.fuzz.solvers import run_executable
from tests.support import command
from tests.support.gecode import SolverError

SEPARATOR = "----------\n"
STATUSES = {
    "==========": "complete",
    "=====UNSATISFIABLE=====": "unsatisfiable",
    "=====UNBOUNDED=====": "unbounded",
    "=====UNSATorUNBOUNDED=====": "unsatisfiable or unbounded",
    "=====UNKNOWN=====": "unknown",
}


class Setting(NamedTuple):
    target: str = "std"
    level: int = 1
    solver: str = "evaluator"
    route: str = "text"
    bits: int = 32

    def flags(self):
        return ["--solver", self.target, f"-O{self.level}", *(["--int-bits", "64"] if self.bits == 64 else [])]


class Message(NamedTuple):
    """An error or a warning with its notes, and without the source line that it quotes."""

    text: str
    is_located: bool


class RefusalError(Exception):
    def __init__(self, message):
        self.message = message


class Said(NamedTuple):
    """`status` is spelled as `Solutions.status` is."""

    solutions: list
    status: str
    warnings: list
    ran_out_of_time: bool = False


class Printed(dict):
    """A solution that the command printed, with what a `Solution` has. An output item's text shows no values."""

    def __init__(self, text, is_json):
        super().__init__(json.loads(text, object_hook=from_json) if is_json else {})
        self.text, self.objective = text, self.pop("_objective", None)

    def __str__(self):
        return self.text


def from_json(fields):
    if set(fields) == {"set"}:
        parts = (range(part[0], part[1] + 1) if isinstance(part, list) else [part] for part in fields["set"])
        return frozenset().union(*parts)
    return fields["e"] if set(fields) == {"e"} and isinstance(fields["e"], str) else fields


def message_of(diagnostic):
    return Message(" ".join([diagnostic.message, *diagnostic.notes]), diagnostic.line is not None)


def messages_in(error_output, severity):
    blocks = re.split(r"^(?=error: |warning: )", error_output, flags=re.MULTILINE)
    return [
        Message(" ".join(re.sub(r"(?m)^ *(\d* *\||-->).*", "", block.partition(": ")[2]).split()), "-->" in block)
        for block in blocks
        if block.startswith(severity)
    ]


def compiled(text, setting):
    options = {"int_bits": 64} if setting.bits == 64 else {}
    return mznflat.compile_string(text, solver=setting.target, optimize=setting.level, **options)


def thinned(printed):
    """A solver may give one answer thousands of times, and twice shows as much."""
    counts, kept = Counter(), []
    for block in printed.split(SEPARATOR):
        counts[block] += 1
        if counts[block] <= 2:
            kept.append(block)
    return SEPARATOR.join(kept)


def said_by(flat, search):
    solutions = list(search)
    return Said(solutions, search.status, [*map(message_of, [*flat.warnings, *search.warnings])])


def by_text(flat, printed, solver_warnings=()):
    said = said_by(flat, flat.solutions(thinned(printed)))
    said.warnings.extend(solver_warnings)
    return said


def by_python(flat, seconds):
    started = time.monotonic()
    said = said_by(flat, flat.solve(all_solutions=True, time_limit=round(1000 * seconds)))
    return said._replace(ran_out_of_time=time.monotonic() - started > 0.9 * seconds)


def mznflat_in(folder, *arguments, stdin=""):
    run = command.run(folder, *arguments, stdin=stdin, timeout=120)
    errors = messages_in(run.stderr, "error")
    if run.returncode == 1 and errors:
        raise RefusalError(errors[0])
    if run.returncode != 0:
        raise SolverError(f"mznflat exited with status {run.returncode}:\n{run.stderr}")
    return run


def by_command(text, is_json, setting, seconds):
    """The routes `command` and `pipeline`."""
    flags = ["m.mzn", *setting.flags(), *(["--output-mode", "json", "--output-objective"] if is_json else [])]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.mzn").write_text(text, encoding="utf-8")
        started = time.monotonic()
        if setting.route == "command":
            last = mznflat_in(folder, *flags, "--solve", "-a", "-t", round(1000 * seconds))
            error_output, ran_out_of_time = last.stderr, time.monotonic() - started > 0.9 * seconds
        else:
            compiling = mznflat_in(folder, *flags)
            solving = run_executable(setting.solver, Path(folder, "m.fzn"), seconds)
            if solving.returncode != 0:
                raise RefusalError(messages_in(solving.stderr, "error")[0])
            last = mznflat_in(folder, "--ozn-file", "m.ozn", stdin=solving.stdout)
            error_output, ran_out_of_time = compiling.stderr + solving.stderr + last.stderr, False
    *blocks, end = re.sub(r"(?m)^%.*\n", "", last.stdout).split(SEPARATOR)
    status = STATUSES[end.strip()] if end.strip() else "satisfied" if blocks else "unknown"
    solutions = [Printed(block, is_json) for block in blocks]
    return Said(solutions, status, messages_in(error_output, "warning"), ran_out_of_time)
