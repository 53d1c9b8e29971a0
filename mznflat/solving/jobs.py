"""What a solver that runs in this process is given, and how it answers.

Such a solver is a module with `solve(job: Job) -> str`, which its record in targets/bundled.py names. It runs on a
thread of its own, and returns COMPLETE, UNSATISFIABLE, another status line, or "" if it has proved nothing.
It raises a `Fault` for a model that it cannot take.
"""

from __future__ import annotations

import itertools
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import Var
from mznflat.output.distinct import Digests
from mznflat.output.reader import COMPLETE, UNKNOWN, Answer, Said, Statistics
from mznflat.targets.flags import split_arguments
from mznflat.targets.target import Target
from mznflat.values.arrays import Array
from mznflat.values.sets import IntSet

LARGEST_COUNT = 2**63 - 1
FIELDS = {
    "-a": "all_solutions", "-i": "intermediate", "-f": "free_search", "-s": "statistics", "-v": "verbose",
    "-n": "solutions", "-p": "threads", "-r": "seed", "-t": "seconds",
}  # fmt: skip
NUMBERED = ("-n", "-p", "-r", "-t")
# Adding 0.0 turns -0.0 into 0.0.
AS_TYPE: dict[str, Callable[[Any], Any]] = {
    "bool": bool,
    "int": int,
    "float": lambda value: float(value) + 0.0,
    "set of int": lambda value: value,
}


class Flags:
    """The settings of a search: the standard flags of a FlatZinc solver, and in `extra` the solver's own."""

    def __init__(self) -> None:
        self.all_solutions = self.intermediate = self.free_search = self.statistics = self.verbose = False
        self.solutions: int | None = None
        self.threads: int | None = None
        self.seed: int | None = None
        self.seconds: float | None = None
        # A switch has the value "".
        self.extra: dict[str, str] = {}

    def read(self, solver: Target, words: Sequence[str]) -> list[str]:
        """Take the settings that a user gave as words, and return the words that name files."""

        def takes(name: str, following: str) -> bool:
            flag = solver.extra_flag(name)
            return name in NUMBERED if flag is None else flag.takes(following)

        files = []
        for argument in split_arguments(words, takes):
            name, word, flag = argument.flag, argument.words[0], solver.extra_flag(argument.flag)
            if not name:
                files.append(word)
            elif word in solver.flags:
                self.set(word, _whole(argument.value or "") if word in NUMBERED else True)
            elif flag is None:
                raise Fault(f"{solver.name} does not take {word}")
            else:
                try:
                    arguments = flag.arguments(argument.value)
                except ValueError as wanted:
                    raise Fault(f"{name} takes {wanted}") from None
                self.extra.update({name: "".join(arguments[1:])} if arguments else {})
        return files

    def set(self, flag: str, value: Any) -> None:
        """Set the field of a standard flag: to True, or to a number that is checked. `-t` is in milliseconds."""
        if flag in NUMBERED:
            if not isinstance(value, Integral) or (int(value) < 0 and flag != "-r"):
                raise Fault(f"{flag} takes a whole number" + ("" if flag == "-r" else ", 0 or more"))
            value = min(int(value), LARGEST_COUNT)
        setattr(self, FIELDS[flag], (value / 1000 or None) if flag == "-t" else value)


def _whole(text: str) -> int | None:
    digits = text.removeprefix("-")
    return int(text) if digits.isascii() and digits.isdigit() and len(digits) < 40 else None


class Job:
    """One search. The solver reports every solution, or every better one; `say` gets those that the flags ask for."""

    def __init__(
        self,
        selection: Selection,
        flags: Flags,
        say: Callable[[Said], None],
        log: Callable[[str], None],
        started: float,
    ) -> None:
        self.selection = selection
        self.flags = flags
        # For standard error.
        self.log = log
        self.optimizes = selection.goal.kind != "satisfy"
        # How many solutions of a satisfaction problem are wanted, or 0 for all.
        self.most = int(not flags.all_solutions) if flags.solutions is None else flags.solutions
        outputs = [(output, output.values()) for output in selection.outputs]
        # The variables whose values `solution` takes, in order.
        self.shown = list(dict.fromkeys(item for _, items in outputs for item in items if isinstance(item, Var)))
        # An output is a list of places among the values of those variables, followed by the constants.
        self._constants = [item for _, items in outputs for item in items if not isinstance(item, Var)]
        places, later = {each: at for at, each in enumerate(self.shown)}, itertools.count(len(self.shown))
        self._outputs = [
            (output, [places[item] if isinstance(item, Var) else next(later) for item in items])
            for output, items in outputs
        ]
        self.count = 0
        # Set when the solver should return. `on_stop` is then called on another thread, again and again until it has.
        self.stopped = False
        self.on_stop: Callable[[], None] = lambda: None
        self._say = say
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
        """Take a number or an `IntSet` for each of `shown`, and return whether the solution is new."""
        if self.has_enough():
            return False
        if self.optimizes and not (self.flags.all_solutions or self.flags.intermediate):
            self._best = values
        else:
            answer = self._answer(values)
            if self._seen is not None and not self._seen.add(repr(list(map(_key, answer.assignments().values())))):
                return False
            self._say(answer)
        self.count += 1
        return True

    def warn(self, warning: Diagnostic) -> None:
        self._say(warning)

    def comment(self, line: str) -> None:
        """Say a line that starts with `%`, after the solutions so far and before the status."""
        self.show_best()
        self._say(line)

    def statistics(self, figures: Mapping[str, int | float | str]) -> None:
        """Keep figures to show at the end, if the flags ask for them."""
        self._statistics |= {name: each if isinstance(each, str) else round(each, 6) for name, each in figures.items()}

    def show_best(self) -> None:
        with self._lock:
            best, self._best = self._best, None
            if best is not None:
                self._say(self._answer(best))

    def finish(self, status: str) -> None:
        self.show_best()
        if status == COMPLETE and self.has_enough() and self.most == 1 and not self.flags.all_solutions:
            status = ""
        if status or not self.count:
            self._say(status or UNKNOWN)
        if self.flags.statistics:
            self._say(Statistics({"nSolutions": self.count, **self._statistics}))

    def _answer(self, values: Sequence[Any]) -> Answer:
        known = [*values, *self._constants]
        outputs = {}
        for output, places in self._outputs:
            as_type, bounds = AS_TYPE[output.type], output.bounds()
            items = list(map(as_type, map(known.__getitem__, places)))
            outputs[output.name] = items[0] if bounds is None else Array(items, bounds)
        return Answer(outputs)


def _key(value: Any) -> Any:
    """Turn a value into lists and numbers, whose `repr` differs wherever the values do."""
    if isinstance(value, Array):
        has_sets = bool(value.items) and isinstance(value.items[0], IntSet)
        return [each.bounds for each in value.items] if has_sets else value.items
    return value.bounds if isinstance(value, IntSet) else value
