"""The exact range that an integer definition gives its result, however far that reaches, and its operands."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Vector, current, domain_of, high_of, low_of
from mznflat.flat.linear import LinearDefinition
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, is_infinite, overflows

BINARY: Final = ("int_times", "int_div", "int_mod", "int_max", "int_min")


class Range:
    """`low` and `high` are infinite where an operand has no bound; with `finite`, they are exact also past 64 bits."""

    def __init__(self, result: Any, low: int, high: int, finite: bool) -> None:
        self.result = result
        self.low = low
        self.high = high
        self.finite = finite


def operands_of(constraint: Constraint) -> list[Any]:
    """With the items of its arrays, and its result."""
    if not isinstance(constraint, FlatCall):
        return constraint.operands()
    return [item for each in constraint.arguments for item in (each.items if isinstance(each, Vector) else [each])]


def range_of(constraint: Constraint) -> Range | None:
    if isinstance(constraint, LinearDefinition):
        total = constraint.terms(constraint.constant)
        total.measure()
        low = MINUS_INFINITY if total.open_below else total.low + total.constant
        high = INFINITY if total.open_above else total.high + total.constant
        return Range(current(constraint.result), low, high, not total.open_below and not total.open_above)
    if not isinstance(constraint, FlatCall) or constraint.control is not TRUE or constraint.declaration:
        return None
    name, arguments = constraint.name, constraint.arguments
    if name in BINARY or name == "int_abs":
        return _range(name, arguments[:-1], arguments[-1])
    if name == "array_int_element" or name == "array_var_int_element":
        return _range("element", arguments[1].items[low_of(arguments[0]) - 1 : high_of(arguments[0])], arguments[2])
    if name.endswith(("array_int_maximum", "array_int_minimum")):
        return _range("int_max" if name.endswith("maximum") else "int_min", arguments[1].items, arguments[0])
    return None


def _range(name: str, operands: list[Any], result: Any) -> Range:
    lows, highs = [low_of(operand) for operand in operands], [high_of(operand) for operand in operands]
    low, high = min(lows), max(highs)
    finite = not is_infinite(low) and not is_infinite(high)
    if name == "int_times":
        corners = [left * right for left in (lows[0], highs[0]) for right in (lows[1], highs[1])]
        is_square = current(operands[0]) is current(operands[1])
        low, high = max(0, min(corners)) if is_square else min(corners), max(corners)
    elif name == "int_abs":
        low, high = max(0, low, -high), max(high, -low)
    elif name == "int_div" or name == "int_mod":
        low, high = range_of_division(operands[0], operands[1], name == "int_div")
    elif name == "int_max":
        low = max(lows)
    elif name == "int_min":
        high = min(highs)
    return Range(current(result), low, high, finite)


def range_of_division(dividend: Any, divisor: Any, quotient: bool) -> tuple[int, int]:
    """A divisor is positive, also where a comparison has taken that over from its domain."""
    low, high = low_of(dividend), high_of(dividend)
    least, most = max(1, low_of(divisor)), max(1, high_of(divisor))
    if not quotient:
        reach = most if is_infinite(most) else most - 1
        return max(min(low, 0), -reach), min(max(high, 0), reach)
    return -_greatest_quotient(-low, least, most), _greatest_quotient(high, least, most)


def _greatest_quotient(dividend: int, least: int, most: int) -> int:
    if is_infinite(dividend):
        return dividend
    return dividend // least if dividend >= 0 else -(-dividend // most)


def _greatest_dividend(quotient: int, divisor: Any) -> int:
    if quotient < 0:
        return quotient * max(1, low_of(divisor))
    return INFINITY if is_infinite(high_of(divisor)) else (quotient + 1) * high_of(divisor) - 1


def bound_result(model: FlatModel, constraint: Constraint) -> None:
    known = None if constraint.dead else range_of(constraint)
    if known is not None:
        # What follows from a definition does not make that a constraint.
        required = constraint.required
        _bound(model, known.result, known.low, known.high)
        constraint.required = required


def _bound(model: FlatModel, value: Any, low: int, high: int) -> None:
    """A bound past 64 bits is left out; the constraint that implies it stays, and is reported."""
    if isinstance(value, IntVar):
        model.constrain_bounds(value, MINUS_INFINITY if overflows(low) else low, INFINITY if overflows(high) else high)


def bound_arguments(model: FlatModel, name: str, arguments: list[Any]) -> None:
    if name == "int_times":
        _bound_factor(model, arguments[0], arguments[1], arguments[2])
        _bound_factor(model, arguments[1], arguments[0], arguments[2])
    elif name == "int_abs":
        _bound(model, arguments[0], -high_of(arguments[1]), high_of(arguments[1]))
    elif name == "int_div":
        dividend, divisor, quotient = arguments
        low, high = low_of(quotient), high_of(quotient)
        _bound(model, dividend, -_greatest_dividend(-low, divisor), _greatest_dividend(high, divisor))
        reach = high_of(dividend) if low > 0 else -low_of(dividend)
        if (low > 0 or high < 0) and not is_infinite(reach):
            _bound(model, divisor, 1, reach // max(low, -high))
    elif name == "int_mod":
        low, high = low_of(arguments[2]), high_of(arguments[2])
        _bound(model, arguments[0], low if low > 0 else MINUS_INFINITY, high if high < 0 else INFINITY)
        _bound(model, arguments[1], max(low, -high) + 1, INFINITY)
    elif name == "int_max" or name == "int_min":
        result = arguments[2]
        for operand, other in ((arguments[0], arguments[1]), (arguments[1], arguments[0])):
            _bound_contender(model, operand, result, name == "int_max")
            if high_of(other) < low_of(result) or low_of(other) > high_of(result):
                _bound(model, operand, low_of(result), high_of(result))
    elif name.endswith(("array_int_maximum", "array_int_minimum")):
        for operand in arguments[1].items:
            _bound_contender(model, operand, arguments[0], name.endswith("maximum"))


def _bound_contender(model: FlatModel, operand: Any, result: Any, greatest: bool) -> None:
    _bound(model, operand, MINUS_INFINITY if greatest else low_of(result), high_of(result) if greatest else INFINITY)


def _bound_factor(model: FlatModel, factor: Any, other: Any, product: Any) -> None:
    reach = max(-low_of(product), high_of(product))
    if is_infinite(reach) or (factor is not other and domain_of(other).contains(0) and domain_of(product).contains(0)):
        return
    most = math.isqrt(reach) if factor is other else reach // max(1, low_of(other), -high_of(other))
    _bound(model, factor, -most, most)
