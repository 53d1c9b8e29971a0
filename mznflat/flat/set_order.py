"""The order of sets is that of their sorted lists of members. Solvers disagree on `set_le`, so it is spelled out.

The least value that only one set has decides: that set comes first, unless the other has no greater member.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.boolean_sets import finite_universe
from mznflat.flat.clauses import all_of, any_of, equivalent
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, Lit, SetVar, current, to_lit
from mznflat.flat.elements import element
from mznflat.flat.lazy_sets import combine_sets
from mznflat.flat.linear import AT_MOST, affine, compare_ints
from mznflat.flat.lookups import look_up_int
from mznflat.flat.operations import SET_INTERSECT, SET_SYMDIFF
from mznflat.flat.sets import is_subset, set_contains
from mznflat.values.sets import EMPTY, int_range

# Up to this many values, Booleans take no more constraints than operations on sets do.
MOST_VALUES_SPELLED: Final = 3
# A longer conjunction or disjunction of the values so far gets a literal.
LONGEST_REPEATED: Final = 8


def set_precedes(model: FlatModel, first: Any, second: Any, strict: bool) -> Lit:
    left, right = current(first), current(second)
    if left is right:
        return to_lit(not strict)
    if not isinstance(left, SetVar) and not isinstance(right, SetVar):
        return to_lit(left.precedes(right) or (not strict and left == right))
    if isinstance(left, SetVar):
        right = _deciding_part(right, left)
    else:
        left = _deciding_part(left, right)
    universes = [finite_universe(side) if isinstance(side, SetVar) else side for side in (left, right)]
    values = universes[0].union(universes[1]).members()
    sizes = [
        current(model.shared.ints.get(("card", side))) if isinstance(side, SetVar) else side.size()
        for side in (left, right)
    ]
    same_size = isinstance(sizes[0], int) and sizes[0] == sizes[1]
    if same_size or model.sets_as_booleans or len(values) <= MOST_VALUES_SPELLED:
        return _by_values(model, left, right, strict, values, same_size)
    return _by_first_difference(model, left, right, strict, values)


def _deciding_part(members: Any, other: SetVar) -> Any:
    """Cut a fixed set off after its first member that the other cannot have, since the rest cannot count."""
    if isinstance(members, SetVar):
        return members
    beyond = members.diff(other.universe)
    return members if beyond.is_empty() else members.intersect(int_range(members.low, beyond.low))


def _shortened(model: FlatModel, lits: list[Lit]) -> list[Lit]:
    return lits if len(lits) < LONGEST_REPEATED else [any_of(model, lits)]


def _by_values(model: FlatModel, left: Any, right: Any, strict: bool, values: list[int], same_size: bool) -> Lit:
    """Order two sets by clauses for each value, which count unless the sets differ before it."""
    in_left = [set_contains(model, left, value, False) for value in values]
    in_right = [set_contains(model, right, value, False) for value in values]
    # Whether each set goes on after a value. Of two sets of one size, the one that lacks the value does.
    left_goes_on, right_goes_on = [FALSE] * len(values), [[FALSE]] * len(values)
    for at in range(0 if same_size else len(values) - 1, 0, -1):
        left_goes_on[at - 1] = any_of(model, [in_left[at], left_goes_on[at]])
        right_goes_on[at - 1] = [in_right[at], *_shortened(model, right_goes_on[at])]
    differ: list[Lit] = []
    clauses: list[Lit] = []
    for at in range(len(values)):
        mine, theirs = in_left[at], in_right[at]
        if same_size:
            clauses.append(any_of(model, [*differ, mine, theirs.negated()]))
        else:
            clauses.append(any_of(model, [*differ, mine, theirs.negated(), left_goes_on[at].negated()]))
            clauses.append(any_of(model, [*differ, mine.negated(), theirs, *right_goes_on[at]]))
        differ = [*_shortened(model, differ), equivalent(model, mine, theirs).negated()]
    return all_of(model, [*clauses, any_of(model, differ) if strict else TRUE])


def _by_first_difference(model: FlatModel, left: Any, right: Any, strict: bool, values: list[int]) -> Lit:
    """Order two sets in a dozen constraints, for any number of values. They decide the variable that this adds."""
    key = ("first difference", frozenset([left, right]), len(values))
    count, low = len(values), values[0]
    position = model.shared.ints.get(key)
    is_new = position is None
    if position is None:
        position = model.new_int(model.family("first_difference", True), int_range(1, count + 1))
        model.shared.ints[key] = position
    # Equal sets have it one past the last value.
    candidates: list[Any] = [*values, values[-1] + 1]
    if values[-1] - low + 1 == count:
        value = affine(model, position, 1, low - 1)
    else:
        value = look_up_int(model, model.vector(candidates), position)
    before = element(model, model.vector([int_range(low, each - 1) for each in candidates]), position)
    if is_new:
        annotations, model.annotations = model.annotations, None
        differences = combine_sets(model, SET_SYMDIFF, left, right)
        model.post(is_subset(model, combine_sets(model, SET_INTERSECT, differences, before), EMPTY, True))
        model.unify_lits(set_contains(model, differences, value, False), compare_ints(model, position, AT_MOST, count))
        model.annotations = annotations
    left_has, left_ends = set_contains(model, left, value, False), is_subset(model, left, before, False)
    right_goes_on = is_subset(model, right, before, False).negated()
    if strict:
        return all_of(model, [right_goes_on, any_of(model, [left_has, left_ends])])
    return any_of(model, [left_ends, all_of(model, [left_has, right_goes_on])])
