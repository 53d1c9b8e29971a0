"""Arrange a linear model as the columns and rows that MIP solvers and their files take. Integers stay exact."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final, mypyc_attr

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.flat import operations as op
from mznflat.flat.core.selection import Selection, is_introduced, settled
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, SetVar, Var
from mznflat.flat.spelling import Speller, Statement, arguments_of
from mznflat.passes.linearise.rows import LESS_THAN
from mznflat.values.numbers import is_infinite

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
# In a list, so that all columns share the two objects.
_NO_BOUNDS: Final[list[Any]] = [-math.inf, math.inf]


class Column:
    """A variable of the solver's. An absent bound is an infinite float."""

    def __init__(self, name: str, is_integer: bool, introduced: bool, declaration: Span | None) -> None:
        self.name = name
        self.is_integer = is_integer
        self.introduced = introduced
        self.declaration = declaration
        self.low: Any = _NO_BOUNDS[0]
        self.high: Any = _NO_BOUNDS[1]

    def narrow(self, low: Any, high: Any) -> bool:
        """Narrow the bounds. If that would leave no value, change nothing and return False."""
        if self.is_integer and not (type(low) is int and type(high) is int):
            low = low if low == -math.inf else math.ceil(low)
            high = high if high == math.inf else math.floor(high)
        if self.low > low:
            low = self.low
        if self.high < high:
            high = self.high
        if low > high:
            return False
        self.low, self.high = low, high
        return True


@mypyc_attr(allow_interpreted_subclasses=True)
class Row:
    """The sum of the columns with these numbers, each times its coefficient, is at most `limit`, or equal to it.

    The lists may be shared, and are never changed.
    A row with a strict gap stands for a comparison of the model that says less: the sum is below `less_than`.
    """

    def __init__(
        self, numbers: list[Any], coefficients: list[Any], limit: Any, is_equation: bool, origin: Span | None
    ) -> None:
        self.numbers = numbers
        self.coefficients = coefficients
        self.limit: Any = limit
        self.origin = origin
        self.less_than: float | None = None
        self.is_equation = is_equation
        # Whether its columns and coefficients are all integers, so that it can be checked exactly.
        self.is_whole = False

    def terms(self) -> dict[int, Any]:
        """Make a table of the coefficients by column number."""
        return {number: self.coefficients[at] for at, number in enumerate(self.numbers)}

    def largest_whole(self) -> int:
        """Find the largest size of a coefficient in a row of integers, which is at least 1."""
        largest = 1
        for each in self.coefficients:
            coefficient: int = each
            largest = max(largest, abs(coefficient))
        return largest

    def with_limit(self, limit: Any, is_equation: bool) -> Row:
        return Row(self.numbers, self.coefficients, limit, is_equation, self.origin)

    def solved_for(self, number: int) -> tuple[dict[int, Any], Any]:
        """Solve an equation for a column, and return the terms and the constant that it equals."""
        terms = self.terms()
        own = terms.pop(number)
        return {other: -each / own for other, each in terms.items()}, self.limit / own


def constant_row(limit: Any, origin: Span | None) -> Row:
    """Make the row that says `0 <= limit`."""
    return Row([], [], limit, False, origin)


