"""Operations on sets of integers, fixed or variable."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Inconsistent
from mznflat.flat import boolean_sets
from mznflat.flat.arithmetic import can_be_member, is_member, require_member
from mznflat.flat.bounds import universe_of
from mznflat.flat.calls import FlatCall, define, state_call
from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, Recipe, SetVar, current, to_lit
from mznflat.flat.operations import NO_RESULT, SET_CARD, SET_EQ, SET_IN, SET_INTERSECT, SET_SUBSET, SET_UNION, Operation
from mznflat.values.sets import EMPTY, FloatSet, IntSet, int_range


class SetCall(FlatCall):
    """A constraint on sets. It is stated anew once its operands are fixed, so that fixed sets need no solver."""

    def operands(self) -> list[Any]:
        return self.arguments

    def revise(self, model: FlatModel) -> None:
        operation, values = self.operation, [current(argument) for argument in self.arguments]
        unfixed = [value for value in values[:2] if isinstance(value, SetVar)]
        if not unfixed:
            _settle(model, operation, values, model.replace(self))
        elif operation is SET_EQ and self.control.find() is TRUE:
            model.replace(self)
            equate_sets(model, values[0], values[1])
        elif values[0] is values[1]:
            control = model.replace(self)
            if operation.result == NO_RESULT:
                model.post(control)
            else:
                equate_sets(model, values[2], values[0] if operation in (SET_UNION, SET_INTERSECT) else EMPTY)
        elif operation is SET_CARD and isinstance(values[1], int) and values[1] in (0, unfixed[0].universe.size()):
            model.replace(self)
            fix_set(model, unfixed[0], unfixed[0].universe if values[1] else EMPTY)


def _settle(model: FlatModel, operation: Operation, values: list[Any], control: Lit) -> None:
    """State a constraint whose set operands are fixed."""
    if operation is SET_IN:
        model.unify_lits(control, set_contains(model, values[1], values[0], control is TRUE))
        return
    outcome = operation.evaluate(*operation.operands(values))
    if operation.result == NO_RESULT:
        model.unify_lits(control, to_lit(outcome))
    elif operation is not SET_CARD:
        fix_set(model, values[2], outcome)
    elif isinstance(values[1], IntVar):
        model.fix(values[1], outcome)
    else:
        model.post(to_lit(values[1] == outcome))


def fix_set(model: FlatModel, variable: Any, value: IntSet) -> None:
    now = current(variable)
    if not (value.is_subset(now.universe) if isinstance(now, SetVar) else now == value):
        raise Inconsistent("this constraint leaves a variable without a value")
    if isinstance(now, SetVar):
        model.constrain_set(now, value, True)


def equate_sets(model: FlatModel, first: Any, second: Any) -> None:
    left, right = current(first), current(second)
    if not isinstance(right, SetVar):
        fix_set(model, left, right)
    elif not isinstance(left, SetVar):
        fix_set(model, right, left)
    else:
        model.unify_sets(left, right)


def recipe_of(value: Any) -> Recipe | None:
    return value.find().recipe if isinstance(value, SetVar) else None


def writable(model: FlatModel, value: Any) -> Any:
    """Make a set fit to pass to the solver: a fixed one that is too long to list becomes the union of its ranges."""
    if not isinstance(value, IntSet) or value.is_listable() or not value.is_finite():
        return value
    key = ("ranges", value)
    result = model.shared.sets.get(key)
    if result is None:
        middle = len(value.bounds) // 4 * 2
        halves = [writable(model, IntSet(part)) for part in (value.bounds[:middle], value.bounds[middle:])]
        result = model.new_set(model.sets, int_range(value.low, value.high))
        define(model, key, FlatCall(SET_UNION, [*halves, result], TRUE), result)
    return result


def cardinality(model: FlatModel, value: Any) -> Any:
    operand = current(value)
    if not isinstance(operand, SetVar):
        return universe_of(operand).size()
    size = None if operand.recipe is None else operand.recipe.size(model)
    if size is not None:
        return size
    if model.sets_as_booleans:
        return boolean_sets.count_true(model, list(boolean_sets.members_of(model, operand).values()))
    key = ("card", operand)
    result = model.shared.ints.get(key)
    if result is None:
        result = model.new_int(model.ints, int_range(*SET_CARD.bounds(operand)))
        define(model, key, SetCall(SET_CARD, [operand, result], TRUE), result)
    return result


def set_contains(model: FlatModel, container: Any, element: Any, root: bool) -> Lit:
    """Whether a set has an element. With `root`, here and below, that is posted unless FALSE comes back."""
    members, value = current(container), current(element)
    if not can_be_member(value, universe_of(members)):
        return FALSE
    if root and isinstance(value, IntVar):
        require_member(model, ROOT, value, universe_of(members), "")
    if not isinstance(members, SetVar):
        return TRUE if root else is_member(model, value, members)
    recipe = members.recipe
    if recipe is not None and (model.sets_as_booleans or isinstance(value, int) or recipe.is_best_asked()):
        return recipe.has(model, current(value))
    if model.sets_as_booleans:
        return boolean_sets.contains(model, members, current(value))
    return state_call(model, SET_IN, [current(value), members], root, SetCall)


def is_subset(model: FlatModel, first: Any, second: Any, root: bool) -> Lit:
    left, right = current(first), current(second)
    if isinstance(left, FloatSet):
        return to_lit(left.is_subset(right))
    if left is right or universe_of(left).is_empty():
        return TRUE
    fits = universe_of(left).is_subset(universe_of(right))
    if not isinstance(left, SetVar):
        if not fits or not isinstance(right, SetVar):
            return to_lit(fits)
    elif not isinstance(right, SetVar):
        if fits:
            return TRUE
        right = left.universe.intersect(right)
    answer = _subset_by_recipe(model, left, right, root)
    if answer is not None:
        return answer
    if root and isinstance(left, SetVar) and left.recipe is None:
        model.constrain_set(left, universe_of(right), False)
        if not isinstance(right, SetVar):
            return TRUE
    if model.sets_as_booleans:
        return boolean_sets.is_subset(model, left, right, universe_of(left))
    return state_call(model, SET_SUBSET, [writable(model, left), writable(model, right)], root, SetCall)


def _subset_by_recipe(model: FlatModel, left: Any, right: Any, root: bool) -> Lit | None:
    if not isinstance(left, SetVar):
        outer = recipe_of(right)
        return None if outer is None else outer.covers(model, left)
    answer = None if left.recipe is None else left.recipe.within(model, right, root)
    if root and answer is not None and answer is not FALSE and left.alias is None and left.recipe is not None:
        model.post(answer)
        # That implies these bounds, so they are no constraint of their own.
        left.redeclare(left.universe.intersect(universe_of(right)))
    return answer


def sets_equal(model: FlatModel, first: Any, second: Any, root: bool) -> Lit:
    left, right = current(first), current(second)
    if not isinstance(left, SetVar) or (isinstance(right, SetVar) and right.serial < left.serial):
        left, right = right, left
    if not isinstance(left, SetVar):
        return to_lit(left == right)
    if left is right:
        return TRUE
    if not isinstance(right, SetVar) and not universe_of(right).is_subset(left.universe):
        return FALSE
    mine, theirs = left.recipe, recipe_of(right)
    if mine is not None and (
        not isinstance(right, SetVar)
        or (theirs is not None and (model.sets_as_booleans or (mine.of_integers and theirs.of_integers)))
    ):
        return all_of(model, [is_subset(model, left, right, root), is_subset(model, right, left, root)])
    if model.sets_as_booleans and (mine is not None or theirs is not None):
        plain, lazy = (left, right) if mine is None else (right, left)
        if root:
            model.constrain_set(plain, universe_of(lazy), False)
        values = universe_of(plain)
        return all_of(model, [is_subset(model, lazy, values, root), boolean_sets.are_equal(model, plain, lazy, values)])
    if root and (isinstance(right, SetVar) or right.is_finite()):
        equate_sets(model, left, right)
        return TRUE
    if model.sets_as_booleans:
        return boolean_sets.are_equal(model, left, right, universe_of(left).union(universe_of(right)))
    return state_call(model, SET_EQ, [left, writable(model, right)], root, SetCall)


def require_subset(model: FlatModel, context: int, value: Any, members: IntSet, why: str) -> None:
    model.require(context, is_subset(model, value, members, context == ROOT), why)
