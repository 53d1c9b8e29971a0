"""The sizes of numbers up to which the proofs of HiGHS' MIP solver are believed."""

from __future__ import annotations

import math
from typing import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.emit.matrix import Matrix
from mznflat.solving.highs.scaling import Scaling

# HiGHS refuses a larger coefficient, and floats skip integers not far beyond.
LARGEST_NUMBER: Final = 1e15
# Up to these, a proof is believed at once; and believed if a second run without presolving agrees.
PLAIN_COEFFICIENT, PLAIN_VALUE = 1e6, 1e9
CONFIRMED_COEFFICIENT, CONFIRMED_VALUE = 1e8, 1e12
# The coefficients of a row with floats count this many times as much towards the first limit.
FLOAT_CAUTION = 100
ADVICE = "tighter domains, or other units, make the numbers smaller"


class Scale:
    """How large the model's numbers are, as HiGHS sees them.

    `coefficient` is the largest coefficient, or one over the smallest. `value` is the largest limit of a row, or bound
    of a column.
    """

    def __init__(self, matrix: Matrix, scaling: Scaling, sizes: list[float]) -> None:
        self.coefficient = self.value = 1.0
        self.origin: Span | None = None
        self.is_plain = True
        columns, units = matrix.columns, scaling.units
        for number, column in enumerate(columns):
            if not column.is_integer:
                self.value = max(self.value, sizes[number] / units[number])
                continue
            for end in (column.low, column.high):
                size = abs(float(end))
                if self.value < size < math.inf:
                    self.value = size
                if LARGEST_NUMBER <= size < math.inf:
                    raise _too_large(end, f"`{column.name}` can reach", matrix.origin_of(number))
        for row in matrix.rows:
            factor, limit = scaling.row_factor(row), float(abs(row.limit))
            self.value = max(self.value, limit * factor)
            if row.is_whole:
                ratio = float(row.largest_whole())
                if max(ratio, limit) >= LARGEST_NUMBER:
                    largest: Any = max(abs(row.limit), row.largest_whole())
                    raise _too_large(largest, "a constraint here needs the number", row.origin)
            else:
                seen = [abs(each) * units[number] * factor for number, each in row.terms().items()] or [1.0]
                ratio = max(max(seen), 1 / min(seen) if min(seen) else math.inf)
                self.is_plain &= ratio * FLOAT_CAUTION <= PLAIN_COEFFICIENT
            if ratio > self.coefficient:
                self.coefficient, self.origin = ratio, row.origin
        self.is_plain &= self.coefficient <= PLAIN_COEFFICIENT and self.value <= PLAIN_VALUE
        self.allows_proofs = self.coefficient <= CONFIRMED_COEFFICIENT and self.value <= CONFIRMED_VALUE


def _too_large(number: Any, subject: str, origin: Span | None) -> Fault:
    return Fault(f"HiGHS computes in floats, with numbers below 10^15, and {subject} {number:,}", origin, [ADVICE])
