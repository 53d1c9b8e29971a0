"""Propagate bounds through arithmetic in both directions, wherever a variable is wide or has no bounds.

    before: x, y >= 1; x * y <= 100
    after:  x, y in 1..100; x * y <= 100

Flattening bounds a result by its operands only once, and never the operands by the result.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, is_narrow
from mznflat.flat.ranges import bound_operands, bound_result, operands_of
from mznflat.passes.legalise.wide_parts import wide_constraints

# Bounds can creep, so the rounds are few.
MOST_ROUNDS: Final = 12


def tighten_wide(model: FlatModel) -> None:
    pending = wide_constraints(model)
    for _ in range(MOST_ROUNDS):
        pending = _with_wide_operands(pending)
        mark = len(model.changed)
        tighten_bounds(model, pending)
        if len(model.changed) == mark:
            break


def tighten_bounds(model: FlatModel, constraints: list[Constraint]) -> None:
    """Propagate bounds once from operands to results, and then once from results to operands."""
    for constraint in constraints:
        model.resume(constraint)
        bound_result(model, constraint)
    for constraint in reversed(constraints):
        model.resume(constraint)
        if constraint.required and not constraint.dead:
            bound_operands(model, constraint)


def _with_wide_operands(constraints: list[Constraint]) -> list[Constraint]:
    return [each for each in constraints if not each.dead and not all(is_narrow(part) for part in operands_of(each))]
