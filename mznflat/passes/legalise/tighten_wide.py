"""Propagate bounds through arithmetic in both directions, wherever a variable is wide or has no bounds.

    before: x, y >= 1; x * y <= 100
    after:  x, y in 1..100; x * y <= 100

Flattening bounds a result by its operands only once, and never the operands by the result.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, current, is_narrow
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition, propagate_bounds
from mznflat.flat.ranges import bound_arguments, bound_result, operands_of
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
            _bound_operands(model, constraint)


def _with_wide_operands(constraints: list[Constraint]) -> list[Constraint]:
    return [each for each in constraints if not each.dead and not all(is_narrow(part) for part in operands_of(each))]


def _bound_operands(model: FlatModel, constraint: Constraint) -> None:
    if isinstance(constraint, LinearDefinition):
        total = constraint.terms(constraint.constant)
        total.add_variable(constraint.result, -1)
        propagate_bounds(model, total, EQUAL, True)
    elif isinstance(constraint, Linear):
        control = constraint.control.find()
        if control.is_constant:
            propagate_bounds(model, constraint.terms(-constraint.constant), constraint.relation, control is TRUE)
    elif isinstance(constraint, FlatCall) and constraint.control is TRUE and not constraint.declaration:
        bound_arguments(model, constraint.name, [current(argument) for argument in constraint.arguments])
