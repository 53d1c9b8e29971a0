"""Simplify the flat model until nothing changes, on one worklist.

    before: x in 1..3; b <-> x = 4; b \\/ x + y = 4
    after:  x in 1..3; x + y = 4

Each constraint revises itself against its operands: it narrows domains, fixes and unifies variables, and is retired
once it is entailed or restated. A changed variable wakes the constraints on it.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import Watchers

# Bounds can creep (x < y and y < x on huge domains), so the work is capped.
REVISIONS_PER_CONSTRAINT: Final = 8
SPARE_REVISIONS: Final = 20_000


def simplify(model: FlatModel) -> None:
    watchers, constraints = Watchers(model), model.constraints()
    for at in range(len(constraints)):
        model.revise(constraints[at])
    budget = REVISIONS_PER_CONSTRAINT * model.count() + SPARE_REVISIONS
    while budget > 0:
        worklist = watchers.woken()
        if not worklist:
            break
        budget -= len(worklist)
        for constraint in worklist:
            model.revise(constraint)
