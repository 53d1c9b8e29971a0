"""Sets that are known by how they are made: from variables, as `{p, q}` and `p..q` are, or from wide fixed sets.

`r in {p, q}` is `r = p \\/ r = q`, however wide the domains are. Such a set becomes a variable of the solver only
if a constraint or the output still needs it at the end; see passes/legalise/expand_sets.py.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat import boolean_sets
from mznflat.flat.arithmetic import extremum
from mznflat.flat.bounds import universe_of
from mznflat.flat.calls import FlatCall, define
from mznflat.flat.clauses import all_of, any_of, equivalent, post_clause
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import (
    FALSE,
    TRUE,
    IntVar,
    Lit,
    Recipe,
    SetVar,
    Vector,
    current,
    domain_of,
    from_lit,
    high_of,
    low_of,
    to_lit,
)
from mznflat.flat.linear import AT_MOST, EQUAL, compare_ints, define_sum
from mznflat.flat.lookups import look_up_bool, look_up_int
from mznflat.flat.operations import SET_DIFF, SET_INTERSECT, SET_SYMDIFF, SET_UNION, Operation, operation_named
from mznflat.flat.sets import SetCall, cardinality, fix_set, is_subset, recipe_of, set_contains, writable
from mznflat.flat.sums import Sum
from mznflat.values.sets import EMPTY, IntSet, int_range, int_set

# Up to this many values, going through them costs little, and propagates best.
FEW_VALUES: Final = 24
# A fixed set with more members is not gone through where a recipe can stand in.
WIDE: Final = 200
# Recipes are followed by recursion.
DEEPEST: Final = 12
SET_OF_VARIABLES: Final = operation_named("set_of_variables")


class _Remembering(Recipe):
    def __init__(self, depth: int, of_integers: bool) -> None:
        super().__init__(depth, of_integers)
        self.answers: dict[Any, Lit] = {}
        self.known_size: Any = None

    def has(self, model: Any, element: Any) -> Lit:
        if element not in self.answers:
            self.answers[element] = self.test(model, element)
        return self.answers[element].find()

    def size(self, model: Any) -> Any:
        if self.known_size is None:
            self.known_size = self.count(model)
        return self.known_size

    def test(self, model: FlatModel, element: Any) -> Lit:
        raise NotImplementedError

    def count(self, model: FlatModel) -> Any:
        raise NotImplementedError


class _OfIntegers(_Remembering):
    def __init__(self, operands: list[Any]) -> None:
        super().__init__(1, True)
        self.operands = operands

    def possible(self) -> IntSet:
        """The members that it can have, as the bounds are now."""
        raise NotImplementedError

    def link(self, model: FlatModel, members: Any) -> None:
        """Post that a set of the solver's is this one."""
        for value in self.possible().members():
            model.post(equivalent(model, self.has(model, value), set_contains(model, members, value, False)))


