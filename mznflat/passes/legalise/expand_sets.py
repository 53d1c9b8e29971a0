"""Tie each set of integer variables that the solver is still given, such as `{p, q}`, to those variables."""

from __future__ import annotations

from mznflat.base.diagnostics import Fault
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import needed_constraints
from mznflat.flat.lazy_sets import LazySet


def expand_sets(model: FlatModel) -> None:
    if not model.has_lazy_sets:
        return
    for definition in needed_constraints(model):
        if isinstance(definition, LazySet) and not definition.dead:
            model.resume(definition)
            try:
                definition.expand(model)
            except Fault as fault:
                fault.span = fault.span or definition.origin
                raise
    model.annotations = None
