"""Start each sum that can pass 32 bits with two terms that are zero, so that Chuffed gets it right.

    before: int_lin_le([1,1,1],[x,y,z],2000000000)
    after:  int_lin_le([1,-1,1,1,1],[0,0,x,y,z],2000000000)

Chuffed adds up a sum in 64 bits. When the sum is broken, it reports that as a new bound of the first variable of one
sign, and cuts that bound to 32 bits unless the variable is a constant or has few values. Other solvers drop the zeros.
"""

from __future__ import annotations

from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.model import FlatModel
from mznflat.flat.selection import Selection
from mznflat.flat.spelling import is_difference
from mznflat.flat.variables import IntVar
from mznflat.values.numbers import LARGEST_NARROW, is_infinite
from mznflat.values.sets import int_range


def pad_wide_sums(model: FlatModel, selection: Selection) -> None:
    zero = model.new_int(model.ints, int_range(0, 0))
    for linear in selection.constraints:
        if linear.scheduled and isinstance(linear, Linear) and _is_wide(linear, model.capabilities.unbounded_range):
            linear.coefficients, linear.variables = [1, -1, *linear.coefficients], [zero, zero, *linear.variables]


def _is_wide(linear: Linear, unbounded_range: int) -> bool:
    """Whether the terms and the constant together can pass 32 bits. A comparison of two values adds nothing up."""
    if isinstance(linear, LinearDefinition):
        reach = _reach(linear.result, unbounded_range)
    elif len(linear.variables) == 1 or (linear.constant in (0, -1) and is_difference(linear.coefficients)):
        return False
    else:
        reach = 0
    for at, variable in enumerate(linear.variables):
        reach += abs(linear.coefficients[at]) * _reach(variable, unbounded_range)
    return reach + abs(linear.constant) > LARGEST_NARROW


def _reach(variable: IntVar, unbounded_range: int) -> int:
    now = variable.find()
    reach = max(-now.low, now.high)
    return unbounded_range if is_infinite(reach) else reach
