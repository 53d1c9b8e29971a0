"""Take `:: domain` off the constraints on which it makes a solver lose solutions, crash or hang.

    before: int_times(x,y,z) :: domain, with x and y in 1..40000
    after:  int_times(x,y,z)

The annotation only asks for more pruning, so the model means the same without it.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, IntVar, current, high_of, low_of
from mznflat.flat.linear import Linear
from mznflat.flat.operations import ARRAY_INT_ELEMENT, ARRAY_VAR_INT_ELEMENT, INT_TIMES
from mznflat.flat.ranges import operands_of
from mznflat.passes.kinds import kinds_of

# For `domain` on an equation or a product, Gecode tries all combinations of values, and `-t` does not interrupt that.
MOST_COMBINATIONS: Final = 100_000_000


def weaken_propagation(model: FlatModel) -> None:
    kinds = kinds_of(model)
    for constraint in model.constraints() if kinds.has_annotations else kinds.sums_and_calls:
        annotations = constraint.annotations
        if annotations is not None and not constraint.dead and not _is_small_sum(constraint):
            others = [each for each in annotations if each.name != "domain"]
            if len(others) < len(annotations) and _is_unsafe(model, constraint):
                constraint.reannotate(others)


def _is_small_sum(constraint: Constraint) -> bool:
    """Tell from bounds alone that a sum has few combinations, as the index of each look-up in a matrix has."""
    if not isinstance(constraint, Linear):
        return False
    combinations = 1
    for term in constraint.variables:
        variable = term.find()
        combinations *= variable.high - variable.low + 1
        if combinations > MOST_COMBINATIONS:
            return False
    return True


def _is_unsafe(model: FlatModel, constraint: Constraint) -> bool:
    capabilities = model.capabilities
    if isinstance(constraint, Linear):
        return capabilities.enumerates_for_domain and constraint.is_equation() and _has_many_combinations(constraint)
    if not isinstance(constraint, FlatCall):
        return False
    if constraint.operation.builtin is INT_TIMES:
        return capabilities.enumerates_for_domain and _has_many_combinations(constraint)
    widest = capabilities.widest_for_domain.get(constraint.operation.name)
    if widest is None:
        return False
    # The position in an array is not among the values that a look-up compares.
    first = 1 if constraint.operation.builtin in (ARRAY_INT_ELEMENT, ARRAY_VAR_INT_ELEMENT) else 0
    numbers = [each for each in operands_of(constraint)[first:] if isinstance(each, (int, IntVar))]
    return bool(numbers) and max(map(high_of, numbers)) - min(map(low_of, numbers)) >= widest


def _has_many_combinations(constraint: Constraint) -> bool:
    """Whether there are too many to try. The variable with the most values does not count: the others decide it."""
    variables = [each for each in map(current, operands_of(constraint)) if isinstance(each, IntVar)]
    if not all(each.bounded for each in variables):
        return True
    combinations = 1
    for size in sorted([each.count_values() for each in variables])[:-1]:
        combinations *= size
        if combinations > MOST_COMBINATIONS:
            return True
    return False
