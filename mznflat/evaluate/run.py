"""The state of one evaluation, `Run`, and its parts."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault, Traced
from mznflat.base.isolation import stop_if_abandoned
from mznflat.base.limits import Limits
from mznflat.base.source import Span
from mznflat.check.types import Type
from mznflat.evaluate.naming import Naming
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint

STEPS_PER_PULSE: Final = 8192
# Probes may take this many pulses to begin with, and this many more for each pulse of other work.
FIRST_PULSES_FOR_PROBES: Final = 4
PULSES_EARNED_FOR_PROBES: Final = 2


class Watchdog:
    """Holds a compile to its limits, reports its progress, and stops it once the caller has given up."""

    def __init__(self, limits: Limits) -> None:
        # Copied, since `Limits` is not compiled and these are read for each call and element.
        self.deepest_recursion: Final = limits.recursion
        self.greatest_height: Final = limits.height
        self.largest_array: Final = limits.array_size
        # Called now and then with the name of the stage.
        self.report: Callable[[str], None] | None = None
        self.stage = "flattening"
        self._steps_left = STEPS_PER_PULSE
        # Set while an index evaluates what the plain loop might not: see `row_index.py`.
        self.is_probing = False
        self.pulses_for_probes = FIRST_PULSES_FOR_PROBES

    def step(self) -> None:
        self._steps_left -= 1
        if self._steps_left == 0:
            self._steps_left = STEPS_PER_PULSE
            self.begin(self.stage)
            if self.is_probing:
                self._charge_probe(1)
            else:
                self.pulses_for_probes += PULSES_EARNED_FOR_PROBES

    def _charge_probe(self, pulses: int) -> None:
        self.pulses_for_probes = max(0, self.pulses_for_probes - pulses)
        if self.pulses_for_probes == 0:
            raise Fault("a probe takes too long")

    def begin(self, stage: str) -> None:
        """Report the stage. That also lets other threads and signals in."""
        self.stage, report = stage, self.report
        stop_if_abandoned()
        if report is not None:
            report(stage)

    def check_size(self, size: int) -> None:
        if size > self.largest_array:
            message = f"an array here has more than {self.largest_array:,} elements"
            raise Fault(message, notes=["--max-array-size raises the limit"])
        if self.is_probing:
            self._charge_probe(size // STEPS_PER_PULSE)


class ReverseMap:
    """When a solution is printed, `variable` is this function of `arguments`."""

    def __init__(self, variable: Any, function: str, types: list[Type], arguments: list[Any], span: Span) -> None:
        self.variable = variable
        self.function = function
        self.types = types
        self.arguments = arguments
        self.span = span


class AddedOutput:
    """What constraints add to the output model while they are flattened."""

    def __init__(self) -> None:
        # The section, text and origin of each `output_to_section`.
        self.sections: list[tuple[str, str, Span | None]] = []
        self.json_sections: list[str] = []
        # The variables that `show` met before they had values: each with its type, the function, and its widths.
        self.shown_later: list[tuple[Any, Type, str, list[int]]] = []
        # The `let` variables that are annotated `::output`, by name.
        self.locals: dict[str, tuple[Any, Type]] = {}
        self.reverse_maps: list[ReverseMap] = []


class Printing:
    """What builtins can ask for while a solution is printed."""

    def __init__(self, as_json: Callable[[bool], str], propagate: Callable[[FlatModel], None]) -> None:
        # The solution for `outputJSON`, with or without the objective.
        self.as_json = as_json
        # Gives a global's auxiliary variables the values that follow from its fixed arguments.
        self.propagate = propagate
        self.checker_report = ""
        self.shows_checker_report = False


class Run:
    """One evaluation: the flat model that it fills, and what its nodes and builtins keep between calls."""

    def __init__(self, trace: Callable[[str], None], seed: int, limits: Limits | None = None) -> None:
        self.limits = limits or Limits()
        self.watchdog: Final = Watchdog(self.limits)
        self.model: Final = FlatModel(self.watchdog.step)
        self.naming = Naming()
        self.output: Final = AddedOutput()
        # None while a model is compiled.
        self.printing: Printing | None = None
        self.trace = trace
        # Without this, sections go to `trace` too.
        self.trace_to_section: Callable[[Traced], None] | None = None
        self.log: list[str] = []
        self.seed = seed
        self.random: Any = None
        # The height at which the top-level declaration that is being evaluated was asked for.
        self.base_height = 0
        # Goes up when top-level names get other values, as they do for each solution that is printed.
        self.epoch = 0
        # What a decomposition added of its own accord inside an annotated expression.
        self.unannotated: set[Constraint] = set()

    def stop_probe(self) -> None:
        """Make a probe fail. Whatever would show that a pure expression was evaluated calls this first."""
        if self.watchdog.is_probing:
            raise Fault("a probe cannot evaluate this")

    def successor(self) -> Run:
        """Start an evaluation with an empty model, for the same target, level and enums, within the same limits."""
        run = Run(self.trace, self.seed, self.limits)
        run.model.capabilities, run.model.sets_as_booleans = self.model.capabilities, self.model.sets_as_booleans
        run.model.level, run.naming = self.model.level, self.naming
        run.watchdog.report, run.watchdog.stage = self.watchdog.report, self.watchdog.stage
        return run
