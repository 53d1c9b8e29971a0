"""Float products, quotients and functions. Operands are floats or variables."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Undefined
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.bounds import float_low, value_at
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
    define_float_sum,
    finite,
    is_surely_at_most,
    require_float_member,
    scale_float,
)
from mznflat.flat.formulas import refuse_infinity, round_number
from mznflat.flat.linear import AT_MOST, affine, compare_ints
from mznflat.flat.operations import (
    FLOAT_ABS,
    FLOAT_DIV,
    FLOAT_FUNCTIONS,
    FLOAT_LIN_EQ,
    FLOAT_MAX,
    FLOAT_MIN,
    FLOAT_TIMES,
    INT2FLOAT,
    Operation,
)
from mznflat.flat.waiting import give_formula
from mznflat.values.numbers import GREATEST, INFINITY, LEAST, MINUS_INFINITY, ROUNDINGS, is_infinite, is_wide, to_float
from mznflat.values.rationals import float_for, rational_of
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
HYPERBOLIC: Final = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
# From here on `tanh` is 1 as a float.
TANH_SATURATES: Final = 20.0


def int_to_float(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if not isinstance(operand, IntVar):
        return float_for(rational_of(operand)) if is_wide(operand) and not is_infinite(operand) else to_float(operand)
    key = (INT2FLOAT, operand)
    result = model.shared.floats.get(key)
    if result is None:
        low, high = INT2FLOAT.bounds(operand)
        variable = model.new_float(model.floats, low, high)
        variable.formula = Formula("+", [operand], 2, False)
        result = define(model, key, FlatCall(INT2FLOAT, [operand, variable], TRUE), variable)
    return result


def _function(model: FlatModel, operation: Operation, operands: list[Any]) -> Any:
    """Find or make the variable for an operation that the solver has."""
    key = (operation, *operands)
    result = model.shared.floats.get(key)
    if result is None:
        variable = model.new_float(model.floats, *operation.bounds(*operands))
        give_formula(variable, operation.symbol, operands)
        result = define(model, key, FlatCall(operation, [*operands, variable], TRUE), variable)
    return result


def computed_as(
    model: FlatModel, value: Any, symbol: str, operands: list[Any], low: float, high: float, divisor: Any = 1.0
) -> Any:
    """Find or make the variable for an operation that the solver computes in another way, as `value / divisor`."""
    key = ("as", symbol, *operands)
    result = model.shared.floats.get(key)
    if result is None:
        variable = model.new_float(model.floats, low, high)
        give_formula(variable, symbol, operands)
        equation = FlatCall(FLOAT_LIN_EQ, [Vector([1.0, -divisor]), Vector([value, variable]), 0.0], TRUE)
        result = define(model, key, equation, variable)
    return result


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
        return _function(model, FLOAT_TIMES, operands)
    # Gecode infers the sign of a factor from that of a product that may be zero. It is right without negative factors.
    products = [multiply_floats(model, one, other) for one in _parts(model, left) for other in _parts(model, right)]
    low, high = FLOAT_TIMES.bounds(*operands)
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
        return _function(model, FLOAT_DIV, [dividend, divisor])
    if context == ROOT:
        model.require(context, compare_floats(model, divisor, "ne", 0.0, True), "division by zero")
    else:
        zero = compare_floats(model, divisor, "eq", 0.0, False)
        model.require(context, zero.negated(), "division by zero")
        divisor = add_floats(model, [divisor, int_to_float(model, bool_to_int(model, zero))], "++")
    return _function(model, FLOAT_DIV, [dividend, divisor])


def _divide_by_constant(model: FlatModel, dividend: FloatVar, divisor: Any) -> Any:
    """State `dividend = divisor * quotient`, unless the reciprocal needs no rounding, as for 4 or 0.1."""
    if math.isinf(divisor) or abs(rational_of(divisor).numerator).bit_count() == 1:
        return scale_float(model, dividend, divisor, "/")
    low, high = FLOAT_DIV.bounds(dividend, divisor)
    return computed_as(model, dividend, "/", [dividend, divisor], low, high, divisor)


def float_extremum(model: FlatModel, first: Any, second: Any, greatest: bool) -> Any:
    left, right = current(first), current(second)
    if left is right or is_surely_at_most(right, left):
        return left if greatest else right
    if is_surely_at_most(left, right):
        return right if greatest else left
    return _function(model, FLOAT_MAX if greatest else FLOAT_MIN, [left, right])


def float_absolute(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if float_low(operand) >= 0.0:
        return operand
    if not isinstance(operand, FloatVar):
        return compute_fixed("-", [operand])
    if operand.high <= 0.0:
        return add_floats(model, [operand], "-")
    return _function(model, FLOAT_ABS, [operand])


def apply_function(model: FlatModel, context: int, name: str, value: Any) -> Any:
    """Apply a function of one float, such as `sqrt` or `tanh`, and require that it is defined."""
    operand = current(value)
    low, high = DOMAINS.get(name, (-math.inf, math.inf))
    if not is_surely_at_most(low, operand) or not is_surely_at_most(operand, high):
        why = f"`{name}` is undefined for this argument"
        require_float_member(model, context, operand, FloatSet([(low, high)]), why)
    return _total_function(model, name, operand)


def _total_function(model: FlatModel, name: str, value: Any) -> Any:
    """Apply a function, which gives its value at the nearest place where it is undefined."""
    low, high = DOMAINS.get(name, (-math.inf, math.inf))
    operand = current(_clamped(model, value, low, high))
    if not isinstance(operand, FloatVar):
        return finite(value_at(name, finite(operand)))
    if name not in HYPERBOLIC or model.capabilities.hyperbolic_functions:
        return _function(model, FLOAT_FUNCTIONS[name], [operand])
    least, most = FLOAT_FUNCTIONS[name].bounds(operand)
    return computed_as(model, _from_exponentials(model, name, operand), name, [operand], least, most)


def _clamped(model: FlatModel, value: Any, low: float, high: float) -> Any:
    return float_extremum(model, float_extremum(model, value, low, True), high, False)


def _from_exponentials(model: FlatModel, name: str, operand: FloatVar) -> Any:
    """Compute a hyperbolic function or its inverse from `exp` and `ln`."""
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
    """Round a float to an integer. `rounding` is floor, ceil or round."""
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
