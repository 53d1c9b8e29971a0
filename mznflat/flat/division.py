"""`div` and `mod`, which round towards zero. In the flat model a divisor is always positive.

Chuffed also needs a dividend of a fixed sign. `x div d` is then `max(x, 0) div d - max(-x, 0) div d`, where bounds
pass both ways, as they do not through a product of magnitude and sign.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import (
    IntFunction,
    Multiplication,
    absolute,
    bool_to_int,
    define_int,
    extremum,
    multiply,
    require_member,
    sign_of,
    within,
)
from mznflat.flat.bounds import reach_of
from mznflat.flat.calls import FlatFunction
from mznflat.flat.core.model import MIXED, ROOT, FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, current, domain_of, high_of, is_narrow, low_of
from mznflat.flat.linear import EQUAL, LinearDefinition, add_ints, affine, compare_ints, define_sum, state_linear
from mznflat.flat.operations import INT_ABS, INT_DIV, INT_MOD
from mznflat.flat.sums import Sum
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, checked, is_wide, lower_bound, upper_bound
from mznflat.values.sets import INTEGERS, IntSet, int_range

NONZERO: Final = INTEGERS.diff(int_range(0, 0))


def _nonzero(model: FlatModel, context: int, divisor: Any) -> Any:
    """Require a divisor that is not zero, and return one that never is."""
    if not domain_of(divisor).contains(0):
        return divisor
    require_member(model, context, divisor, NONZERO, "division by zero")
    if context == ROOT:
        return divisor
    zero = bool_to_int(model, compare_ints(model, divisor, EQUAL, 0))
    return add_ints(model, divisor, zero, -1 if high_of(divisor) <= 0 else 1)


class _Division(IntFunction):
    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        return divide_magnitudes(model, operands[0], operands[1], self.operation is INT_DIV)


class _SignedDivision(IntFunction):
    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        return _divide_by_positive(model, operands[0], operands[1], self.operation is INT_DIV)


def divide_magnitudes(model: FlatModel, first: Any, second: Any, quotient: bool) -> Any:
    dividend, divisor = current(first), current(second)
    if not isinstance(dividend, IntVar) and not isinstance(divisor, IntVar):
        return (INT_DIV if quotient else INT_MOD).evaluate(dividend, divisor)
    if dividend is divisor:
        return 1 if quotient else 0
    if high_of(divisor) == 1:
        return dividend if quotient else 0
    if high_of(dividend) < low_of(divisor):
        return 0 if quotient else dividend
    if not quotient and isinstance(dividend, IntVar) and not is_narrow(dividend):
        reduced = _congruent(model, dividend, divisor)
        if high_of(reduced) < dividend.high:
            return divide_magnitudes(model, reduced, divisor, False)
    if not quotient and not model.capabilities.remainder:
        return _remainder_from_quotient(model, dividend, divisor)
    return define_int(model, INT_DIV if quotient else INT_MOD, dividend, divisor, _Division)


def _congruent(model: FlatModel, value: IntVar, modulus: Any) -> Any:
    """A value that leaves the same remainder, from the remainders of its factors or terms. Neither is negative."""
    definition = value.definition
    if definition is None or definition.dead or is_wide((high_of(modulus) - 1) * (high_of(modulus) - 1)):
        return value
    inner: Any = None
    if isinstance(definition, FlatFunction) and definition.operation is INT_ABS:
        inner = current(definition.arguments[0])
    elif isinstance(definition, LinearDefinition) and definition.coefficients == [-1] and definition.constant == 0:
        inner = current(definition.variables[0])
    if inner is not None:
        definition = inner.definition if isinstance(inner, IntVar) else None
        if not isinstance(definition, FlatFunction):
            return value
    if isinstance(definition, Multiplication) and not definition.dead:
        factors = [absolute(model, factor) for factor in definition.arguments[:2]]
        left, right = [divide_magnitudes(model, factor, modulus, False) for factor in factors]
        return multiply(model, left, right)
    if not isinstance(definition, LinearDefinition) or isinstance(modulus, IntVar):
        return value
    if any(variable.find().low < 0 for variable in definition.variables):
        return value
    total = Sum(MIXED)
    total.constant = definition.constant % modulus
    for at, variable in enumerate(definition.variables):
        total.add(divide_magnitudes(model, variable, modulus, False), definition.coefficients[at] % modulus)
    return define_sum(model, total)


def _remainder_from_quotient(model: FlatModel, dividend: Any, divisor: Any) -> Any:
    whole = divide_magnitudes(model, dividend, divisor, True)
    total = Sum(MIXED)
    total.add(dividend, 1)
    if isinstance(divisor, IntVar):
        total.add(within(model, multiply(model, whole, divisor), 0, high_of(dividend)), -1)
    else:
        total.add(whole, -divisor)
    return within(model, define_sum(model, total), 0, INT_MOD.bounds(dividend, divisor)[1])


def _divide_by_positive(model: FlatModel, first: Any, second: Any, quotient: bool) -> Any:
    dividend, divisor = current(first), current(second)
    if low_of(dividend) >= 0 or high_of(dividend) <= 0 or _is_reducible(dividend):
        magnitude = divide_magnitudes(model, absolute(model, dividend), divisor, quotient)
        return multiply(model, magnitude, sign_of(model, dividend))
    if high_of(divisor) == 1:
        return dividend if quotient else 0
    if reach_of(dividend) < low_of(divisor):
        return 0 if quotient else dividend
    if model.capabilities.signed_division and is_narrow(dividend) and is_narrow(divisor):
        return define_int(model, INT_DIV if quotient else INT_MOD, dividend, divisor, _SignedDivision)
    above, below = extremum(model, dividend, 0, True), affine(model, extremum(model, dividend, 0, False), -1, 0)
    parts = [divide_magnitudes(model, part, divisor, quotient) for part in (above, below)]
    result = add_ints(model, parts[0], parts[1], -1)
    if quotient and all(isinstance(current(each), IntVar) for each in [result, *parts]):
        _bound_parts(model, current(result), parts[0], parts[1])
    return result


def _bound_parts(model: FlatModel, difference: IntVar, above: IntVar, below: IntVar) -> None:
    """Bound two parts by their difference, as one of them is zero. The subtraction alone does not say so."""
    annotations, model.annotations = model.annotations, None
    model.keep_definition(difference)
    compare_ints(model, extremum(model, difference, 0, True), EQUAL, above, TRUE)
    compare_ints(model, extremum(model, difference, 0, False), EQUAL, affine(model, below, -1, 0), TRUE)
    model.annotations = annotations


def _is_reducible(dividend: IntVar) -> bool:
    """Whether the dividend is a wide product, whose magnitude `_congruent` can take apart."""
    return not is_narrow(dividend) and isinstance(dividend.definition, Multiplication)


def divide(model: FlatModel, context: int, dividend: Any, divisor: Any, quotient: bool) -> Any:
    """Flatten `div` if `quotient` is true, and otherwise `mod`, for operands of any sign."""
    divisor = _nonzero(model, context, divisor)
    result = _divide_by_positive(model, dividend, within(model, absolute(model, divisor), 1, INFINITY), quotient)
    return multiply(model, result, sign_of(model, divisor)) if quotient else result


def floor_values(total: Sum, divisor: int) -> IntSet:
    """The values that a measured sum can give when it is divided by a positive number and rounded down."""
    low = MINUS_INFINITY if total.open_below else lower_bound(total.least() // divisor)
    return int_range(low, INFINITY if total.open_above else upper_bound(total.most() // divisor))


def floor_divide(model: FlatModel, total: Sum, divisor: int) -> Any:
    """Divide a sum by a positive number, rounding down. Takes over `total`."""
    total.merge()
    total.measure()
    low, high = total.low + total.constant, total.high + total.constant
    if divisor == 1 or not total.variables:
        return define_sum(model, total) if total.variables else checked(low // divisor)
    if not total.open_below and not total.open_above and not is_wide(high - low + divisor):
        # `int_div` rounds towards zero, so what it divides is shifted to start there.
        least = 0 if low >= 0 and not is_wide(high) else low // divisor
        total.constant -= least * divisor
        return affine(model, divide_magnitudes(model, define_sum(model, total), divisor, True), 1, least)
    quotient = model.new_int(model.family("quotient", True), floor_values(total, divisor))
    total.add_variable(quotient, -divisor)
    total.add_variable(model.new_int(model.family("remainder", True), int_range(0, divisor - 1)), -1)
    state_linear(model, total, EQUAL, TRUE, False)
    return quotient
