"""Post FlatZinc's standard predicates over sets. A set variable is a Boolean for each value that it may hold."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mznflat.base.diagnostics import Fault
from mznflat.solving.cpsat.builtins import Poster, post_membership
from mznflat.solving.cpsat.proto import Proto
from mznflat.values.sets import IntSet, int_range, int_set

MOST_MEMBERS = 1_000_000


def listed(values: IntSet) -> list[int]:
    if values.size() > MOST_MEMBERS:
        raise Fault(f"CP-SAT has a Boolean for each value of a set, and this one has more than {MOST_MEMBERS:,}")
    return values.members()


def _members(proto: Proto, value: Any) -> dict[int, int]:
    return dict.fromkeys(listed(value), proto.true) if isinstance(value, IntSet) else proto.members[value]


def _aligned(proto: Proto, *sets: Any) -> list[list[int]]:
    """List the literal of each set for each value that one of them may hold, from the least."""
    members = [_members(proto, each) for each in sets]
    return [[each.get(value, ~proto.true) for each in members] for value in sorted(set().union(*members))]


def _equal(proto: Proto, left: Any, right: Any) -> int:
    return ~proto.any_of([proto.either(*pair) for pair in _aligned(proto, left, right)])


def _subset(proto: Proto, left: Any, right: Any) -> int:
    return proto.all_of([proto.any_of([~inner, outer]) for inner, outer in _aligned(proto, left, right)])


def _not_after(proto: Proto, left: Any, right: Any) -> int:
    """Make the literal of `left <= right`, in the order of their sorted lists, from the greatest value down."""
    holds, left_goes_on, right_goes_on = proto.true, ~proto.true, ~proto.true
    for in_left, in_right in reversed(_aligned(proto, left, right)):
        ways = [
            [~proto.either(in_left, in_right), holds],
            [in_left, ~in_right, right_goes_on],
            [~in_left, in_right, ~left_goes_on],
        ]
        holds = proto.any_of([proto.all_of(way) for way in ways])
        left_goes_on, right_goes_on = proto.any_of([left_goes_on, in_left]), proto.any_of([right_goes_on, in_right])
    return holds


def _holds(proto: Proto, value: Any, container: Any) -> int:
    index, members = proto.index(value), proto.members[container]
    candidates = proto.values(index).intersect(int_set(list(members))).members()
    return proto.any_of([proto.all_of([proto.equals(index, each), members[each]]) for each in candidates])


RELATIONS: dict[str, Callable[[Proto, Any, Any], int]] = {
    "set_eq": _equal,
    "set_ne": lambda proto, left, right: ~_equal(proto, left, right),
    "set_subset": _subset,
    "set_superset": lambda proto, left, right: _subset(proto, right, left),
    "set_le": _not_after,
    "set_lt": lambda proto, left, right: ~_not_after(proto, right, left),
    "set_in": _holds,
}
OPERATIONS: dict[str, Callable[[Proto, int, int], int]] = {
    "set_union": lambda proto, left, right: proto.any_of([left, right]),
    "set_intersect": lambda proto, left, right: proto.all_of([left, right]),
    "set_diff": lambda proto, left, right: proto.all_of([left, ~right]),
    "set_symdiff": Proto.either,
}


def _relation(name: str, suffix: str) -> Poster:
    def post(proto: Proto, left: Any, right: Any, control: Any) -> None:
        if name == "set_in" and isinstance(right, IntSet):
            return post_membership(proto, left, right, control, suffix == "_reif")
        holds, condition = RELATIONS[name](proto, left, right), proto.index(control)
        proto.clause([~condition, holds])
        if suffix == "_reif":
            proto.clause([condition, ~holds])

    return post if suffix else lambda proto, left, right: post(proto, left, right, True)


def _operation(name: str) -> Poster:
    def post(proto: Proto, left: Any, right: Any, result: Any) -> None:
        for in_left, in_right, in_result in _aligned(proto, left, right, result):
            proto.define_any(in_result, [OPERATIONS[name](proto, in_left, in_right)])

    return post


def _cardinality(proto: Proto, value: Any, size: Any) -> None:
    literals = list(_members(proto, value).values())
    proto.linear([*literals, proto.index(size)], [1] * len(literals) + [-1], [0, 0], None)


def _element(proto: Proto, position: Any, values: list[Any], result: Any) -> None:
    index, positions = proto.index(position), int_range(1, len(values))
    proto.within(index, positions, None)
    for at in proto.values(index).intersect(positions).members():
        chosen = proto.equals(index, at)
        for in_item, in_result in _aligned(proto, values[at - 1], result):
            proto.clause([~chosen, ~in_item, in_result])
            proto.clause([~chosen, in_item, ~in_result])


POSTERS: dict[str, Poster] = {
    **{name + suffix: _relation(name, suffix) for name in RELATIONS for suffix in ("", "_reif", "_imp")},
    **{name: _operation(name) for name in OPERATIONS},
    "set_card": _cardinality,
    "array_set_element": _element,
    "array_var_set_element": _element,
}
