"""Merge each sum or clause that is used once into the sum or clause that uses it.

    before: s = a + b + c + d; s + e <= 13
    after:  a + b + c + d + e <= 13

The pass leaves the number of each variable's uses in `Var.uses`. An annotated definition is not merged.
"""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.flat.clauses import Clause
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.uses import UseWalk
from mznflat.flat.core.variables import Constraint, IntVar, Lit, SetVar, Var
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.sums import Sum
from mznflat.passes.kinds import forget_kinds
from mznflat.values.numbers import is_wide, times


class _Counter(UseWalk):
    """Counts uses in the constraints that will be written."""

    def __init__(self) -> None:
        super().__init__()
        self.pending: Final[list[Constraint]] = []
        # The constraints that were the first to use a definition of their own kind.
        self.nesting: Final[list[Constraint]] = []

    def count(self, variable: Var, weight: int) -> Constraint | None:
        """Count a use of the variable, and return its definition if this is the first use."""
        if variable.is_constant:
            return None
        variable.uses += weight
        definition = variable.definition if variable.uses == weight else None
        if definition is None or definition.required or definition.dead:
            return None
        self.pending.append(definition)
        return definition

    def meet(self, variable: Var) -> None:
        """Count a use that nothing can be merged into as two."""
        if isinstance(variable, (IntVar, SetVar)):
            self.count(variable.find(), 2)
        else:
            self.count(variable.find().base() if isinstance(variable, Lit) else variable, 2)

    def read(self, constraint: Constraint) -> None:
        nests = False
        if isinstance(constraint, Linear):
            for variable in constraint.variables:
                nests = isinstance(self.count(variable.find(), 1), LinearDefinition) or nests
        elif isinstance(constraint, Clause):
            for lit in constraint.lits:
                definition = self.count(lit.find().base(), 1)
                nests = nests or (isinstance(definition, Clause) and definition.control.find() is lit.find())
        else:
            self.walk_operands(constraint)
        if nests:
            self.nesting.append(constraint)
        if constraint.defines is None:
            self.meet(constraint.result if isinstance(constraint, LinearDefinition) else constraint.control_literal())
        self.walk_annotations(constraint)


def merge_nested(model: FlatModel) -> None:
    counter = _Counter()
    counter.walk_outside_constraints(model)
    for variable in model.variable_annotations:
        counter.meet(variable)
    for constraint in model.constraints():
        if constraint.required and not constraint.dead:
            counter.read(constraint)
    while counter.pending:
        counter.read(counter.pending.pop())
    # A user comes before the definition that only it uses, so each term moves once.
    for constraint in counter.nesting:
        if isinstance(constraint, Clause) and not constraint.dead:
            _merge_clauses(model, constraint)
        elif isinstance(constraint, Linear) and not constraint.dead and constraint.annotations is None:
            _merge_sums(model, constraint)


def _lone_definition(variable: Var) -> Constraint | None:
    definition = variable.definition
    if variable.uses != 1 or definition is None or definition.dead or definition.required:
        return None
    return definition if definition.annotations is None else None


def _nested_clause(lit: Lit) -> Clause | None:
    definition = _lone_definition(lit.base())
    return definition if isinstance(definition, Clause) and definition.control.find() is lit else None


def _merge_clauses(model: FlatModel, clause: Clause) -> None:
    lits = clause.lits
    at = 0
    while at < len(lits):
        nested = _nested_clause(lits[at].find())
        if nested is None:
            at += 1
        else:
            model.drop(nested)
            lits[at] = nested.lits[0]
            lits.extend(nested.lits[1:])


def _merge_sums(model: FlatModel, linear: Linear) -> None:
    if not any(isinstance(_lone_definition(variable.find()), LinearDefinition) for variable in linear.variables):
        return
    total = Sum(MIXED)
    merged: list[LinearDefinition] = []
    variables, coefficients = list(linear.variables), list(linear.coefficients)
    while variables:
        variable, coefficient = variables.pop().find(), coefficients.pop()
        nested = _lone_definition(variable)
        if isinstance(nested, LinearDefinition):
            merged.append(nested)
            total.add_constant(nested.constant, coefficient)
            variables.extend(nested.variables)
            coefficients.extend([times(coefficient, inner) for inner in nested.coefficients])
        else:
            total.add_variable(variable, coefficient)
    total.merge()
    constant = linear.constant + (total.constant if isinstance(linear, LinearDefinition) else -total.constant)
    if len(total.variables) < 2 or is_wide(constant) or any(is_wide(coefficient) for coefficient in total.coefficients):
        return
    if len(linear.variables) == 1 and not isinstance(linear, LinearDefinition):
        forget_kinds(model)
    linear.variables, linear.coefficients, linear.constant = total.variables, total.coefficients, constant
    for definition in merged:
        model.drop(definition)
