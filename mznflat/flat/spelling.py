"""Choose the FlatZinc predicate and arguments that state each constraint. Every form of output goes through this.

The FlatZinc writer is a `Speller`, for speed. All others take one `Statement` at a time from `statements`.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final, Iterator

from mznflat.base.diagnostics import Fault
from mznflat.flat import operations as op
from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.selection import Selection, settled
from mznflat.flat.core.variables import FALSE, TRUE, Constraint, IntVar, Lit, Var, Vector, current
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition
from mznflat.flat.operations import Operation
from mznflat.values.annotations import Annotation

PLAIN: Final = ""
REIFIED: Final = "_reif"
IMPLIED: Final = "_imp"
# From this length on, an array that constraints share is settled once, and is one list in all their statements.
SHORTEST_SHARED: Final = 8
# The constraint at hand while a negation is spelled.
_BLANK: Final = Constraint()


def is_half_reified(lit: Lit) -> bool:
    """Whether the literal only has to imply its constraint. One variable's tests cost nothing to reify in full."""
    if not lit.relied_on or (lit.opposite is not None and lit.opposite.relied_on):
        return False
    definition = lit.base().definition
    return isinstance(definition, Linear) and not definition.dead and len(definition.variables) > 1


def is_difference(coefficients: list[int]) -> bool:
    return len(coefficients) == 2 and coefficients[0] == 1 and coefficients[1] == -1


def is_conjunction(control: Lit, declared: Lit) -> bool:
    """Whether a clause is stated as the conjunction of its literals' negations."""
    return declared is not control or control is FALSE


