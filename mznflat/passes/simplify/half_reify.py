"""Find which direction of each reification the model relies on, so that the other can be left out.

    before: int_le_reif(x,y,b); bool_clause([b,c],[])
    after:  int_le_imp(x,y,b);  bool_clause([b,c],[])

The pass only sets `relied_on`. It looks at all uses, so a half-reified literal never stands where a full one is needed.
"""

from __future__ import annotations

from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.uses import UseWalk
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, SetVar, Var, end_visits


class _Marker(UseWalk):
    def __init__(self) -> None:
        super().__init__()
        self.visited: list[Constraint] = []
        self.lits: list[Lit] = []

    def rely_on(self, lit: Lit) -> None:
        lit = lit.find()
        if not lit.is_constant and not lit.relied_on:
            lit.relied_on = True
            self.lits.append(lit)

    def meet(self, variable: Var) -> None:
        if isinstance(variable, Lit):
            self.rely_on(variable)
            self.rely_on(variable.negated())
        else:
            self.visit((variable.find() if isinstance(variable, (IntVar, SetVar)) else variable).definition)

    def visit(self, constraint: Constraint | None) -> None:
        if constraint is not None and constraint.is_first_visit():
            self.visited.append(constraint)

    def finish(self) -> None:
        read = 0
        while self.lits or read < len(self.visited):
            if self.lits:
                self._follow(self.lits.pop())
            else:
                self._read(self.visited[read])
                read += 1
        end_visits(self.visited)

    def _follow(self, lit: Lit) -> None:
        definition = lit.base().definition
        if not isinstance(definition, Clause) or definition.dead:
            self.visit(definition)
            return
        holds = definition.control.find() is lit
        for operand in definition.lits:
            self.rely_on(operand if holds else operand.negated())

    def _read(self, constraint: Constraint) -> None:
        control = constraint.control_literal().find()
        if constraint.defines is None:
            self.meet(control)
        self.walk_annotations(constraint)
        if isinstance(constraint, Clause) and control is TRUE:
            for lit in constraint.lits:
                self.rely_on(lit)
        else:
            self.walk_operands(constraint)


def mark_polarities(model: FlatModel) -> None:
    marker = _Marker()
    marker.walk_outside_constraints(model)
    for constraint in model.constraints():
        if constraint.required:
            marker.visit(constraint)
    marker.finish()
