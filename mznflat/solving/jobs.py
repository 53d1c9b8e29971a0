"""What a solver that runs in this process is given, and how it answers.

Such a solver is a module with `solve(job: Job) -> str`, which `pip_solver` in configurations.py names. It runs on a
thread of its own, and returns COMPLETE, UNSATISFIABLE, another status line, or "" if it has proved nothing.
It raises a `Fault` for a model that it cannot take.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.flat.view import Shown, Variable, View
from mznflat.output.distinct import Digests
from mznflat.output.reader import COMPLETE, SEPARATOR, STATISTIC, UNKNOWN
from mznflat.targets.configurations import Configuration
from mznflat.values.sets import IntSet

LARGEST_COUNT = 2**63 - 1


class Flags:
    """The standard flags of a FlatZinc solver. `extra` has the solver's own, each with its value; a switch has ""."""

    def __init__(self, solver: Configuration, words: Sequence[str]) -> None:
        given: dict[str, int] = {}
        self.extra: dict[str, str] = {}
        self.files: list[str] = []
        pending = list(words)[::-1]
        while pending:
            word = pending.pop()
            name, equals, joined = word.partition("=")
            flag = solver.extra_flag(name)
            if word in solver.flags:
                given[word] = _number(word, pending) if word in ("-n", "-p", "-r", "-t") else 1
            elif flag is not None:
                value = joined if equals else pending.pop() if pending and flag.takes(pending[-1]) else None
                try:
                    arguments = flag.arguments(value)
                except ValueError as wanted:
                    raise Fault(f"{name} takes {wanted}") from None
                self.extra.update({name: "".join(arguments[1:])} if arguments else {})
            elif word.startswith("-") and word != "-":
                raise Fault(f"{solver.name} does not take {word}")
            else:
                self.files.append(word)
        self.all_solutions, self.intermediate = "-a" in given, "-i" in given
        self.free_search, self.statistics, self.verbose = "-f" in given, "-s" in given, "-v" in given
        self.solutions, self.threads, self.seed = given.get("-n"), given.get("-p"), given.get("-r")
        self.seconds = given["-t"] / 1000 if given.get("-t") else None


def _number(flag: str, pending: list[str]) -> int:
    text = pending.pop() if pending else ""
    digits = text.removeprefix("-") if flag == "-r" else text
    if not (digits.isascii() and digits.isdigit() and len(digits) < 40):
        raise Fault(f"{flag} takes a whole number" + ("" if flag == "-r" else ", 0 or more"))
    return min(int(text), LARGEST_COUNT)


class Job:
    """The solver reports every solution, or every better one; the job shows those that the flags ask for."""

    def __init__(
        self, view: View, flags: Flags, write: Callable[[str], None], log: Callable[[str], None], started: float
    ) -> None:
        self.view = view
        self.flags = flags
        # For standard error.
        self.log = log
        self.warnings: list[Diagnostic] = []
        self.optimizes = view.goal != "satisfy"
        # How many solutions of a satisfaction problem are wanted, or 0 for all.
        self.most = int(not flags.all_solutions) if flags.solutions is None else flags.solutions
        # The variables whose values `solution` takes, in order.
        listed = [item for output in view.outputs for item in _items(output) if isinstance(item, Variable)]
        self.shown: list[Variable] = list(dict.fromkeys(listed))
        self.count = 0
        # Set when the solver should return. `on_stop` is then called on another thread, again and again until it has.
        self.stopped = False
        self.on_stop: Callable[[], None] = lambda: None
        self._write = write
        self._started = started
        self._seen = Digests() if self.most != 1 and not self.optimizes else None
        self._best: Sequence[Any] | None = None
        self._statistics: dict[str, int | float | str] = {}
        self._lock = threading.Lock()

    def elapsed(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float | None:
        return None if self.flags.seconds is None else max(0.0, self.flags.seconds - self.elapsed())

    def has_enough(self) -> bool:
        return not self.optimizes and 0 < self.most <= self.count

    def solution(self, values: Sequence[Any]) -> bool:
        """Returns whether it is new. A value is a number or an `IntSet`; 0 and 1 will do for a Boolean."""
        if self.has_enough():
            return False
        if self.optimizes and not (self.flags.all_solutions or self.flags.intermediate):
            self._best = values
        else:
            text = self._text(values)
            if self._seen is not None and not self._seen.add(text):
                return False
            self._write(text)
        self.count += 1
        return True

    def warn(self, warning: Diagnostic) -> None:
        self.warnings.append(warning)
        # A blank line wakes the reader.
        self._write("\n")

    def comment(self, line: str) -> None:
        """Print a line that starts with `%`, after the solutions so far and before the status."""
        self.show_best()
        self._write(f"{line}\n")

    def statistics(self, figures: Mapping[str, int | float | str]) -> None:
        """They are shown at the end, with -s."""
        self._statistics.update(figures)

    def show_best(self) -> None:
        with self._lock:
            best, self._best = self._best, None
            if best is not None:
                self._write(self._text(best))

    def finish(self, status: str) -> None:
        self.show_best()
        if status == COMPLETE and self.has_enough() and self.most == 1 and not self.flags.all_solutions:
            status = ""
        lines = [status or UNKNOWN] if status or not self.count else []
        if self.flags.statistics:
            figures = {"nSolutions": self.count, **self._statistics}
            lines += [f"{STATISTIC}: {name}={_figure(value)}" for name, value in figures.items()]
            lines.append(f"{STATISTIC}-end")
        self._write("".join(f"{line}\n" for line in lines))

    def _text(self, values: Sequence[Any]) -> str:
        known = dict(zip(self.shown, values, strict=True))
        lines = []
        for output in self.view.outputs:
            spell = _SPELLINGS[output.type]
            text = ", ".join([spell(known[item] if isinstance(item, Variable) else item) for item in _items(output)])
            bounds = output.bounds
            if bounds is not None:
                ranges = "".join(f"{bounds[at]}..{bounds[at + 1]}, " for at in range(0, len(bounds), 2))
                text = f"array{len(bounds) // 2}d({ranges}[{text}])"
            lines.append(f"{output.name} = {text};\n")
        return f"{''.join(lines)}{SEPARATOR}\n"


def _items(output: Shown) -> list[Any]:
    return [output.value] if output.bounds is None else list(output.value)


def _figure(value: int | float | str) -> str:
    return f'"{value}"' if isinstance(value, str) else str(round(value, 6))


def _set(value: IntSet) -> str:
    if value.is_range() and value.low < value.high:
        return f"{value.low}..{value.high}"
    return "{" + ",".join(map(str, value.members())) + "}"


_SPELLINGS: dict[str, Callable[[Any], str]] = {
    "bool": lambda value: "true" if value else "false",
    "int": lambda value: str(int(value)),
    "float": lambda value: repr(float(value) + 0.0),
    "set of int": _set,
}
