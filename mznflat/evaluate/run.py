"""One run of flattening: the flat model, and what builtins need beside it."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault, Traced
from mznflat.base.isolation import stop_if_abandoned
from mznflat.base.limits import Limits
from mznflat.base.source import Span
from mznflat.check.types import Type, quoted
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, current
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.enums import Enumeration
from mznflat.values.numbers import show_float, show_int
from mznflat.values.sets import FloatSet, IntSet

STEPS_PER_PULSE: Final = 8192
MOST_SHOWN: Final = 8


class ReverseMap:
    """When a solution is printed, `variable` is this function of `arguments`."""

    def __init__(self, variable: Any, function: str, types: list[Type], arguments: list[Any], span: Span) -> None:
        self.variable = variable
        self.function = function
        self.types = types
        self.arguments = arguments
        self.span = span


class Run:
    """One evaluation: the flat model that it fills, its limits, and what its builtins have collected."""

    def __init__(self, trace: Callable[[str], None], seed: int, limits: Limits | None = None) -> None:
        self.model: Final = FlatModel(self.step)
        self.limits = limits or Limits()
        self.deepest_recursion = self.limits.recursion
        self.greatest_height = self.limits.height
        self.largest_array = self.limits.array_size
        # The height at which the top-level declaration that is being evaluated was asked for.
        self.base_height = 0
        self.stage = "flattening"
        self.progress: Callable[[Run], None] | None = None
        self.steps_to_pulse = STEPS_PER_PULSE
        self.trace = trace
        # Without this, sections go to `trace` too.
        self.trace_to_section: Callable[[Traced], None] | None = None
        self.seed = seed
        self.random: Any = None
        self.enums: dict[str, Enumeration] = {}
        # Set while solutions are printed: `outputJSON`, with or without the objective.
        self.solution_json: Callable[[bool], Any] | None = None
        self.checker_report = ""
        self.shows_checker_report = False
        # Set then too: a global's auxiliary variables follow from its fixed arguments by propagation.
        self.propagate: Callable[[FlatModel], None] | None = None
        # What a decomposition added of its own accord inside an annotated expression.
        self.unannotated: set[Constraint] = set()
        self.log: list[str] = []
        # Text for `output_to_section`, in which `shown_later` stands for the variables that `show` met.
        self.sections: list[tuple[str, str, Span | None]] = []
        self.json_sections: list[str] = []
        self.shown_later: list[tuple[Any, Any, str, list[int]]] = []
        # The `let` variables that are annotated `::output`, each with its name and type.
        self.local_outputs: dict[str, tuple[Any, Type]] = {}
        self.reverse_maps: list[ReverseMap] = []

    def successor(self) -> Run:
        """An empty model for the same target, within the same limits."""
        run = Run(self.trace, self.seed, self.limits)
        run.model.capabilities, run.model.sets_as_booleans = self.model.capabilities, self.model.sets_as_booleans
        run.model.level = self.model.level
        run.stage, run.progress, run.enums = self.stage, self.progress, self.enums
        return run

    def step(self) -> None:
        self.steps_to_pulse -= 1
        if self.steps_to_pulse == 0:
            self.steps_to_pulse = STEPS_PER_PULSE
            self.pulse()

    def pulse(self) -> None:
        """Let other threads and signals in, stop if the caller has given up, and report progress."""
        stop_if_abandoned()
        progress = self.progress
        if progress is not None:
            progress(self)

    def begin(self, stage: str) -> None:
        self.stage = stage
        self.pulse()

    def check_size(self, size: int) -> None:
        if size > self.largest_array:
            raise Fault(
                f"an array here has more than {self.largest_array:,} elements",
                notes=["--max-array-size raises the limit"],
            )

    def member_name(self, enum: str, member: int, as_source: bool = False) -> str:
        definition = self.enums.get(enum)
        if definition is None:
            return show_int(member)
        part, offset = definition.find(member)
        if part is None or part.constructor == "_":
            return f"to_enum({quoted(enum)},{member})"
        name = part.constructor or part.names[offset]
        name = quoted(name) if as_source else name
        return f"{name}({self.member_name(part.inner, part.argument(offset), as_source)})" if part.constructor else name

    def describe(self, value: Any, enum: str = "") -> str:
        """A value in a message; a variable goes by what it can still be."""
        value = current(value)
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return self.member_name(enum, value)
        if isinstance(value, IntVar):
            return f"in {self.describe(value.domain(), enum)}"
        if isinstance(value, FloatVar):
            return f"in {show_float(value.low)}..{show_float(value.high)}"
        if isinstance(value, IntSet) and enum and not value.is_empty():
            ends = [self.member_name(enum, bound) for bound in value.bounds[:MOST_SHOWN]]
            return " union ".join(
                [
                    f"{{{ends[at]}}}" if ends[at] == ends[at + 1] else f"{ends[at]}..{ends[at + 1]}"
                    for at in range(0, len(ends), 2)
                ]
            )
        if isinstance(value, (Array, tuple)):
            items = value.items if isinstance(value, Array) else list(value)
            listed = ", ".join([self.describe(item, enum) for item in items[:MOST_SHOWN]]) + (
                ", ..." if len(items) > MOST_SHOWN else ""
            )
            return f"[{listed}]" if isinstance(value, Array) else f"({listed})"
        if isinstance(value, (IntSet, FloatSet, float, str)):
            text = (
                show_float(value)
                if isinstance(value, float)
                else f'"{value}"'
                if isinstance(value, str)
                else value.show()
            )
            return text if len(text) < 70 else text[:65] + "..."
        return "<>" if value is None else value.name if isinstance(value, Annotation) else "a variable"
