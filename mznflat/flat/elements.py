"""Choosing among values by a variable: array access and conditionals, for values of any type."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat import boolean_sets
from mznflat.flat.arithmetic import bool_to_int, extremum, multiply, require_member
from mznflat.flat.bounds import least_of, most_of, universe_of
from mznflat.flat.calls import FlatCall, define
from mznflat.flat.clauses import all_of, any_of
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.variables import (
    FALSE,
    TRUE,
    FloatVar,
    IntVar,
    Lit,
    Opt,
    SetVar,
    Var,
    Vector,
    current,
    from_lit,
    high_of,
    low_of,
    to_lit,
)
from mznflat.flat.float_functions import divide_floats, int_to_float
from mznflat.flat.formulas import refuse_infinity
from mznflat.flat.lazy_sets import Chosen, depth_over, give_recipe
from mznflat.flat.linear import DOMAIN_PROPAGATION, LinearDefinition, affine, define_sum
from mznflat.flat.lookups import all_same, look_up_bool, look_up_int, reachable_items
from mznflat.flat.operations import ARRAY_SET_ELEMENT, ARRAY_VAR_FLOAT_ELEMENT, ARRAY_VAR_SET_ELEMENT
from mznflat.flat.sets import equate_sets, writable
from mznflat.flat.sums import Sum
from mznflat.flat.waiting import give_formula
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite, is_wide
from mznflat.values.rationals import Rational, rational_of
from mznflat.values.sets import EMPTY, int_range, int_set

LARGEST_TABLE_DENOMINATOR: Final = 1_000_000


def safe_index(model: FlatModel, context: int, index: Any, low: int, high: int) -> Any:
    """Require an index within its range, and return one that always is."""
    if low <= low_of(index) and high_of(index) <= high:
        return index
    require_member(
        model, context, index, int_range(low, high), f"an array index is outside the index set {low}..{high}"
    )
    return extremum(model, extremum(model, index, low, True), high, False)


def position_of(model: FlatModel, offsets: Sum, count: int) -> Any:
    """The value of a sum that is known to lie in 1..count."""
    position = current(define_sum(model, offsets))
    if isinstance(position, IntVar):
        model.constrain_bounds(position, 1, count)
        definition = position.definition
        if isinstance(definition, LinearDefinition) and len(definition.variables) <= 3 and position.family.introduced:
            # Holes in the position's domain are what an element constraint propagates.
            definition.reannotate(definition.annotations or DOMAIN_PROPAGATION)
    return position


def element(model: FlatModel, choices: Vector, position: Any) -> Any:
    """The item at a position, counted from 1, that is known to be in range."""
    index = current(position)
    if not isinstance(index, IntVar):
        return choices.items[index - 1]
    sample = choices.items[0]
    if choices.plain() and isinstance(sample, (bool, Lit)):
        return look_up_bool(model, choices, index)
    if choices.plain() and isinstance(sample, (int, IntVar)):
        return look_up_int(model, choices, index)
    entries, key = model.shared.entries, (choices, index)
    if key not in entries and not choices.plain():
        entries[key] = _element_of_composites(model, choices.items, index)
    elif key not in entries:
        reachable = reachable_items(choices.items, index)
        look_up = _float_element if isinstance(sample, (float, FloatVar)) else _set_element
        entries[key] = reachable[0] if all_same(reachable) else look_up(model, choices, index, reachable)
    return entries[key]


def _set_element(model: FlatModel, choices: Vector, index: IntVar, reachable: list[Any]) -> Any:
    universe = EMPTY
    for value in reachable:
        universe = universe.union(universe_of(value))
    items = [current(item) for item in choices.items]
    depth = depth_over(items)
    if model.sets_as_booleans and not depth:
        members: dict[int, Lit] = {}
        for member in universe.members():
            column = model.vector([from_lit(boolean_sets.has(model, item, member)) for item in choices.items])
            members[member] = to_lit(element(model, column, index))
        return boolean_sets.from_members(model, members)
    if not model.sets_as_booleans and depth:
        choices = model.vector([writable(model, item) for item in items])
    result = model.new_set(model.sets, universe)
    if depth:
        give_recipe(model, result, Chosen(items, index, depth))
    if model.sets_as_booleans:
        return result
    operation = ARRAY_VAR_SET_ELEMENT if choices.has_variables() else ARRAY_SET_ELEMENT
    choices.uses += 1
    return define(model, (choices, index), SetElement(operation, [index, choices, result], TRUE), result)


class SetElement(FlatCall):
    """A look-up of a set. It is stated anew once its index, or all its sets, are fixed."""

    def operands(self) -> list[Any]:
        return [self.arguments[0], *self.arguments[1].items, self.arguments[2]]

    def revise(self, model: FlatModel) -> None:
        index, result = current(self.arguments[0]), current(self.arguments[2])
        items = self.arguments[1].items
        if not isinstance(index, IntVar):
            model.replace(self)
            equate_sets(model, result, items[index - 1])
        elif not any(isinstance(current(each), SetVar) for each in [result, *items]):
            model.replace(self)
            model.constrain(index, int_set([at + 1 for at, item in enumerate(items) if current(item) == result]))


class FloatElement(FlatCall):
    """A look-up of a float. It is never written: a pass expands it if its result is used."""

    def __init__(self, index: IntVar, choices: Vector, result: FloatVar) -> None:
        super().__init__(ARRAY_VAR_FLOAT_ELEMENT, [index, choices, result], TRUE)
        self.index = index
        self.choices = choices
        self.result = result


def _float_element(model: FlatModel, choices: Vector, index: IntVar, reachable: list[Any]) -> Any:
    if choices not in model.shared.decimals:
        model.shared.decimals[choices] = _over_one_denominator(model, choices)
    decimals = model.shared.decimals[choices]
    if decimals is not None:
        numerator = int_to_float(model, look_up_int(model, decimals[0], index))
        return divide_floats(model, ROOT, numerator, float(decimals[1]))
    reachable = [current(value) for value in reachable]
    if all_same(reachable):
        return reachable[0]
    low, high = min([least_of(value) for value in reachable]), max([most_of(value) for value in reachable])
    result = model.new_float(model.floats, low, high)
    give_formula(result, "entry", [index, *[current(item) for item in choices.items]])
    formula = result.formula
    if any(isinstance(value, float) and math.isinf(value) for value in reachable):
        if formula is None:
            raise refuse_infinity()
        formula.infinite = True
    model.add(FloatElement(index, choices, result), result)
    model.has_float_elements = True
    return result


def _over_one_denominator(model: FlatModel, choices: Vector) -> tuple[Vector, int] | None:
    """A table of decimals as integers, each of which gives its entry exactly when it is divided."""
    if choices.has_variables() or not all(math.isfinite(item) for item in choices.items):
        return None
    fractions: list[Rational] = []
    denominator = 1
    for item in choices.items:
        fractions.append(rational_of(item))
        denominator = math.lcm(denominator, fractions[-1].denominator)
        if denominator > LARGEST_TABLE_DENOMINATOR:
            return None
    numerators: list[Any] = [each.numerator * (denominator // each.denominator) for each in fractions]
    return None if any(is_wide(each) for each in numerators) else (model.vector(numerators), denominator)


def occurs(value: Any) -> Lit:
    return value.occurs.find() if isinstance(value, Opt) else FALSE if value is None else TRUE


def inner_value(value: Any) -> Any:
    """The value that an optional one has where it occurs."""
    return value.value if isinstance(value, Opt) else value


def optional(present: Lit, value: Any) -> Any:
    """`value` where `present` holds, and otherwise absent."""
    present = present.find()
    if present is FALSE or value is None:
        return None
    return value if present is TRUE else Opt(present, value)


def _element_of_composites(model: FlatModel, items: list[Any], index: IntVar) -> Any:
    present = [item for item in items if item is not None]
    if not present:
        return None
    sample = present[0]
    if len(present) < len(items) or any(isinstance(item, Opt) for item in items):
        filler = inner_value(sample)
        values = [filler if item is None else inner_value(item) for item in items]
        flags = model.vector([from_lit(occurs(item)) for item in items])
        result = optional(to_lit(element(model, flags, index)), element(model, model.vector(values), index))
        if isinstance(result, Opt) and len(present) == len(items):
            result.zero_when_absent = all(item.zero_when_absent for item in items if isinstance(item, Opt))
        return result
    if isinstance(sample, tuple):
        columns = [model.vector([item[at] for item in items]) for at in range(len(sample))]
        return tuple([element(model, column, index) for column in columns])
    if not isinstance(sample, Array):
        raise Fault("a variable cannot choose between values of this type")
    if not all(sample.same_shape(item) for item in items):
        raise Fault("a variable can only choose between arrays that have the same index sets")
    columns = [model.vector([item.items[at] for item in items]) for at in range(len(sample.items))]
    return Array([element(model, column, index) for column in columns], sample.bounds)


def choose(model: FlatModel, condition: Lit, first: Any, second: Any) -> Any:
    """`if condition then first else second endif`, where both are total."""
    condition = condition.find()
    then, otherwise = current(first), current(second)
    if condition.is_constant or then is otherwise:
        return otherwise if condition is FALSE else then
    if otherwise is None or then is None:
        value = then if otherwise is None else otherwise
        chosen = condition if otherwise is None else condition.negated()
        return optional(all_of(model, [chosen, occurs(value)]), inner_value(value))
    if isinstance(then, Opt) or isinstance(otherwise, Opt):
        present = choose(model, condition, from_lit(occurs(then)), from_lit(occurs(otherwise)))
        return optional(to_lit(present), choose(model, condition, inner_value(then), inner_value(otherwise)))
    if isinstance(then, (bool, Lit)):
        if_true = any_of(model, [condition.negated(), to_lit(then)])
        return from_lit(all_of(model, [if_true, any_of(model, [condition, to_lit(otherwise)])]))
    if isinstance(then, tuple):
        return tuple([choose(model, condition, then[at], otherwise[at]) for at in range(len(then))])
    if isinstance(then, int) and isinstance(otherwise, int) and not is_wide(then - otherwise) and not is_infinite(then):
        return affine(model, bool_to_int(model, condition), then - otherwise, otherwise)
    if isinstance(otherwise, int) and otherwise == 0:
        return multiply(model, bool_to_int(model, condition), then)
    if isinstance(then, int) and then == 0:
        return multiply(model, bool_to_int(model, condition.negated()), otherwise)
    position = affine(model, bool_to_int(model, condition), 1, 1)
    return element(model, model.vector([otherwise, then]), position)


def is_fixed(value: Any) -> bool:
    if isinstance(value, Var):
        return not isinstance(current(value), Var)
    if isinstance(value, Opt):
        present = value.occurs.find()
        return present is FALSE or (present is TRUE and is_fixed(value.value))
    if isinstance(value, Array):
        return _are_fixed(value)
    if isinstance(value, tuple):
        return all(is_fixed(field) for field in value)
    return True


def _are_fixed(array: Array) -> bool:
    """Whether all items are fixed. What is fixed stays so, and is not looked at again."""
    items = array.items
    if array.is_short():
        return all(is_fixed(item) for item in items)
    count: int = array.derived().get("fixed items", 0)
    while count < len(items) and is_fixed(items[count]):
        count += 1
    array.derived()["fixed items"] = count
    return count == len(items)


def fixed_value(value: Any) -> Any:
    """A value with every variable that is fixed replaced by what it is fixed to."""
    if isinstance(value, (IntVar, Lit, FloatVar, SetVar)):
        return current(value)
    if isinstance(value, Opt):
        return value if not value.occurs.find().is_constant else optional(value.occurs, current(value.value))
    if isinstance(value, Array):
        if value.is_short() or not _are_fixed(value):
            return Array([fixed_value(item) for item in value.items], value.bounds)
        derived = value.derived()
        if "fixed" not in derived:
            derived["fixed"] = Array([fixed_value(item) for item in value.items], value.bounds)
        return derived["fixed"]
    if isinstance(value, tuple):
        return tuple([fixed_value(field) for field in value])
    return value
