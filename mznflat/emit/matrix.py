"""Arrange a linear model as the columns and rows that MIP solvers and their files take. Integers stay exact."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final, mypyc_attr

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.flat import operations as op
from mznflat.flat.core.selection import Selection, is_introduced
from mznflat.flat.core.variables import FloatVar, IntVar, SetVar, Var
from mznflat.flat.spelling import Statement, arguments_of, statements
from mznflat.passes.linearise.rows import LESS_THAN

# For operations whose arguments are the terms: their coefficients, the limit, and whether it is an equation.
COMPARISONS: Final[dict[op.Operation, tuple[list[int], int, bool]]] = {
    **dict.fromkeys([op.INT_EQ, op.FLOAT_EQ, op.BOOL_EQ, op.BOOL2INT, op.INT2FLOAT], ([1, -1], 0, True)),
    **dict.fromkeys([op.INT_LE, op.FLOAT_LE, op.BOOL_LE], ([1, -1], 0, False)),
    **dict.fromkeys([op.INT_LT, op.BOOL_LT], ([1, -1], -1, False)),
    **dict.fromkeys([op.INT_PLUS, op.FLOAT_PLUS], ([1, 1, -1], 0, True)),
    op.BOOL_NOT: ([1, 1], 1, True),
}
# Whether each is an equation.
SUMS: Final[dict[op.Operation, bool]] = {
    **dict.fromkeys([op.INT_LIN_EQ, op.FLOAT_LIN_EQ, op.BOOL_LIN_EQ], True),
    **dict.fromkeys([op.INT_LIN_LE, op.FLOAT_LIN_LE, op.BOOL_LIN_LE], False),
}
ADVICE: Final = "`mznflat --solver linear` writes FlatZinc that is linear"


class Column:
    """A variable of the solver's. An absent bound is an infinite float."""

    def __init__(self, name: str, is_integer: bool, introduced: bool, declaration: Span | None) -> None:
        self.name = name
        self.is_integer = is_integer
        self.introduced = introduced
        self.declaration = declaration
        self.low: Any = -math.inf
        self.high: Any = math.inf

    def narrow(self, low: Any, high: Any) -> bool:
        """Narrow the bounds. If that would leave no value, change nothing and return False."""
        if self.is_integer:
            low = low if low == -math.inf else math.ceil(low)
            high = high if high == math.inf else math.floor(high)
        low, high = max(low, self.low), min(high, self.high)
        if low > high:
            return False
        self.low, self.high = low, high
        return True


@mypyc_attr(allow_interpreted_subclasses=True)
class Row:
    """The sum of the terms, by column number, is at most `limit`, or equal to it.

    A row with a strict gap stands for a comparison of the model that says less: the sum is below `less_than`.
    """

    def __init__(self, terms: dict[int, Any], limit: Any, is_equation: bool, origin: Span | None) -> None:
        self.less_than: float | None = None
        # Whether its columns and coefficients are all integers, so that it can be checked exactly.
        self.is_whole = False
        self.terms = terms
        self.limit: Any = limit
        self.is_equation = is_equation
        self.origin = origin

    def solved_for(self, number: int) -> tuple[dict[int, Any], Any]:
        """Solve an equation for a column, and return the terms and the constant that it equals."""
        own = self.terms[number]
        return {other: -each / own for other, each in self.terms.items() if other != number}, self.limit / own