class Listed(_OfIntegers):
    """Each of `values` is a member where its literal in `present` holds."""

    def __init__(self, present: list[Lit], values: list[Any]) -> None:
        super().__init__([*present, *values])
        self.present = present
        self.values = values
        self.fixed: dict[int, list[int]] = {}
        self.varying: list[int] = []
        for at, value in enumerate(values):
            (self.varying if isinstance(value, IntVar) else self.fixed.setdefault(value, [])).append(at)

    def possible(self) -> IntSet:
        values = int_set([value for value, at in self.fixed.items() if self._may_occur(at)])
        for at in self.varying:
            if self._may_occur([at]):
                values = values.union(domain_of(self.values[at]))
        return values

    def _may_occur(self, places: list[int]) -> bool:
        return any(self.present[at].find() is not FALSE for at in places)

    def _values_in_all(self) -> int:
        return sum([domain_of(value).size() for value in self.values])

    def is_dense(self) -> bool:
        """Whether it is less work to compare each element with its values than with the other elements."""
        return self._values_in_all() <= len(self.values) * (len(self.values) + 1) // 2

    def is_best_asked(self) -> bool:
        return len(self.values) <= FEW_VALUES // 3 or not self.is_dense()

    def _is_at(self, model: FlatModel, at: int, element: Any) -> Lit:
        return all_of(model, [self.present[at], compare_ints(model, self.values[at], EQUAL, element)])

    def test(self, model: FlatModel, element: Any) -> Lit:
        everywhere = isinstance(element, IntVar)
        places = list(range(len(self.values))) if everywhere else self.fixed.get(element, []) + self.varying
        return any_of(model, [self._is_at(model, at, element) for at in places])

    def count(self, model: FlatModel) -> Any:
        if self.is_dense():
            return boolean_sets.count_true(model, [self.has(model, value) for value in self.possible().members()])
        firsts: list[Lit] = []
        for at, value in enumerate(self.values):
            earlier = [self._is_at(model, before, value).negated() for before in range(at)]
            firsts.append(all_of(model, [self.present[at], *earlier]))
        return boolean_sets.count_true(model, firsts)

    def within(self, model: Any, other: Any, root: bool) -> Lit | None:
        present, values = self.present, self.values
        if isinstance(recipe_of(other), Listed) and self.is_dense():
            values = list(self.possible().members())
            present = [self.has(model, value) for value in values]
        parts: list[Lit] = []
        for at, value in enumerate(values):
            lit = present[at].find()
            parts.append(any_of(model, [lit.negated(), set_contains(model, other, value, root and lit is TRUE)]))
        return all_of(model, parts)

    def covers(self, model: Any, members: IntSet) -> Lit | None:
        if members.size() > len(self.values):
            return FALSE
        return all_of(model, [self.has(model, value) for value in members.members()])

    def link(self, model: FlatModel, members: Any) -> None:
        for at in self.varying:
            post_clause(model, [self.present[at].negated(), set_contains(model, members, self.values[at], False)])
        if self.is_dense() or self._values_in_all() <= FEW_VALUES:
            super().link(model, members)
            return
        for value, places in self.fixed.items():
            for at in places:
                post_clause(model, [self.present[at].negated(), set_contains(model, members, value, False)])
        compare_ints(model, cardinality(model, members), EQUAL, self.size(model), TRUE)


class Interval(_OfIntegers):
    def __init__(self, low: Any, high: Any) -> None:
        super().__init__([low, high])
        self.low = low
        self.high = high

    def possible(self) -> IntSet:
        return int_range(low_of(self.low), high_of(self.high))

    def _reaches(self, model: FlatModel, low: Any, high: Any) -> Lit:
        ends = [compare_ints(model, self.low, AT_MOST, low), compare_ints(model, high, AT_MOST, self.high)]
        return all_of(model, ends)

    def test(self, model: FlatModel, element: Any) -> Lit:
        return self._reaches(model, element, element)

    def count(self, model: FlatModel) -> Any:
        total = Sum(MIXED)
        total.add(self.high, 1)
        total.add(self.low, -1)
        total.add(1, 1)
        return extremum(model, define_sum(model, total), 0, True)

    def within(self, model: Any, other: Any, root: bool) -> Lit | None:
        outer, members = recipe_of(other), current(other)
        if isinstance(outer, Interval):
            intervals = [outer]
        elif isinstance(members, IntSet):
            intervals = [Interval(each.low, each.high) for each in members.ranges()]
        else:
            return None
        is_empty = compare_ints(model, self.low, AT_MOST, self.high).negated()
        return any_of(model, [is_empty, *[each._reaches(model, self.low, self.high) for each in intervals]])

    def covers(self, model: Any, members: IntSet) -> Lit | None:
        return self._reaches(model, members.low, members.high)


