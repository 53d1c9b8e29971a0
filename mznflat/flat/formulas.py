"""Floats that are computed from integer variables: how to compute them, and their values over whole domains.

`compute` is their one meaning, whether the integers are fixed early or late. Sums, products, quotients and choices are
exact. A function such as `sqrt` takes the float nearest to its operand, and gives a float.
A *number* here is a Rational, or a float that stands for one; an infinite or undefined number is a float.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.variables import FloatVar, Formula, IntVar, current
from mznflat.values.numbers import ROUNDINGS, checked
from mznflat.values.rationals import Rational, rational_of, round_rational

# Counted as a tree, since a formula is tabulated as one.
LARGEST_TABULATED: Final = 100_000
LONGEST_DENOMINATOR_IN_BITS: Final = 4096
FUNCTIONS: Final[dict[str, Callable[..., float]]] = {
    "pow": math.pow,
    "ln": math.log,
    **{
        name: getattr(math, name)
        for name in "sqrt exp log10 log2 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split()
    },
}


def refuse_infinity() -> Fault:
    advice = "use a large finite number in place of `infinity`, or test for it on its own"
    return Fault("a variable here can be infinite, and solvers have no infinite floats", notes=[advice])


def formula_of(operation: str, values: list[Any]) -> Formula | None:
    """The formula of an operation on floats; None unless integers decide them all.

    `operation` is one that `compute` takes.
    """
    operands: list[Any] = []
    size, factors, infinite, decided = 1, 0, False, True
    for value in values:
        if isinstance(value, FloatVar):
            formula = value.formula
            if formula is None:
                decided = False
                continue
            operands.append(formula)
            size += formula.size
            factors = max(factors, formula.factors)
            infinite = infinite or formula.infinite
        else:
            operands.append(value)
            size += 1
    if decided:
        result = Formula(operation, operands, min(size, LARGEST_TABULATED + 1), infinite)
        result.factors = factors + 1 if operation == "*" or operation == "/" else factors
        return result
    if infinite:
        raise refuse_infinity()
    return None


def is_sum(operation: str) -> bool:
    return operation[0] in "+-"


def is_finite(number: Any) -> bool:
    return isinstance(number, Rational) or math.isfinite(number)


def nearest_float(number: Any) -> float:
    return number.nearest_float() if isinstance(number, Rational) else float(number)


def order_of(left: Any, right: Any) -> float:
    """Negative, zero or positive as `left` is below, at or above `right`; NaN if either is undefined."""
    first, second = nearest_float(left), nearest_float(right)
    if first != second:
        return first - second
    if not is_finite(left) or not is_finite(right):
        return 0.0
    excess = rational_of(left).plus(rational_of(right).negated()).numerator
    return 1.0 if excess > 0 else -1.0 if excess < 0 else 0.0


def relation_holds(left: Any, relation: str, right: Any) -> bool:
    """Compare two numbers. `relation` is eq, ne, le or lt."""
    order = order_of(left, right)
    if relation == "eq" or relation == "ne":
        return (order == 0.0) == (relation == "eq")
    return order < 0.0 or (order == 0.0 and relation == "le")


def round_number(number: Any, rounding: str) -> int:
    return checked(round_rational(rational_of(number), rounding)) if is_finite(number) else ROUNDINGS[rounding](number)


def compute(operation: str, numbers: list[Any]) -> Any:
    """Apply `*`, `/`, `abs`, `max`, `min`, `entry`, a key of FUNCTIONS, or a sum with a `+` or `-` for each number.

    Where that is undefined the result is NaN: the assignment has been ruled out, so any value will do.
    """
    first, last = numbers[0], numbers[-1]
    if operation == "entry":
        return numbers[int(nearest_float(first))]
    if operation == "max" or operation == "min":
        return first if (order_of(first, last) > 0.0) == (operation == "max") else last
    if operation == "abs":
        return compute("-", numbers) if order_of(first, 0.0) < 0.0 else first
    if operation in FUNCTIONS:
        try:
            return FUNCTIONS[operation](*[nearest_float(number) for number in numbers])
        except (ArithmeticError, ValueError):
            return math.nan
    if operation == "/" and order_of(last, 0.0) == 0.0:
        return math.nan
    if not all(is_finite(number) for number in numbers):
        return in_doubles(operation, [nearest_float(number) for number in numbers])
    if operation == "*":
        return _within_limit(rational_of(first).times(rational_of(last)))
    if operation == "/":
        return _within_limit(rational_of(first).over(rational_of(last)))
    total = Rational(0, 1)
    for at, number in enumerate(numbers):
        term = rational_of(number)
        total = total.plus(term if operation[at] == "+" else term.negated())
    return _within_limit(total)


def _within_limit(fraction: Rational) -> Any:
    """Round a fraction that has grown too long, as it does where each squaring doubles its digits."""
    bits = max(fraction.denominator, abs(fraction.numerator) >> 1024).bit_length()
    return fraction if bits <= LONGEST_DENOMINATOR_IN_BITS else fraction.nearest_float()


def in_doubles(operation: str, values: list[float]) -> float:
    """A product, quotient or sum that is rounded at each step, as those of parameters are."""
    if not is_sum(operation or "+"):
        return values[0] * values[1] if operation == "*" else values[0] / values[1]
    total = 0.0
    for at, value in enumerate(values):
        total = total + value if operation[at] == "+" else total - value
    return total


def shape_of(operand: Any, variables: dict[IntVar, int]) -> Any:
    """A formula as nested tuples, with each variable as its number in `variables`, which gains those that are new."""
    if isinstance(operand, Formula):
        return (operand.operation, *[shape_of(inner, variables) for inner in operand.operands])
    now = current(operand)
    return ("int", variables.setdefault(now, len(variables))) if isinstance(now, IntVar) else now


def evaluate(shape: Any, columns: list[list[Any]], count: int) -> list[Any]:
    """The numbers that a shape gives on `count` assignments, which are given as one column for each variable."""
    if not isinstance(shape, tuple):
        return [rational_of(shape) if is_finite(shape) else shape] * count
    operation: str = shape[0]
    if operation == "int":
        return columns[int(shape[1])]
    if operation == "entry" and not any(isinstance(entry, tuple) for entry in shape[2:]):
        return [shape[int(nearest_float(index)) + 1] for index in evaluate(shape[1], columns, count)]
    operands = [evaluate(inner, columns, count) for inner in shape[1:]]
    if operation == "+":
        return operands[0]
    return [compute(operation, list(row)) for row in zip(*operands, strict=True)]


def cost_of(shape: Any) -> int:
    """Roughly how many operations `evaluate` needs for one assignment."""
    if not isinstance(shape, tuple) or shape[0] == "int":
        return 0
    inner = sum([cost_of(each) for each in shape[1:]])
    return 1 if shape[0] == "entry" and inner == 0 else inner + len(shape) - 1
