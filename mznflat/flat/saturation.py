"""Compute a wide integer cut off at a limit, without wide intermediates: enough to compare it with a small one."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import absolute, extremum, multiply, sign_of, within
from mznflat.flat.bounds import reach_of
from mznflat.flat.calls import FlatFunction
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar, Vector, current, high_of, is_narrow
from mznflat.flat.division import divide_magnitudes
from mznflat.flat.linear import LinearDefinition, affine
from mznflat.flat.lookups import LookUp, look_up_int
from mznflat.flat.operations import ARRAY_INT_ELEMENT, ARRAY_VAR_INT_ELEMENT, INT_ABS, INT_MAX, INT_MIN, INT_TIMES
from mznflat.values.numbers import HALF_NARROW, LARGEST_NARROW

# For these, cutting off the operands and then the result is the same as cutting off the result.
SATURATING: Final = (INT_TIMES, INT_ABS, INT_MAX, INT_MIN, ARRAY_VAR_INT_ELEMENT, ARRAY_INT_ELEMENT)
# A product is followed a little past the limit, so this much always fits.
LARGEST_LIMIT: Final = HALF_NARROW


def can_saturate(variable: IntVar) -> bool:
    """Whether `saturated` can work from the operands of the variable's definition."""
    definition = variable.definition
    if definition is None or definition.dead:
        return False
    if isinstance(definition, LinearDefinition):
        return len(definition.variables) == 1 and abs(definition.constant) < LARGEST_LIMIT // 2
    return isinstance(definition, FlatFunction) and definition.operation in SATURATING


def saturated(model: FlatModel, value: Any, limit: int) -> Any:
    """`value` cut off at `-limit` and `limit`, computed without wide intermediates where its definition allows."""
    variable = current(value)
    if not isinstance(variable, IntVar) or is_narrow(variable) or limit > LARGEST_LIMIT or not can_saturate(variable):
        return _cut_off(model, variable, limit)
    if variable.low >= limit or variable.high <= -limit:
        return limit if variable.low >= limit else -limit
    key = ("saturated", variable, limit)
    if key not in model.shared.numbers:
        model.shared.numbers[key] = _cut_off(model, _from_saturated_operands(model, variable, limit), limit)
    return model.shared.numbers[key]


def _cut_off(model: FlatModel, value: Any, limit: int) -> Any:
    return extremum(model, extremum(model, value, -limit, True), limit, False)


def saturated_operand(model: FlatModel, operand: Any, limit: int) -> Any:
    if isinstance(operand, Vector):
        vector = model.vector([saturated_operand(model, item, limit) for item in operand.items])
        vector.uses += 1
        return vector
    return current(operand) if is_narrow(operand) else saturated(model, operand, limit)


def _from_saturated_operands(model: FlatModel, variable: IntVar, limit: int) -> Any:
    definition = variable.definition
    if isinstance(definition, LinearDefinition):
        coefficient, constant = definition.coefficients[0], definition.constant
        reach = (limit + abs(constant)) // abs(coefficient) + 1
        return affine(model, saturated(model, definition.variables[0], reach), coefficient, constant)
    assert isinstance(definition, FlatFunction)
    if isinstance(definition, LookUp):
        return look_up_int(model, saturated_operand(model, definition.arguments[1], limit), definition.arguments[0])
    if definition.operation is INT_TIMES:
        left, right = [saturated(model, operand, limit) for operand in definition.arguments[:2]]
        return _product(model, left, right, limit)
    return definition.rebuild(model, [saturated_operand(model, each, limit) for each in definition.arguments[:-1]])


def _product(model: FlatModel, left: Any, right: Any, limit: int) -> Any:
    """The product where that is within the limit, and otherwise some value beyond it on the same side."""
    if reach_of(left) * reach_of(right) <= LARGEST_NARROW:
        return multiply(model, left, right)
    factor = absolute(model, right)
    enough = affine(model, divide_magnitudes(model, limit, extremum(model, factor, 1, True), True), 1, 1)
    magnitude = multiply(model, extremum(model, absolute(model, left), enough, False), factor)
    sign = multiply(model, sign_of(model, left), sign_of(model, right))
    return multiply(model, within(model, magnitude, 0, limit + high_of(factor)), sign)
