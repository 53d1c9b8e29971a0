"""Comparing and rounding floats that integers decide, with integer constraints alone.

Three forms are tried in turn, and all give what `formulas.compute` gives: a linear sum over a common denominator that
fits the solver's integers; a table, if there are few assignments; and a sum of pieces, which is compared digit by digit
if it is long. Only a formula such as `sqrt(i)` or `i / j` over many assignments is left to the solver's floats.
"""

from __future__ import annotations

import math
from itertools import product
from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import bool_to_int, is_member, within
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import Formula, IntVar, Lit
from mznflat.flat.division import floor_divide, floor_values
from mznflat.flat.formulas import (
    LARGEST_TABULATED,
    cost_of,
    evaluate,
    is_finite,
    refuse_infinity,
    relation_holds,
    round_number,
    shape_of,
)
from mznflat.flat.linear import AT_MOST, compare_ints, define_sum
from mznflat.flat.long_sums import can_be_stated, is_short
from mznflat.flat.lookups import look_up_int
from mznflat.flat.ratios import MINUS_ONE, ONE, Expansion, Ratio, compare_sum, divided, is_negative, sum_to_compare
from mznflat.flat.sums import Sum
from mznflat.values.numbers import is_wide
from mznflat.values.rationals import Rational
from mznflat.values.sets import int_set

MOST_ASSIGNMENTS: Final = 10_000
MOST_OPERATIONS: Final = 400_000


class _Function:
    """A formula as a function of its variables. `key` is the same for all that have the same values."""

    def __init__(self, formula: Formula) -> None:
        numbers: dict[IntVar, int] = {}
        self.shape = shape_of(formula, numbers)
        self.infinite = formula.infinite
        self.variables = list(numbers)
        self.domains = [variable.domain() for variable in self.variables]
        self.key = (self.shape, *self.domains)

    def values(self, shape: Any, rows: list[tuple[int, ...]]) -> list[Any]:
        columns: list[list[Any]] = [[Rational(row[at], 1) for row in rows] for at in range(len(self.variables))]
        values = evaluate(shape, columns, len(rows))
        if self.infinite and any(_is_undefined(value) for value in values):
            raise refuse_infinity()
        return values

    def holds(self, relation: str, rows: list[tuple[int, ...]]) -> list[bool]:
        """Decide a comparison on each row. The shape is the difference of its sides."""
        lefts, rights = self.values(self.shape[1], rows), self.values(self.shape[2], rows)
        return [relation_holds(left, relation, rights[at]) for at, left in enumerate(lefts)]

    def table(self) -> list[tuple[int, ...]] | None:
        """Every assignment, in the order of `position`; None if there are too many."""
        count = 1
        for domain in self.domains:
            count *= domain.size()
            if count > MOST_ASSIGNMENTS:
                return None
        if count * cost_of(self.shape) > MOST_OPERATIONS:
            return None
        return list(product(*[domain.members() for domain in self.domains]))

    def position(self, model: FlatModel) -> Any:
        """The number of the variables' assignment in `table`, from 1."""
        total, stride = Sum(MIXED), 1
        for at in range(len(self.variables) - 1, -1, -1):
            total.add(_rank(model, self.variables[at]), stride)
            stride *= self.domains[at].size()
        total.constant += 1
        # The bounds of the sum are wider where a domain has holes.
        return within(model, define_sum(model, total), 1, stride)


def _is_undefined(number: Any) -> bool:
    return not is_finite(number) and math.isnan(number)


def _rank(model: FlatModel, variable: IntVar) -> Any:
    """How many values of its domain are below a variable."""
    total = Sum(MIXED)
    total.add_variable(variable, 1)
    total.constant -= variable.low
    bounds = variable.domain().bounds
    for at in range(1, len(bounds) - 1, 2):
        beyond = compare_ints(model, bounds[at + 1], AT_MOST, variable)
        total.add(bool_to_int(model, beyond), bounds[at] + 1 - bounds[at + 1])
    return define_sum(model, total)


