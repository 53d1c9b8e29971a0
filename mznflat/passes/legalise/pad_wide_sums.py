"""Add constant terms to each sum that can pass 32 bits, so that Gecode and Chuffed, which add in 64 bits, get it right.

    before: int_lin_le([1,1,1,1],[w,x,y,z],3000000005)
    after:  int_lin_le([1,-1,1,1,1,1,-3],[0,0,w,x,y,z,1000000000],5)

The last term takes what of the constant is too wide for a literal. The two zeros are for Chuffed: it reports a broken
sum as a new bound of the first variable of one sign, and cuts that bound to 32 bits unless the variable is a constant
or has few values.
"""

from __future__ import annotations

from mznflat.flat.bounds import reach_of
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.spelling import is_difference
from mznflat.values.numbers import LARGEST_NARROW, LARGEST_NUMBERED, is_infinite
from mznflat.values.sets import int_range


def pad_wide_sums(model: FlatModel) -> None:
    capabilities = model.capabilities
    zero, unit = [model.new_int(model.ints, int_range(value, value)) for value in (0, LARGEST_NUMBERED)]
    for linear in model.selection.constraints:
        if isinstance(linear, Linear) and _is_wide(linear, capabilities.unbounded_range):
            if capabilities.pads_wide_sums:
                linear.coefficients, linear.variables = [1, -1, *linear.coefficients], [zero, zero, *linear.variables]
            if has_constant_to_split(linear):
                units, linear.constant = divmod(linear.constant, LARGEST_NUMBERED)
                linear.coefficients = [*linear.coefficients, units if isinstance(linear, LinearDefinition) else -units]
                linear.variables = [*linear.variables, unit]


def has_constant_to_split(linear: Linear) -> bool:
    """Whether the constant, or that of the negation, is too wide for one literal and not for the product of two."""
    is_sum = len(linear.variables) > 1 or isinstance(linear, LinearDefinition)
    return is_sum and LARGEST_NARROW <= abs(linear.constant) < LARGEST_NARROW * LARGEST_NUMBERED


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
    reach = reach_of(variable)
    return unbounded_range if is_infinite(reach) else reach
