"""An integer or a Boolean at a variable position in an array."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.bounds import hull
from mznflat.flat.calls import FlatFunction, define
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Var, Vector, current
from mznflat.flat.operations import (
    ARRAY_BOOL_ELEMENT,
    ARRAY_INT_ELEMENT,
    ARRAY_VAR_BOOL_ELEMENT,
    ARRAY_VAR_INT_ELEMENT,
    BOOL,
)
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import IntSet, int_range, int_set

MOST_RANGES_KEPT: Final = 64


def reachable_items(items: list[Any], index: IntVar) -> list[Any]:
    if not index.has_holes():
        return items[index.low - 1 : index.high]
    return [items[position - 1] for position in index.domain().members()]


def all_same(values: list[Any]) -> bool:
    first = values[0]
    return all(value is first or (not isinstance(first, Var) and value == first) for value in values)


def _values_of(entries: list[Any]) -> IntSet:
    """The values that these integers can take: exactly, where they are few and fixed."""
    low, high = hull(entries)
    if (is_infinite(low) or is_infinite(high)) and any(isinstance(each, int) and is_infinite(each) for each in entries):
        raise Fault("a variable here can be infinite, and solvers have no infinite integers")
    exact = None if IntVar in map(type, entries) else int_set(list(set(entries)))
    return exact if exact is not None and len(exact.bounds) <= 2 * MOST_RANGES_KEPT else int_range(low, high)


class LookUp(FlatFunction):
    def rebuild(self, model: FlatModel, operands: list[Any]) -> Any:
        look_up = look_up_bool if self.operation.signature[-1] == BOOL else look_up_int
        return look_up(model, operands[1], operands[0])


def look_up_int(model: FlatModel, choices: Vector, position: Any) -> Any:
    """The integer at a position, counted from 1, that is known to be in range."""
    index = current(position)
    if not isinstance(index, IntVar):
        return choices.items[index - 1]
    result = model.shared.ints.get((choices, index))
    if result is not None:
        return result
    key = (choices, index.domain())
    values = model.shared.value_sets.get(key)
    if values is None:
        reachable = reachable_items(choices.items, index)
        if all_same(reachable):
            return reachable[0]
        values = model.shared.value_sets[key] = _values_of(reachable)
    if values.low == values.high:
        return values.low
    variable = model.new_int(model.ints, values)
    operation = ARRAY_VAR_INT_ELEMENT if choices.has_variables() else ARRAY_INT_ELEMENT
    choices.uses += 1
    return define(model, (choices, index), LookUp(operation, [index, choices, variable], TRUE), variable)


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
    operation = ARRAY_VAR_BOOL_ELEMENT if choices.has_variables() else ARRAY_BOOL_ELEMENT
    choices.uses += 1
    return define(model, (choices, index), LookUp(operation, [index, choices, lit], TRUE), lit)
