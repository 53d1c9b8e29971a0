"""Solutions as Python sees them."""

from __future__ import annotations

from mznflat.base.lean import Any, Generator, Iterator, Mapping, Protocol

from mznflat.base.diagnostics import Diagnostic, Traced
from mznflat.check.types import BOOL, RECORD, Type
from mznflat.evaluate.builtins.showing import nest, show
from mznflat.evaluate.naming import Naming
from mznflat.output.reader import STATUSES, Statistics, read_statistic
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet

# The classes whose values are the same in Python as in the model, unless they belong to an enum.
PLAIN = frozenset([bool, int, float, str])


class Solution(Mapping[str, Any]):
    """The shown variables by name. `str()` gives the text that the output mode asks for."""

    def __init__(self, values: dict[str, Any], objective: Any, text: str) -> None:
        self._values = values
        self._text = text
        self.objective = objective
        # The number that the solver optimised, which an absent objective has too.
        self.optimised = objective
        self.report: Report | None = None
        # For the JSON stream: each section's name and text, and whether that is JSON.
        self.sections: list[tuple[str, str, bool]] = []

    @property
    def checker(self) -> str | None:
        """What the solution checker says, if there is one."""
        return None if self.report is None else self.report.text

    def identity(self) -> str:
        """A text that differs wherever the values or the objective do."""
        return _in_order((self._values, self.objective))

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Solution({self._values!r}, objective={self.objective!r})"


def _in_order(value: Any) -> str:
    """Spell a value like `repr`, but with the members of a set in order."""
    if isinstance(value, frozenset):
        return repr(sorted(value))
    if isinstance(value, list) and _are_plain(value):
        return repr(value)
    if isinstance(value, (dict, list, tuple)):
        return f"[{','.join(map(_in_order, value.values() if isinstance(value, dict) else value))}]"
    return repr(value)


def _are_plain(values: list[Any]) -> bool:
    return PLAIN.issuperset(map(type, values))


# A string is a comment or a status.
Event = Solution | Statistics | str | Diagnostic


class Report:
    """What a solution checker traced and printed, or why it could not. If `is_shown`, the model's output has it."""

    def __init__(self, messages: list[Event | Traced]) -> None:
        self.messages = [each for each in messages if not isinstance(each, Statistics)]
        self.is_shown = False
        self.warnings = [each for each in messages if isinstance(each, Diagnostic) and each.severity == "warning"]
        self.text = "".join(map(_reported, self.messages))


def _reported(message: Event | Traced) -> str:
    if isinstance(message, Diagnostic):
        return f"{message}\n" if message.severity == "error" else ""
    return message.text if isinstance(message, Traced) else f"{message}\n" if isinstance(message, str) else str(message)


class RunningSolver(Protocol):
    def interrupt(self) -> None: ...

    def error_output(self) -> str: ...


class Solutions(Iterator[Solution]):
    """Solutions as they arrive. `status` is "unknown", then "satisfied", and at the end what the solver reports."""

    def __init__(self, events: Iterator[Event], solver: RunningSolver | None = None) -> None:
        self._events = events
        self._solver = solver
        self.status = "unknown"
        self.comments: list[str] = []
        self.statistics: dict[str, int | float | str] = {}
        self.warnings: list[Diagnostic] = []

    @property
    def error_output(self) -> str:
        """The end of what the solver has written to standard error."""
        return "" if self._solver is None else self._solver.error_output()

    def __next__(self) -> Solution:
        for event in self._events:
            if isinstance(event, Solution):
                self.status = "satisfied"
                self.warnings += event.report.warnings if event.report else []
                return event
            if isinstance(event, Diagnostic):
                self.warnings.append(event)
            elif isinstance(event, Statistics):
                self.comments += event.lines()
                self.statistics.update(event.figures)
            elif event in STATUSES:
                self.status = STATUSES[event][0]
            else:
                self.comments.append(event)
                self.statistics.update(filter(None, [read_statistic(event)]))
        raise StopIteration

    def interrupt(self) -> None:
        """Ask the solver to stop, from any thread. Iterating on gives its last solutions."""
        if self._solver is not None:
            self._solver.interrupt()

    def close(self) -> None:
        """Stop the solver, if it is still running."""
        if isinstance(self._events, Generator):
            self._events.close()


def to_python(naming: Naming, value: Any, type: Type) -> Any:
    """Convert a value for Python: arrays to nested lists, sets to frozensets, records to dicts, enums to names."""
    if isinstance(value, Array):
        element, items = type.element(), value.items
        if element.name or not _are_plain(items):
            items = [to_python(naming, item, element) for item in items]
        return nest(items, value, list)
    if isinstance(value, IntSet):
        element = type.element()
        return frozenset(
            bool(member) if element.kind == BOOL else to_python(naming, member, element) for member in value.members()
        )
    if isinstance(value, tuple):
        fields = [to_python(naming, field, part) for field, part in zip(value, type.parts, strict=True)]
        return dict(zip(type.names, fields, strict=True)) if type.kind == RECORD else tuple(fields)
    if isinstance(value, FloatSet):
        return list(value.intervals)
    if isinstance(value, int) and type.name:
        return naming.member_name(type.name, value)
    return value if value is None or isinstance(value, (int, float, str)) else show(naming, value, type)
