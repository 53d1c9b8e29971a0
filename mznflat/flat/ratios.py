"""Formulas as integer sums over one denominator: `0.1 * i + j / 4` is `(2 * i + 5 * j) / 20`.

A *piece* is a part of a formula that is not linear, but that an integer operation computes exactly: an entry of a
table, a choice, `abs`, `max`, `min` or a product. It gets an integer variable, which is then a term like any other.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.arithmetic import absolute, bool_to_int, extremum, multiply
from mznflat.flat.bounds import reach_of
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, Formula, IntVar, Lit, current
from mznflat.flat.formulas import LONGEST_DENOMINATOR_IN_BITS, compute, is_finite, is_sum
from mznflat.flat.linear import AT_MOST, EQUAL, compare_ints, define_sum
from mznflat.flat.long_sums import SHORT_BASE, digits_of, is_short, state_long_sum
from mznflat.flat.lookups import look_up_int
from mznflat.flat.sums import Sum
from mznflat.values.numbers import is_wide
from mznflat.values.rationals import Rational, rational_of

PIECES: Final = frozenset(["entry", "abs", "max", "min", "*"])
MOST_PRODUCTS: Final = 100
ZERO: Final = Rational(0, 1)
ONE: Final = Rational(1, 1)
MINUS_ONE: Final = Rational(-1, 1)


class Ratio:
    """A linear sum of integer variables, with fractions for its coefficients and its constant."""

    def __init__(self) -> None:
        self.terms: Final[dict[IntVar, Rational]] = {}
        self.constant = ZERO

    def add(self, integer: Any, weight: Rational) -> None:
        value = current(integer)
        if not isinstance(value, IntVar):
            self.constant = self.constant.plus(weight.times(Rational(value, 1)))
        else:
            self.terms[value] = self.terms[value].plus(weight) if value in self.terms else weight

    def add_ratio(self, other: Ratio, weight: Rational) -> None:
        self.constant = self.constant.plus(weight.times(other.constant))
        for variable, coefficient in other.terms.items():
            self.add(variable, weight.times(coefficient))

    def denominator(self) -> int:
        return _common_denominator([self])

    def times(self, denominator: int) -> Sum:
        """The integer sum that it gives when multiplied by a multiple of its denominator."""
        total = Sum(MIXED)
        total.constant = self.constant.numerator * (denominator // self.constant.denominator)
        for variable, coefficient in self.terms.items():
            total.add_variable(variable, coefficient.numerator * (denominator // coefficient.denominator))
        return total


def _common_denominator(ratios: list[Ratio]) -> int:
    common = 1
    for ratio in ratios:
        for fraction in [ratio.constant, *ratio.terms.values()]:
            if common % fraction.denominator:
                common = math.lcm(common, fraction.denominator)
                if common.bit_length() > LONGEST_DENOMINATOR_IN_BITS:
                    raise Fault(
                        "the float coefficients here cannot be compared exactly: their common denominator has more "
                        f"than {LONGEST_DENOMINATOR_IN_BITS:,} bits",
                        notes=["round them to a few decimal places, as in `round(1000 * c) / 1000`"],
                    )
    return common


def divided(total: Sum, factor: int) -> Sum:
    """Divide a sum in place by a factor of all its coefficients. The constant is rounded down."""
    total.coefficients = [coefficient // factor for coefficient in total.coefficients]
    total.constant //= factor
    return total


def sum_to_compare(ratio: Ratio, relation: str) -> Sum:
    """The least integer sum that is zero where `ratio` is (for eq and ne), or at most zero where `relation` holds."""
    total = ratio.times(ratio.denominator())
    factor = math.gcd(*total.coefficients) or 1
    if relation == "le" or relation == "lt":
        total.constant += factor if relation == "lt" else factor - 1
    elif total.constant % factor:
        total.take_terms()
        total.constant = factor
    return divided(total, factor)


def compare_sum(model: FlatModel, total: Sum, relation: str, root: bool) -> Lit:
    """Compare what `sum_to_compare` gave with zero. With `root` that may be posted."""
    if relation == "ne":
        return state_long_sum(model, total, EQUAL, FALSE if root else None).negated()
    return state_long_sum(model, total, EQUAL if relation == "eq" else AT_MOST, TRUE if root else None)


def is_negative(model: FlatModel, ratio: Ratio) -> Lit:
    return compare_sum(model, sum_to_compare(ratio, "lt"), "lt", False)


class Expansion:
    """The Ratio of one formula. A part that the formula uses several times is visited once."""

    def __init__(self, formula: Formula) -> None:
        self.formula: Final = formula
        # The numbers of the parts whose variables are all fixed.
        self.fixed: Final[dict[Formula, Any]] = {}
        self.pieces: Final[dict[Formula, Ratio]] = {}
        # Whether it has only linear parts and pieces, and only finite numbers.
        self.is_possible = True
        for part in self._parts(formula):
            numbers = [self._number(operand) for operand in part.operands]
            if all(number is not None for number in numbers):
                self.fixed[part] = compute(part.operation, numbers)
            elif not all(number is None or is_finite(number) for number in numbers):
                self.is_possible = False
            elif not _is_linear(part.operation, numbers):
                self.pieces[part] = Ratio()
                self.is_possible = self.is_possible and part.operation in PIECES
        self.is_possible = self.is_possible and is_finite(self.fixed.get(formula, ZERO))

    def _number(self, operand: Any) -> Any:
        """The value of an operand, or None if it is not fixed."""
        if isinstance(operand, Formula):
            return self.fixed.get(operand)
        value = current(operand)
        return None if isinstance(value, IntVar) else Rational(value, 1) if isinstance(value, int) else value

    def _parts(self, whole: Formula) -> list[Formula]:
        """Its parts, each after those that it uses. Those that are known to be fixed or pieces are not entered."""
        parts: list[Formula] = []
        is_listed: dict[Formula, bool] = {}
        pending = [whole]
        while pending:
            part = pending[-1]
            if part in is_listed:
                pending.pop()
                if not is_listed[part]:
                    is_listed[part] = True
                    parts.append(part)
                continue
            is_listed[part] = False
            if part not in self.fixed and part not in self.pieces:
                pending.extend([operand for operand in part.operands if isinstance(operand, Formula)])
        return parts

    def linear(self) -> Ratio | None:
        """The formula as a ratio, or None unless it is linear."""
        return self._ratio(self.formula) if self.is_possible and not self.pieces else None

    def with_pieces(self, model: FlatModel) -> Ratio | None:
        """Define the pieces' variables. None if the formula has another part, or a product past 32 bits."""
        if not self.is_possible:
            return None
        for part, piece in self.pieces.items():
            operands = [self._ratio(operand) for operand in part.operands]
            if part.operation == "entry":
                _add_entry(model, piece, part.operands[0].find(), operands[1:])
            elif part.operation != "*":
                _add_extremum(model, piece, part.operation, operands[0], operands[-1])
            elif not _add_product(model, piece, _factors(model, operands[0]), _factors(model, operands[1])):
                return None
        return self._ratio(self.formula)

    def _ratio(self, whole: Any) -> Ratio:
        """Hand each part's weight in the whole down to its operands."""
        ratio = Ratio()
        weights: dict[Formula, Rational] = {}
        self._weigh(whole, ONE, ratio, weights)
        for part in self._parts(whole)[::-1] if weights else []:
            weight, operands = weights.get(part), part.operands
            if weight is None:
                continue
            first = self._number(operands[0])
            if part in self.pieces:
                ratio.add_ratio(self.pieces[part], weight)
            elif is_sum(part.operation):
                for at, operand in enumerate(operands):
                    self._weigh(operand, weight if part.operation[at] == "+" else weight.negated(), ratio, weights)
            elif part.operation == "entry":
                self._weigh(operands[rational_of(first).numerator], weight, ratio, weights)
            elif part.operation == "/":
                self._weigh(operands[0], weight.over(rational_of(self._number(operands[1]))), ratio, weights)
            elif first is None:
                self._weigh(operands[0], weight.times(rational_of(self._number(operands[1]))), ratio, weights)
            else:
                self._weigh(operands[1], weight.times(rational_of(first)), ratio, weights)
        return ratio

    def _weigh(self, operand: Any, weight: Rational, ratio: Ratio, weights: dict[Formula, Rational]) -> None:
        if isinstance(operand, IntVar):
            ratio.add(operand, weight)
        elif isinstance(operand, Formula) and operand not in self.fixed:
            weights[operand] = weights[operand].plus(weight) if operand in weights else weight
        else:
            ratio.add(1, weight.times(rational_of(self._number(operand))))