class Matrix:
    """The columns, at least one, and the rows. The float that `int2float` makes of an integer shares its column."""

    def __init__(self, selection: Selection) -> None:
        self.goal_origin = selection.goal.objective_span
        self.maximizes = selection.goal.kind == "maximize"
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        self.numbers: dict[Var, int] = {}
        sources: dict[Var, Var] = {}
        for pair in arguments_of(selection, op.INT2FLOAT):
            if len(pair) == 2 and isinstance(pair[0], IntVar) and isinstance(pair[1], FloatVar):
                sources.setdefault(pair[1], pair[0])
        for variable in selection.declarations():
            if variable not in sources:
                self.numbers[variable] = len(self.columns)
                is_integer, declaration = not isinstance(variable, FloatVar), variable.family.declaration
                self.columns.append(Column(variable.name, is_integer, is_introduced(variable), declaration))
        for variable in selection.declarations():
            if variable in sources:
                self.numbers[variable] = self.numbers[sources[variable]]
            self._bound(variable)
        for statement in statements(selection):
            self._add_constraint(statement)
        self.objective, objective = -1, selection.objective_value()
        if isinstance(objective, Var):
            self.objective = self.numbers[objective]
        elif objective is not None:
            self.objective = self.add_constant("objective", objective, True)
        if not self.columns:
            self.add_constant("unused", 0, True)

    def add_constant(self, name: str, value: Any, introduced: bool = False) -> int:
        """Add a column that equals a number, and return its position."""
        is_integer = not isinstance(value, float)
        self.columns.append(Column(name, is_integer, introduced, None))
        self.columns[-1].narrow(value, value)
        return len(self.columns) - 1

    def add_copy(self, name: str, original: int) -> int:
        """Add a column that equals another, and return its position."""
        number, source = len(self.columns), self.columns[original]
        self.columns.append(Column(name, source.is_integer, False, None))
        self.columns[number].narrow(source.low, source.high)
        self.rows.append(Row({original: 1, number: -1}, 0, True, None))
        self.rows[-1].is_whole = source.is_integer
        return number

    def _bound(self, variable: Var) -> None:
        column, origin = self.columns[self.numbers[variable]], variable.family.declaration
        if isinstance(variable, SetVar) or (isinstance(variable, IntVar) and variable.has_holes()):
            kind = "a set variable" if isinstance(variable, SetVar) else "a variable with holes in its domain"
            raise Fault(f"`{variable.name}` is {kind}, which a linear model cannot have", origin, [ADVICE])
        if isinstance(variable, IntVar):
            holds = not variable.bounded or column.narrow(variable.low, variable.high)
        elif isinstance(variable, FloatVar):
            holds = column.narrow(variable.low, variable.high)
        else:
            holds = column.narrow(0, 1)
        if not holds:
            self.rows.append(Row({}, -1, False, origin))

    def _add_constraint(self, stated: Statement) -> None:
        operation, arguments = None if stated.suffix else stated.operation.builtin, stated.arguments
        if operation is not None and operation in SUMS:
            if len(arguments) != 3 or not isinstance(arguments[0], list) or not isinstance(arguments[1], list):
                raise _misuse(stated)
            self._add_row(stated, [*arguments[0], -1], [*arguments[1], arguments[2]], 0, SUMS[operation])
        elif operation is not None and operation in COMPARISONS:
            coefficients, limit, is_equation = COMPARISONS[operation]
            self._add_row(stated, list(coefficients), arguments, limit, is_equation)
        elif operation is op.BOOL_CLAUSE:
            if len(arguments) != 2 or not isinstance(arguments[0], list) or not isinstance(arguments[1], list):
                raise _misuse(stated)
            signs: list[Any] = [-1] * len(arguments[0]) + [1] * len(arguments[1])
            self._add_row(stated, signs, [*arguments[0], *arguments[1]], len(arguments[1]) - 1, False)
        else:
            raise Fault(f"`{stated.predicate}` is not a linear constraint", stated.origin, [ADVICE])

    def _add_row(self, stated: Statement, coefficients: list[Any], values: list[Any], limit: Any, equal: bool) -> None:
        if len(coefficients) != len(values):
            raise _misuse(stated)
        terms: dict[int, Any] = {}
        less_than = None if equal else _less_than(stated)
        for at, value in enumerate(values):
            coefficient = coefficients[at]
            if not isinstance(coefficient, (int, float)):
                raise _misuse(stated)
            if isinstance(value, Var):
                number = self.numbers[value]
                terms[number] = terms.get(number, 0) + coefficient
            elif isinstance(value, (int, float)):
                limit = _less(limit, coefficient, value)
                if less_than is not None and at < len(values) - 1:
                    less_than = _less(less_than, coefficient, value)
            else:
                raise _misuse(stated)
        if not all(terms.values()):
            terms = {number: coefficient for number, coefficient in terms.items() if coefficient}
        if not terms and (limit == 0 or (limit > 0 and not equal)):
            return
        if len(terms) == 1 and less_than is None:
            for number, coefficient in terms.items():
                if coefficient == 1 or coefficient == -1:
                    end = limit * coefficient
                    low = end if equal or coefficient < 0 else -math.inf
                    if self.columns[number].narrow(low, end if equal or coefficient > 0 else math.inf):
                        return
        row = Row(terms, limit, equal, stated.origin)
        if less_than is not None and less_than > limit:
            row.less_than = less_than
        else:
            row.is_whole = self._are_whole(terms)
        self.rows.append(row)

    def _are_whole(self, terms: dict[int, Any]) -> bool:
        for number, coefficient in terms.items():
            if not isinstance(coefficient, int) or not self.columns[number].is_integer:
                return False
        return True

    def origin_of(self, number: int) -> Span | None:
        """Find where a column is declared, or else the first constraint that has it, or else the solve item."""
        uses = [row.origin for row in self.rows if number in row.terms and row.origin is not None]
        return self.columns[number].declaration or (uses[0] if uses else self.goal_origin)

    def definitions(self) -> dict[int, Row]:
        """Find the equation of each float that is a sum of other columns: one that is introduced, or the objective."""
        found: dict[int, Row] = {}
        for row in self.rows:
            if row.is_equation and not row.is_whole and len(row.terms) > 1:
                newest = max(row.terms)
                if not self.columns[newest].is_integer and self.columns[newest].introduced:
                    found.setdefault(newest, row)
                elif self.objective in row.terms and not self.columns[self.objective].is_integer:
                    found.setdefault(self.objective, row)
        return found

    def cost(self) -> tuple[dict[int, Any], Any]:
        """Return the terms and the constant of what is to be minimised, with a float objective written as its sum."""
        sign = -1 if self.maximizes else 1
        equation = self.definitions().get(self.objective)
        if equation is None:
            return ({self.objective: sign} if self.objective >= 0 else {}), 0
        terms, constant = equation.solved_for(self.objective)
        return {number: sign * each for number, each in terms.items()}, sign * constant


def _less_than(stated: Statement) -> float | None:
    if stated.annotations is not None and stated.operation.builtin is op.FLOAT_LIN_LE:
        for each in stated.annotations:
            if each.name == LESS_THAN and len(each.arguments) == 1 and isinstance(each.arguments[0], (int, float)):
                return float(each.arguments[0])
    return None


def _less(limit: Any, coefficient: Any, value: Any) -> Any:
    """Subtract a term. This is a function of its own so that compiled code takes none of these for a float."""
    return limit - coefficient * value


def _misuse(stated: Statement) -> Fault:
    return type_error(f"`{stated.predicate}` does not take these arguments", stated.origin)
