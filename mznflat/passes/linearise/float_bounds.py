"""The two kinds of bounds that a float has in a linear model.

Big-Ms are taken from the tightest bounds that can be derived. A solver is given the declared ones: a derived bound has
to be rounded outwards, and presolvers go wrong where a bound is only just looser than what the rows imply.
"""

from __future__ import annotations

import math
from typing import Any, Final

from mznflat.flat.bounds import float_high, float_low
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, FloatVar, Var
from mznflat.flat.floats import FloatComparison, FloatLinear, terms_of
from mznflat.flat.operations import FLOAT_NE
from mznflat.passes.legalise.bound_floats import bound_floats
from mznflat.passes.linearise.expressions import Expression, Number, end_of

ROUNDS: Final = 3
# A derived bound is moved outwards by this share of the terms that it comes from, and this share of itself.
ROUNDING_MARGIN: Final = 1e-12
CLEAR_MARGIN: Final = 1e-3


class FloatBounds:
    def __init__(self, variables: list[Var]) -> None:
        # For each float, the bounds that the model states. The others are infinite.
        self.declared: dict[FloatVar, tuple[float, float]] = {}
        for variable in variables:
            if isinstance(variable, FloatVar):
                low = variable.low if variable.low_stated else -math.inf
                self.declared[variable] = (low, variable.high if variable.high_stated else math.inf)

    def note(self, column: FloatVar) -> None:
        """Take in a column that linearising has made, which has no declared bounds."""
        self.declared.setdefault(column, (-math.inf, math.inf))

    def declared_high(self, expression: Expression) -> Number:
        """Compute the most that an expression can be within the bounds that the solver is sure to get."""
        total = expression.constant
        for column, coefficient in expression.terms.items():
            if isinstance(column, FloatVar):
                low, high = self.declared.get(column, (-math.inf, math.inf))
                total += coefficient * (high if coefficient > 0 else low)
            else:
                total += coefficient * end_of(column, coefficient > 0)
        return total

    def tighten(self, model: FlatModel, constraints: list[Constraint]) -> None:
        """Narrow the floats by the comparisons that have to hold, until `restore` is called."""
        if not self.declared:
            return
        comparisons = [
            each
            for each in constraints
            if isinstance(each, (FloatLinear, FloatComparison)) and each.required and each.control.find() is TRUE
        ]
        for _ in range(ROUNDS):
            for call in [*comparisons, *reversed(comparisons)]:
                if call.operation is not FLOAT_NE:
                    coefficients, values, limit = terms_of(call)
                    _bound_terms(coefficients, values, limit)
                    if call.operation.symbol == "eq":
                        _bound_terms([-coefficient for coefficient in coefficients], values, -limit)
        bound_floats(model)

    def restore(self) -> None:
        """Give each float its declared bounds. Where it has none, a derived one is moved too far out to matter."""
        for variable, (low, high) in self.declared.items():
            if variable.low < variable.high:
                size = max(abs(variable.low), abs(variable.high))
                least = variable.low - size if math.isinf(low) else low
                variable.redeclare(least, variable.high + size if math.isinf(high) else high, True)


def _bound_terms(coefficients: list[Any], values: list[Any], limit: float) -> None:
    """Narrow each variable of `sum <= limit`, but never to a single value."""
    least: list[float] = [
        coefficients[at] * (float_low(value) if coefficients[at] > 0 else float_high(value))
        for at, value in enumerate(values)
    ]
    finite = [term for term in least if math.isfinite(term)]
    open_terms = len(least) - len(finite)
    if open_terms > 1:
        return
    size: float = abs(limit) + sum([abs(term) for term in finite], 0.0)
    slack: float = limit - sum(finite, 0.0) + ROUNDING_MARGIN * size
    nonzero = len([term for term in [limit, *finite] if term != 0])
    for at, value in enumerate(values):
        if isinstance(value, FloatVar) and (open_terms == 0 or math.isinf(least[at])):
            own: float = 0.0 if open_terms else least[at]
            room: float = slack + own
            # A bound of zero must not come out as a trace of rounding, which would be a coefficient in big-M rows.
            if nonzero == (1 if own != 0 else 0):
                room = 0.0
            elif abs(room) <= 2 * ROUNDING_MARGIN * size:
                room += CLEAR_MARGIN * (size - abs(own))
            end: float = (room + CLEAR_MARGIN * abs(room)) / coefficients[at] + 0.0
            if value.low < end < value.high:
                if coefficients[at] > 0:
                    value.infer(value.low, end)
                else:
                    value.infer(end, value.high)
