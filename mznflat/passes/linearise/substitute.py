"""Take out the integer columns that an equation gives and few rows use.

    cost = 3a + 7b + 4c,  a + b + c = 1,  total + cost <= 9     becomes     a + b + c = 1,  total + 3a + 7b + 4c <= 9

A MIP solver only does this itself if the other columns' bounds imply those of `cost`. It takes the sum to reach 14,
not 7, so it keeps `cost`, branches on it, and has an equation more to satisfy in each heuristic.

A column that a solution shows has to stay. For a solver that then takes it out itself, it is left only in its equation,
and declared with all the values that the solver takes the sum to have. The rows still hold it to its domain.
"""

from __future__ import annotations

from typing import Final

from mznflat.base.diagnostics import Inconsistent
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import TRUE, IntVar, Var
from mznflat.flat.linear import AT_MOST, EQUAL, Linear
from mznflat.flat.operations import INT2FLOAT
from mznflat.flat.sums import Sum
from mznflat.passes.linearise.expressions import Expression
from mznflat.passes.linearise.rows import check_row_fits
from mznflat.values.arrays import Array
from mznflat.values.sets import int_range

# A column stays if more rows than this use it, beside its equation.
MOST_USERS: Final = 2
# In a chain of equations, such as running totals, each would grow by the one before. The chain is cut at this length.
LONGEST_CHAINED: Final = 20
# Beyond these sizes a solver's proofs are less sure, so substituting makes no larger number.
LARGEST_COEFFICIENT: Final = 10**6
LARGEST_BOUND: Final = 10**9


def substitute_columns(model: FlatModel) -> None:
    equations = [row for row in model.constraints() if isinstance(row, Linear) and row.relation == EQUAL]
    substitution = _Substitution(model, equations)
    # Columns whose bounds follow from the equation come first, since they need no rows in its place.
    for keeps_bounds in (False, True):
        for equation in equations:
            substitution.solve(equation, keeps_bounds)
    substitution.finish()


