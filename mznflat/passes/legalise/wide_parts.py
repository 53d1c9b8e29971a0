"""Find the few constraints and variables that come near 32 bits, so that the passes for those skip the rest."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import UseWalk, needed_among
from mznflat.flat.core.variables import Constraint, IntVar, Lit, SetVar, Var, Vector, current
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.values.numbers import LARGEST_NUMBERED, times
from mznflat.values.sets import IntSet


def wide_constraints(model: FlatModel) -> list[Constraint]:
    """Those that would be written, and may hold a number past the least of any solver's limits, or no bound."""
    vectors: dict[Vector, bool] = {}
    suspects = [each for each in model.constraints() if not each.dead and not _is_small(each, vectors)]
    return suspects if all(each.required for each in suspects) else needed_among(model, suspects)


def wide_parts(model: FlatModel) -> tuple[list[Constraint], list[Var]]:
    """With every such variable that would be written."""
    constraints, finder = wide_constraints(model), _Finder()
    finder.walk_outside_constraints(model)
    for constraint in constraints:
        finder.walk_operands(constraint)
        finder.walk_annotations(constraint)
    return constraints, [finder.found[serial] for serial in sorted(finder.found)]


class _Finder(UseWalk):
    def __init__(self) -> None:
        super().__init__()
        self.found: dict[int, Var] = {}

    def meet(self, variable: Var) -> None:
        if not _is_small_value(variable):
            now = current(variable)
            if isinstance(now, Var):
                self.found[now.serial] = now


def _is_small(constraint: Constraint, vectors: dict[Vector, bool]) -> bool:
    annotations = constraint.annotations
    if annotations is not None and any(annotation.arguments for annotation in annotations):
        return False
    if isinstance(constraint, Linear):
        return _is_small_sum(constraint)
    for argument in constraint.arguments if isinstance(constraint, FlatCall) else []:
        if isinstance(argument, Vector):
            if argument not in vectors:
                vectors[argument] = all(_is_small_value(item) for item in argument.items)
            if not vectors[argument]:
                return False
        elif not _is_small_value(argument):
            return False
    return True


def _is_small_sum(linear: Linear) -> bool:
    reach = abs(linear.constant)
    for at in range(len(linear.variables)):
        variable = linear.variables[at].find()
        if not variable.bounded:
            return False
        reach += times(abs(linear.coefficients[at]), max(-variable.low, variable.high, 1))
    return reach < LARGEST_NUMBERED and (not isinstance(linear, LinearDefinition) or _is_small_value(linear.result))


def _is_small_value(value: Any) -> bool:
    if isinstance(value, IntVar):
        variable = value.find()
        return -LARGEST_NUMBERED < variable.low and variable.high < LARGEST_NUMBERED
    if isinstance(value, Lit):
        return True
    if isinstance(value, int):
        return -LARGEST_NUMBERED < value < LARGEST_NUMBERED
    members = value.find().universe if isinstance(value, SetVar) else value
    if isinstance(members, IntSet):
        return members.is_empty() or (-LARGEST_NUMBERED < members.low and members.high < LARGEST_NUMBERED)
    return isinstance(value, (Var, float, str))
