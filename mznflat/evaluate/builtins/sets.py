"""Sets of integers and of floats."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Undefined
from mznflat.evaluate.builtins.registry import builtin, builtin_family
from mznflat.evaluate.run import Run
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Opt
from mznflat.flat.elements import occurs, optional
from mznflat.flat.lazy_sets import Listed, combine_sets, interval_set, listed_set
from mznflat.flat.operations import SET_DIFF, SET_INTERSECT, SET_SYMDIFF, SET_UNION, Operation
from mznflat.flat.sets import cardinality, recipe_of
from mznflat.values.arrays import list_of
from mznflat.values.numbers import INFINITY
from mznflat.values.sets import EMPTY, FloatSet, IntSet, int_set


@builtin_family({"union": SET_UNION, "intersect": SET_INTERSECT, "diff": SET_DIFF, "symdiff": SET_SYMDIFF})
def combine(operation: Operation, run: Run, arguments: list[Any]) -> Any:
    return combine_sets(run.model, operation, arguments[0], arguments[1])


def _fold(operation: Operation, model: FlatModel, items: list[Any]) -> Any:
    """Combine many sets, pair by pair in rounds, so that many small ones cost n log n."""
    while len(items) > 1:
        items = [
            combine_sets(model, operation, items[at], items[at + 1]) if at + 1 < len(items) else items[at]
            for at in range(0, len(items), 2)
        ]
    return items[0]


@builtin("mzn_union")
def union_of(run: Run, arguments: list[Any]) -> Any:
    return _fold(SET_UNION, run.model, arguments[0].items or [arguments[1]])


@builtin("array_intersect")
def intersection_of(run: Run, arguments: list[Any]) -> Any:
    return _fold(SET_INTERSECT, run.model, arguments[0].items or [EMPTY])


@builtin("card")
def card(run: Run, arguments: list[Any]) -> Any:
    members = arguments[0]
    if isinstance(members, FloatSet):
        return len(members.intervals) if members.is_discrete() else INFINITY
    return cardinality(run.model, members)


@builtin("array2set")
def array_to_set(run: Run, arguments: list[Any]) -> Any:
    return int_set([int(item) for item in arguments[0].items if item is not None])


@builtin("mzn_set_of_variables")
def set_of_variables(run: Run, arguments: list[Any]) -> Any:
    items = [item for item in arguments[0].items if item is not None]
    values = [item.value if isinstance(item, Opt) else item for item in items]
    return listed_set(run.model, [occurs(item) for item in items], values, arguments[1])


@builtin("mzn_range_of_variables")
def range_of_variables(run: Run, arguments: list[Any]) -> Any:
    return interval_set(run.model, arguments[0], arguments[1])


@builtin("mzn_listed_members")
def listed_members(run: Run, arguments: list[Any]) -> Any:
    """List the elements that a set was made from, if going through them beats going through its values."""
    recipe = recipe_of(arguments[0])
    if not isinstance(recipe, Listed) or recipe.is_dense():
        return list_of([])
    return list_of([optional(recipe.present[at], value) for at, value in enumerate(recipe.values)])


@builtin("mzn_float_set")
def array_to_float_set(run: Run, arguments: list[Any]) -> Any:
    return FloatSet([(item, item) for item in arguments[0].items if item is not None])


@builtin("mzn_float_range")
def float_range(run: Run, arguments: list[Any]) -> Any:
    return FloatSet([(arguments[0], arguments[1])])


@builtin("set_to_ranges")
def set_to_ranges(run: Run, arguments: list[Any]) -> Any:
    members = arguments[0]
    if isinstance(members, IntSet):
        return list_of(list(members.bounds))
    return list_of([end for interval in members.intervals for end in interval])


@builtin("mzn_rank")
def rank(run: Run, arguments: list[Any]) -> Any:
    """The position of a value in a set, from 1."""
    members: IntSet = arguments[0]
    if not members.contains(arguments[1]):
        raise Undefined(f"{arguments[1]} is not in the constructor's set {members.show()}")
    return members.intersect(IntSet([members.low, arguments[1]])).size()
