"""Tie each set that is made of integer variables to those variables, if the solver is still given the set.

    before: s = {p, q}
    after:  p in s; q in s; each v in s has v = p \\/ v = q

Until then such a set answers `in`, `card` and `subset` from its parts; see flat/lazy_sets.py.
"""

from __future__ import annotations

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.lazy_sets import LazySet


def expand_sets(model: FlatModel) -> None:
    for definition in needed_constraints(model):
        if isinstance(definition, LazySet) and not definition.dead:
            model.resume(definition)
            try:
                definition.expand(model)
            except Fault as fault:
                fault.span = fault.span or definition.origin
                raise
