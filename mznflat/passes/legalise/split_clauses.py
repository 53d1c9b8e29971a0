"""State each reified disjunction as plain clauses, for a solver that does not have `bool_clause_reif`.

This comes after the selection, which has chosen the disjunctions that are not written as conjunctions. A plain clause
takes a literal either way round, so it needs no other variable.
"""

from __future__ import annotations

from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import TRUE, Constraint, Lit
from mznflat.flat.spelling import is_conjunction


def split_clauses(model: FlatModel) -> None:
    selection = model.selection
    constraints: list[Constraint] = []
    for constraint in selection.constraints:
        if constraint.scheduled and isinstance(constraint, Clause) and _is_reified(selection, constraint):
            constraint.scheduled = False
            control = constraint.control.find()
            constraints.append(_plain(constraint, [*constraint.lits, control.negated()]))
            constraints += [_plain(constraint, [lit.negated(), control]) for lit in constraint.lits]
        elif constraint.scheduled:
            constraints.append(constraint)
    selection.constraints[:] = constraints


def _is_reified(selection: Selection, clause: Clause) -> bool:
    control = clause.control.find()
    return control is not TRUE and not is_conjunction(control, selection.declared(control))


def _plain(original: Clause, lits: list[Lit]) -> Constraint:
    clause = Clause(lits, TRUE)
    clause.origin, clause.annotations, clause.scheduled = original.origin, original.annotations, True
    return clause
