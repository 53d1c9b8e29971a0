"""Post FlatZinc's standard predicates over integers and Booleans as CP-SAT's constraints."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.solving.cpsat.proto import DIFFERENCE, EVERYTHING, ONE, Proto
from mznflat.targets.cpsat import LARGEST
from mznflat.values.numbers import GREATEST, LEAST
from mznflat.values.sets import IntSet, int_range

Poster = Callable[..., None]
# Each takes the model, and then the predicate's arguments.
POSTERS: Final[dict[str, Poster]] = {}

# What `relation(sum, limit)` allows the sum to be.
RELATIONS: Final[dict[str, Callable[[int], list[int]]]] = {
    "eq": lambda limit: [limit, limit],
    "ne": lambda limit: [LEAST, limit - 1, limit + 1, GREATEST],
    "le": lambda limit: [LEAST, limit],
    "lt": lambda limit: [LEAST, limit - 1],
    "ge": lambda limit: [limit, GREATEST],
    "gt": lambda limit: [limit + 1, GREATEST],
}
NEGATED: Final = {"eq": "ne", "ne": "eq", "le": "gt", "gt": "le", "lt": "ge", "ge": "lt"}
MIRRORED: Final = {"eq": "eq", "ne": "ne", "le": "ge", "ge": "le", "lt": "gt", "gt": "lt"}
NOT_ZERO: Final = IntSet([LEAST, -1, 1, GREATEST])
MOST_POWERS: Final = 200_000
# CP-SAT keeps a copy of the array for each look-up. It is only given the items that the position can reach, if the
# array has this many more than that, and this many times as many.
MOST_UNREACHED: Final = 128
MOST_ITEMS_PER_REACHED: Final = 4


def posts(*names: str) -> Callable[[Poster], Poster]:
    def register(poster: Poster) -> Poster:
        for name in names:
            POSTERS[name] = poster
        return poster

    return register


def _comparison(relation: str, suffix: str) -> Poster:
    holds, fails = RELATIONS[relation], RELATIONS[NEGATED[relation]]
    holds_mirrored, fails_mirrored = RELATIONS[MIRRORED[relation]], RELATIONS[NEGATED[MIRRORED[relation]]]
    difference, other_difference, is_plain, is_full = holds(0), fails(0), not suffix, suffix == "_reif"

    def post(proto: Proto, left: Any, right: Any, control: Any = None) -> None:
        if (control is None) != is_plain:
            raise TypeError
        coefficients = ONE
        if isinstance(right, int):
            terms, bounds, otherwise = [proto.index(left)], holds(right), fails(right)
        elif isinstance(left, int):
            terms, bounds, otherwise = [proto.index(right)], holds_mirrored(left), fails_mirrored(left)
        else:
            terms, bounds, otherwise = [proto.index(left), proto.index(right)], difference, other_difference
            coefficients = DIFFERENCE
        proto.linear(terms, coefficients, bounds, None if is_plain else proto.index(control))
        if is_full:
            proto.linear(terms, coefficients, otherwise, ~proto.index(control))

    return post


def _linear(relation: str, suffix: str) -> Poster:
    holds, fails, is_plain, is_full = RELATIONS[relation], RELATIONS[NEGATED[relation]], not suffix, suffix == "_reif"

    def post(proto: Proto, coefficients: list[int], terms: list[Any], limit: Any, control: Any = None) -> None:
        if len(coefficients) != len(terms) or (control is None) != is_plain:
            raise TypeError
        if not isinstance(limit, int):
            coefficients, terms, limit = [*coefficients, -1], [*terms, limit], 0
        indices = proto.all_indices(terms)
        proto.linear(indices, coefficients, holds(limit), None if is_plain else proto.index(control))
        if is_full:
            proto.linear(indices, coefficients, fails(limit), ~proto.index(control))

    return post


for _type in ("int", "bool"):
    for _relation in RELATIONS:
        for _suffix in ("", "_reif", "_imp"):
            POSTERS[f"{_type}_{_relation}{_suffix}"] = _comparison(_relation, _suffix)
            POSTERS[f"{_type}_lin_{_relation}{_suffix}"] = _linear(_relation, _suffix)
POSTERS["bool_xor_imp"], POSTERS["bool_xor_reif"] = POSTERS["bool_ne_imp"], POSTERS["bool_ne_reif"]


@posts("bool2int")
def _as_integer(proto: Proto, boolean: Any, integer: Any) -> None:
    if proto.index(boolean) != proto.index(integer):
        POSTERS["int_eq"](proto, boolean, integer)


@posts("bool_not")
def _not(proto: Proto, left: Any, right: Any) -> None:
    proto.linear([proto.index(left), proto.index(right)], [1, 1], [1, 1], None)


@posts("bool_xor")
def _xor(proto: Proto, left: Any, right: Any, result: Any = True) -> None:
    POSTERS["bool_ne_reif"](proto, left, right, result)


@posts("array_bool_xor")
def _odd(proto: Proto, values: list[Any]) -> None:
    proto.add().bool_xor.literals.extend([*proto.all_indices(values), ~proto.true])


@posts("array_bool_xor_reif")
def _reified_odd(proto: Proto, values: list[Any], result: Any) -> None:
    proto.add().bool_xor.literals.extend([*proto.all_indices(values), ~proto.index(result)])


@posts("array_bool_xor_imp")
def _implied_odd(proto: Proto, values: list[Any], control: Any) -> None:
    is_odd = proto.variable()
    proto.add().bool_xor.literals.extend([*proto.all_indices(values), ~is_odd])
    proto.clause([~proto.index(control), is_odd])


@posts("bool_clause")
def _clause(proto: Proto, positive: list[Any], negative: list[Any]) -> None:
    proto.clause(_literals(proto, positive, negative))


def _literals(proto: Proto, positive: list[Any], negative: list[Any]) -> list[int]:
    literals = proto.all_indices(positive)
    for each in negative:
        literals.append(~proto.index(each))
    return literals


@posts("bool_clause_imp")
def _implied_clause(proto: Proto, positive: list[Any], negative: list[Any], control: Any) -> None:
    _clause(proto, positive, [*negative, control])


@posts("bool_clause_reif")
def _reified_clause(proto: Proto, positive: list[Any], negative: list[Any], result: Any) -> None:
    proto.define_any(proto.index(result), _literals(proto, positive, negative))


@posts("array_bool_or")
def _any(proto: Proto, values: list[Any], result: Any = True) -> None:
    proto.define_any(proto.index(result), proto.all_indices(values))


@posts("array_bool_and")
def _all(proto: Proto, values: list[Any], result: Any = True) -> None:
    proto.define_any(~proto.index(result), [~proto.index(each) for each in values])


@posts("array_bool_and_imp")
def _implied_all(proto: Proto, values: list[Any], control: Any) -> None:
    proto.implies_all(proto.index(control), proto.all_indices(values))


_VARIANTS: Final[dict[str, Poster]] = {
    "array_bool_or_imp": lambda proto, values, control: _clause(proto, values, [control]),
    "bool_or": lambda proto, left, right, result=True: _any(proto, [left, right], result),
    "bool_and": lambda proto, left, right, result=True: _all(proto, [left, right], result),
    "bool_or_imp": lambda proto, left, right, control: _clause(proto, [left, right], [control]),
    "bool_and_imp": lambda proto, left, right, control: _implied_all(proto, [left, right], control),
    "int_plus": lambda proto, left, right, total: POSTERS["int_lin_eq"](proto, [1, 1, -1], [left, right, total], 0),
    "int_max": lambda proto, left, right, result: _maximum(proto, result, [left, right]),
    "int_min": lambda proto, left, right, result: _maximum(proto, result, [left, right], -1),
    "array_int_maximum": lambda proto, result, values: _maximum(proto, result, values),
    "array_int_minimum": lambda proto, result, values: _maximum(proto, result, values, -1),
}
POSTERS.update(_VARIANTS)


def _maximum(proto: Proto, result: Any, values: list[Any], sign: int = 1) -> None:
    if values:
        proto.function("lin_max", proto.index(result), proto.all_indices(values), sign)
    else:
        proto.clause([])


def _post_magnitude(proto: Proto, operand: int, result: int) -> None:
    body = proto.add().lin_max
    body.target.copy_from(proto.expression(result))
    body.exprs.append(proto.expression(operand))
    body.exprs.append(proto.expression(operand, -1))


@posts("int_abs")
def _magnitude(proto: Proto, operand: Any, result: Any) -> None:
    _post_magnitude(proto, proto.index(operand), proto.index(result))


@posts("int_times")
def _product(proto: Proto, left: Any, right: Any, result: Any) -> None:
    proto.function("int_prod", proto.index(result), [proto.index(left), proto.index(right)])


@posts("int_div")
def _quotient(proto: Proto, dividend: Any, divisor: Any, result: Any) -> None:
    nonzero = proto.confined(proto.index(divisor), NOT_ZERO)
    proto.function("int_div", proto.index(result), [proto.index(dividend), nonzero])


@posts("int_mod")
def _remainder(proto: Proto, dividend: Any, divisor: Any, result: Any) -> None:
    """Post a remainder by the divisor's magnitude, since CP-SAT needs a positive one and the sign does not matter."""
    modulus = signed = proto.index(divisor)
    if proto.low(signed) <= 0:
        modulus = proto.variable((1, max(1, -proto.low(signed), proto.high(signed))))
        _post_magnitude(proto, signed, modulus)
    proto.function("int_mod", proto.index(result), [proto.index(dividend), modulus])


