"""Simplify the finished flat model on one worklist.

Each constraint revises itself against its operands: it narrows domains, fixes and unifies
variables, and dies once it is entailed or restated. A changed variable wakes its watchers.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, SetVar, Var

# Bounds can creep (x < y and y < x on huge domains), so the work is capped.
REVISIONS_PER_CONSTRAINT: Final = 8
SPARE_REVISIONS: Final = 20_000


def simplify(model: FlatModel) -> None:
    constraints = model.constraints()
    model.changed.clear()
    for at in range(len(constraints)):
        model.revise(constraints[at])
    budget = REVISIONS_PER_CONSTRAINT * len(constraints) + SPARE_REVISIONS
    watched = 0
    while model.changed and budget > 0:
        while watched < len(constraints):
            _watch(constraints[watched])
            watched += 1
        worklist: list[Constraint] = []
        # Aliases share their watchers, and a variable may have changed many times.
        for watchers in {id(each.watchers): each.watchers for each in model.changed}.values():
            for constraint in watchers or []:
                if not constraint.dead and not constraint.queued:
                    constraint.queued = True
                    worklist.append(constraint)
        model.changed.clear()
        budget -= len(worklist)
        for constraint in worklist:
            constraint.queued = False
            model.revise(constraint)
    model.annotations = None


def _watch(constraint: Constraint) -> None:
    if constraint.dead:
        return
    for operand in constraint.operands():
        if isinstance(operand, IntVar):
            _add_watcher(operand, constraint)
            if operand.alias is not None:
                _add_watcher(operand.find(), constraint)
        elif isinstance(operand, Lit):
            _watch_lit(operand, constraint)
        elif isinstance(operand, FloatVar):
            _add_watcher(operand, constraint)
        elif isinstance(operand, SetVar):
            _add_watcher(operand, constraint)
            if operand.alias is not None:
                _add_watcher(operand.find(), constraint)
    _watch_lit(constraint.control_literal(), constraint)


def _watch_lit(lit: Lit, constraint: Constraint) -> None:
    if not lit.is_constant:
        _add_watcher(lit.base(), constraint)
    if lit.alias is not None:
        _watch_lit(lit.find(), constraint)


def _add_watcher(variable: Var, constraint: Constraint) -> None:
    watchers = variable.watchers
    if watchers is None:
        variable.watchers = [constraint]
    else:
        watchers.append(constraint)
