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
from mznflat.flat.linear import Linear
from mznflat.passes.kinds import kinds_of


class _Marker(UseWalk):
    def __init__(self) -> None:
        super().__init__()
        self.visited: list[Constraint] = []
        # How many of those have been read.
        self.read = 0
        self.lits: list[Lit] = []

    def rely_on(self, lit: Lit) -> None:
        lit = lit.find()
        if not lit.is_constant and not lit.relied_on:
            lit.relied_on = True
            self.lits.append(lit)

    def meet(self, variable: Var) -> None:
        if not isinstance(variable, Lit):
            self.visit((variable.find() if isinstance(variable, (IntVar, SetVar)) else variable).definition)
            return
        definition = variable.find().base().definition
        if isinstance(definition, Clause) or _is_sum(definition):
            self.rely_on(variable)
            self.rely_on(variable.negated())
        else:
            self.visit(definition)

    def visit(self, constraint: Constraint | None) -> None:
        if constraint is not None and constraint.is_first_visit():
            self.visited.append(constraint)

    def settle(self) -> None:
        while self.lits or self.read < len(self.visited):
            if self.lits:
                self._follow(self.lits.pop())
            else:
                self.read += 1
                self._read(self.visited[self.read - 1])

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


def _is_sum(constraint: Constraint | None) -> bool:
    """Whether it has several terms. Only such a comparison is ever half reified."""
    return isinstance(constraint, Linear) and len(constraint.variables) > 1


def mark_polarities(model: FlatModel) -> None:
    if not any(isinstance(each.defines, Lit) and _is_sum(each) for each in kinds_of(model).sums_and_calls):
        return
    marker = _Marker()
    marker.walk_outside_constraints(model)
    marker.settle()
    for constraint in model.constraints():
        if constraint.required:
            # At once, while the definitions that it uses are in the processor's cache.
            marker.visit(constraint)
            marker.settle()
    end_visits(marker.visited)
