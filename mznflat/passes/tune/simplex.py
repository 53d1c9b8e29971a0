"""A dual simplex method on a sparse tableau, which takes a row in only once that is violated.

It finds a weight for each row such that their sum bounds the objective. Whoever uses the weights adds the rows up
exactly, so rounding errors here, or stopping early, can only make the bound weaker.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Final, i64

SLACK: Final = 1e-6
NEGLIGIBLE: Final = 1e-9
SMALLEST_PIVOT: Final = 1e-7
# Most columns cost nothing. Small and unequal prices keep the method from wandering among them.
JITTER: Final = 1e-4
# In steps, each of which looks at one entry.
COST_OF_AN_ENTRY: Final = 8


class Column:
    """A number between two bounds: one of the problem's, or the sum of one of its rows."""

    def __init__(self, low: float, high: float) -> None:
        self.low = low
        self.high = high
        self.value = low
        # What a rise of one adds to the objective: in truth, and with the jitter.
        self.reduced = 0.0
        self.price = 0.0
        self.scratch = 0.0
        self.stamp: i64 = 0
        self.rows: Final[list[Row]] = []
        # It has a line of the tableau, or else entries in those of others.
        self.line: _Line | None = None
        self.entries: list[_Entry] = []
        self.has_moved = False


class Row:
    """A constraint of the problem: `coefficients * columns` is `limit`, or at most that."""

    def __init__(self, coefficients: list[int], columns: list[Column], limit: int, is_equation: bool) -> None:
        self.coefficients: Final = coefficients
        self.columns: Final = columns
        self.limit = limit
        self.is_equation = is_equation
        self.is_suspect = False
        self.total: Column | None = None
        for column in columns:
            column.rows.append(self)

    def weight(self) -> float:
        total = self.total
        return 0.0 if total is None else -total.reduced if self.is_equation else max(-total.reduced, 0.0)

    def is_violated(self) -> bool:
        excess = -float(self.limit)
        for at in range(len(self.columns)):
            excess += float(self.coefficients[at]) * self.columns[at].value
        return excess > SLACK or (self.is_equation and excess < -SLACK)


class _Line:
    """A line of the tableau: the column `basic` is the sum of the entries."""

    def __init__(self, basic: Column) -> None:
        self.basic = basic
        self.entries: Final[list[_Entry]] = []
        self.squares = 1.0
        self.is_suspect = True

    def append(self, column: Column, factor: float) -> None:
        entry = _Entry(self, column, factor)
        self.entries.append(entry)
        column.entries.append(entry)
        self.squares += factor * factor


class _Entry:
    """A term of a line. Once it has left the line, it stays in its column with a factor of zero."""

    def __init__(self, line: _Line, column: Column, factor: float) -> None:
        self.line: Final = line
        self.column = column
        self.factor = factor

    def can_move(self, must_rise: bool) -> bool:
        column = self.column
        has_room = column.value < column.high if (self.factor > 0) == must_rise else column.value > column.low
        return has_room and abs(self.factor) > SMALLEST_PIVOT


def _price_of(entry: _Entry) -> float:
    """Return what it costs to move the entry's line by one through its column."""
    return abs(entry.column.price / entry.factor)


def _cheapest(entries: list[_Entry]) -> _Entry | None:
    best: _Entry | None = None
    least = math.inf
    for entry in entries:
        price = _price_of(entry)
        if price < least:
            best, least = entry, price
    return best


