"""Leave out, with a warning, the annotations that the solver could not read. The model means the same without them.

    before: warm_start([x,y],[1,5000000000])
    after:  warm_start([x],[1])

Of a sequence of searches, or of the values of a warm start, only the unreadable ones go.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Search
from mznflat.flat.core.variables import FloatVar, Opt, SetVar, current
from mznflat.passes.kinds import kinds_of
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.numbers import LARGEST_NARROW, is_infinite, is_wide
from mznflat.values.sets import FloatSet, IntSet

SEQUENCES: Final = ("seq_search", "warm_start_array")
# Each has an array of variables, and an array of their values.
WARM_STARTS: Final = ("warm_start", "warm_start_int")


def fit_annotations(model: FlatModel) -> None:
    fitter = _Fitter(model)
    model.goal.search = [
        Search(kept, each.span) for each in model.goal.search for kept in fitter.readable([each.annotation], each.span)
    ]
    for variable, attached in model.variable_annotations.items():
        attached[:] = fitter.readable(attached, variable.origin())
    for constraint in model.constraints() if kinds_of(model).has_annotations else []:
        annotations = constraint.annotations
        if annotations is not None and not constraint.dead and fitter.first_obstacle(annotations):
            constraint.reannotate(fitter.readable(annotations, constraint.origin))


class _Fitter:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        # The limits are those of Gecode and Chuffed, which also read what the default target writes.
        self.is_narrow = model.capabilities.largest_integer != 0
        # An array that many annotations share is looked at once.
        self.obstacles: dict[Array, str] = {}

    def readable(self, annotations: list[Annotation], origin: Span | None) -> list[Annotation]:
        kept: list[Annotation] = []
        for annotation in annotations:
            obstacle = self._obstacle(annotation)
            part = self._readable_part(annotation, origin) if obstacle else annotation
            if part is not None and not self._obstacle(part):
                kept.append(part)
            if obstacle and (part is None or annotation.name not in SEQUENCES):
                self.model.origin = origin
                subject = "the annotation" if part is None else "a part of the annotation"
                self.model.warn(f"{subject} `{annotation.name}` is left out, since {obstacle}")
        return kept

    def _readable_part(self, annotation: Annotation, origin: Span | None) -> Annotation | None:
        lists = [argument.items for argument in annotation.arguments if isinstance(argument, Array)]
        if len(lists) < len(annotation.arguments):
            return None
        if annotation.name in SEQUENCES and len(lists) == 1 and all(isinstance(each, Annotation) for each in lists[0]):
            return Annotation(annotation.name, [list_of(self.readable(lists[0], origin))])
        if annotation.name in WARM_STARTS and len(lists) == 2:
            pairs = [pair for pair in zip(lists[0], lists[1], strict=False) if not self._obstacle(pair)]
            columns: list[Any] = [list_of([pair[at] for pair in pairs]) for at in (0, 1)]
            return Annotation(annotation.name, columns) if pairs else None
        return None

    def first_obstacle(self, values: list[Any]) -> str:
        for value in values:
            obstacle = self._obstacle(value)
            if obstacle:
                return obstacle
        return ""

    def _obstacle(self, given: Any) -> str:
        """Say why the solver cannot read the value. The text is empty if it can."""
        value = current(given)
        if isinstance(value, Annotation):
            return self.first_obstacle(value.arguments)
        if isinstance(value, Array):
            if value not in self.obstacles:
                self.obstacles[value] = self.first_obstacle(value.items)
            return self.obstacles[value]
        if isinstance(value, tuple):
            return self.first_obstacle(list(value))
        if isinstance(value, Opt):
            return self._obstacle(value.value)
        if isinstance(value, IntSet):
            return "" if value.is_empty() else self.first_obstacle([value.low, value.high])
        if isinstance(value, FloatSet):
            if self.is_narrow:
                return "neither Gecode nor Chuffed reads a set of floats in an annotation"
            if len(value.intervals) != 1:
                return "FlatZinc has no set of floats but a range"
            return self.first_obstacle([value.low, value.high])
        if isinstance(value, FloatVar) and not self.model.capabilities.floats:
            return f"{self.model.capabilities.solver} has no float variables"
        if isinstance(value, SetVar) and self.model.sets_as_booleans:
            return "the solver is given no set variables"
        if value is None:
            return "FlatZinc has no absent value"
        if (isinstance(value, float) and math.isinf(value)) or (isinstance(value, int) and is_infinite(value)):
            return "FlatZinc has no infinite numbers"
        if isinstance(value, int) and self.is_narrow and is_wide(value):
            return f"a 32-bit solver reads no integer beyond ±{LARGEST_NARROW:,}"
        return ""