def _is_linear(operation: str, numbers: list[Any]) -> bool:
    """Whether an operation is linear in the operands that are not fixed, for which `numbers` has None."""
    if operation == "*":
        return numbers[0] is not None or numbers[1] is not None
    if operation == "/":
        return numbers[1] is not None and rational_of(numbers[1]).numerator != 0
    return is_sum(operation) or (operation == "entry" and numbers[0] is not None)


def _as_integers(model: FlatModel, ratios: list[Ratio]) -> tuple[list[Any], Rational] | None:
    """An integer for each ratio, and the unit that they all count in. None if they would not be short."""
    denominator = _common_denominator(ratios)
    totals = [ratio.times(denominator) for ratio in ratios]
    factor = math.gcd(*[math.gcd(total.constant, *total.coefficients) for total in totals]) or 1
    totals = [divided(total, factor) for total in totals]
    if not all(is_short(total) for total in totals):
        return None
    return [define_sum(model, total) for total in totals], Rational(factor, denominator)


def _factors(model: FlatModel, ratio: Ratio) -> list[tuple[Any, Rational]]:
    """A ratio as few integers, each with its weight."""
    whole = _as_integers(model, [ratio])
    if whole is not None:
        return [(whole[0][0], whole[1])]
    factors: list[tuple[Any, Rational]] = list(ratio.terms.items())
    factors.append((1, ratio.constant))
    return factors