def compare_exactly(model: FlatModel, difference: Formula, relation: str, root: bool) -> Lit | None:
    """Compare the two operands of `difference`. None where only the solver's floats can."""
    expansion = Expansion(difference)
    ratio = expansion.linear()
    total = None if ratio is None else sum_to_compare(ratio, relation)
    if total is not None and can_be_stated(model, total):
        return compare_sum(model, total, relation, root)
    lit = _compare_by_table(model, difference, relation)
    ratio = expansion.with_pieces(model) if lit is None else None
    return lit if ratio is None else compare_sum(model, sum_to_compare(ratio, relation), relation, root)


def _compare_by_table(model: FlatModel, difference: Formula, relation: str) -> Lit | None:
    if difference.size > LARGEST_TABULATED:
        return None
    function = _Function(difference)
    key = (relation, function.key)
    allowed = model.shared.value_sets.get(key)
    alone = len(function.variables) == 1
    if allowed is None:
        rows = function.table()
        if rows is None:
            return None
        holds = function.holds(relation, rows)
        allowed = model.shared.value_sets[key] = int_set(
            [row[0] if alone else at + 1 for at, row in enumerate(rows) if holds[at]]
        )
    return is_member(model, function.variables[0] if alone else function.position(model), allowed)


def round_exactly(model: FlatModel, formula: Formula, rounding: str) -> Any:
    """`floor`, `ceil` or `round` of a formula. None where only the solver's floats can say it."""
    expansion = Expansion(formula)
    ratio = expansion.linear()
    if ratio is None or not _can_be_divided(ratio):
        result = _round_by_table(model, formula, rounding)
        ratio = expansion.with_pieces(model) if result is None else None
        if ratio is None:
            return result
    # Each rounding is the floor of a little more. A half goes away from zero, so a negative sum gets less than that.
    denominator = ratio.denominator()
    if rounding == "ceil":
        ratio.add(denominator - 1, Rational(1, denominator))
    elif rounding == "round":
        if denominator % 2 == 0:
            ratio.add(bool_to_int(model, is_negative(model, ratio)), Rational(-1, denominator))
        ratio.add(denominator // 2, Rational(1, denominator))
    return _floor(model, ratio)


def _as_quotient(ratio: Ratio) -> tuple[Sum, int]:
    """A sum and a divisor whose quotient has the same floor."""
    denominator = ratio.denominator()
    total = ratio.times(denominator)
    factor = math.gcd(denominator, *total.coefficients)
    return divided(total, factor), denominator // factor


def _can_be_divided(ratio: Ratio) -> bool:
    total, divisor = _as_quotient(ratio)
    return divisor == 1 or (is_short(total) and not is_wide(2 * divisor))


def _floor(model: FlatModel, ratio: Ratio) -> Any:
    total, divisor = _as_quotient(ratio)
    if _can_be_divided(ratio):
        return floor_divide(model, total, divisor)
    total.measure()
    values = floor_values(total, divisor)
    if values.low == values.high:
        return values.low
    whole = model.new_int(model.family("floor", True), values)
    # Exactly one value leaves a rest from 0 to below 1, so this is posted in every context.
    ratio.add(whole, MINUS_ONE)
    model.post(is_negative(model, ratio).negated())
    ratio.add(-1, ONE)
    model.post(is_negative(model, ratio))
    return whole


def _round_by_table(model: FlatModel, formula: Formula, rounding: str) -> Any:
    if formula.size > LARGEST_TABULATED:
        return None
    function = _Function(formula)
    key = (rounding, function.key)
    table = model.shared.tables.get(key)
    if table is None:
        rows = function.table()
        if rows is None:
            return None
        values = function.values(function.shape, rows)
        if not all(is_finite(value) or math.isnan(value) for value in values):
            raise refuse_infinity()
        defined = next((value for value in values if is_finite(value)), 0.0)
        entries: list[Any] = [round_number(value if is_finite(value) else defined, rounding) for value in values]
        table = model.shared.tables[key] = model.vector(entries)
    return look_up_int(model, table, function.position(model))