class Combined(_Remembering):
    def __init__(self, operation: Operation, left: Any, right: Any, depth: int) -> None:
        super().__init__(depth, False)
        self.operation = operation
        self.left = left
        self.right = right

    def test(self, model: FlatModel, element: Any) -> Lit:
        first, second = set_contains(model, self.left, element, False), set_contains(model, self.right, element, False)
        return boolean_sets.combine_lits(model, self.operation, first, second)

    def count(self, model: FlatModel) -> Any:
        if self.operation is SET_INTERSECT:
            return None
        total = Sum(MIXED)
        total.add(cardinality(model, self.left), 1)
        if self.operation is not SET_DIFF:
            total.add(cardinality(model, self.right), 1)
        common = cardinality(model, combine_sets(model, SET_INTERSECT, self.left, self.right))
        total.add(common, -2 if self.operation is SET_SYMDIFF else -1)
        size = define_sum(model, total)
        if isinstance(size, IntVar):
            model.constrain_bounds(size, 0, high_of(size))
        return size

    def within(self, model: Any, other: Any, root: bool) -> Lit | None:
        if self.operation is not SET_UNION:
            return None
        return all_of(model, [is_subset(model, self.left, other, root), is_subset(model, self.right, other, root)])

    def covers(self, model: Any, members: IntSet) -> Lit | None:
        left, right = current(self.left), current(self.right)
        if self.operation is SET_UNION and isinstance(left, IntSet):
            return is_subset(model, members.diff(left), right, False)
        if self.operation is SET_UNION and isinstance(right, IntSet):
            return is_subset(model, members.diff(right), left, False)
        if self.operation is SET_DIFF:
            removed = cardinality(model, combine_sets(model, SET_INTERSECT, right, members))
            return all_of(model, [is_subset(model, members, left, False), compare_ints(model, removed, EQUAL, 0)])
        return None


class Chosen(_Remembering):
    def __init__(self, choices: list[Any], index: IntVar, depth: int) -> None:
        super().__init__(depth, False)
        self.choices = choices
        self.index = index

    def _choose(self, model: FlatModel, lits: list[Lit]) -> Lit:
        return to_lit(look_up_bool(model, model.vector([from_lit(lit) for lit in lits]), self.index))

    def test(self, model: FlatModel, element: Any) -> Lit:
        return self._choose(model, [set_contains(model, each, element, False) for each in self.choices])

    def is_best_asked(self) -> bool:
        return len(self.choices) <= FEW_VALUES or not all(universe_of(each).is_listable() for each in self.choices)

    def count(self, model: FlatModel) -> Any:
        return look_up_int(
            model, model.vector([current(cardinality(model, each)) for each in self.choices]), self.index
        )

    def within(self, model: Any, other: Any, root: bool) -> Lit | None:
        return self._choose(model, [is_subset(model, each, other, False) for each in self.choices])

    def covers(self, model: Any, members: IntSet) -> Lit | None:
        return self._choose(model, [is_subset(model, members, each, False) for each in self.choices])


class LazySet(FlatCall):
    """The definition of a set of integer variables. It is never written: a pass expands it if its result is used."""

    def __init__(self, recipe: _OfIntegers, result: SetVar) -> None:
        super().__init__(SET_OF_VARIABLES, [Vector(recipe.operands), result], TRUE)
        self.recipe = recipe
        self.result = result

    def operands(self) -> list[Any]:
        return self.recipe.operands

    def _retire(self, model: FlatModel) -> None:
        model.replace(self)
        self.result.recipe = None
        self.result.forget_definition()

    def revise(self, model: FlatModel) -> None:
        if all(isinstance(current(operand), int) for operand in self.recipe.operands):
            self._retire(model)
            fix_set(model, self.result, self.recipe.possible())

    def expand(self, model: FlatModel) -> None:
        possible = self.recipe.possible()
        self._retire(model)
        model.post(is_subset(model, self.result, possible, True))
        if not possible.is_finite():
            raise boolean_sets.lacks_bounds(self.recipe)
        self.recipe.link(model, self.result)


def give_recipe(model: FlatModel, variable: SetVar, recipe: Recipe) -> None:
    variable.recipe, recipe.origin = recipe, model.origin


def _define_lazily(model: FlatModel, key: tuple[Any, ...], recipe: _OfIntegers, universe: IntSet) -> Any:
    if universe.is_empty():
        return EMPTY
    result = model.shared.sets.get(key)
    if result is None:
        result = model.shared.sets[key] = model.new_set(model.sets, universe)
        give_recipe(model, result, recipe)
        if not model.sets_as_booleans:
            model.add(LazySet(recipe, result), result)
            model.has_lazy_sets = True
    return result


def listed_set(model: FlatModel, present: list[Lit], values: list[Any], universe: IntSet) -> Any:
    """The set of the values that are present. `universe` holds each value that can be."""
    entries = dict.fromkeys([(present[at].find(), current(value)) for at, value in enumerate(values)])
    kept = [entry for entry in entries if entry[0] is not FALSE]
    if all(lit is TRUE and isinstance(value, int) for lit, value in kept):
        return int_set([value for _, value in kept])
    recipe = Listed([lit for lit, _ in kept], [value for _, value in kept])
    return _define_lazily(model, ("listed", *kept), recipe, universe)


