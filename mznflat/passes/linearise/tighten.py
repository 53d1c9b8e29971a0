"""Narrow the integers before linearising.

    i in 1..4,  z in 0..6,  z = [5, 9, 2, 8][i]     gives     i in {1, 3},  z in {2, 5}

Each big-M comes from bounds, and each value of an index costs a column.
"""

from __future__ import annotations

from typing import Final

from mznflat.flat.arithmetic import Membership, is_in_any_range
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import post_clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_among
from mznflat.flat.core.variables import Constraint, IntVar, current, domain_of, high_of, low_of
from mznflat.flat.linear import EQUAL, LinearDefinition, compare_ints
from mznflat.flat.operations import ARRAY_VAR_INT_ELEMENT
from mznflat.passes.kinds import kinds_of
from mznflat.passes.legalise.tighten_wide import tighten_bounds
from mznflat.passes.linearise.survey import INT_ELEMENTS, Image
from mznflat.values.sets import int_set

ROUNDS: Final = 3


def tighten_domains(model: FlatModel) -> None:
    listed = [each for each in kinds_of(model).sums_and_calls if isinstance(each, (FlatCall, LinearDefinition))]
    pending = needed_among(model, [*listed])
    elements = [each for each in pending if isinstance(each, FlatCall) and each.operation in INT_ELEMENTS]
    for _ in range(ROUNDS):
        mark = len(model.changed)
        # An automaton's states are pruned forwards, and then backwards.
        for element in [*elements, *reversed(elements)]:
            if element.required and not element.dead:
                model.resume(element)
                _prune_element(model, element)
        tighten_bounds(model, pending)
        if len(model.changed) == mark:
            break
    for constraint in pending:
        if not constraint.dead:
            _restate(model, constraint)


def _prune_element(model: FlatModel, call: FlatCall) -> None:
    index, items, result = current(call.arguments[0]), call.arguments[1].items, current(call.arguments[2])
    if not isinstance(index, IntVar):
        return
    allowed = domain_of(result)
    kept: list[int] = []
    entries: set[int] = set()
    fixed = True
    for position in index.domain().members():
        item = current(items[position - 1])
        if isinstance(item, IntVar):
            fixed = False
            if low_of(item) <= allowed.high and allowed.low <= high_of(item):
                kept.append(position)
        elif allowed.contains(item):
            kept.append(position)
            entries.add(item)
    model.constrain(index, int_set(kept))
    image = Image(index)
    if image.root is not index and image.root.bounded:
        roots = [value for low, high in image.preimage(int_set(kept)) for value in range(low, high + 1)]
        model.constrain(image.root, int_set(roots))
    if fixed and isinstance(result, IntVar):
        model.constrain(result, int_set(list(entries)))


def _restate(model: FlatModel, constraint: Constraint) -> None:
    if isinstance(constraint, Membership):
        variable = constraint.variable.find()
        if not Image(variable).root.bounded:
            model.unify_lits(model.replace(constraint), is_in_any_range(model, variable, constraint.members))
    elif isinstance(constraint, FlatCall) and constraint.operation is ARRAY_VAR_INT_ELEMENT:
        index, result = current(constraint.arguments[0]), current(constraint.arguments[2])
        if isinstance(index, IntVar) and not isinstance(result, IntVar) and constraint.required:
            # The entries' own encodings can then say whether they have that value.
            model.replace(constraint)
            for position in index.domain().members():
                matches = compare_ints(model, constraint.arguments[1].items[position - 1], EQUAL, result)
                post_clause(model, [compare_ints(model, index, EQUAL, position).negated(), matches])
