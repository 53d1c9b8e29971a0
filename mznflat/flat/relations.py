"""Equality, order and membership for values of any type.

With `root`, a relation may be posted instead of reified; the caller still posts what comes back.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.flat.arithmetic import bool_to_int
from mznflat.flat.clauses import all_of, any_of, equivalent
from mznflat.flat.core.model import ROOT, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, FloatVar, IntVar, Lit, Opt, SetVar, to_lit
from mznflat.flat.disjunctions import bound_by_branches
from mznflat.flat.elements import inner_value, occurs
from mznflat.flat.floats import compare_floats, is_float_member, require_float_member
from mznflat.flat.linear import AT_MOST, EQUAL, compare_ints
from mznflat.flat.set_order import set_precedes
from mznflat.flat.sets import set_contains, sets_equal
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import FloatSet, IntSet, int_set


def _components(left: Any, right: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(left, tuple):
        return list(left), list(right)
    if not left.same_shape(right):
        raise Fault(
            f"cannot compare arrays with the index sets {left.show_index_sets()} and {right.show_index_sets()}",
            notes=["`array1d` gives an array the index set 1..n"],
        )
    return left.items, right.items


def equal(model: FlatModel, left: Any, right: Any, root: bool) -> Lit:
    if left is None or right is None:
        return occurs(right if left is None else left).negated()
    if isinstance(left, Opt) or isinstance(right, Opt):
        return _optionals_equal(model, left, right, root)
    if isinstance(left, (bool, Lit)):
        if root and to_lit(left) is not to_lit(right).opposite:
            model.unify_lits(to_lit(left), to_lit(right))
        return equivalent(model, to_lit(left), to_lit(right))
    if isinstance(left, (int, IntVar)):
        return compare_ints(model, left, EQUAL, right, TRUE if root else None)
    if isinstance(left, (float, FloatVar)):
        return compare_floats(model, left, "eq", right, root)
    if isinstance(left, (IntSet, SetVar)):
        return sets_equal(model, left, right, root)
    if isinstance(left, (tuple, Array)):
        firsts, seconds = _components(left, right)
        parts = []
        for at in range(len(firsts)):
            part = equal(model, firsts[at], seconds[at], root)
            if part is FALSE:
                return FALSE
            parts.append(part)
        return all_of(model, parts)
    if isinstance(left, Annotation):
        if left.name != right.name or len(left.arguments) != len(right.arguments):
            return FALSE
        return equal(model, tuple(left.arguments), tuple(right.arguments), False)
    return to_lit(left == right)


def _optionals_equal(model: FlatModel, left: Any, right: Any, root: bool) -> Lit:
    first, second = occurs(left), occurs(right)
    if root:
        model.unify_lits(first, second)
        both_zero = (
            isinstance(left, Opt) and isinstance(right, Opt) and left.zero_when_absent and right.zero_when_absent
        )
        if both_zero or first.find() is TRUE:
            return equal(model, inner_value(left), inner_value(right), True)
    same_value = equal(model, inner_value(left), inner_value(right), False)
    if first.find() is TRUE or second.find() is TRUE:
        return all_of(model, [first, second, same_value])
    return all_of(model, [equivalent(model, first, second), any_of(model, [first.negated(), same_value])])


def less(model: FlatModel, left: Any, right: Any, strict: bool, root: bool) -> Lit:
    """Flatten `left < right` if `strict`, and otherwise `left <= right`. Both hold where either side is absent."""
    if left is None or right is None:
        return TRUE
    if isinstance(left, Opt) or isinstance(right, Opt):
        ordered = less(model, inner_value(left), inner_value(right), strict, False)
        return any_of(model, [occurs(left).negated(), occurs(right).negated(), ordered])
    if isinstance(left, (bool, Lit)):
        either = [to_lit(left).negated(), to_lit(right)]
        return all_of(model, either) if strict else any_of(model, either)
    if isinstance(left, (int, IntVar)):
        if strict:
            return compare_ints(model, right, AT_MOST, left, FALSE if root else None).negated()
        return compare_ints(model, left, AT_MOST, right, TRUE if root else None)
    if isinstance(left, (float, FloatVar)):
        return compare_floats(model, left, "lt" if strict else "le", right, root)
    if isinstance(left, (IntSet, SetVar)):
        return set_precedes(model, left, right, strict)
    if isinstance(left, (tuple, Array)):
        firsts, seconds = _components(left, right)
        result = FALSE if strict else TRUE
        for at in range(len(firsts) - 1, -1, -1):
            decided = any_of(model, [less(model, firsts[at], seconds[at], True, False), result])
            result = all_of(model, [less(model, firsts[at], seconds[at], False, False), decided])
        return result
    if isinstance(left, FloatSet):
        return to_lit(left.intervals < right.intervals if strict else left.intervals <= right.intervals)
    if isinstance(left, str):
        return to_lit(left < right if strict else left <= right)
    raise Fault("annotations have no order")


def _is_among(model: FlatModel, items: list[Any], value: Any, root: bool) -> Lit:
    """Whether the value equals an item. At the root, a number gets the bounds of the items."""
    # The domain of a sum without bounds would not reach its terms, as the comparisons below do.
    if isinstance(value, IntVar) and (value.find().bounded or value.find().definition is None):
        if all(type(item) is int and not is_infinite(item) for item in items):
            return set_contains(model, int_set(list(set(items))), value, root)
    choices = [equal(model, value, item, False) for item in items]
    if root and model.has_unbounded_variables:
        bound_by_branches(model, choices)
    if root and items and isinstance(value, FloatVar) and all(isinstance(item, float) for item in items):
        # A float that is computed from integers may round, so only the comparisons above can decide it.
        if value.definition is None and (math.isinf(value.low) or math.isinf(value.high)):
            model.constrain_float(value, min(items), max(items))
    return any_of(model, choices)


def contains(model: FlatModel, container: Any, value: Any, root: bool) -> Lit:
    if isinstance(container, Array):
        return _is_among(model, container.items, value, root)
    if value is None or container is None:
        return FALSE
    if isinstance(value, Opt):
        return all_of(model, [value.occurs, contains(model, container, value.value, root)])
    if isinstance(container, FloatSet):
        if root:
            require_float_member(model, ROOT, value, container, "this constraint cannot hold")
            return TRUE
        return is_float_member(model, value, container)
    return set_contains(
        model, container, bool_to_int(model, to_lit(value)) if isinstance(value, (bool, Lit)) else value, root
    )
