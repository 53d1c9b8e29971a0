"""Give bounds to the floats that were defined before their operands had any.

    before: g = f * f; f in 1.0..2.0; g in 0.0..infinity
    after:  g in 0.0..4.0

Gecode refuses a sum over a float without bounds. An integer always has some, since it fits in 64 bits.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, FloatVar, high_of, low_of
from mznflat.flat.float_functions import range_of_operation
from mznflat.flat.floats import FloatSum, bound_unbounded
from mznflat.values.intervals import widened
from mznflat.values.numbers import to_float

# An equation may come before the definitions of its other variables.
ROUNDS: Final = 3
OPERATIONS: Final = {"float_times": "*", "float_div": "/"}


def bound_floats(model: FlatModel) -> None:
    calls = [each for each in model.constraints() if isinstance(each, FlatCall) and _is_about_floats(each)]
    for _ in range(ROUNDS):
        for call in calls:
            if call.name == "float_lin_eq":
                _bound_equation(call.arguments[0].items, call.arguments[1].items, call.arguments[2])
            elif call.name == "float_eq":
                _bound_equation([1.0, -1.0], call.arguments, 0.0)
            elif call.name == "int2float" and model.capabilities.linear:
                _bound_by_integer(call.arguments[0], call.arguments[1])
            elif call.defines is not None:
                _bound_result(call.name, call.arguments[:-1], call.arguments[-1])


def _is_about_floats(call: FlatCall) -> bool:
    is_standard = not call.declaration and (call.name.startswith("float_") or call.name == "int2float")
    return is_standard and not call.dead and call.control is TRUE


def _bound_equation(coefficients: list[Any], values: list[Any], limit: float) -> None:
    total = FloatSum()
    for at, value in enumerate(values):
        if isinstance(value, FloatVar):
            total.terms[value] = total.terms.get(value, 0.0) + coefficients[at]
        else:
            limit -= coefficients[at] * value
    if all(total.terms.values()):
        bound_unbounded(total, limit)


def _bound_by_integer(whole: Any, real: FloatVar) -> None:
    """Narrow an `int2float` to the integer's bounds even if it has some, since a linear model needs the best."""
    low, high = widened(to_float(low_of(whole)), False), widened(to_float(high_of(whole)), True)
    if low < high and real.low < low < real.high:
        real.infer(low, real.high)
    if low < high and real.low < high < real.high:
        real.infer(real.low, high)


def _bound_result(name: str, operands: list[Any], result: Any) -> None:
    if not isinstance(result, FloatVar) or (math.isfinite(result.low) and math.isfinite(result.high)):
        return
    if name == "int2float":
        low, high = widened(float(low_of(operands[0])), False), widened(float(high_of(operands[0])), True)
    else:
        low, high = range_of_operation(OPERATIONS.get(name) or name.removeprefix("float_"), operands)
    if math.isinf(result.low) and low <= result.high:
        result.infer(low, result.high)
    if math.isinf(result.high) and high >= result.low:
        result.infer(result.low, high)