class _Tableau:
    """The lines so far. At the `deadline`, work is left half done, and only the reduced costs are right."""

    def __init__(self, deadline: int) -> None:
        self.steps: i64 = 0
        self.deadline: i64 = deadline
        self.stamp: i64 = 0
        self.suspects: Final[list[_Line]] = []
        self.moved: list[Column] = []

    def start(self, objective: Column) -> None:
        """Price the columns that rows connect to the objective. Each starts at its lower bound."""
        objective.has_moved, objective.reduced = True, 1.0
        self.moved.append(objective)
        rows: set[Row] = set()
        at = 0
        while at < len(self.moved):
            column = self.moved[at]
            at += 1
            column.price = column.reduced + JITTER * (1 + at * 617 % 997 / 997) / (column.high - column.low)
            for row in column.rows:
                if row not in rows:
                    rows.add(row)
                    for other in row.columns:
                        if not other.has_moved:
                            other.has_moved = True
                            self.moved.append(other)

    def take_violated_rows(self) -> bool:
        rows: list[Row] = []
        for column in self.moved:
            column.has_moved = False
            self.steps += len(column.rows)
            for row in column.rows:
                if row.total is None and not row.is_suspect:
                    row.is_suspect = True
                    rows.append(row)
        self.moved = []
        for row in rows:
            row.is_suspect = False
            self.steps += len(row.columns)
            if self.steps < self.deadline and row.is_violated():
                self._take(row)
        return len(self.suspects) > 0

    def _take(self, row: Row) -> None:
        total = row.total = Column(float(row.limit) if row.is_equation else -math.inf, float(row.limit))
        line = total.line = _Line(total)
        total.value = 0.0
        met: list[Column] = []
        for at in range(len(row.columns)):
            column, coefficient = row.columns[at], float(row.coefficients[at])
            total.value += coefficient * column.value
            inner = column.line
            if inner is None:
                column.scratch += coefficient
                met.append(column)
            else:
                for entry in inner.entries:
                    entry.column.scratch += coefficient * entry.factor
                    met.append(entry.column)
        for column in met:
            if abs(column.scratch) > NEGLIGIBLE:
                line.append(column, column.scratch)
            column.scratch = 0.0
        self.steps += 2 * len(met) + COST_OF_AN_ENTRY * len(line.entries)
        self.suspects.append(line)

    def most_violated(self) -> _Line | None:
        suspects = self.suspects
        self.steps += len(suspects)
        best: _Line | None = None
        most, kept = 0.0, 0
        for line in suspects:
            basic = line.basic
            excess = basic.value - basic.high if basic.value > basic.high else basic.low - basic.value
            line.is_suspect = excess > SLACK
            if line.is_suspect:
                suspects[kept] = line
                kept += 1
                if excess * excess > most * line.squares:
                    best, most = line, excess * excess / line.squares
        while len(suspects) > kept:
            suspects.pop()
        return best

    def mend(self, line: _Line) -> bool:
        """Bring a line's basic column within its bounds at the least price. Returns False if nothing can."""
        basic = line.basic
        target = basic.high if basic.value > basic.high else basic.low
        must_rise = target > basic.value
        movable = [entry for entry in line.entries if entry.can_move(must_rise)]
        self.steps += len(line.entries)
        cheapest = _cheapest(movable)
        if cheapest is None:
            return False
        if self._absorb(cheapest, target):
            return True
        movable.remove(cheapest)
        self.steps += COST_OF_AN_ENTRY * len(movable)
        return any(self._absorb(entry, target) for entry in sorted(movable, key=_price_of))

    def _absorb(self, entry: _Entry, target: float) -> bool:
        """Move the entry's column, at most to its other bound. Returns whether that brings the line to the target."""
        column, basic = entry.column, entry.line.basic
        change = (target - basic.value) / entry.factor
        if abs(change) > column.high - column.low + SLACK:
            self._move(column, column.high if change > 0 else column.low)
            return False
        self._move(column, column.value + change)
        basic.value = target
        self._pivot(entry.line, entry)
        return True

    def _move(self, column: Column, value: float) -> None:
        change = value - column.value
        column.value = value
        self._note_move(column)
        self.steps += 2 * len(column.entries)
        for entry in column.entries:
            if entry.factor != 0:
                line = entry.line
                line.basic.value += entry.factor * change
                self._note_move(line.basic)
                if not line.is_suspect:
                    line.is_suspect = True
                    self.suspects.append(line)

    def _note_move(self, column: Column) -> None:
        if not column.has_moved:
            column.has_moved = True
            self.moved.append(column)

    def _pivot(self, line: _Line, pivot: _Entry) -> None:
        entering, leaving, factor = pivot.column, line.basic, pivot.factor
        pivot.column, pivot.factor, leaving.entries = leaving, -1.0, [pivot]
        line.basic, entering.line, leaving.line = entering, line, None
        line.squares /= factor * factor
        for entry in line.entries:
            column = entry.column
            column.scratch = entry.factor = -entry.factor / factor
            column.price += entering.price * entry.factor
            column.reduced += entering.reduced * entry.factor
        for entry in entering.entries:
            if entry is not pivot and entry.factor != 0 and self.steps < self.deadline:
                multiple, entry.factor = entry.factor, 0.0
                self._add_multiple(entry.line, line, multiple)
        entering.entries, entering.price, entering.reduced = [], 0.0, 0.0
        for entry in line.entries:
            entry.column.scratch = 0.0
        self.steps += 2 * len(line.entries)

    def _add_multiple(self, line: _Line, added: _Line, multiple: float) -> None:
        """Add a multiple of the line `added`, whose factors are in the `scratch` of their columns."""
        self.stamp += 1
        entries, squares = line.entries, 1.0
        kept: i64 = 0
        for entry in entries:
            column = entry.column
            column.stamp = self.stamp
            entry.factor += multiple * column.scratch
            if abs(entry.factor) > NEGLIGIBLE:
                squares += entry.factor * entry.factor
                entries[kept] = entry
                kept += 1
            else:
                entry.factor = 0.0
        self.steps += len(entries) + len(added.entries)
        while len(entries) > kept:
            entries.pop()
        line.squares = squares
        for entry in added.entries:
            if entry.column.stamp != self.stamp and abs(multiple * entry.factor) > NEGLIGIBLE:
                line.append(entry.column, multiple * entry.factor)
                self.steps += COST_OF_AN_ENTRY


def minimize(objective: Column, most_steps: int, patience: int) -> None:
    """Set the weights of the rows. It gives up after `patience` steps in which the bound has not risen.

    Every column has two finite bounds that differ.
    """
    tableau = _Tableau(min(patience, most_steps))
    tableau.start(objective)
    best = objective.value
    while tableau.steps < tableau.deadline:
        line = tableau.most_violated()
        if not (tableau.take_violated_rows() if line is None else tableau.mend(line)):
            break
        if objective.value > best + JITTER and tableau.steps < tableau.deadline:
            best, tableau.deadline = objective.value, min(tableau.steps + patience, most_steps)
