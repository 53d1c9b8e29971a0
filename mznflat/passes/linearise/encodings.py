"""The 0/1 encoding of a domain: one flag for each of its segments, of which exactly one is set.

The segments are as coarse as the model's tests allow (the domain refinement of Belov, Stuckey, Tack and Wallace).
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from mznflat.flat.core.variables import Family, IntVar
from mznflat.flat.linear import EQUAL
from mznflat.passes.linearise.expressions import Expression, of_column
from mznflat.passes.linearise.rows import EXACT, Rows
from mznflat.passes.linearise.survey import Plan

# A longer run of flags is the difference of two running totals.
LONGEST_RUN: Final = 24


class Encoding:
    def __init__(self, family: Family, lows: list[int], highs: list[int], flags: list[Expression]) -> None:
        self.family = family
        self.lows = lows
        self.highs = highs
        self.flags = flags
        # The sum of the flags before a position.
        self.totals: dict[int, Expression] = {0: Expression(0), len(flags): Expression(1)}

    def segment_of(self, value: int) -> int:
        """Return the position of the segment that holds a value, or -1 if none does."""
        at = bisect_right(self.lows, value) - 1
        return at if at >= 0 and value <= self.highs[at] else -1

    def between(self, rows: Rows, low: int, high: int) -> Expression:
        """Build the 0/1 expression for `low <= variable <= high`. The range must not split a segment."""
        start, stop = bisect_left(self.highs, low), bisect_right(self.lows, high)
        inside, count = stop - start, len(self.flags)
        assert inside <= 0 or (low <= self.lows[start] and self.highs[stop - 1] <= high)
        if inside == 1:
            return self.flags[start]
        if min(inside, count - inside) > LONGEST_RUN:
            return self._total(rows, stop).plus(self._total(rows, start), -1)
        if 2 * inside <= count:
            return self._add_run(Expression(0), start, stop, 1)
        return self._add_run(self._add_run(Expression(1), 0, start, -1), stop, count, -1)

    def _add_run(self, total: Expression, start: int, stop: int, sign: int) -> Expression:
        for at in range(start, stop):
            total.add(self.flags[at], sign)
        return total

    def _total(self, rows: Rows, stop: int) -> Expression:
        distance = 0
        while stop - distance not in self.totals and stop + distance not in self.totals:
            distance += 1
        if distance > 0:
            total = rows.binary(self.family)
            if stop - distance in self.totals:
                row = self._add_run(self.totals[stop - distance].plus(total, -1), stop - distance, stop, 1)
            else:
                row = self._add_run(self.totals[stop + distance].plus(total, -1), stop, stop + distance, -1)
            rows.write(row, EQUAL)
            self.totals[stop] = total
        return self.totals[stop]


def flag_family(rows: Rows, variable: IntVar) -> Family:
    return rows.model.family(variable.family.stem + "_is", True)


def encode(rows: Rows, variable: IntVar, plan: Plan) -> Encoding:
    domain = variable.domain()
    lows: list[int] = []
    highs: list[int] = []
    if plan.full:
        lows = highs = domain.members()
    else:
        cuts = sorted(plan.cuts)
        for at in range(0, len(domain.bounds), 2):
            low, high = domain.bounds[at], domain.bounds[at + 1]
            inner = cuts[bisect_right(cuts, low) : bisect_right(cuts, high)]
            lows += [low, *inner]
            highs += [*[cut - 1 for cut in inner], high]
    family = flag_family(rows, variable)
    encoding = Encoding(family, lows, highs, rows.one_of(family, len(lows)))
    rows.need(variable, EXACT)
    above = weighted(encoding.flags, lows).add_column(variable, -1)
    if lows == highs:
        rows.zero(above)
    else:
        rows.at_most_zero(above)
        rows.at_most_zero(of_column(variable).add(weighted(encoding.flags, highs), -1))
    return encoding


def weighted(flags: list[Expression], values: list[int]) -> Expression:
    """Build the value whose flag is set. Counting from the one nearest to zero keeps the coefficients small."""
    least, most = min(values), max(values)
    base = least if least > 0 else most if most < 0 else 0
    total = Expression(base)
    for at in range(len(flags)):
        total.add(flags[at], values[at] - base)
    return total
