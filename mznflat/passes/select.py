"""Choose what the solver is given: the constraints that are required, and the definitions of what they use.

    before: a <-> x <= 3;  b <-> x = y;  a \\/ c
    after:  int_le_reif(x,3,XB_1);  bool_clause([c,XB_1],[])

Using a variable gives it a name and schedules its definition, so `b`, which nothing uses, is left out. A literal and
its negation share one variable, with the sign that its first use prefers.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.boolean_sets import finite_universe
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import ARRAY_STEM, Output, Selection
from mznflat.flat.core.uses import UseWalk
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, SetVar, Var, current
from mznflat.flat.linear import Linear, LinearDefinition
from mznflat.flat.spelling import is_conjunction, is_half_reified
from mznflat.values.arrays import Array


def select(model: FlatModel) -> None:
    selector = _Selector(model)
    model.selection = selection = selector.selection
    # Scalars first, so that a variable goes by its own name wherever it has one.
    for arrays in (False, True):
        for output in model.outputs:
            if isinstance(output.value, Array) == arrays:
                selector.show(output)
    selector.walk_all(model.goal.annotations())
    for attached in model.variable_annotations.values():
        selector.walk_all(attached)
    for constraint in model.constraints():
        if constraint.required:
            selection.schedule(
                constraint, selector.pending_clauses if isinstance(constraint, Clause) else selector.pending
            )
    while selector.pending or selector.pending_clauses:
        selector.read(selector.pending.pop() if selector.pending else selector.pending_clauses.pop())
    selection.variables = selector.declared()
    selection.constraints = [constraint for constraint in model.constraints() if constraint.scheduled]


class _Selector(UseWalk):
    def __init__(self, model: FlatModel) -> None:
        super().__init__()
        self.names = model.names
        self.selection = selection = Selection(model.outputs, model.goal)
        selection.variable_annotations = model.variable_annotations
        selection.has_less_than = model.capabilities.less_than
        selection.has_disjunctions = model.capabilities.disjunctions
        selection.array_stem = model.names.stem(ARRAY_STEM)
        # At half their serial numbers: the variables that are declared, or whose negations are.
        self.owners: Final[list[Var | None]] = [None] * (model.serial // 2 + 1)
        # Clauses take a literal either way round, so they wait until the others have chosen.
        self.pending: Final[list[Constraint]] = []
        self.pending_clauses: Final[list[Constraint]] = []

    def declared(self) -> list[Var]:
        variables: list[Var] = []
        for owner in self.owners:
            if owner is not None and owner.is_declared:
                variables.append(owner)
            if isinstance(owner, Lit) and owner.opposite is not None and owner.opposite.is_declared:
                variables.append(owner.opposite)
        return variables

    def show(self, output: Output) -> None:
        value = current(output.value)
        if not isinstance(value, Var) or value.is_declared:
            self.walk(value)
            return
        value.shown = True
        if isinstance(value, Lit):
            self.exactly(value, output.name)
        else:
            self.declare(value, output.name)

    def read(self, constraint: Constraint) -> None:
        if isinstance(constraint, Linear):
            self.either(constraint.control)
            for variable in constraint.variables:
                self.integer(variable)
            if isinstance(constraint, LinearDefinition):
                self.integer(constraint.result)
        elif isinstance(constraint, Clause):
            control = constraint.control.find()
            conjunction = is_conjunction(control, self.either(control))
            for lit in constraint.lits:
                if conjunction:
                    self.exactly(lit.negated(), "")
                else:
                    self.either(lit)
        elif isinstance(constraint, Equivalence):
            self.either(constraint.left)
            self.either(constraint.right)
            self.either(constraint.control)
        else:
            self.walk_operands(constraint)
            if constraint.control_literal() is not TRUE:
                self.exactly(constraint.control_literal(), "")
        if constraint.annotations is not None:
            self.walk_annotations(constraint)

    def meet(self, variable: Var) -> None:
        if isinstance(variable, IntVar):
            self.integer(variable)
        elif isinstance(variable, Lit):
            self.exactly(variable, "")
        else:
            now = current(variable)
            if isinstance(now, Var) and not now.is_declared:
                self.declare(now, "")

    def declare(self, variable: Var, name: str) -> None:
        owner = variable.base() if isinstance(variable, Lit) else variable
        if name:
            variable.name = name
        elif not owner.family.prefix:
            owner.family.prefix = self.names.stem(owner.family.stem) + "_"
        if isinstance(variable, SetVar):
            finite_universe(variable)
        variable.is_declared = True
        self.owners[owner.serial >> 1] = owner
        definition = owner.definition
        if definition is not None:
            self.selection.schedule(
                definition, self.pending_clauses if isinstance(definition, Clause) else self.pending
            )

    def integer(self, variable: IntVar) -> None:
        if variable.alias is not None:
            variable = variable.find()
        if not variable.is_declared and variable.low != variable.high:
            self.declare(variable, "")

    def exactly(self, lit: Lit, name: str) -> None:
        """Declare a variable that is true exactly when the literal is."""
        lit = lit.find()
        if lit.is_declared:
            return
        opposite = lit.opposite
        if opposite is not None and (
            opposite.is_declared or not _can_be_declared(lit, True) or is_half_reified(opposite)
        ):
            if not opposite.is_declared:
                self.declare(opposite, "")
            self.selection.negations[lit] = None
        self.declare(lit, name)

    def either(self, lit: Lit) -> Lit:
        """Declare the literal or its negation, unless one of them is declared already, and return that one."""
        lit = self.selection.declared(lit)
        if not lit.is_declared:
            opposite = lit.opposite
            if opposite is not None and (not _can_be_declared(lit, True) or is_half_reified(opposite)):
                lit = opposite
            self.declare(lit, "")
        return lit


def _can_be_declared(lit: Lit, look_inside: bool) -> bool:
    """Whether its definition can be written for this sign, without a `bool_not`."""
    definition = lit.base().definition
    if definition is None or definition.dead:
        return lit.positive
    if isinstance(definition, (Linear, Equivalence)):
        return True
    if not isinstance(definition, Clause):
        last: Any = None
        if isinstance(definition, FlatCall) and definition.operation.declaration:
            last = definition.arguments[-1]
        return last.find() is lit if isinstance(last, Lit) and last.find().base() is lit.base() else lit.positive
    if definition.control.find() is lit:
        return True
    if not look_inside:
        return False
    for operand in definition.lits:
        negation = operand.negated()
        if not negation.is_declared and (operand.find().is_declared or not _can_be_declared(negation, False)):
            return False
    return True