def interval_set(model: FlatModel, first: Any, last: Any) -> Any:
    recipe = Interval(current(first), current(last))
    if not isinstance(recipe.low, IntVar) and not isinstance(recipe.high, IntVar):
        return recipe.possible()
    return _define_lazily(model, ("interval", recipe.low, recipe.high), recipe, recipe.possible())


def depth_over(operands: list[Any]) -> int:
    """The depth of a recipe with these operands; 0 if it should have none."""
    depth = 0
    for operand in operands:
        recipe = recipe_of(operand)
        if recipe is not None:
            depth = max(depth, recipe.depth + 1)
        elif isinstance(operand, IntSet) and operand.size() > WIDE:
            depth = max(depth, 1)
    return depth if depth <= DEEPEST else 0


def _as_listed(value: Any) -> Listed | None:
    if isinstance(value, IntSet) and value.size() <= FEW_VALUES:
        return Listed([TRUE] * value.size(), list(value.members()))
    recipe = recipe_of(value)
    return recipe if isinstance(recipe, Listed) else None


def _combine_listed(model: FlatModel, operation: Operation, left: Any, right: Any, universe: IntSet) -> Any:
    """Combine two sets into a listed one; None unless the members of the result are among the elements of a list."""
    if not isinstance(recipe_of(left), Listed):
        if not isinstance(recipe_of(right), Listed):
            return None
        if operation is not SET_DIFF:
            left, right = right, left
    first, second = _as_listed(left), _as_listed(right)
    if first is None or (second is None and operation in (SET_UNION, SET_SYMDIFF)):
        return None
    present, values = list(first.present), list(first.values)
    if operation is not SET_UNION:
        for at, value in enumerate(values):
            inside = set_contains(model, right, value, False)
            present[at] = all_of(model, [present[at], inside if operation is SET_INTERSECT else inside.negated()])
    if second is not None and operation in (SET_UNION, SET_SYMDIFF):
        for at, value in enumerate(second.values):
            alone = TRUE if operation is SET_UNION else set_contains(model, left, value, False).negated()
            present.append(all_of(model, [second.present[at], alone]))
            values.append(value)
    return listed_set(model, present, values, universe)


def combine_sets(model: FlatModel, operation: Operation, first: Any, second: Any) -> Any:
    """The union, intersection, difference or symmetric difference of two sets."""
    left, right = current(first), current(second)
    if not isinstance(left, SetVar) and not isinstance(right, SetVar):
        return operation.evaluate(left, right)
    if left is right:
        return left if operation in (SET_UNION, SET_INTERSECT) else EMPTY
    if operation is SET_INTERSECT and not isinstance(left, SetVar):
        left, right = right, left
    if operation in (SET_INTERSECT, SET_DIFF):
        shared = universe_of(left).intersect(universe_of(right))
        if shared.is_empty():
            return left if operation is SET_DIFF else EMPTY
        right = right if isinstance(right, SetVar) else shared
        if operation is SET_INTERSECT:
            universe = shared
        else:
            universe = universe_of(left) if isinstance(right, SetVar) else universe_of(left).diff(shared)
        if not isinstance(right, SetVar) and universe == universe_of(left):
            return left
    elif universe_of(left).is_empty() or universe_of(right).is_empty():
        return right if universe_of(left).is_empty() else left
    else:
        universe = universe_of(left).union(universe_of(right))
    if universe.is_empty():
        return EMPTY
    listed = _combine_listed(model, operation, left, right, universe)
    if listed is not None:
        return listed
    depth = depth_over([left, right])
    if model.sets_as_booleans and not depth:
        return boolean_sets.combine(model, operation, left, right, universe)
    key = (operation, left, right)
    result = model.shared.sets.get(key)
    if result is None:
        operands = [] if model.sets_as_booleans else [writable(model, left), writable(model, right)]
        result = model.shared.sets[key] = model.new_set(model.sets, universe)
        if depth:
            give_recipe(model, result, Combined(operation, left, right, depth))
        if operands:
            define(model, key, SetCall(operation, [*operands, result], TRUE), result)
    return result
