"""The bounds rules of the records in operations.py.

A rule `*_range` takes the operands, and returns the least and the greatest result. An integer end is exact however far
it reaches: one past 64 bits stands for no bound. A rule `narrow_*` takes a function and all the arguments, and calls
`narrow(operand, low, high)` with bounds that follow for the operands.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.flat.core.variables import FloatVar, Formula, IntVar, SetVar, Vector, current, domain_of, high_of, low_of
from mznflat.flat.formulas import FUNCTIONS, is_sum
from mznflat.values.exact_floats import ExactFloat
from mznflat.values.intervals import divide_bounds, multiply_bounds, widened
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, is_infinite, times, to_float
from mznflat.values.rationals import loosened
from mznflat.values.sets import IntSet

# The values of the float functions that do not rise throughout.
IMAGES: Final = {
    "sin": (-1.0, 1.0),
    "cos": (-1.0, 1.0),
    "tan": (-math.inf, math.inf),
    "acos": (0.0, math.nextafter(math.pi, math.inf)),
}


def reach_of(value: Any) -> int:
    """The greatest magnitude of an integer."""
    return max(-low_of(value), high_of(value))


def universe_of(value: Any) -> IntSet:
    universe: IntSet = value.find().universe if isinstance(value, SetVar) else value
    return universe


def product_range(left: Any, right: Any) -> tuple[int, int]:
    left_low, left_high, right_low, right_high = low_of(left), high_of(left), low_of(right), high_of(right)
    if left_low >= 0 and right_low >= 0:
        return left_low * right_low, left_high * right_high
    corners = [times(a, b) for a in (left_low, left_high) for b in (right_low, right_high)]
    return max(min(corners), 0) if current(left) is current(right) else min(corners), max(corners)


def narrow_factors(narrow: Callable[[Any, int, int], None], left: Any, right: Any, product: Any) -> None:
    for factor, other in ((left, right), (right, left)):
        reach = reach_of(product)
        is_free = factor is not other and domain_of(other).contains(0) and domain_of(product).contains(0)
        if not is_infinite(reach) and not is_free:
            most = math.isqrt(reach) if factor is other else reach // max(1, low_of(other), -high_of(other))
            narrow(factor, -most, most)


def magnitude_range(operand: Any) -> tuple[int, int]:
    return max(0, low_of(operand), -high_of(operand)), reach_of(operand)


def narrow_by_magnitude(narrow: Callable[[Any, int, int], None], operand: Any, magnitude: Any) -> None:
    narrow(operand, -high_of(magnitude), high_of(magnitude))


def quotient_range(dividend: Any, divisor: Any) -> tuple[int, int]:
    if low_of(divisor) < 0:
        return -reach_of(dividend), reach_of(dividend)
    return -_greatest_quotient(-low_of(dividend), divisor), _greatest_quotient(high_of(dividend), divisor)


def _greatest_quotient(dividend: int, divisor: Any) -> int:
    if is_infinite(dividend):
        return dividend
    return dividend // max(1, low_of(divisor)) if dividend >= 0 else -(-dividend // max(1, high_of(divisor)))


def narrow_by_quotient(narrow: Callable[[Any, int, int], None], dividend: Any, divisor: Any, quotient: Any) -> None:
    if low_of(divisor) >= 0:
        low, high = low_of(quotient), high_of(quotient)
        narrow(dividend, -_greatest_dividend(-low, divisor), _greatest_dividend(high, divisor))
        reach = high_of(dividend) if low > 0 else -low_of(dividend)
        if (low > 0 or high < 0) and not is_infinite(reach):
            narrow(divisor, 1, reach // max(low, -high))


def _greatest_dividend(quotient: int, divisor: Any) -> int:
    if quotient < 0:
        return quotient * max(1, low_of(divisor))
    return INFINITY if is_infinite(high_of(divisor)) else (quotient + 1) * high_of(divisor) - 1


def remainder_range(dividend: Any, divisor: Any) -> tuple[int, int]:
    most = reach_of(divisor)
    reach = most if is_infinite(most) else max(0, most - 1)
    return max(min(low_of(dividend), 0), -reach), min(max(high_of(dividend), 0), reach)


def narrow_by_remainder(narrow: Callable[[Any, int, int], None], dividend: Any, divisor: Any, remainder: Any) -> None:
    low, high = low_of(remainder), high_of(remainder)
    narrow(dividend, low if low > 0 else MINUS_INFINITY, high if high < 0 else INFINITY)
    if low_of(divisor) >= 0:
        narrow(divisor, max(low, -high) + 1, INFINITY)


def maximum_range(left: Any, right: Any) -> tuple[int, int]:
    return max(low_of(left), low_of(right)), max(high_of(left), high_of(right))


def minimum_range(left: Any, right: Any) -> tuple[int, int]:
    return min(low_of(left), low_of(right)), min(high_of(left), high_of(right))


def narrow_contenders(
    greatest: bool, narrow: Callable[[Any, int, int], None], left: Any, right: Any, best: Any
) -> None:
    for operand, other in ((left, right), (right, left)):
        is_best = high_of(other) < low_of(best) or low_of(other) > high_of(best)
        low = MINUS_INFINITY if greatest and not is_best else low_of(best)
        narrow(operand, low, high_of(best) if greatest or is_best else INFINITY)


def extremum_range(greatest: bool, candidates: Vector) -> tuple[int, int]:
    lows, highs = [low_of(each) for each in candidates.items], [high_of(each) for each in candidates.items]
    return (max(lows), max(highs)) if greatest else (min(lows), min(highs))


def narrow_candidates(greatest: bool, narrow: Callable[[Any, int, int], None], best: Any, candidates: Vector) -> None:
    for candidate in candidates.items:
        narrow(candidate, MINUS_INFINITY if greatest else low_of(best), high_of(best) if greatest else INFINITY)


def hull(values: list[Any]) -> tuple[int, int]:
    """The least and the greatest value that any of these integers can take."""
    low, high = low_of(values[0]), high_of(values[0])
    for value in values:
        low, high = min(low, low_of(value)), max(high, high_of(value))
    return low, high


def entry_range(index: Any, entries: Vector) -> tuple[int, int]:
    return hull(entries.items[max(low_of(index), 1) - 1 : min(high_of(index), len(entries.items))] or entries.items)


def narrow_index(narrow: Callable[[Any, int, int], None], index: Any, entries: Vector, entry: Any) -> None:
    narrow(index, 1, len(entries.items))


def size_range(members: Any) -> tuple[int, int]:
    return 0, universe_of(members).size()


def narrow_member(narrow: Callable[[Any, int, int], None], member: Any, members: Any) -> None:
    narrow(member, universe_of(members).low, universe_of(members).high)


def float_low(value: Any) -> float:
    return value.low if isinstance(value, FloatVar) else float(value)


def float_high(value: Any) -> float:
    return value.high if isinstance(value, FloatVar) else float(value)


def least_of(value: Any) -> float:
    """Like `float_low`, but never above an ExactFloat."""
    return math.nextafter(value, -math.inf) if isinstance(value, ExactFloat) else float_low(value)


def most_of(value: Any) -> float:
    return math.nextafter(value, math.inf) if isinstance(value, ExactFloat) else float_high(value)


def sure_bound(value: Any, upper: bool) -> float:
    """A bound, in real numbers, of the fraction that a value stands for."""
    return loosened(most_of(value) if upper else least_of(value), upper)


def corner(left: Any, right: Any, divides: bool, upper: bool, is_exact: bool) -> float:
    """A bound of a product, or of a quotient whose divisor keeps its sign. `is_exact` is for a formula's."""
    combine = divide_bounds if divides else multiply_bounds
    ends = [combine(first, second, upper) for first in _ends(left, is_exact) for second in _ends(right, is_exact)]
    return max(ends) if upper else min(ends)


