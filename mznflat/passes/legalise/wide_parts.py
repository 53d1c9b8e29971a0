"""Find the few constraints and variables that come near 32 bits, so that the passes for those skip the rest.

    before: var 0..3000000000: x
    after:  the same model, with `is_near_32_bits` set

A variable without bounds counts as wide.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import BoolToInt
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import UseWalk, needed_among
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Opt, SetVar, Var, Vector, current
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.passes.kinds import kinds_of
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import HALF_NARROW, LARGEST_NARROW, LARGEST_NUMBERED, is_infinite, times
from mznflat.values.sets import IntSet

# Gecode's sets have half the range of its integers.
LARGEST_MEMBER: Final = HALF_NARROW


def find_wide_numbers(model: FlatModel) -> None:
    """Note whether the passes for numbers near 32 bits have anything to do."""
    model.is_near_32_bits = model.is_near_32_bits or _has_wide_numbers(model)


def _has_wide_numbers(model: FlatModel) -> bool:
    """Look for wide literals. Wide variables and sums were noted as they were made, so this is cheap."""
    outside = [*[output.value for output in model.outputs], *model.goal.annotations()]
    outside += [annotation for attached in model.variable_annotations.values() for annotation in attached]
    if any(wide_literal(value, LARGEST_NUMBERED) for value in outside):
        return True
    if model.has_wide_numbers:
        # Most variables that were made without bounds have got them since. Then no later call has to look again.
        suspects = _suspects(model)
        constraints = needed_among(model, suspects)
        is_wide = bool(constraints or _wide_variables(model, constraints))
        model.has_wide_numbers = is_wide or len(suspects) > 0
        return is_wide
    kinds = kinds_of(model)
    for call in kinds.calls:
        for argument in call.arguments:
            if not isinstance(argument, Var) and wide_literal(argument, LARGEST_NUMBERED):
                return True
    for constraint in model.constraints() if kinds.has_annotations else []:
        annotations = constraint.annotations
        if annotations is not None and any(wide_literal(annotation) for annotation in annotations):
            return True
    return False


def wide_literal(value: Any, limit: int = LARGEST_NARROW) -> int:
    """Find a number or a fixed variable in the value that is past the limit, or else return zero."""
    value = current(value)
    if isinstance(value, (IntVar, Lit)):
        return 0
    if isinstance(value, int):
        return 0 if -limit <= value <= limit else value
    if isinstance(value, IntSet):
        return next((end for end in (value.low, value.high) if abs(end) > LARGEST_MEMBER and not is_infinite(end)), 0)
    if isinstance(value, Vector) and not value.has_large_literal():
        return 0
    for part in _parts(value):
        number = wide_literal(part, limit)
        if number:
            return number
    return 0


def _parts(value: Any) -> list[Any]:
    if isinstance(value, (Vector, Array)):
        return value.items
    if isinstance(value, Annotation):
        return value.arguments
    return [value.value] if isinstance(value, Opt) else list(value) if isinstance(value, tuple) else []


def wide_constraints(model: FlatModel) -> list[Constraint]:
    """List the needed constraints that may hold a number past the least of any solver's limits, or no bound."""
    return needed_among(model, _suspects(model))


def _suspects(model: FlatModel) -> list[Constraint]:
    vectors: dict[Vector, bool] = {}
    return [each for each in model.constraints() if not each.dead and not _is_small(each, vectors)]


def wide_parts(model: FlatModel) -> tuple[list[Constraint], list[Var]]:
    """List the wide constraints, and every wide variable that would be written."""
    constraints = wide_constraints(model)
    return constraints, _wide_variables(model, constraints)


def _wide_variables(model: FlatModel, constraints: list[Constraint]) -> list[Var]:
    finder = _Finder()
    finder.walk_outside_constraints(model)
    for constraint in constraints:
        finder.walk_operands(constraint)
        finder.walk_annotations(constraint)
    return [finder.found[serial] for serial in sorted(finder.found)]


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
    if isinstance(constraint, (Clause, BoolToInt)) or not isinstance(constraint, FlatCall):
        return True
    for argument in constraint.arguments:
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
