"""Add redundant constraints to large products, which Chuffed would otherwise get wrong or crash on.

    before: z = x * y; z <= 500000000
    after:  also abs(z) = abs(x) * abs(y); x >= 5 /\\ y >= 100000001 -> z > 500000000; and more such clauses

If an operand can have either sign, Chuffed lets a result beyond ±500,000,000 be a little too large. It is right on
operands of one sign. It also cuts the product of two bounds to 32 bits, and then crashes. It propagates clauses before
products, so it finds the failure in the clauses first.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall, Redundant
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_among
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, Vector, current, high_of, low_of
from mznflat.flat.operations import BOOL_CLAUSE, INT_ABS, INT_LE, INT_TIMES
from mznflat.passes.kinds import kinds_of
from mznflat.values.numbers import LARGEST_NARROW
from mznflat.values.sets import int_range

# The nearer a result can come to 32 bits, the more clauses it takes: some 300 for each pair of signs at this size.
LARGEST_GUARDED: Final = 2_000_000_000
SIGNS: Final = ((1, 1), (1, -1), (-1, 1), (-1, -1))


def guard_products(model: FlatModel) -> None:
    capabilities = model.capabilities
    products: list[Constraint] = []
    for each in kinds_of(model).calls:
        if each.operation.builtin is INT_TIMES and not each.dead:
            if _size(model, each.arguments[0]) * _size(model, each.arguments[1]) > capabilities.largest_signed_product:
                products.append(each)
    for product in needed_among(model, products):
        assert isinstance(product, FlatCall)
        model.origin = product.origin
        operands = [current(argument) for argument in product.arguments]
        if capabilities.guards_products:
            _fail_early(model, operands)
        has_either_sign = any(low_of(operand) < 0 < high_of(operand) for operand in operands)
        if has_either_sign and _size(model, operands[2]) > capabilities.largest_signed_product:
            absolutes = {operand: _absolute(model, operand) for operand in dict.fromkeys(operands)}
            operands = [absolutes[operand] for operand in operands]
            model.add(Redundant(INT_TIMES, operands, TRUE), None)
            if capabilities.guards_products:
                _fail_early(model, operands)


def _absolute(model: FlatModel, value: Any) -> Any:
    if not isinstance(value, IntVar):
        return abs(value)
    if value.low >= 0:
        return value
    result = model.new_int(model.family("guard", True), int_range(0, max(-value.low, value.high)))
    model.add(Redundant(INT_ABS, [value, result], TRUE), None)
    return result


def _fail_early(model: FlatModel, operands: list[Any]) -> None:
    left, right, result = operands
    for left_sign, right_sign in SIGNS:
        if left is not right or left_sign == right_sign:
            _add_clauses(model, left, left_sign, right, right_sign, result)


def _add_clauses(model: FlatModel, left: Any, left_sign: int, right: Any, right_sign: int, result: Any) -> None:
    """Add the clauses for one pair of signs. Each starts at the least `left` that the one before lets pass 32 bits."""
    sign = left_sign * right_sign
    largest, allowed = _reach(model, result, sign), _reach(model, right, right_sign)
    is_beyond: list[Any] = []
    while largest <= LARGEST_GUARDED and allowed * _reach(model, left, left_sign) > LARGEST_NARROW:
        if not is_beyond and isinstance(result, IntVar) and not result.bounded:
            is_beyond.append(_at_least(model, result, sign, largest + 1))
        least = LARGEST_NARROW // allowed + 1
        allowed = largest // least
        factors: list[Any] = [
            _at_least(model, left, left_sign, least),
            _at_least(model, right, right_sign, allowed + 1),
        ]
        model.add(Redundant(BOOL_CLAUSE, [Vector(is_beyond), Vector(factors)], TRUE), None)


def _size(model: FlatModel, value: Any) -> int:
    return max(_reach(model, value, 1), _reach(model, value, -1))


def _reach(model: FlatModel, value: Any, sign: int) -> int:
    """Find how far from zero the solver lets a value go on one side."""
    now = current(value)
    reach = max(0, high_of(now) if sign > 0 else -low_of(now))
    return min(reach, model.capabilities.unbounded_range) if isinstance(now, IntVar) and not now.bounded else reach


def _at_least(model: FlatModel, value: Any, sign: int, least: int) -> Lit:
    """Make a new Boolean for `sign * value >= least`. A shared one might be only half reified."""
    lit = model.new_lit(model.family("guard", True))
    model.add(Redundant(INT_LE, [least, value] if sign > 0 else [value, -least], lit), None)
    return lit
