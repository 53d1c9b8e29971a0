"""Find the bounds that the rows of a linear model imply for its columns. This is done in floats, so not exactly."""

from __future__ import annotations

import math
from typing import Final

from mznflat.emit.matrix import Matrix, Row

# Bounds that cross by less than this are taken to meet.
ROUNDING: Final = 1e-7


class ImpliedBounds:
    def __init__(self, matrix: Matrix) -> None:
        self.columns = matrix.columns
        self.lows = [float(column.low) for column in matrix.columns]
        self.highs = [float(column.high) for column in matrix.columns]

    def implied_by(self, row: Row) -> list[tuple[int, bool, float]]:
        """List each bound that a row gives: the column, whether it is an upper bound, and its value."""
        found: list[tuple[int, bool, float]] = []
        numbers: list[int] = row.numbers
        for sign in [1.0, -1.0] if row.is_equation else [1.0]:
            factors = [sign * float(each) for each in row.coefficients]
            least = [
                factor * (self.lows if factor > 0 else self.highs)[numbers[at]] for at, factor in enumerate(factors)
            ]
            endless = [at for at, term in enumerate(least) if not math.isfinite(term)]
            terms = [sign * float(row.limit), *[-term for term in least if math.isfinite(term)]]
            if len(endless) > 1 or not math.isfinite(sum(map(abs, terms))):
                continue
            # The slack is kept in two parts, so that a large term does not round away the bound of its own column.
            slack = math.fsum(terms)
            lost = math.fsum([*terms, -slack])
            for at in endless or range(len(numbers)):
                room = slack + (0.0 if endless else least[at]) + lost
                found.append((numbers[at], factors[at] > 0, room / factors[at]))
        return found

    def narrow(self, number: int, is_upper: bool, end: float) -> bool:
        """Move one bound of a column inwards. Returns False if that leaves no value."""
        low, high, margin = self.lows[number], self.highs[number], ROUNDING * max(1.0, abs(end))
        if self.columns[number].is_integer and math.isfinite(end):
            end = float(math.floor(end + margin) if is_upper else math.ceil(end - margin))
        if is_upper:
            self.highs[number] = min(high, max(end, low))
        else:
            self.lows[number] = max(low, min(end, high))
        return end >= low - margin if is_upper else end <= high + margin
