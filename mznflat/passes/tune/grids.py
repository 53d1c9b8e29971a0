"""Compute definitions for every assignment of a few variables, a column at a time."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import BoolToInt, Membership
from mznflat.flat.calls import FlatFunction
from mznflat.flat.clauses import Clause, Equivalence
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Var, current
from mznflat.flat.linear import AT_MOST, EQUAL, Linear
from mznflat.flat.operations import INT_DIV, INT_MOD, Operation
from mznflat.passes.tune.scopes import LOOK_UPS, count_values, result_of

SPARE_CELLS: Final = 1_500_000
CELLS_PER_CONSTRAINT: Final = 20


class Grid:
    """A table with a row for each assignment of the `leaves`, and a column for each variable that they decide.

    A row is not `feasible` if a value in it is outside its domain. That cell is moved inside, to compute on with.
    """

    def __init__(self, leaves: list[Var]) -> None:
        self.leaves = leaves
        self.size = size = math.prod([count_values(leaf) for leaf in leaves])
        self.feasible = [True] * size
        self.columns: dict[Var, list[int]] = {}
        # The definitions of integers whose domains `feasible` accounts for.
        self.accounted: list[Constraint] = []
        self.computed: list[Constraint] = []
        self.cells = size * len(leaves)
        repeats = size
        for leaf in leaves:
            values = list(leaf.domain().members()) if isinstance(leaf, IntVar) else [0, 1]
            repeats //= len(values)
            self.columns[leaf] = [value for value in values for _ in range(repeats)] * (size // repeats // len(values))

    def column(self, value: Any) -> list[int]:
        now = current(value)
        if not isinstance(now, Var):
            return [int(now)] * self.size
        column = self.columns.get(now)
        if column is None:
            column = self.columns[now] = self._compute(now)
        return column

    def _compute(self, variable: Var) -> list[int]:
        if isinstance(variable, Lit) and not variable.positive:
            return [1 - each for each in self.column(variable.base())]
        definition = variable.definition
        assert definition is not None
        column = self.outcome(definition)
        self.computed.append(definition)
        if not isinstance(variable, IntVar):
            return column if result_of(definition) is variable else [1 - each for each in column]
        self.accounted.append(definition)
        return self.confine(column, variable)

    def confine(self, column: list[int], variable: IntVar) -> list[int]:
        confined = list(column)
        for row in range(self.size):
            if not variable.contains(column[row]):
                self.feasible[row] = False
                confined[row] = variable.low
        return confined

    def require(self, constraint: Constraint) -> None:
        """Mark as infeasible the rows that break a constraint which is no definition."""
        outcome, result = self.outcome(constraint), self.column(result_of(constraint))
        for row in range(self.size):
            if outcome[row] != result[row]:
                self.feasible[row] = False

    def outcome(self, constraint: Constraint) -> list[int]:
        """Compute the constraint's result for each row; a truth value is 0 or 1."""
        self.cells += self.size
        if isinstance(constraint, Linear):
            totals, limit = self.total(constraint.variables, constraint.coefficients), constraint.constant
            if constraint.relation == AT_MOST:
                return [1 if total <= limit else 0 for total in totals]
            if constraint.relation == EQUAL:
                return [1 if total == limit else 0 for total in totals]
            return [total + limit for total in totals]
        if isinstance(constraint, Clause):
            return [1 if total else 0 for total in self.total(constraint.lits, [1] * len(constraint.lits))]
        if isinstance(constraint, Equivalence):
            return [0 if total else 1 for total in self.total(constraint.operands(), [1, -1])]
        if isinstance(constraint, Membership):
            return [1 if constraint.members.contains(each) else 0 for each in self.column(constraint.variable)]
        if isinstance(constraint, BoolToInt):
            return self.column(constraint.lit)
        assert isinstance(constraint, FlatFunction)
        return self._function(constraint.operation, constraint.arguments)

    def total(self, values: list[Any], coefficients: list[int]) -> list[int]:
        totals = [0] * self.size
        self.cells += self.size * len(values)
        for at in range(len(values)):
            column, coefficient = self.column(values[at]), coefficients[at]
            for row in range(self.size):
                cell = column[row]
                if cell != 0:
                    # Compiled, `+=` on an item would go through Python's general addition.
                    totals[row] = totals[row] + coefficient * cell
        return totals

    def _function(self, operation: Operation, arguments: list[Any]) -> list[int]:
        if operation in LOOK_UPS:
            items = arguments[1].items
            return [int(items[position - 1]) for position in self.column(arguments[0])]
        columns = [self.column(operand) for operand in operation.operands(arguments)]
        if operation is INT_DIV or operation is INT_MOD:
            dividends, divisors = columns[0], list(columns[1])
            for row in range(self.size):
                if divisors[row] == 0:
                    # The row is ruled out, so any divisor will do that keeps the result small.
                    self.feasible[row], divisors[row] = False, abs(dividends[row]) + 1
            columns[1] = divisors
        return list(map(operation.evaluate, *columns))

    def take_computed(self) -> list[Constraint]:
        """Return the definitions that were computed since the last call."""
        computed, self.computed = self.computed, []
        return computed

    def release_definitions(self, model: FlatModel) -> None:
        """Let the computed definitions be left out. The caller rules out the infeasible rows, which were their use."""
        for definition in self.accounted:
            model.release(definition)


class Grids:
    """One grid for each set of leaves, until a budget is spent. Domains must not change while they are filled."""

    def __init__(self, model: FlatModel) -> None:
        self.by_leaves: dict[tuple[Var, ...], Grid] = {}
        self.cells_left = SPARE_CELLS + CELLS_PER_CONSTRAINT * model.count()
        self.last: Grid | None = None

    def get(self, leaves: list[Var]) -> Grid | None:
        """Find or make the grid of these leaves, which are sorted by age."""
        last = self.last
        if last is not None:
            self.cells_left -= last.cells
            last.cells = 0
        if self.cells_left < 0:
            return None
        grid = self.by_leaves.get(tuple(leaves))
        if grid is None:
            grid = self.by_leaves[tuple(leaves)] = Grid(leaves)
        self.last = grid
        return grid
