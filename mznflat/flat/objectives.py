"""The number that a solver optimises for an optional objective, and the value that a solution shows for it."""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.flat.bounds import float_high, float_low
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Opt, from_lit, high_of, low_of
from mznflat.flat.elements import choose, inner_value, occurs, optional
from mznflat.flat.linear import EQUAL, compare_ints
from mznflat.values.numbers import is_infinite


def number_to_optimise(model: FlatModel, objective: Any, is_float: bool, minimises: bool) -> Any:
    """The objective where it occurs, and elsewhere a number that is worse than all its values."""
    present = occurs(objective)
    if present.is_constant or not isinstance(objective, Opt):
        value = optional(present, inner_value(objective))
        if value is not None:
            return value
        zero: Any = 0
        if is_float:
            zero = 0.0
        return zero
    value, sign = objective.value, 1 if minimises else -1
    worse: Any
    if is_float:
        bound = float_high(value) if minimises else float_low(value)
        worse = bound + sign * max(1.0, abs(bound) / 1024)
    else:
        worse = (high_of(value) if minimises else low_of(value)) + sign
    if math.isinf(worse) if is_float else is_infinite(high_of(value) if minimises else low_of(value)):
        side = "an upper" if minimises else "a lower"
        raise Fault(f"an optional objective needs {side} bound, since absent counts as worse than any value")
    return choose(model, present, value, worse)


def as_boolean(model: FlatModel, objective: Any) -> Any:
    """The Boolean that an objective of 0 or 1 was made from."""
    if objective is None:
        return None
    return optional(occurs(objective), from_lit(compare_ints(model, inner_value(objective), EQUAL, 1)))
