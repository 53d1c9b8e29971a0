"""Float products, quotients and functions. Operands are floats or variables."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Undefined
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.calls import FlatCall, define
from mznflat.flat.clauses import post_clause
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.variables import TRUE, FloatVar, Formula, IntVar, Vector, current
from mznflat.flat.exact import round_exactly
from mznflat.flat.floats import (
    FloatSum,
    add_floats,
    compare_floats,
    compute_fixed,
    corner,
    define_float_sum,
    finite,
    float_high,
    float_low,
    is_surely_at_most,
    least_of,
    most_of,
    require_float_member,
    scale_float,
)
from mznflat.flat.formulas import FUNCTIONS, is_sum, refuse_infinity, round_number
from mznflat.flat.linear import AT_MOST, affine, compare_ints
from mznflat.flat.waiting import give_formula
from mznflat.values.intervals import widened
from mznflat.values.numbers import GREATEST, INFINITY, LEAST, MINUS_INFINITY, ROUNDINGS, is_infinite, is_wide, to_float
from mznflat.values.rationals import float_for, loosened, rational_of
from mznflat.values.sets import FloatSet, int_range

TINY: Final = 2.2250738585072014e-308
# Where each function is defined, if not everywhere.
DOMAINS: Final = {
    "sqrt": (0.0, math.inf),
    "ln": (TINY, math.inf),
    "log10": (TINY, math.inf),
    "log2": (TINY, math.inf),
    "asin": (-1.0, 1.0),
    "acos": (-1.0, 1.0),
    "acosh": (1.0, math.inf),
    "atanh": (math.nextafter(-1.0, 0.0), math.nextafter(1.0, 0.0)),
}
# The values of those that do not rise throughout.
IMAGES: Final = {
    "sin": (-1.0, 1.0),
    "cos": (-1.0, 1.0),
    "tan": (-math.inf, math.inf),
    "acos": (0.0, math.nextafter(math.pi, math.inf)),
}
HYPERBOLIC: Final = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
# From here on `tanh` is 1 as a float.
TANH_SATURATES: Final = 20.0


def int_to_float(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if not isinstance(operand, IntVar):
        return float_for(rational_of(operand)) if is_wide(operand) and not is_infinite(operand) else to_float(operand)
    key = ("int2float", operand)
    result = model.shared.floats.get(key)
    if result is None:
        low, high = widened(to_float(operand.low), False), widened(to_float(operand.high), True)
        variable = model.new_float(model.floats, low, high)
        variable.formula = Formula("+", [operand], 2, False)
        result = define(model, key, FlatCall("int2float", [operand, variable], TRUE), variable)
    return result


def range_of_operation(operation: str, operands: list[Any]) -> tuple[float, float]:
    """Bounds that enclose its result, from those of its operands, which are where it is defined."""
    first, last = operands[0], operands[-1]
    low, high = float_low(first), float_high(first)
    if operation == "*":
        least = _corner(first, last, False, False)
        return max(least, 0.0) if first is last else least, _corner(first, last, False, True)
    if operation == "/":
        if float_low(last) > 0.0 or float_high(last) < 0.0:
            return _corner(first, last, True, False), _corner(first, last, True, True)
        reach = max(-least_of(first), most_of(first)) if _is_whole(last) else math.inf
        return -reach, reach
    if operation == "max":
        return max(least_of(first), least_of(last)), max(most_of(first), most_of(last))
    if operation == "min":
        return min(least_of(first), least_of(last)), min(most_of(first), most_of(last))
    if operation == "abs":
        return 0.0, max(-low, high)
    if operation == "cosh":
        return 1.0, widened(_at(operation, max(-low, high)), True)
    if operation in IMAGES:
        return IMAGES[operation]
    return widened(_at(operation, low), False), widened(_at(operation, high), True)


def _is_whole(value: Any) -> bool:
    """Whether it is plainly an integer: one made a float, or a sum of such."""
    formula = value.formula if isinstance(value, FloatVar) else value
    if isinstance(formula, Formula):
        return is_sum(formula.operation) and all(_is_whole(operand) for operand in formula.operands)
    return isinstance(formula, IntVar)


def _function(model: FlatModel, operation: str, operands: list[Any]) -> Any:
    """The result of the FlatZinc predicate for an operation."""
    name = "float_" + {"*": "times", "/": "div"}.get(operation, operation)
    key = (name, *operands)
    result = model.shared.floats.get(key)
    if result is None:
        low, high = range_of_operation(operation, operands)
        variable = model.new_float(model.floats, low, high)
        give_formula(variable, operation, operands)
        result = define(model, key, FlatCall(name, [*operands, variable], TRUE), variable)
    return result


def computed_as(model: FlatModel, value: Any, operation: str, operands: list[Any], low: float, high: float) -> Any:
    """A variable for an operation that the solver computes in another way, as `value`."""
    key = ("as", operation, *operands)
    result = model.shared.floats.get(key)
    if result is None:
        variable = model.new_float(model.floats, low, high)
        give_formula(variable, operation, operands)
        equation = FlatCall("float_lin_eq", [Vector([1.0, -1.0]), Vector([value, variable]), 0.0], TRUE)
        result = define(model, key, equation, variable)
    return result


def _corner(left: Any, right: Any, divides: bool, upper: bool) -> float:
    is_exact = all(not isinstance(each, FloatVar) or each.formula is not None for each in (left, right))
    bound = corner(left, right, divides, upper, is_exact)
    return loosened(bound, upper) if is_exact else bound


def multiply_floats(model: FlatModel, first: Any, second: Any) -> Any:
    left, right = current(first), current(second)
    if not isinstance(left, FloatVar):
        left, right = right, left
    if not isinstance(left, FloatVar):
        return compute_fixed("*", [left, right])
    if not isinstance(right, FloatVar):
        return scale_float(model, left, right, "*")
    operands = [left, right] if left.serial <= right.serial else [right, left]
    signs_are_known = all(each.low > 0.0 or each.high < 0.0 for each in (left, right))
    if model.capabilities.float_products or left is right or signs_are_known or (left.low >= 0.0 and right.low >= 0.0):
        return _function(model, "*", operands)
    # Gecode infers the sign of a factor from that of a product that may be zero. It is right without negative factors.
    products = [multiply_floats(model, one, other) for one in _parts(model, left) for other in _parts(model, right)]
    low, high = range_of_operation("*", operands)
    return computed_as(model, add_floats(model, products, "+--+"), "*", operands, low, high)


def _parts(model: FlatModel, value: Any) -> list[Any]:
    """Two floats that are not negative, of which one is zero, and whose difference is `value`."""
    return [float_extremum(model, each, 0.0, True) for each in (value, add_floats(model, [value], "-"))]


def divide_floats(model: FlatModel, context: int, first: Any, second: Any) -> Any:
    dividend, divisor = current(first), current(second)
    if not isinstance(divisor, FloatVar):
        if divisor == 0.0:
            raise Undefined("division by zero")
        if isinstance(dividend, FloatVar):
            return _divide_by_constant(model, dividend, divisor)
        return compute_fixed("/", [dividend, divisor])
    if divisor.low > 0.0 or divisor.high < 0.0:
        return _function(model, "/", [dividend, divisor])
    if context == ROOT:
        model.require(context, compare_floats(model, divisor, "ne", 0.0, True), "division by zero")
    else:
        zero = compare_floats(model, divisor, "eq", 0.0, False)
        model.require(context, zero.negated(), "division by zero")
        divisor = add_floats(model, [divisor, int_to_float(model, bool_to_int(model, zero))], "++")
    return _function(model, "/", [dividend, divisor])


def _divide_by_constant(model: FlatModel, dividend: FloatVar, divisor: Any) -> Any:
    """The quotient is multiplied back, unless the reciprocal needs no rounding, as for 4 or 0.1."""
    if math.isinf(divisor) or abs(rational_of(divisor).numerator).bit_count() == 1:
        return scale_float(model, dividend, divisor, "/")
    key = ("float_div", dividend, divisor)
    result = model.shared.floats.get(key)
    if result is None:
        low, high = range_of_operation("/", [dividend, divisor])
        variable = model.new_float(model.floats, low, high)
        give_formula(variable, "/", [dividend, divisor])
        equation = FlatCall("float_lin_eq", [Vector([1.0, -divisor]), Vector([dividend, variable]), 0.0], TRUE)
        result = define(model, key, equation, variable)
    return result


def float_extremum(model: FlatModel, first: Any, second: Any, greatest: bool) -> Any:
    left, right = current(first), current(second)
    if left is right or is_surely_at_most(right, left):
        return left if greatest else right
    if is_surely_at_most(left, right):
        return right if greatest else left
    return _function(model, "max" if greatest else "min", [left, right])


def float_absolute(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if float_low(operand) >= 0.0:
        return operand
    if not isinstance(operand, FloatVar):
        return compute_fixed("-", [operand])
    if operand.high <= 0.0:
        return add_floats(model, [operand], "-")
    return _function(model, "abs", [operand])


def _at(name: str, value: float) -> float:
    try:
        return FUNCTIONS[name](value)
    except OverflowError:
        return math.inf if name == "cosh" else math.copysign(math.inf, value)


def apply_function(model: FlatModel, context: int, name: str, value: Any) -> Any:
    """A function of one float, such as `sqrt` or `tanh`."""
    operand = current(value)
    low, high = DOMAINS.get(name, (-math.inf, math.inf))
    if not is_surely_at_most(low, operand) or not is_surely_at_most(operand, high):
        why = f"`{name}` is undefined for this argument"
        require_float_member(model, context, operand, FloatSet([(low, high)]), why)
    return _total_function(model, name, operand)


def _total_function(model: FlatModel, name: str, value: Any) -> Any:
    """Where the function is undefined, this is its value at the nearest place."""
    low, high = DOMAINS.get(name, (-math.inf, math.inf))
    operand = current(_clamped(model, value, low, high))
    if not isinstance(operand, FloatVar):
        return finite(_at(name, finite(operand)))
    if name not in HYPERBOLIC or model.capabilities.hyperbolic_functions:
        return _function(model, name, [operand])
    least, most = range_of_operation(name, [operand])
    return computed_as(model, _from_exponentials(model, name, operand), name, [operand], least, most)


def _clamped(model: FlatModel, value: Any, low: float, high: float) -> Any:
    return float_extremum(model, float_extremum(model, value, low, True), high, False)


def _from_exponentials(model: FlatModel, name: str, operand: FloatVar) -> Any:
    """A hyperbolic function or its inverse, by its definition."""
    if name == "sinh" or name == "cosh":
        powers = [_total_function(model, "exp", each) for each in (operand, add_floats(model, [operand], "-"))]
        return multiply_floats(model, add_floats(model, powers, "+-" if name == "sinh" else "++"), 0.5)
    if name == "tanh":
        doubled = multiply_floats(model, _clamped(model, operand, -TANH_SATURATES, TANH_SATURATES), 2.0)
        divisor = add_floats(model, [_total_function(model, "exp", doubled), 1.0], "++")
        return add_floats(model, [1.0, divide_floats(model, ROOT, 2.0, divisor)], "+-")
    if name == "atanh":
        logarithms = [_total_function(model, "ln", add_floats(model, [1.0, operand], signs)) for signs in ("++", "+-")]
        return multiply_floats(model, add_floats(model, logarithms, "+-"), 0.5)
    if name == "acosh":
        return _area(model, operand, "+-")
    # On a negative operand the sum under the logarithm would cancel.
    return add_floats(model, [_area(model, part, "++") for part in _parts(model, operand)], "+-")


def _area(model: FlatModel, value: Any, signs: str) -> Any:
    """`ln(value + sqrt(value² ± 1))`."""
    root = _total_function(model, "sqrt", add_floats(model, [multiply_floats(model, value, value), 1.0], signs))
    return _total_function(model, "ln", add_floats(model, [value, root], "++"))


def round_float(model: FlatModel, value: Any, rounding: str) -> Any:
    """`rounding` is floor, ceil or round."""
    operand = current(value)
    if not isinstance(operand, FloatVar):
        return round_number(operand, rounding)
    key = (rounding, operand)
    if key not in model.shared.numbers:
        formula = operand.formula
        result = None if formula is None else round_exactly(model, formula, rounding)
        if result is None and formula is not None and formula.infinite:
            raise refuse_infinity()
        model.shared.numbers[key] = _round_in_floats(model, operand, rounding) if result is None else result
    return model.shared.numbers[key]


def _round_in_floats(model: FlatModel, operand: FloatVar, rounding: str) -> Any:
    low = MINUS_INFINITY if operand.low < LEAST else ROUNDINGS[rounding](operand.low)
    values = int_range(low, INFINITY if operand.high > GREATEST else ROUNDINGS[rounding](operand.high))
    if values.low == values.high:
        return values.low
    whole = model.new_int(model.family(rounding, True), values)
    # The sum is made without a formula, so that it is not taken for a comparison of integers.
    total = FloatSum()
    total.add(operand, 1.0)
    total.add(int_to_float(model, whole), -1.0)
    rest = define_float_sum(model, total)
    least = {"floor": 0.0, "ceil": -1.0, "round": -0.5}[rounding]
    model.post(compare_floats(model, least, "lt" if rounding == "ceil" else "le", rest, True))
    model.post(compare_floats(model, rest, "lt" if rounding == "floor" else "le", least + 1.0, True))
    if rounding == "round":
        for sign in (1, -1):
            # A half is only given up towards zero.
            at_half = compare_floats(model, rest, "eq", -0.5 * sign, False)
            post_clause(model, [at_half.negated(), compare_ints(model, 1, AT_MOST, affine(model, whole, sign, 0))])
    return whole
