"""Strict comparisons of floats: `<`, `!=`, and a `<=` that has to be false.

Only `Rows.negative_unless` applies the strict gap. Every other decision here is exact, so that the rows without their
gap admit each solution of the model.
"""

from __future__ import annotations

from mznflat.passes.linearise.expressions import Expression, Number
from mznflat.passes.linearise.logic import Logic


class StrictLogic(Logic):
    def _compare(self, difference: Expression, relation: str, holds: bool, step: Number, excuse: Expression) -> None:
        rows = self.rows
        if not isinstance(step, float) or holds != (relation == "lt"):
            super()._compare(difference, relation, holds, step, excuse)
        elif relation == "lt" or (relation == "eq" and difference.high() <= 0):
            rows.negative_unless(excuse, difference)
        elif relation == "le" or difference.low() >= 0:
            rows.negative_unless(excuse, difference.scaled(-1, 0))
        else:
            above = rows.binary(rows.selectors)
            rows.negative_unless(excuse.plus(above, 1), difference)
            rows.negative_unless(excuse.plus(above.complement(), 1), difference.scaled(-1, 0))
