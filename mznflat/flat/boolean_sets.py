"""Set variables as one Boolean for each possible member, for solvers that have no sets."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.flat.arithmetic import bool_to_int, is_member
from mznflat.flat.clauses import all_of, any_of, equivalent
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, Recipe, SetVar, current, to_lit
from mznflat.flat.linear import EQUAL, compare_ints, define_sum
from mznflat.flat.operations import SET_INTERSECT, SET_SYMDIFF, SET_UNION, Operation
from mznflat.flat.sums import Sum
from mznflat.values.sets import IntSet, int_set


def lacks_bounds(recipe: Recipe) -> Fault:
    return Fault("a set or range of variables needs bounds on each of them", recipe.origin)


def finite_universe(variable: SetVar) -> IntSet:
    variable = variable.find()
    if not variable.universe.is_finite():
        if variable.recipe is not None:
            raise lacks_bounds(variable.recipe)
        message = f"the set variable `{variable.family.stem}` needs a finite domain, as in `var set of 1..n`"
        raise Fault(message, variable.family.declaration)
    return variable.universe


def members_of(model: FlatModel, variable: SetVar) -> dict[int, Lit]:
    """The literal for each possible member. They are made when first needed, since `_` learns its universe late."""
    variable = variable.find()
    members = variable.members
    if members is None:
        values = finite_universe(variable).members()
        if variable.recipe is not None or variable.is_full:
            return {value: has(model, variable, value) for value in values}
        family = model.family(variable.family.stem + "_has", variable.family.introduced)
        members = variable.members = {value: model.new_lit(family) for value in values}
    return members


def has(model: FlatModel, members: Any, value: int) -> Lit:
    now = current(members)
    if not isinstance(now, SetVar):
        return to_lit(now.contains(value))
    recipe = now.recipe
    if recipe is not None:
        return recipe.has(model, value) if now.universe.contains(value) else FALSE
    return members_of(model, now).get(value, FALSE).find()


def from_members(model: FlatModel, members: dict[int, Lit]) -> Any:
    possible = {value: lit for value, lit in members.items() if lit.find() is not FALSE}
    universe = int_set(list(possible))
    if all(lit.find() is TRUE for lit in possible.values()):
        return universe
    result = model.new_set(model.sets, universe)
    result.members = possible
    return result


def combine_lits(model: FlatModel, operation: Operation, first: Lit, second: Lit) -> Lit:
    """Membership of the result, from that of the operands."""
    if operation is SET_UNION:
        return any_of(model, [first, second])
    if operation is SET_SYMDIFF:
        return equivalent(model, first, second).negated()
    return all_of(model, [first, second if operation is SET_INTERSECT else second.negated()])


def combine(model: FlatModel, operation: Operation, left: Any, right: Any, universe: IntSet) -> Any:
    members: dict[int, Lit] = {}
    for value in universe.members():
        members[value] = combine_lits(model, operation, has(model, left, value), has(model, right, value))
    return from_members(model, members)


def count_true(model: FlatModel, lits: list[Lit]) -> Any:
    total = Sum(MIXED)
    for lit in lits:
        total.add(bool_to_int(model, lit), 1)
    return define_sum(model, total)


def contains(model: FlatModel, variable: SetVar, element: Any) -> Lit:
    if not isinstance(element, IntVar):
        return has(model, variable, element)
    conditions = [is_member(model, element, finite_universe(variable))]
    for value in element.domain().intersect(variable.universe).members():
        conditions.append(
            any_of(model, [compare_ints(model, element, EQUAL, value).negated(), has(model, variable, value)])
        )
    return all_of(model, conditions)


def is_subset(model: FlatModel, left: Any, right: Any, universe: IntSet) -> Lit:
    return all_of(
        model,
        [any_of(model, [has(model, left, value).negated(), has(model, right, value)]) for value in universe.members()],
    )


def are_equal(model: FlatModel, left: Any, right: Any, universe: IntSet) -> Lit:
    return all_of(
        model, [equivalent(model, has(model, left, value), has(model, right, value)) for value in universe.members()]
    )
