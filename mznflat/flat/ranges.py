"""Pass bounds through an integer constraint by the rules of its operation: to its result, and to its operands."""

from __future__ import annotations

from mznflat.base.lean import Any, partial

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Vector, current
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition, propagate_bounds
from mznflat.flat.operations import INT
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, overflows


class Range:
    """The bounds that a definition gives its result. They are exact, also past 64 bits, if its operands have bounds."""

    def __init__(self, result: Any, low: int, high: int) -> None:
        self.result = current(result)
        self.low = low
        self.high = high


def leaves(arguments: list[Any]) -> list[Any]:
    """List the arguments, with the items of each array in its place."""
    return [item for each in arguments for item in (each.items if isinstance(each, Vector) else [each])]


def operands_of(constraint: Constraint) -> list[Any]:
    """List a constraint's operands, with the items of its arrays and with its result."""
    return leaves(constraint.arguments) if isinstance(constraint, FlatCall) else constraint.operands()


def range_of(constraint: Constraint) -> Range | None:
    """Compute the bounds of an integer function's result. Any other constraint gives None."""
    if isinstance(constraint, LinearDefinition):
        total = constraint.terms(constraint.constant)
        total.measure()
        return Range(constraint.result, total.least(), total.most())
    if not isinstance(constraint, FlatCall) or constraint.control is not TRUE:
        return None
    operation, arguments = constraint.operation, constraint.arguments
    if operation.bounds is None or operation.signature[operation.result] != INT:
        return None
    low, high = operation.bounds(*operation.operands(arguments))
    return Range(arguments[operation.result], low, high)


def can_overflow(constraint: Constraint) -> bool:
    """Whether operands that all have bounds can take its result past 64 bits."""
    known = range_of(constraint)
    if known is None or not (overflows(known.low) or overflows(known.high)):
        return False
    operands = map(current, operands_of(constraint))
    return [each for each in operands if isinstance(each, IntVar) and not each.bounded] == [known.result]


def bound_result(model: FlatModel, constraint: Constraint) -> None:
    known = None if constraint.dead else range_of(constraint)
    if known is not None:
        _narrow(model, constraint, known.result, known.low, known.high)


def bound_operands(model: FlatModel, constraint: Constraint) -> None:
    """Narrow the operands of a constraint that has to hold."""
    if isinstance(constraint, LinearDefinition):
        total = constraint.terms(constraint.constant)
        total.add_variable(constraint.result, -1)
        propagate_bounds(model, total, EQUAL, True)
    elif isinstance(constraint, Linear):
        control = constraint.control.find()
        if control.is_constant:
            propagate_bounds(model, constraint.terms(-constraint.constant), constraint.relation, control is TRUE)
    elif isinstance(constraint, FlatCall) and constraint.control is TRUE and constraint.operation.narrow is not None:
        constraint.operation.narrow(partial(_narrow, model, constraint), *map(current, constraint.arguments))


def _narrow(model: FlatModel, reason: Constraint, value: Any, low: int, high: int) -> None:
    """Narrow an integer. A bound past 64 bits is left out; the constraint that implies it stays, and is reported."""
    if isinstance(value, IntVar):
        low, high = MINUS_INFINITY if overflows(low) else low, INFINITY if overflows(high) else high
        model.infer_bounds(value, low, high, reason)