def _ends(value: Any, is_exact: bool) -> list[float]:
    return [sure_bound(value, False), sure_bound(value, True)] if is_exact else [float_low(value), float_high(value)]


def converted_range(integer: Any) -> tuple[float, float]:
    return widened(to_float(low_of(integer)), False), widened(to_float(high_of(integer)), True)


def _corners(left: Any, right: Any, divides: bool) -> tuple[float, float]:
    is_exact = all(not isinstance(each, FloatVar) or each.formula is not None for each in (left, right))
    low, high = corner(left, right, divides, False, is_exact), corner(left, right, divides, True, is_exact)
    return (loosened(low, False), loosened(high, True)) if is_exact else (low, high)


def float_product_range(left: Any, right: Any) -> tuple[float, float]:
    low, high = _corners(left, right, False)
    return max(low, 0.0) if left is right else low, high


def float_quotient_range(dividend: Any, divisor: Any) -> tuple[float, float]:
    if float_low(divisor) > 0.0 or float_high(divisor) < 0.0:
        return _corners(dividend, divisor, True)
    reach = max(-least_of(dividend), most_of(dividend)) if _is_whole(divisor) else math.inf
    return -reach, reach


def _is_whole(value: Any) -> bool:
    """Whether it is plainly an integer: one made a float, or a sum of such."""
    formula = value.formula if isinstance(value, FloatVar) else value
    if isinstance(formula, Formula):
        return is_sum(formula.operation) and all(_is_whole(operand) for operand in formula.operands)
    return isinstance(formula, IntVar)


def float_extremum_range(choose: Callable[[float, float], float], left: Any, right: Any) -> tuple[float, float]:
    return choose(least_of(left), least_of(right)), choose(most_of(left), most_of(right))


def float_magnitude_range(operand: Any) -> tuple[float, float]:
    return 0.0, max(-float_low(operand), float_high(operand))


def function_range(name: str, operand: Any) -> tuple[float, float]:
    """The range of a function such as `sqrt`, whose operand keeps to where it is defined."""
    low, high = float_low(operand), float_high(operand)
    if name == "cosh":
        return 1.0, widened(value_at(name, max(-low, high)), True)
    return IMAGES.get(name) or (widened(value_at(name, low), False), widened(value_at(name, high), True))


def value_at(name: str, value: float) -> float:
    try:
        return FUNCTIONS[name](value)
    except OverflowError:
        return math.inf if name == "cosh" else math.copysign(math.inf, value)
