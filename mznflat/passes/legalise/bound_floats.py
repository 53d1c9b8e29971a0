"""Give bounds to the floats that were defined before their operands had any.

    before: g = f * f; f in 1.0..2.0; g in 0.0..infinity
    after:  g in 0.0..4.0

Gecode refuses a sum over a float without bounds.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, FloatVar, high_of, low_of
from mznflat.flat.floats import FloatSum, bound_unbounded, terms_of
from mznflat.flat.operations import FLOAT, FLOAT_EQ, FLOAT_LIN_EQ, FLOATS, INT2FLOAT, Operation
from mznflat.values.intervals import widened

# An equation may come before the definitions of its other variables.
ROUNDS: Final = 3


def bound_floats(model: FlatModel) -> None:
    calls = [each for each in model.constraints() if isinstance(each, FlatCall) and _is_about_floats(each)]
    for _ in range(ROUNDS):
        for call in calls:
            operation, arguments = call.operation, call.arguments
            if operation is FLOAT_LIN_EQ or operation is FLOAT_EQ:
                _bound_equation(*terms_of(call))
            elif operation is INT2FLOAT and model.capabilities.linear:
                _bound_by_integer(arguments[0], arguments[1])
            elif call.defines is not None and operation.bounds is not None:
                _bound_result(operation, arguments[:-1], arguments[-1])


def _is_about_floats(call: FlatCall) -> bool:
    signature = call.operation.signature
    return (FLOAT in signature or FLOATS in signature) and not call.dead and call.control is TRUE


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
    low, high = INT2FLOAT.bounds(whole)
    if low < high and real.low < low < real.high:
        real.infer(low, real.high)
    if low < high and real.low < high < real.high:
        real.infer(real.low, high)


def _bound_result(operation: Operation, operands: list[Any], result: Any) -> None:
    if not isinstance(result, FloatVar) or (math.isfinite(result.low) and math.isfinite(result.high)):
        return
    if operation is INT2FLOAT:
        # Unlike its record, this gives an integer without bounds those of 64 bits.
        low, high = widened(float(low_of(operands[0])), False), widened(float(high_of(operands[0])), True)
    else:
        low, high = operation.bounds(*operands)
    if math.isinf(result.low) and low <= result.high:
        result.infer(low, result.high)
    if math.isinf(result.high) and high >= result.low:
        result.infer(result.low, high)
