"""The linear relaxation of a flat model: rows that every solution satisfies. What has no such form is left out.

A variable of few values that is tested or used as an index is split into a column for each value, which is 1 where it
has that value. A look-up is then a sum of those, and `all_different` has a row for each value.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import ArrayExtremum, Membership
from mznflat.flat.calls import FlatCall, FlatFunction
from mznflat.flat.clauses import Clause
from mznflat.flat.core.variables import FALSE, TRUE, Constraint, IntVar, Lit, Var, Vector, current, is_narrow
from mznflat.flat.linear import AT_MOST, EQUAL, Linear, LinearDefinition
from mznflat.flat.operations import ARRAY_INT_ELEMENT, INT_ABS, INT_MAX, INT_MIN, Operation
from mznflat.passes.tune.simplex import Column, Row

MOST_SPLIT_VALUES: Final = 130


class Relaxation:
    """Collects the rows. The column `cost` is to be minimised, and is `sense` times the objective."""

    def __init__(self, objective: IntVar, sense: int, distinct_arguments: dict[tuple[str, int], int]) -> None:
        self.objective, self.sense, self.distinct_arguments = objective, sense, distinct_arguments
        least, span = min(sense * objective.low, sense * objective.high), objective.high - objective.low
        # Its own bound would hide every row from the search for weights, until that bound is passed.
        self.cost = Column(float(least - span - 1), float(least + span))
        # A column that is the value of an integer; or 1 for a literal that holds, or for the greater of two values.
        self.wholes: dict[Var, Column] = {}
        self.splits: dict[IntVar, dict[int, Column]] = {}
        self.rows: list[Row] = []
        self.size = 0
        # Tests of one variable, which say something only if that is split in the end.
        self.tests: list[Constraint] = []
        # The row in the making.
        self.terms: dict[Column, int] = {}
        self.constant = 0
        self.is_usable = True

    def relax(self, constraint: Constraint) -> None:
        if isinstance(constraint, Linear):
            self._linear(constraint)
        elif isinstance(constraint, Clause):
            self._clause(constraint)
        elif isinstance(constraint, Membership):
            self.tests.append(constraint)
        elif isinstance(constraint, FlatFunction):
            self._function(constraint.operation, constraint.arguments)
        elif isinstance(constraint, ArrayExtremum):
            self._extremum(constraint.result, constraint.candidates, constraint.sign)
        elif isinstance(constraint, FlatCall) and constraint.control.find() is TRUE:
            at = self.distinct_arguments.get((constraint.operation.name, len(constraint.arguments)))
            if at is not None and isinstance(constraint.arguments[at], Vector):
                self._distinct(constraint.arguments[at])

    def finish(self) -> None:
        for test in self.tests:
            self._test(test)
        for variable, columns in self.splits.items():
            if variable in self.wholes or variable is self.objective:
                for value, column in columns.items():
                    self._add_column(column, value)
                self._add_integer(variable, -1)
                self._end_row(True)

    def _linear(self, linear: Linear) -> None:
        control = linear.control.find()
        if control is TRUE or (control is FALSE and linear.relation == AT_MOST):
            sign = 1 if control is TRUE else -1
            for at in range(len(linear.variables)):
                self._add(linear.variables[at], sign * linear.coefficients[at])
            if isinstance(linear, LinearDefinition):
                self._add(linear.result, -1)
                self.constant += linear.constant
            else:
                self.constant += -linear.constant if control is TRUE else linear.constant + 1
            self._end_row(linear.is_equation())
        elif linear.coefficients == [1] and (linear.relation == AT_MOST or linear.defines is None):
            self.tests.append(linear)

    def _test(self, test: Constraint) -> None:
        variable = test.operands()[0].find()
        columns = self.splits.get(variable)
        if columns is not None:
            for value, column in columns.items():
                if _passes(test, value):
                    self._add_column(column, 1)
            self._add(test.control_literal(), -1)
            self._end_row(True)

    def _clause(self, clause: Clause) -> None:
        control = clause.control.find()
        for lit in clause.lits:
            self._add(lit, -1)
        self._add(control, 1)
        self._end_row(False)
        if control is not TRUE:
            for lit in clause.lits:
                self._at_most(lit, control, 1)

    def _function(self, operation: Operation, arguments: list[Any]) -> None:
        if operation is INT_MAX or operation is INT_MIN:
            self._extremum(arguments[2], arguments[:2], 1 if operation is INT_MAX else -1)
        elif operation is INT_ABS:
            for sign in (1, -1):
                self._add(arguments[0], sign)
                self._add(arguments[1], -1)
                self._end_row(False)
        elif operation is ARRAY_INT_ELEMENT:
            entries, columns = arguments[1].items, self._columns_by_value(arguments[0])
            if columns is not None and is_narrow(arguments[2]):
                for position, column in columns.items():
                    self._add_column(column, entries[position - 1])
                self._add(arguments[2], -1)
                self._end_row(True)

    def _extremum(self, result: Any, candidates: list[Any], sign: int) -> None:
        for candidate in candidates:
            self._at_most(candidate, result, sign)

    def _at_most(self, left: Any, right: Any, sign: int) -> None:
        self._add(left, sign)
        self._add(right, -sign)
        self._end_row(False)

    def _distinct(self, variables: Vector) -> None:
        takers: dict[int, list[Column]] = {}
        taken: set[int] = set()
        count = 0
        for item in variables.items:
            now, columns = current(item), self._columns_by_value(item)
            if columns is not None:
                count += 1
                for value, column in columns.items():
                    takers.setdefault(value, []).append(column)
            elif isinstance(now, int):
                taken.add(now)
        is_permutation = count == len([value for value in takers if value not in taken])
        for value, rivals in takers.items():
            for column in rivals:
                self._add_column(column, 1)
            self.constant = 0 if value in taken else -1
            self._end_row(is_permutation)

    def _columns_by_value(self, value: Any) -> dict[int, Column] | None:
        """Split a variable into a column for each value, if it has few. `x + c` shares the columns of `x`."""
        variable = current(value)
        if not isinstance(variable, IntVar):
            return None
        shift = variable.definition
        if isinstance(shift, LinearDefinition) and not shift.dead and shift.coefficients == [1]:
            columns = self._split(shift.variables[0].find())
            if columns is not None:
                offset = shift.constant
                return {each + offset: column for each, column in columns.items() if variable.contains(each + offset)}
        return self._split(variable)

    def _split(self, variable: IntVar) -> dict[int, Column] | None:
        columns = self.splits.get(variable)
        if columns is None and 1 < variable.count_values() <= MOST_SPLIT_VALUES and is_narrow(variable):
            columns = self.splits[variable] = {value: Column(0.0, 1.0) for value in variable.domain().members()}
            self.rows.append(Row([1] * len(columns), list(columns.values()), 1, True))
            self.size += 2 * len(columns)
        return columns

    def _add(self, value: Any, coefficient: int) -> None:
        now = current(value)
        if isinstance(now, IntVar) and now.source is not None:
            now = current(now.source)
        if isinstance(now, IntVar):
            self._add_integer(now, coefficient)
        elif isinstance(now, Lit):
            self._add_literal(now, coefficient)
        else:
            self.is_usable = self.is_usable and is_narrow(now)
            self.constant += coefficient * int(now)

    def _add_integer(self, variable: IntVar, coefficient: int) -> None:
        if variable is self.objective:
            self._add_column(self.cost, self.sense * coefficient)
        elif not is_narrow(variable):
            self.is_usable = False
        elif variable.count_values() == 2:
            self.constant += coefficient * variable.low
            self._add_column(self._whole(variable, 0, 1), coefficient * (variable.high - variable.low))
        else:
            self._add_column(self._whole(variable, variable.low, variable.high), coefficient)

    def _add_literal(self, lit: Lit, coefficient: int) -> None:
        """Add a literal to the row. For `x = c`, use the column of that value of `x`."""
        base = lit.base()
        test = base.definition
        column: Column | None = None
        if isinstance(test, Linear) and test.relation == EQUAL and test.coefficients == [1] and not test.dead:
            variable, control = test.variables[0].find(), test.control.find()
            if control.base() is base and variable.contains(test.constant):
                if variable.count_values() == 2:
                    column = self._whole(variable, 0, 1)
                    base = control if test.constant == variable.high else control.negated()
                elif (columns := self._split(variable)) is not None:
                    column, base = columns[test.constant], control
        self._add_column(column or self._whole(base, 0, 1), coefficient if lit is base else -coefficient)
        if lit is not base:
            self.constant += coefficient

    def _whole(self, variable: Var, low: int, high: int) -> Column:
        column = self.wholes.get(variable)
        if column is None:
            column = self.wholes[variable] = Column(float(low), float(high))
        return column

    def _add_column(self, column: Column, coefficient: int) -> None:
        self.terms[column] = self.terms.get(column, 0) + coefficient

    def _end_row(self, is_equation: bool) -> None:
        """Finish the row: what was added is zero, or at most zero."""
        coefficients: list[int] = []
        columns: list[Column] = []
        for column, coefficient in self.terms.items():
            if coefficient != 0:
                coefficients.append(coefficient)
                columns.append(column)
        if self.is_usable and columns:
            self.rows.append(Row(coefficients, columns, -self.constant, is_equation))
            self.size += len(columns)
        self.terms.clear()
        self.constant, self.is_usable = 0, True


def _passes(test: Constraint, value: int) -> bool:
    if isinstance(test, Membership):
        return test.members.contains(value)
    assert isinstance(test, Linear)
    return value <= test.constant if test.relation == AT_MOST else value == test.constant