class Matrix:
    """The columns, at least one, and the rows. The float that `int2float` makes of an integer shares its column."""

    def __init__(self, selection: Selection) -> None:
        self.goal_origin = selection.goal.objective_span
        self.maximizes = selection.goal.kind == "maximize"
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        # The number of each variable's column, by its serial number. All rows share these `int` objects.
        self._numbers: list[Any] = [None] * selection.count_serials()
        sources: dict[Var, Var] = {}
        for pair in arguments_of(selection, op.INT2FLOAT):
            if len(pair) == 2 and isinstance(pair[0], IntVar) and isinstance(pair[1], FloatVar):
                sources.setdefault(pair[1], pair[0])
        for variable in selection.declarations():
            is_float = isinstance(variable, FloatVar)
            if not is_float or variable not in sources:
                self._numbers[variable.serial] = len(self.columns)
                declaration = variable.family.declaration
                self.columns.append(Column(variable.name, not is_float, is_introduced(variable), declaration))
        for copy, source in sources.items():
            self._numbers[copy.serial] = self.number_of(source)
        for variable in selection.declarations():
            self._bound(variable)
        arranger = _Arranger(selection, self)
        arranger.spell_added()
        for constraint in selection.constraints:
            arranger.spell(constraint)
        self.objective, objective = -1, selection.objective_value()
        if isinstance(objective, Var):
            self.objective = self.number_of(objective)
        elif objective is not None:
            self.objective = self.add_constant("objective", objective, True)
        if not self.columns:
            self.add_constant("unused", 0, True)

    def number_of(self, variable: Var) -> Any:
        return self._numbers[variable.serial]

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
        self.rows.append(Row([original, number], [1, -1], 0, True, None))
        self.rows[-1].is_whole = source.is_integer
        return number

    def _bound(self, variable: Var) -> None:
        column, origin = self.columns[self.number_of(variable)], variable.family.declaration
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
            self.rows.append(constant_row(-1, origin))

    def add_statement(self, stated: Statement) -> None:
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
                number = self.number_of(value)
                terms[number] = terms.get(number, 0) + coefficient
            elif isinstance(value, (int, float)):
                limit = _less(limit, coefficient, value)
                if less_than is not None and at < len(values) - 1:
                    less_than = _less(less_than, coefficient, value)
            else:
                raise _misuse(stated)
        if not all(terms.values()):
            terms = {number: coefficient for number, coefficient in terms.items() if coefficient}
        is_whole = all(isinstance(each, int) and self.columns[number].is_integer for number, each in terms.items())
        self.keep(Row(list(terms), list(terms.values()), limit, equal, stated.origin), is_whole, less_than)

    def keep(self, row: Row, is_whole: bool, less_than: float | None) -> None:
        """Add a row, unless it always holds or is only a bound."""
        limit, equal = row.limit, row.is_equation
        if not row.numbers and (limit == 0 or (limit > 0 and not equal)):
            return
        if len(row.numbers) == 1 and less_than is None:
            coefficient = row.coefficients[0]
            if coefficient == 1 or coefficient == -1:
                end = limit * coefficient
                low = end if equal or coefficient < 0 else -math.inf
                if self.columns[row.numbers[0]].narrow(low, end if equal or coefficient > 0 else math.inf):
                    return
        if less_than is not None and less_than > limit:
            row.less_than = less_than
        else:
            row.is_whole = is_whole
        self.rows.append(row)

    def count_terms(self) -> int:
        return sum(len(row.numbers) for row in self.rows)

    def origin_of(self, number: int) -> Span | None:
        """Find where a column is declared, or else the first constraint that has it, or else the solve item."""
        uses = [row.origin for row in self.rows if number in row.numbers and row.origin is not None]
        return self.columns[number].declaration or (uses[0] if uses else self.goal_origin)

    def definitions(self) -> dict[int, Row]:
        """Find the equation of each float that is a sum of other columns: one that is introduced, or the objective."""
        found: dict[int, Row] = {}
        for row in self.rows:
            if row.is_equation and not row.is_whole and len(row.numbers) > 1:
                newest = max(row.numbers)
                if not self.columns[newest].is_integer and self.columns[newest].introduced:
                    found.setdefault(newest, row)
                elif self.objective in row.numbers and not self.columns[self.objective].is_integer:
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


class _Arranger(Speller):
    """Gives a matrix its rows. The usual sum of distinct integers becomes one as it stands."""

    def __init__(self, selection: Selection, matrix: Matrix) -> None:
        super().__init__(selection)
        self.matrix: Final = matrix
        # For each column: the list of numbers that it was last put into.
        self.last_lists: Final[list[object]] = [None] * len(matrix.columns)

    def linear(
        self, operation: op.Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        numbers = None if suffix or operation is op.INT_LIN_NE else self._distinct_numbers(factors, terms)
        if numbers is None or is_infinite(limit):
            return super().linear(operation, suffix, factors, sign, terms, limit, last)
        coefficients = factors if sign > 0 else [-factor for factor in factors]
        row = Row(numbers, coefficients, limit, operation is op.INT_LIN_EQ, self.constraint.origin)
        self.matrix.keep(row, True, None)

    def _distinct_numbers(self, factors: list[int], terms: list[IntVar]) -> list[Any] | None:
        """List the columns of a sum, or return None if some term is fixed, repeated, or has no usable factor."""
        numbers: list[Any] = [None] * len(terms)
        for at, term in enumerate(terms):
            variable, factor = settled(term), factors[at]
            if not isinstance(variable, Var) or factor == 0 or is_infinite(factor):
                return None
            numbers[at] = self.matrix.number_of(variable)
            number: int = numbers[at]
            if self.last_lists[number] is numbers:
                return None
            self.last_lists[number] = numbers
        return numbers

    def call(self, operation: op.Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        values = settled(arguments if last is None else [*arguments, last])
        self.matrix.add_statement(Statement(operation, suffix, values, self.constraint, None))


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