def _add_product(
    model: FlatModel, piece: Ratio, lefts: list[tuple[Any, Rational]], rights: list[tuple[Any, Rational]]
) -> bool:
    """Add a product to a piece, if that takes only a few products that fit 32 bits. Returns whether it did."""
    reaches = [max([reach_of(each) for each, _ in side]) for side in (lefts, rights)]
    if min(reaches) > 1 and (len(lefts) * len(rights) > MOST_PRODUCTS or is_wide(reaches[0] * reaches[1])):
        return False
    for left, first in lefts:
        for right, second in rights:
            piece.add(multiply(model, left, right), first.times(second))
    return True


def _add_where(model: FlatModel, piece: Ratio, condition: Lit, ratio: Ratio) -> None:
    _add_product(model, piece, [(bool_to_int(model, condition), ONE)], _factors(model, ratio))


def _add_extremum(model: FlatModel, piece: Ratio, operation: str, left: Ratio, right: Ratio) -> None:
    """Add a `max`, `min` or `abs` to a piece. The one operand of `abs` is both `left` and `right`."""
    whole = _as_integers(model, [left, right])
    if whole is not None:
        first, second = whole[0]
        value = absolute(model, first) if operation == "abs" else extremum(model, first, second, operation == "max")
        piece.add(value, whole[1])
        return
    # `max(a, b)` is `a`, plus `b - a` where that is positive. `abs(a)` is `max(a, -a)`.
    step, reverse = Ratio(), Ratio()
    step.add_ratio(left, MINUS_ONE)
    step.add_ratio(right, MINUS_ONE if operation == "abs" else ONE)
    reverse.add_ratio(step, MINUS_ONE)
    piece.add_ratio(left, ONE)
    _add_where(model, piece, is_negative(model, step if operation == "min" else reverse), step)


def _add_entry(model: FlatModel, piece: Ratio, index: IntVar, entries: list[Ratio]) -> None:
    entries = [entry if index.contains(at + 1) else entries[index.low - 1] for at, entry in enumerate(entries)]
    whole = _as_integers(model, entries)
    if whole is not None:
        piece.add(look_up_int(model, model.vector(whole[0]), index), whole[1])
        return
    # The fixed entries are looked up a few digits at a time, and each other one counts where it is chosen.
    numbers = [Ratio() if entry.terms else entry for entry in entries]
    denominator, unit = _common_denominator(numbers), 1
    rests = [number.times(denominator).constant for number in numbers]
    while any(rests):
        digits: list[Any] = [digits_of(rest, SHORT_BASE, False) for rest in rests]
        piece.add(look_up_int(model, model.vector(digits), index), Rational(unit, denominator))
        rests, unit = [digits_of(rest, SHORT_BASE, True) for rest in rests], unit * SHORT_BASE
    for at, entry in enumerate(entries):
        if entry.terms:
            _add_where(model, piece, compare_ints(model, index, EQUAL, at + 1), entry)