class Speller:
    """States a constraint as an operation with a suffix, applied to some arguments and then to `last`, unless None.

    Each shape of arguments has a method that passes them to `call`. A writer overrides these, to make no lists.
    """

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        # The constraint at hand, and the variable that it defines.
        self.constraint = _BLANK
        self.defined: Var | None = None

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        raise NotImplementedError

    def comparison(self, operation: Operation, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        self.call(operation, suffix, [left, right], last)

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        self.call(operation, suffix, [factors if sign > 0 else [-factor for factor in factors], terms, limit], last)

    def junction(self, operation: Operation, lits: list[Lit], negated: bool, last: Lit) -> None:
        self.call(operation, PLAIN, [[lit.negated() for lit in lits] if negated else lits], last)

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        """State `bool_clause` on those of `lits` that are declared, and the declared negations of the others."""
        positive: list[Lit] = []
        negative: list[Lit] = []
        for lit in lits:
            declared = self.selection.declared(lit)
            (positive if declared is lit.find() else negative).append(declared)
        self.call(op.BOOL_CLAUSE, suffix, [positive, negative], last)

    def spell(self, constraint: Constraint) -> None:
        self.constraint = constraint
        self.defined = None
        try:
            if isinstance(constraint, LinearDefinition):
                self._definition(constraint)
            elif isinstance(constraint, Linear):
                self._linear(constraint)
            elif isinstance(constraint, Clause):
                self._clause(constraint)
            elif isinstance(constraint, Equivalence):
                self._equivalence(constraint)
            else:
                assert isinstance(constraint, FlatCall)
                self._call(constraint)
        except Fault as fault:
            fault.span = fault.span or constraint.origin
            raise

    def spell_negation(self, lit: Lit) -> None:
        self.constraint = _BLANK
        self.defined = lit
        self.call(op.BOOL_NOT, PLAIN, [lit.negated()], lit)

    def spell_added(self) -> None:
        """Spell the constraints that have no place in the model: negations, and parts of domains."""
        for lit in self.selection.negations:
            self.spell_negation(lit)
        for constraint in self.selection.domain_constraints:
            self.spell(constraint)

    def _may_define(self, result: Var) -> None:
        if self.constraint.defines is (result.base() if isinstance(result, Lit) else result):
            self.defined = result

    def _definition(self, definition: LinearDefinition) -> None:
        result = definition.result.find()
        if result.low < result.high:
            self._may_define(result)
        coefficients, terms = [*definition.coefficients, -1], [*definition.variables, result]
        self.linear(op.INT_LIN_EQ, PLAIN, coefficients, 1, terms, -definition.constant, None)

    def _linear(self, linear: Linear) -> None:
        control = linear.control.find()
        last: Lit | None = None
        if control.is_constant:
            holds, suffix = control is TRUE, PLAIN
        else:
            last = declared = self.selection.declared(control)
            holds = declared is control
            suffix = IMPLIED if linear.defines is not None and is_half_reified(declared) else REIFIED
            self._may_define(declared)
        variables, coefficients, constant = linear.variables, linear.coefficients, linear.constant
        equal = linear.relation == EQUAL
        if len(variables) == 1 and self.selection.has_comparisons:
            if equal:
                self.comparison(op.INT_EQ if holds else op.INT_NE, suffix, variables[0], constant, last)
            elif holds:
                self.comparison(op.INT_LE, suffix, variables[0], constant, last)
            else:
                self.comparison(op.INT_LE, suffix, constant + 1, variables[0], last)
        elif self._is_comparison(linear, holds) and self.selection.has_comparisons:
            if equal:
                self.comparison(op.INT_EQ if holds else op.INT_NE, suffix, variables[0], variables[1], last)
            elif holds:
                self.comparison(op.INT_LE if constant == 0 else op.INT_LT, suffix, variables[0], variables[1], last)
            else:
                self.comparison(op.INT_LT if constant == 0 else op.INT_LE, suffix, variables[1], variables[0], last)
        elif equal:
            self.linear(op.INT_LIN_EQ if holds else op.INT_LIN_NE, suffix, coefficients, 1, variables, constant, last)
        elif holds:
            self.linear(op.INT_LIN_LE, suffix, coefficients, 1, variables, constant, last)
        else:
            self.linear(op.INT_LIN_LE, suffix, coefficients, -1, variables, -constant - 1, last)

    def _is_comparison(self, linear: Linear, holds: bool) -> bool:
        constant = linear.constant
        if linear.relation == EQUAL:
            return constant == 0 and is_difference(linear.coefficients)
        if (constant != 0 and constant != -1) or not is_difference(linear.coefficients):
            return False
        return self.selection.has_less_than or (constant == 0) == holds

    def _clause(self, clause: Clause) -> None:
        control = clause.control.find()
        if control is TRUE:
            self.clause(PLAIN, clause.lits, None)
            return
        declared = TRUE if control is FALSE else self.selection.declared(control)
        if control is not FALSE:
            self._may_define(declared)
        if is_conjunction(control, declared):
            self.junction(op.ARRAY_BOOL_AND, clause.lits, True, declared)
            return
        for lit in clause.lits:
            if self.selection.declared(lit) is not lit.find() or not self.selection.has_disjunctions:
                self.clause(REIFIED, clause.lits, control)
                return
        self.junction(op.ARRAY_BOOL_OR, clause.lits, False, control)

    def _equivalence(self, equivalence: Equivalence) -> None:
        same = True
        written: list[Any] = []
        for lit in (equivalence.left, equivalence.right, equivalence.control):
            written.append(self.selection.declared(lit))
            same = same == (written[-1] is lit.find())
        self._may_define(written[2])
        self.call(op.BOOL_EQ if same else op.BOOL_XOR, REIFIED if same else PLAIN, written, None)

    def _call(self, call: FlatCall) -> None:
        control = call.control.find()
        result = current(call.defines) if control is TRUE else control
        if isinstance(result, Lit) and control is TRUE:
            result = current(call.arguments[-1])
        if isinstance(result, Var) and result not in self.selection.negations:
            self._may_define(result)
        if control is TRUE:
            self.call(call.operation, PLAIN, call.arguments, None)
        else:
            self.call(call.operation, REIFIED, call.arguments, control)


class _Predicates(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.names: set[str] = set()

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        self.names.add(operation.name + suffix)


def predicates_of(selection: Selection) -> set[str]:
    speller = _Predicates(selection)
    speller.spell_added()
    for constraint in selection.constraints:
        speller.spell(constraint)
    return speller.names


class Statement:
    """One constraint as FlatZinc states it. Its arguments and annotations are `settled`, and are not to be changed.

    A call that was read or copied from FlatZinc has no `suffix`: a `_reif` is then part of its operation's name.
    """

    def __init__(
        self, operation: Operation, suffix: str, arguments: list[Any], constraint: Constraint, defines: Var | None
    ) -> None:
        self.operation = operation
        self.suffix = suffix
        self.predicate = operation.name + suffix
        self.arguments = arguments
        self.constraint = constraint
        self.origin = constraint.origin
        self.annotations: list[Annotation] | None = settled(constraint.annotations) if constraint.annotations else None
        self.defines = defines

    def leaves(self) -> list[Any]:
        """List the arguments, with the items of each array in its place."""
        return [
            item for argument in self.arguments for item in (argument if isinstance(argument, list) else [argument])
        ]


class _Stater(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.statement = Statement(op.BOOL_EQ, PLAIN, [], _BLANK, None)
        self.lists: dict[Vector, list[Any]] = {}

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        values = [self._list(each) if isinstance(each, Vector) else settled(each) for each in arguments]
        if isinstance(self.constraint, Linear) and values[0] == arguments[0]:
            # Sums can share their coefficients too.
            values[0] = arguments[0]
        if last is not None:
            values.append(settled(last))
        self.statement = Statement(operation, suffix, values, self.constraint, self.defined)

    def _list(self, vector: Vector) -> Any:
        if vector in self.lists:
            return self.lists[vector]
        items = settled(vector)
        if items == vector.items:
            items = vector.items
        if len(items) >= SHORTEST_SHARED or vector.uses > 1:
            self.lists[vector] = items
        return items


def statements(selection: Selection, only: list[Constraint] | None = None) -> Iterator[Statement]:
    """State the constraints one by one, in the order of the FlatZinc. `only` stands for `selection.constraints`."""
    stater = _Stater(selection)
    for lit in selection.negations:
        stater.spell_negation(lit)
        yield stater.statement
    for constraints in (selection.domain_constraints, selection.constraints if only is None else only):
        for constraint in constraints:
            stater.spell(constraint)
            yield stater.statement


def arguments_of(selection: Selection, operation: Operation) -> list[list[Any]]:
    """List the settled arguments of each call of an operation that is not reified."""
    return [
        settled(call.arguments)
        for call in selection.constraints
        if isinstance(call, FlatCall) and call.operation.builtin is operation and call.control.find() is TRUE
    ]
