"""Which FlatZinc predicate states each constraint, with which arguments. Every form of output goes through this."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import FALSE, TRUE, Constraint, IntVar, Lit, Var, current
from mznflat.flat.linear import EQUAL, Linear, LinearDefinition

PLAIN: Final = ""
REIFIED: Final = "_reif"
IMPLIED: Final = "_imp"


def is_half_reified(lit: Lit) -> bool:
    """Whether the literal only has to imply its constraint. One variable's tests cost nothing to reify in full."""
    if not lit.relied_on or (lit.opposite is not None and lit.opposite.relied_on):
        return False
    definition = lit.base().definition
    return isinstance(definition, Linear) and not definition.dead and len(definition.variables) > 1


def is_introduced(variable: Var) -> bool:
    return not variable.shown and (variable.family.introduced or (isinstance(variable, Lit) and not variable.positive))


def is_conjunction(control: Lit, declared: Lit) -> bool:
    """Whether a clause is stated as the conjunction of its literals' negations."""
    return declared is not control or control is FALSE


class Speller:
    """`spell` calls the method for the shape of the constraint's arguments, so that it needs no object of its own.

    Each shape is `name + suffix` applied to what its docstring lists, and then to `last` unless that is None.
    """

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        # The constraint at hand, and the variable that it defines.
        self.constraint = Constraint()
        self.defined: Var | None = None

    def comparison(self, name: str, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        """`left, right`: each an integer or a variable."""
        raise NotImplementedError

    def linear(
        self,
        name: str,
        suffix: str,
        coefficients: list[int],
        sign: int,
        terms: list[IntVar],
        limit: int,
        last: Lit | None,
    ) -> None:
        """`sign * coefficients, terms, limit`."""
        raise NotImplementedError

    def junction(self, name: str, lits: list[Lit], negated: bool, last: Lit) -> None:
        """`lits`, or their negations."""
        raise NotImplementedError

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        """For `bool_clause`: those of `lits` that are declared, and the declared negations of the others."""
        raise NotImplementedError

    def call(self, name: str, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        """`arguments`."""
        raise NotImplementedError

    def spell(self, constraint: Constraint) -> None:
        self.constraint = constraint
        self.defined = None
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

    def spell_all(self) -> None:
        """In the order of the FlatZinc."""
        for lit in self.selection.negations:
            self.spell_negation(lit)
        for constraint in self.selection.domain_constraints:
            self.spell(constraint)
        for constraint in self.selection.constraints:
            if constraint.scheduled:
                self.spell(constraint)

    def spell_negation(self, lit: Lit) -> None:
        """`constraint` is a blank one meanwhile."""
        self.constraint = _BLANK
        self.defined = lit
        self.call("bool_not", PLAIN, [lit.negated()], lit)

    def _may_define(self, result: Var) -> None:
        if self.constraint.defines is (result.base() if isinstance(result, Lit) else result):
            self.defined = result

    def _definition(self, definition: LinearDefinition) -> None:
        result = definition.result.find()
        if result.low < result.high:
            self._may_define(result)
        coefficients, terms = [*definition.coefficients, -1], [*definition.variables, result]
        self.linear("int_lin_eq", PLAIN, coefficients, 1, terms, -definition.constant, None)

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
                self.comparison("int_eq" if holds else "int_ne", suffix, variables[0], constant, last)
            elif holds:
                self.comparison("int_le", suffix, variables[0], constant, last)
            else:
                self.comparison("int_le", suffix, constant + 1, variables[0], last)
        elif self._is_comparison(linear, holds) and self.selection.has_comparisons:
            if equal:
                self.comparison("int_eq" if holds else "int_ne", suffix, variables[0], variables[1], last)
            elif holds:
                self.comparison("int_le" if constant == 0 else "int_lt", suffix, variables[0], variables[1], last)
            else:
                self.comparison("int_lt" if constant == 0 else "int_le", suffix, variables[1], variables[0], last)
        elif equal:
            self.linear("int_lin_eq" if holds else "int_lin_ne", suffix, coefficients, 1, variables, constant, last)
        elif holds:
            self.linear("int_lin_le", suffix, coefficients, 1, variables, constant, last)
        else:
            self.linear("int_lin_le", suffix, coefficients, -1, variables, -constant - 1, last)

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
            self.junction("array_bool_and", clause.lits, True, declared)
            return
        for lit in clause.lits:
            if self.selection.declared(lit) is not lit.find() or not self.selection.has_disjunctions:
                self.clause(REIFIED, clause.lits, control)
                return
        self.junction("array_bool_or", clause.lits, False, control)

    def _equivalence(self, equivalence: Equivalence) -> None:
        same = True
        written: list[Any] = []
        for lit in (equivalence.left, equivalence.right, equivalence.control):
            written.append(self.selection.declared(lit))
            same = same == (written[-1] is lit.find())
        self._may_define(written[2])
        self.call("bool_eq_reif" if same else "bool_xor", PLAIN, written, None)

    def _call(self, call: FlatCall) -> None:
        control = call.control.find()
        result = current(call.defines) if control is TRUE else control
        if isinstance(result, Lit) and control is TRUE:
            result = current(call.arguments[-1])
        if isinstance(result, Var) and result not in self.selection.negations:
            self._may_define(result)
        if control is TRUE:
            self.call(call.name, PLAIN, call.arguments, None)
        else:
            self.call(call.name, REIFIED, call.arguments, control)


class _Predicates(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.names: set[str] = set()

    def comparison(self, name: str, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        self.names.add(name + suffix)

    def linear(
        self,
        name: str,
        suffix: str,
        coefficients: list[int],
        sign: int,
        terms: list[IntVar],
        limit: int,
        last: Lit | None,
    ) -> None:
        self.names.add(name + suffix)

    def junction(self, name: str, lits: list[Lit], negated: bool, last: Lit) -> None:
        self.names.add(name)

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        self.names.add("bool_clause" + suffix)

    def call(self, name: str, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        self.names.add(name + suffix)


def predicates_of(selection: Selection) -> set[str]:
    speller = _Predicates(selection)
    speller.spell_all()
    return speller.names


_BLANK: Final = Constraint()


def is_difference(coefficients: list[int]) -> bool:
    return len(coefficients) == 2 and coefficients[0] == 1 and coefficients[1] == -1
