"""Choose the units in which HiGHS sees a model, since its tolerances are absolute.

Each factor is a power of two, so scaling rounds nothing. Integers, and rows that have only integers, are left alone.
"""

from __future__ import annotations

import math
from typing import Any, Final

from mznflat.emit.matrix import Matrix, Row
from mznflat.emit.matrix_bounds import ImpliedBounds

# Coefficients by column number.
Terms = dict[int, Any]

# A float that is scaled by its range can be about this large.
SCALED_RANGE: Final = 2.0**12
# Otherwise, one is only scaled down if it can be larger than this.
LARGEST_UNSCALED: Final = 2.0**50
# The least cost is scaled to 1, unless that makes the greatest larger than this.
LARGEST_COST: Final = 2.0**20
ROUNDS: Final = 2


def power_of_two(size: float) -> float:
    """Round a size down to a power of two, within limits that keep a product of two of them finite."""
    return math.ldexp(1.0, max(-500, min(500, math.frexp(size)[1] - 1))) if 0 < size < math.inf else 1.0


class Scaling:
    """The units of a model's columns. HiGHS sees each column's value divided by its unit.

    By default a float keeps its unit unless it is tiny or huge. `by_range` gives all floats the same range instead.
    The first is blind to small costs of large floats, and the second to small values within loose bounds.
    """

    def __init__(self, matrix: Matrix, sizes: list[float], by_range: bool) -> None:
        columns = matrix.columns
        # Both lists have one more entry, for a float that a linear program adds to the model.
        self.is_integer = [column.is_integer for column in columns] + [False]
        self.units = units = [1.0] * (len(columns) + 1)
        for number, size in enumerate(sizes):
            if not columns[number].is_integer and 0 < size < math.inf:
                if by_range or size > LARGEST_UNSCALED:
                    units[number] = power_of_two(size / SCALED_RANGE)
                elif size < 1:
                    units[number] = power_of_two(size)
        units[-1] = min(units)
        if not by_range:
            for number, row in matrix.definitions().items():
                terms = row.terms()
                others = [abs(each) * units[other] for other, each in terms.items() if other != number]
                units[number] = power_of_two(min(max(others) / abs(terms[number]), sizes[number] or math.inf))

    def row_factor(self, row: Row) -> float:
        """Find the factor that makes the largest coefficient of a float about 1. A big-M does not count."""
        if row.is_whole:
            return 1.0
        terms = row.terms()
        sizes = [abs(each) * self.units[number] for number, each in terms.items() if not self.is_integer[number]]
        return 1 / power_of_two(max(sizes) if sizes else min(map(abs, terms.values()), default=1.0))

    def cost_factor(self, cost: Terms) -> float:
        sizes = [abs(each) * self.units[number] for number, each in cost.items()] or [1.0]
        return 1 / power_of_two(max(min(sizes), max(sizes) / LARGEST_COST))


class ScaledRows:
    """Rows as HiGHS takes them: their bounds, and all their terms one after another, with where each row starts."""

    def __init__(self, rows: list[Row], factors: list[float], units: list[float]) -> None:
        self.highs: Final = [row.limit * factors[at] for at, row in enumerate(rows)]
        self.lows: Final = [self.highs[at] if row.is_equation else -math.inf for at, row in enumerate(rows)]
        self.starts: Final = [0]
        self.numbers: Final[list[Any]] = []
        self.coefficients: Final[list[Any]] = []
        for at, row in enumerate(rows):
            self.numbers.extend(row.numbers)
            if row.is_whole:
                self.coefficients.extend(row.coefficients)
            else:
                self.coefficients.extend([each * units[number] * factors[at] for number, each in row.terms().items()])
            self.starts.append(len(self.numbers))


def sizes_of_columns(matrix: Matrix) -> list[float]:
    """Estimate how far from zero each column can be, from its bounds and the rows. Only the scaling depends on this."""
    bounds, rows = ImpliedBounds(matrix), [row for row in matrix.rows if not row.is_whole]
    lows, highs = bounds.lows, bounds.highs
    for _ in range(ROUNDS):
        for row in rows:
            for number, is_upper, end in bounds.implied_by(row):
                if lows[number] < end < highs[number]:
                    bounds.narrow(number, is_upper, end)
    sizes = [max(abs(low), abs(high)) for low, high in zip(lows, highs, strict=True)]
    # A float without bounds is taken to be as large as what it is compared with.
    guesses = {
        number: max(abs(end) if math.isfinite(end) else 0.0 for end in (lows[number], highs[number]))
        for number, size in enumerate(sizes)
        if size == math.inf
    }
    for row in rows if guesses else []:
        terms = row.terms()
        known = [abs(each) * sizes[number] for number, each in terms.items() if number not in guesses]
        largest = max([abs(row.limit), *known])
        for number in terms.keys() & guesses.keys():
            guesses[number] = max(guesses[number], largest / abs(terms[number]))
    return [guesses.get(number, size) for number, size in enumerate(sizes)]
