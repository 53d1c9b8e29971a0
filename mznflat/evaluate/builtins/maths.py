"""Arithmetic on values of any inst."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.evaluate.builtins.registry import (
    BUILTINS_IN_CONTEXT,
    builtin,
    builtin_family,
    builtin_in_context,
)
from mznflat.evaluate.run import Run
from mznflat.flat import arithmetic, division, float_functions, floats
from mznflat.flat.bounds import value_at
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, FloatVar, IntVar, current
from mznflat.flat.formulas import in_doubles
from mznflat.flat.operations import FLOAT_FUNCTIONS
from mznflat.flat.relations import less
from mznflat.values.arrays import Array
from mznflat.values.numbers import ROUNDINGS
from mznflat.values.sets import FloatSet, IntSet

# Far above the error of computing a power through logarithms.
POWER_ERROR: Final = 1e-12
EVERYWHERE: Final = (-math.inf, math.inf)
# Below this, each whole number and half is a float that stands for itself, so no fraction has to be worked out.
ROUNDS_LIKE_ITS_FRACTION: Final = 1e9


def _is_float(value: Any) -> bool:
    return isinstance(value, (float, FloatVar))


@builtin("*")
def multiply(run: Run, arguments: list[Any]) -> Any:
    return float_functions.multiply_floats(run.model, arguments[0], arguments[1])


@builtin_in_context("/")
def divide(run: Run, context: int, arguments: list[Any]) -> Any:
    return float_functions.divide_floats(run.model, context, arguments[0], arguments[1])


@builtin_family({"div": True, "mod": False}, BUILTINS_IN_CONTEXT)
def divide_integers(is_quotient: bool, run: Run, context: int, arguments: list[Any]) -> Any:
    return division.divide(run.model, context, arguments[0], arguments[1], is_quotient)


@builtin("mzn_add_floats")
def add_floats(run: Run, arguments: list[Any]) -> Any:
    return floats.add_floats(run.model, arguments[1:], arguments[0])


@builtin("sum")
def sum_floats(run: Run, arguments: list[Any]) -> Any:
    items: list[Any] = arguments[0].items
    return floats.add_floats(run.model, items, "+" * len(items))


@builtin("mzn_product")
def product(run: Run, arguments: list[Any]) -> Any:
    result = arguments[1]
    for item in arguments[0].items:
        result = (
            float_functions.multiply_floats(run.model, result, item)
            if _is_float(item)
            else arithmetic.multiply(run.model, result, item)
        )
    return result


# Parameters are rounded at each step, where variables that happen to be fixed stay exact. Types tell them apart.


@builtin("fixed *")
def multiply_parameters(run: Run, arguments: list[Any]) -> Any:
    return floats.finite(in_doubles("*", arguments))


@builtin("fixed /")
def divide_parameters(run: Run, arguments: list[Any]) -> Any:
    if arguments[1] == 0.0:
        raise Undefined("division by zero")
    return floats.finite(in_doubles("/", arguments))


@builtin("fixed mzn_add_floats")
def add_parameters(run: Run, arguments: list[Any]) -> Any:
    operands = arguments[1:]
    total = in_doubles(arguments[0], operands)
    return total if any(math.isinf(operand) for operand in operands) else floats.finite(total)


@builtin("fixed sum")
def sum_parameters(run: Run, arguments: list[Any]) -> Any:
    items: list[Any] = arguments[0].items
    return in_doubles("+" * len(items), items)


@builtin("fixed mzn_product")
def product_of_parameters(run: Run, arguments: list[Any]) -> Any:
    result: float = arguments[1]
    for item in arguments[0].items:
        result = floats.finite(in_doubles("*", [result, item]))
    return result


@builtin("abs")
def absolute(run: Run, arguments: list[Any]) -> Any:
    value = arguments[0]
    return (
        float_functions.float_absolute(run.model, value) if _is_float(value) else arithmetic.absolute(run.model, value)
    )


@builtin_family({"max": True, "min": False})
def extremum(greatest: bool, run: Run, arguments: list[Any]) -> Any:
    model, array = run.model, arguments[0]
    if len(arguments) > 1 or not isinstance(array, Array) or array.is_short() or model.annotations is not None:
        return _find_extremum(model, arguments, greatest)
    derived, key = array.derived(), ("extremum", greatest)
    if key not in derived:
        derived[key] = _find_extremum(model, arguments, greatest)
    return derived[key]


def _find_extremum(model: FlatModel, arguments: list[Any], greatest: bool) -> Any:
    items = arguments
    if len(arguments) == 1:
        whole = arguments[0]
        if isinstance(whole, IntSet):
            items = [] if whole.is_empty() else [whole.high if greatest else whole.low]
        elif isinstance(whole, FloatSet):
            items = [whole.high if greatest else whole.low] if whole.intervals else []
        else:
            array: Array = whole
            items = [item for item in array.items if item is not None]
    if not items:
        raise Undefined(f"the {'maximum' if greatest else 'minimum'} of nothing is undefined")
    if all(type(item) is int for item in items):
        return max(items) if greatest else min(items)
    if len(items) > 2 and model.capabilities.array_extremum is not None and isinstance(items[0], (int, IntVar)):
        return arithmetic.array_extremum(model, items, greatest)
    result = items[0]
    for at in range(1, len(items)):
        item = items[at]
        if isinstance(item, (int, IntVar)):
            result = arithmetic.extremum(model, result, item, greatest)
        elif _is_float(item):
            result = float_functions.float_extremum(model, result, item, greatest)
        elif (less(model, result, item, True, False) is TRUE) == greatest:
            result = item
    return result


@builtin_in_context("pow")
def power(run: Run, context: int, arguments: list[Any]) -> Any:
    """Raise to a fixed exponent. A float base is fixed too."""
    if not _is_float(arguments[0]):
        return arithmetic.fixed_power(run.model, context, arguments[0], arguments[1])
    return _fixed_float_power(arguments[0], arguments[1])


def _fixed_float_power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except ValueError:
        raise Undefined("this power is undefined") from None
    except OverflowError:
        raise Fault("overflow in a float operation") from None


@builtin("mzn_as_power")
def as_power(run: Run, arguments: list[Any]) -> Any:
    """Mark a float as a power. The solver computes it from products or logarithms, which round unlike `pow`."""
    value, base, exponent = [current(argument) for argument in arguments]
    if not isinstance(base, FloatVar) and not isinstance(exponent, FloatVar):
        return _fixed_float_power(base, exponent)
    if not isinstance(value, FloatVar) or value.formula is None:
        return value
    low, high = value.low - POWER_ERROR * abs(value.low), value.high + POWER_ERROR * abs(value.high)
    return float_functions.computed_as(run.model, value, "pow", [base, exponent], low, high)


@builtin_family({name: name for name in FLOAT_FUNCTIONS}, BUILTINS_IN_CONTEXT)
def float_function(name: str, run: Run, context: int, arguments: list[Any]) -> Any:
    operand = arguments[0]
    if type(operand) is float:
        low, high = float_functions.DOMAINS.get(name, EVERYWHERE)
        if low < operand < high:
            return floats.finite(value_at(name, operand))
    return None if operand is None else float_functions.apply_function(run.model, context, name, operand)


@builtin_family({name: name for name in ROUNDINGS})
def round_float(rounding: str, run: Run, arguments: list[Any]) -> Any:
    operand = arguments[0]
    if type(operand) is float and abs(operand) < ROUNDS_LIKE_ITS_FRACTION:
        return ROUNDINGS[rounding](operand)
    return float_functions.round_float(run.model, operand, rounding)