class _Substitution:
    def __init__(self, model: FlatModel, equations: list[Linear]) -> None:
        self.model = model
        # The rows of each column that can be taken out: one in an equation, with bounds and over two values.
        self.users: dict[Var, dict[Linear, None]] = {}
        # For a 0/1 column, a row that sets exactly one of its columns.
        self.choices: dict[Var, Linear] = {}
        # The rows that have been looked at, as their left side less their right.
        self.sums: dict[Linear, Expression] = {}
        # The equations that have been solved for a column.
        self.solved: dict[Linear, IntVar] = {}
        self.shown: set[Var] = set()
        for output in model.outputs:
            values = output.value.items if isinstance(output.value, Array) else [output.value]
            self.shown.update([value for value in values if isinstance(value, Var)])
        for equation in equations:
            self._read(equation)
        for column in set() if model.capabilities.substitutes_columns else self.shown:
            self.users.pop(column, None)
        for row in model.constraints() if self.users else []:
            if isinstance(row, Linear):
                self._note_uses(row)
            elif isinstance(row, FlatCall) and row.operation is INT2FLOAT:
                self.users.pop(row.arguments[0], None)

    def _read(self, equation: Linear) -> None:
        is_choice = equation.constant == 1
        for at, column in enumerate(equation.variables):
            is_choice = is_choice and column.low == 0 and column.high == 1 and equation.coefficients[at] == 1
            if column.bounded and column.high - column.low > 1 and column not in self.users:
                self.users[column] = {}
        if is_choice:
            for column in equation.variables:
                self.choices.setdefault(column, equation)

    def _users_of(self, column: IntVar) -> dict[Linear, None] | None:
        # Most columns have two values, which saves the look-up.
        return self.users.get(column) if column.high - column.low > 1 else None

    def _has_few_users(self, column: Var, most: int) -> bool:
        """Whether it can be taken out, and is in at most this many rows beside its equation."""
        users = self.users.get(column)
        return users is not None and len(users) <= 1 + most

    def _note_uses(self, row: Linear) -> None:
        for column in row.variables:
            users = self._users_of(column)
            if users is not None:
                users[row] = None

    def _sum(self, row: Linear) -> Expression:
        total = self.sums.get(row)
        if total is None:
            total = self.sums[row] = Expression(-row.constant)
            for at, column in enumerate(row.variables):
                total.add_column(column, row.coefficients[at])
        return total

    def solve(self, equation: Linear, keeps_bounds: bool) -> None:
        """Solve the equation for one of its columns, if that pays. With `keeps_bounds`, for one that no row uses."""
        if equation in self.solved or not any(self._users_of(column) is not None for column in equation.variables):
            return
        total = self._sum(equation)
        if not any(self._has_few_users(column, 0 if keeps_bounds else MOST_USERS) for column in total.terms):
            return
        if not all(isinstance(column, IntVar) and column.bounded for column in total.terms):
            return
        least, most = self._range(total)
        if max(-total.low(), total.high()) > LARGEST_BOUND:
            return
        has_grown = len(total.terms) > max(LONGEST_CHAINED, len(equation.variables))
        for column, sign in total.terms.items():
            if abs(sign) != 1 or not self._has_few_users(column, 0 if keeps_bounds or has_grown else MOST_USERS):
                continue
            assert isinstance(column, IntVar)
            # How far the rest of the equation could take the column below and above its bounds.
            span = column.high - column.low
            below, above = (most - span, -least - span) if sign > 0 else (-least - span, most - span)
            if not keeps_bounds and (below > 0 or above > 0):
                continue
            value = total.scaled(-sign, 0).add_column(column, 1)
            if self._replace(column, value, equation):
                self.model.resume(equation)
                if below > 0:
                    self._add_row(value.scaled(-1, column.low))
                if above > 0:
                    self._add_row(value.scaled(1, -column.high))
                return

    def _range(self, total: Expression) -> tuple[int, int]:
        """Find the least and greatest value of a sum, given that each choice sets exactly one of its columns."""
        rest = Expression(total.constant)
        chosen: dict[Linear, list[int]] = {}
        for column, coefficient in total.terms.items():
            choice = self.choices.get(column)
            if choice is None:
                rest.add_column(column, coefficient)
            else:
                chosen.setdefault(choice, []).append(coefficient)
        least: int = rest.low()
        most: int = rest.high()
        for choice, coefficients in chosen.items():
            if len(coefficients) < len(choice.variables):
                coefficients.append(0)
            least += min(coefficients)
            most += max(coefficients)
        return least, most

    def _replace(self, column: IntVar, value: Expression, equation: Linear) -> bool:
        """Put the value in the column's place in its other rows, unless that makes a number too large."""
        others = [row for row in self.users[column] if row is not equation]
        largest = max([0, *[abs(coefficient) for coefficient in value.terms.values()]])
        for row in others:
            factor = abs(self._sum(row).terms[column])
            if factor > 1 and (factor * largest > LARGEST_COEFFICIENT or factor * abs(value.constant) > LARGEST_BOUND):
                return False
        del self.users[column]
        for row in others:
            total = self._sum(row)
            total.add(value, total.terms.pop(column))
            self._note_users(row, value)
        self.solved[equation] = column
        if column not in self.shown:
            self.model.replace(equation)
            self._note_users(equation, value)
        return True

    def _note_users(self, row: Linear, changed: Expression) -> None:
        """Bring `users` up to date with a row in which these columns may have come or gone."""
        terms = self._sum(row).terms
        for column in changed.terms:
            users = self.users.get(column)
            if users is not None and column in terms and not row.dead:
                users[row] = None
            elif users is not None:
                users.pop(row, None)

    def _add_row(self, at_most_zero: Expression) -> None:
        row = Linear(AT_MOST, Sum(MIXED), 0, TRUE)
        self.model.add(row, None)
        self.sums[row] = at_most_zero
        self._note_users(row, at_most_zero)

    def finish(self) -> None:
        for row, total in self.sums.items():
            column = self.solved.get(row)
            if row.dead:
                continue
            if not total.terms:
                self.model.replace(row)
                if total.constant > 0 or (total.constant < 0 and row.relation == EQUAL):
                    raise Inconsistent("this constraint cannot hold")
                continue
            if column is not None:
                value = total.scaled(-total.terms[column], 0).add_column(column, 1)
                if max(-value.low(), value.high()) <= LARGEST_BOUND:
                    column.redeclare(int_range(min(column.low, value.low()), max(column.high, value.high())))
            if self.model.has_wide_numbers:
                check_row_fits(total, row.origin)
            columns = [each for each in total.terms if isinstance(each, IntVar)]
            row.set_terms(list(total.terms.values()), columns, -total.constant)
