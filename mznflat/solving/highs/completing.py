"""Given values for the integers, find the best floats that go with them, or the integers that are to blame."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Sequence
from typing import Any

from mznflat.emit.matrix import Matrix, Row
from mznflat.solving.highs.programs import FloatRow, Outcome, Program, Solver
from mznflat.solving.highs.scaling import Terms

# What the few operations that give one number can be off by, as a share of their terms.
ROUNDING = 4 * sys.float_info.epsilon
MOST_WIDENINGS = 3


class Completion:
    """The result of completing. `values` are a checked solution; without one, `row` is a constraint in the way.

    No solution costs less than `bound` while the integer columns in `reason` keep their values.
    """

    def __init__(self, values: list[Any] | None, bound: Any, reason: Sequence[int], row: Row | None = None) -> None:
        self.values = values
        self.bound = bound
        self.reason = reason
        self.row = row


class Completer:
    def __init__(self, matrix: Matrix, solver: Solver) -> None:
        self.matrix = matrix
        self.solver = solver
        columns = matrix.columns
        self.integer_rows = [row for row in matrix.rows if row.is_whole]
        self.float_rows = [row for row in matrix.rows if not row.is_whole]
        self.has_floats = bool(self.float_rows) or not all(column.is_integer for column in columns)
        self.has_gaps = any(row.less_than is not None for row in self.float_rows)
        self.ends = [(0.0, 0.0) if column.is_integer else (column.low, column.high) for column in columns]

    def complete(self, values: list[Any], cost: Terms, with_gap: bool) -> Completion:
        """Find the best floats. Without the gap, find only the bound, which holds for the model's own comparisons."""
        for row in self.integer_rows:
            total = sum(map(operator.mul, row.coefficients, map(values.__getitem__, row.numbers)))
            if total > row.limit or (row.is_equation and total < row.limit):
                return Completion(None, math.inf, row.numbers, row)
        columns = self.matrix.columns
        priced = [number for number in cost if columns[number].is_integer]
        fixed_cost = sum(cost[number] * values[number] for number in priced)
        if not self.has_floats:
            return Completion(values, fixed_cost, priced)
        rows = [self._with_integers_fixed(row, values, with_gap) for row in self.float_rows]
        program = Program(rows, self.ends, {number: cost[number] for number in cost if not columns[number].is_integer})
        outcome = self.solver.solve(program)
        if not with_gap and outcome.bound < math.inf:
            outcome = self._refute_strictly(program) or outcome
        reason = [number for at in outcome.used for number in self.float_rows[at].numbers if columns[number].is_integer]
        if outcome.bound == math.inf:
            blamed = max(outcome.used, key=lambda at: rows[at].less_than is not None, default=None)
            return Completion(None, math.inf, list(dict.fromkeys(reason)), None if blamed is None else rows[blamed])
        floats = self._really_strict(program, outcome.values) if with_gap else None
        solution = floats and [values[at] if each.is_integer else floats[at] for at, each in enumerate(columns)]
        bound = outcome.bound + outcome.noise + fixed_cost if program.cost else fixed_cost
        return Completion(solution, bound, list(dict.fromkeys(reason + priced)))

    def _with_integers_fixed(self, row: Row, values: list[Any], with_gap: bool) -> FloatRow:
        columns = self.matrix.columns
        fixed = [-each * values[number] for number, each in row.terms().items() if columns[number].is_integer]
        terms = {number: each for number, each in row.terms().items() if not columns[number].is_integer}
        limit = row.limit if with_gap or row.less_than is None else row.less_than
        # Whole numbers, and so most big-Ms, add up exactly.
        noise = ROUNDING * sum(abs(term) for term in [*fixed, limit] if term % 1) if any(fixed) else 0.0
        rest = FloatRow(terms, math.fsum([limit, *fixed]), row.is_equation, row.origin, noise)
        if row.less_than is not None:
            rest.less_than = math.fsum([row.less_than, *fixed])
        return rest

    def _refute_strictly(self, closed: Program) -> Outcome | None:
        """Look for a proof that the strict rows hold only as ties, as in `x < y` with `y <= x`.

        It maximises the room that all of them can have at once, which is one more column.
        """
        room = len(closed.ends)
        rows = [
            row if row.less_than is None else FloatRow(row.terms() | {room: size}, row.limit, False, None, row.noise)
            for row in closed.rows
            for size in [max(map(abs, row.coefficients), default=1.0)]
        ]
        outcome = self.solver.solve(Program(rows, [*closed.ends, (0.0, 1.0)], {room: -1.0}))
        if outcome.bound + outcome.noise < 0:
            return None
        outcome.bound = math.inf
        return outcome

    def _really_strict(self, program: Program, floats: list[float] | None) -> list[float] | None:
        """Find a solution whose strict comparisons hold by more than rounding. Large floats need a wider gap."""
        for _ in range(MOST_WIDENINGS if self.has_gaps else 0):
            if floats is None:
                break
            errors, holds = self._errors(program, floats), True
            for row in program.rows:
                if row.less_than is not None:
                    excess, size = row.measure(floats)
                    doubt = ROUNDING * size + sum(abs(each) * errors[number] for number, each in row.terms().items())
                    if excess + doubt + row.noise >= row.less_than - row.limit:
                        row.limit, holds = row.limit - 4 * (max(excess, 0.0) + doubt + row.noise), False
            if holds:
                return floats
            floats = self.solver.solve(program).values
        return None if self.has_gaps else floats

    def _errors(self, program: Program, floats: list[float]) -> list[float]:
        """Work out how far each float that stands for an expression may be from the value that the expression has."""
        errors, columns = [0.0] * len(floats), self.matrix.columns
        for row in sorted((row for row in program.rows if row.numbers and row.less_than is None), key=_newest):
            newest = _newest(row)
            excess, size = row.measure(floats)
            if row.is_equation or columns[newest].introduced:
                inherited = sum(abs(each) * errors[number] for number, each in row.terms().items() if number != newest)
                error = (abs(excess) if row.is_equation else excess) + ROUNDING * size + inherited
                errors[newest] = max(errors[newest], error / abs(row.terms()[newest]))
        return errors

    def has_endless_descent(self, cost: Terms) -> bool:
        """Whether there is a direction in which every solution can move for ever, and the cost falls."""
        rows = [FloatRow(row.terms(), 0.0, row.is_equation, None) for row in self.matrix.rows]
        units = self.solver.scalings[0].units
        ends = [
            (-units[at] if column.low == -math.inf else 0.0, units[at] if column.high == math.inf else 0.0)
            for at, column in enumerate(self.matrix.columns)
        ]
        outcome = self.solver.solve(Program(rows, ends, cost))
        steps = outcome.values
        return steps is not None and outcome.cost < -1e-9 * sum(abs(cost[number] * steps[number]) for number in cost)


def _newest(row: Row) -> int:
    return int(max(row.numbers))
