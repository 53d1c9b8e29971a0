"""An integer or a Boolean at a variable position in an array."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.calls import FlatFunction, define
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import IntVar, Var, Vector, current, high_of, low_of
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import IntSet, int_range, int_set

MOST_RANGES_KEPT: Final = 64


def reachable_items(items: list[Any], index: IntVar) -> list[Any]:
    if index.sparse is None:
        return items[index.low - 1 : index.high]
    return [items[position - 1] for position in index.domain().members()]


def all_same(values: list[Any]) -> bool:
    first = values[0]
    return all(value is first or (not isinstance(first, Var) and value == first) for value in values)


def _hull(values: list[Any]) -> IntSet:
    """The values that these can take: exactly, where they are few and fixed."""
    low, high = low_of(values[0]), high_of(values[0])
    fixed = True
    for value in values:
        low = min(low, low_of(value))
        high = max(high, high_of(value))
        fixed = fixed and not isinstance(value, IntVar)
    if (is_infinite(low) or is_infinite(high)) and any(isinstance(each, int) and is_infinite(each) for each in values):
        raise Fault("a variable here can be infinite, and solvers have no infinite integers")
    if fixed:
        exact = int_set(list(set(values)))
        if len(exact.bounds) <= 2 * MOST_RANGES_KEPT:
            return exact
    return int_range(low, high)


def _rebuild_int(model: FlatModel, operands: list[Any]) -> Any:
    return look_up_int(model, operands[1], operands[0])


def look_up_int(model: FlatModel, choices: Vector, position: Any) -> Any:
    """The position counts from 1, and is known to be in range."""
    index = current(position)
    if not isinstance(index, IntVar):
        return choices.items[index - 1]
    result = model.shared.ints.get((choices, index))
    if result is not None:
        return result
    key = (choices, index.domain())
    hull = model.shared.value_sets.get(key)
    if hull is None:
        reachable = reachable_items(choices.items, index)
        if all_same(reachable):
            return reachable[0]
        hull = model.shared.value_sets[key] = _hull(reachable)
    if hull.low == hull.high:
        return hull.low
    variable = model.new_int(model.ints, hull)
    name = "array_var_int_element" if choices.has_variables() else "array_int_element"
    choices.uses += 1
    return define(model, (choices, index), FlatFunction(name, [index, choices, variable], _rebuild_int), variable)


def _rebuild_bool(model: FlatModel, operands: list[Any]) -> Any:
    return look_up_bool(model, operands[1], operands[0])


def look_up_bool(model: FlatModel, choices: Vector, position: Any) -> Any:
    index = current(position)
    if not isinstance(index, IntVar):
        return choices.items[index - 1]
    result = model.shared.lits.get((choices, index))
    if result is not None:
        return result
    reachable = reachable_items(choices.items, index)
    if all_same(reachable):
        return reachable[0]
    lit = model.new_lit(model.bools)
    name = "array_var_bool_element" if choices.has_variables() else "array_bool_element"
    choices.uses += 1
    return define(model, (choices, index), FlatFunction(name, [index, choices, lit], _rebuild_bool), lit)