@posts("int_pow", "int_pow_fixed")
def _power(proto: Proto, base: Any, exponent: Any, result: Any) -> None:
    indices = proto.all_indices([base, exponent, result])
    bases, exponents, results = [proto.values(index) for index in indices]
    if exponents.low == exponents.high and exponents.low in (1, 2):
        return proto.function("int_prod", indices[2], [indices[0]] * exponents.low)
    rows: list[int] = []
    largest, work = max(1, -results.low, results.high), exponents.size()
    for power in exponents.members() if work <= MOST_POWERS else []:
        reach = round(math.pow(largest, 1 / power)) + 1 if power > 1 else LARGEST
        candidates = bases.intersect(int_range(-reach, reach))
        work += candidates.size()
        for value in candidates.members() if work <= MOST_POWERS else []:
            if (value or power >= 0) and (abs(value) <= 1 or power < 64):
                raised = value ** abs(power) if power >= 0 or abs(value) == 1 else 0
                rows += [value, power, raised] if results.contains(raised) else []
    if work > MOST_POWERS:
        raise Fault(f"CP-SAT has no powers, and this one has more than {MOST_POWERS:,} cases to list")
    proto.table(indices, rows)


@posts("array_int_element", "array_var_int_element", "array_bool_element", "array_var_bool_element")
def _element(proto: Proto, position: Any, values: list[Any], result: Any) -> None:
    index, positions = proto.index(position), int_range(1, len(values))
    reached = proto.values(index).intersect(positions)
    if reached.is_empty():
        proto.clause([])
    elif len(values) <= max(reached.size() + MOST_UNREACHED, reached.size() * MOST_ITEMS_PER_REACHED):
        items = _from_one(proto, values)
        proto.element(proto.confined(index, positions), items, proto.index(result))
    elif reached.is_range():
        items = proto.all_indices(values[reached.low - 1 : reached.high])
        proto.element(proto.confined(index, positions, -reached.low), items, proto.index(result))
    else:
        # Which of its values the position has chooses both that value and the item.
        members = reached.members()
        choice = proto.variable((0, len(members) - 1))
        proto.element(choice, proto.all_indices(members), index)
        proto.element(choice, [proto.index(values[member - 1]) for member in members], proto.index(result))


def _from_one(proto: Proto, values: list[Any]) -> list[int]:
    """Find the indices of an array, once for all its look-ups. The first stands twice, as CP-SAT counts from zero."""
    if id(values) not in proto.derived:
        proto.derived[id(values)] = values, proto.all_indices([values[0], *values])
    indices: list[int] = proto.derived[id(values)][1]
    return indices


def post_membership(proto: Proto, value: Any, allowed: IntSet, control: Any, is_full: bool) -> None:
    index = proto.index(value)
    proto.within(index, allowed, proto.index(control))
    if is_full:
        proto.within(index, EVERYTHING.diff(allowed), ~proto.index(control))
