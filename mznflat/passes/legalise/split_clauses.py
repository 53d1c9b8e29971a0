"""State each reified disjunction as plain clauses, for a solver that does not have `bool_clause_reif`.

    before: r <-> a \\/ b
    after:  a \\/ b \\/ not r; not a \\/ r; not b \\/ r

A plain clause takes a literal either way round, so this needs no new variable.
"""

from __future__ import annotations

from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import TRUE, Constraint
from mznflat.flat.spelling import is_conjunction


def split_clauses(model: FlatModel) -> None:
    selection = model.selection
    reified = [each for each in selection.constraints if isinstance(each, Clause) and _is_reified(selection, each)]
    selection.replace({clause: _split(clause) for clause in reified})


def _is_reified(selection: Selection, clause: Clause) -> bool:
    control = clause.control.find()
    return control is not TRUE and not is_conjunction(control, selection.declared(control))


def _split(clause: Clause) -> list[Constraint]:
    control = clause.control.find()
    converses = [Clause([lit.negated(), control], TRUE) for lit in clause.lits]
    return [Clause([*clause.lits, control.negated()], TRUE), *converses]
