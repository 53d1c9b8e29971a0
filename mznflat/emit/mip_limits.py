"""Fit a linear model to MIP solvers at their default tolerances, or refuse it.

Nothing checks the answer of a solver that reads a file. So the rows and the cost are scaled, which changes no
solution, and a model is refused where a tolerance is still as large as a difference that the model makes.
"""

from __future__ import annotations

import itertools
import math
from typing import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.emit.matrix import Matrix, Row, constant_row
from mznflat.emit.matrix_bounds import ImpliedBounds

# The loosest defaults of CBC, GLPK and HiGHS: how far an integer may be from a whole number, and a row from its limit.
INTEGER_TOLERANCE: Final = 1e-5
ROW_TOLERANCE: Final = 1e-6
# GLPK's tolerance also grows by this share of a limit.
RELATIVE_TOLERANCE: Final = 1e-10
# A difference has to be this many times what the tolerances can hide.
SAFETY: Final = 2
# GLPK's presolver drops a row that moves a bound by less than this, plus this share of the bound.
IGNORED_CHANGE: Final = (1e-3, 1e-6)
ROUNDS: Final = 8
NARROWEST_RANGE: Final = 1e-4
LARGEST_LIMIT: Final = 1e9
LARGEST_BOUND: Final = 1e10
# Of the largest coefficient of a float in a row to the smallest, and of the largest cost to the smallest.
WIDEST_ROW: Final = 1e6
WIDEST_COST: Final = 1e9
# Costs between these are written as they are.
PLAIN_COSTS: Final = (1e-2, 1e6)
# Integers up to these pass every check.
HARMLESS_COEFFICIENT: Final = 10**4
HARMLESS_NUMBER: Final = 10**9
IN_PROCESS: Final = "`--solver highs --solve` scales the model and checks its answers"
LARGER: Final = "other units make the numbers larger"
SMALLER: Final = "tighter domains, or other units, make the numbers smaller"


class Fitted:
    """A matrix as a file has it. `cost` is to be minimised: it is the objective times `factor`, if `keeps_constant`."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.rows = [_oriented(_scaled(matrix, row)) for row in matrix.rows]
        self.factor = -1.0 if matrix.maximizes else 1.0
        self.cost: dict[int, Any] = {}
        self.keeps_constant = True
        # The objective's column, if it is left out of the file.
        self.omitted = -1
        objective: Any = matrix.objective
        uses = [row for row in self.rows if objective in row.numbers]
        report = self._free_objective(uses)
        if matrix.objective >= 0:
            self._fit_cost(uses, report)
        checked = [row for row in self.rows if row is not report]
        doubtful = [row for row in checked if not _is_harmless(row)]
        _check_sizes(matrix, doubtful)
        _check_differences(matrix, doubtful)
        if not _state_close_bounds(matrix, checked):
            self.rows.append(constant_row(-1, None))
        # Some readers refuse a model without rows.
        self.rows = self.rows or [constant_row(1, None)]

    def _free_objective(self, uses: list[Row]) -> Row | None:
        """Return the objective's equation if that only reports a value. The objective then needs no bounds."""
        matrix, objective = self.matrix, self.matrix.objective
        if len(uses) != 1 or not uses[0].is_equation or len(uses[0].numbers) == 1:
            return None
        column, (terms, constant) = matrix.columns[objective], uses[0].solved_for(objective)
        if column.is_integer and not (uses[0].is_whole and abs(uses[0].terms()[objective]) == 1):
            return None
        if _least(matrix, terms) + constant < column.low or _greatest(matrix, terms) + constant > column.high:
            return None
        column.low, column.high = -math.inf, math.inf
        return uses[0]

    def _fit_cost(self, uses: list[Row], report: Row | None) -> None:
        matrix, objective, origin = self.matrix, self.matrix.objective, self.matrix.goal_origin
        equations = [row for row in uses if row.is_equation and len(row.numbers) > 1]
        alone: dict[int, Any] = {objective: 1}
        terms, constant = equations[0].solved_for(objective) if equations else (alone, 0.0)
        sizes = [abs(each) for each in terms.values()]
        least, most = min(sizes), max(sizes)
        if not 0 < most <= WIDEST_COST * least < math.inf:
            raise _refusal(f"costs of {least:g} and {most:g} are too far apart", origin, SMALLER)
        is_plain = PLAIN_COSTS[0] <= least and most <= PLAIN_COSTS[1]
        if not is_plain:
            self.factor /= _power_of_ten(least)
        # A solver stops at a gap that is relative to the cost, so a large constant would hide the rest.
        spread = _greatest(matrix, terms) - _least(matrix, terms)
        self.keeps_constant = abs(constant) <= min(max(100 * least, spread), LARGEST_LIMIT * least)
        if constant and self.keeps_constant:
            # Readers do not agree on how a constant is written, so it is the cost of a column that is 1.
            terms[matrix.add_constant("mzn_constant", 1.0)] = constant
        self.cost = {number: _rounded(each * self.factor) for number, each in terms.items()}
        if report is not None and (not is_plain or abs(constant) > PLAIN_COSTS[1]):
            # Its numbers would only trouble the solver.
            self.rows.remove(report)
            self.omitted = matrix.objective


def _least(matrix: Matrix, terms: dict[int, Any]) -> Any:
    return -_greatest(matrix, {number: -each for number, each in terms.items()})


def _power_of_ten(size: float) -> float:
    return float(f"1e{math.floor(math.log10(size))}")


def _rounded(number: float) -> float:
    """Remove the rounding error of a multiplication by a power of ten."""
    return float(f"{number:.15g}")


def _greatest(matrix: Matrix, terms: dict[int, Any]) -> Any:
    columns = matrix.columns
    return sum(each * (columns[number].high if each > 0 else columns[number].low) for number, each in terms.items())


def _float_sizes(matrix: Matrix, row: Row) -> dict[int, Any]:
    return {number: abs(each) for number, each in row.terms().items() if not matrix.columns[number].is_integer}


def _scaled(matrix: Matrix, row: Row) -> Row:
    """Divide a row of integers by their common factor, or scale a row of floats to a largest coefficient near 1."""
    if not row.numbers:
        return constant_row(-1, row.origin)
    if row.is_whole:
        divisor = _common_factor(row.coefficients)
        if divisor == 1 and isinstance(row.limit, int):
            return row
        if row.is_equation and row.limit % divisor:
            return constant_row(-1, row.origin)
        divided = [each // divisor for each in row.coefficients]
        scaled = Row(row.numbers, divided, row.limit // divisor, row.is_equation, row.origin)
        scaled.is_whole = True
        return scaled
    largest = max(_float_sizes(matrix, row).values(), default=min([abs(each) for each in row.coefficients]))
    if 1 <= largest <= 1000:
        return row
    # A power of two rounds nothing.
    factor = math.ldexp(1.0, min(1000, 1 - math.frexp(largest)[1]))
    multiplied = [each * factor for each in row.coefficients]
    scaled = Row(row.numbers, multiplied, row.limit * factor, row.is_equation, row.origin)
    scaled.less_than = None if row.less_than is None else row.less_than * factor
    return scaled


def _common_factor(coefficients: list[int]) -> int:
    for coefficient in coefficients:
        if coefficient == 1 or coefficient == -1:
            return 1
    return math.gcd(*coefficients)


def _oriented(row: Row) -> Row:
    """Make the larger coefficient in an equation of two floats negative.

    CBC 2.10 calls `1000 x - z = 0` infeasible where `x` cannot be zero, and solves `-1000 x + z = 0`.
    """
    if row.is_whole or not row.is_equation or len(row.numbers) != 2 or max(row.coefficients, key=abs) < 0:
        return row
    return Row(row.numbers, [-each for each in row.coefficients], -row.limit, True, row.origin)


def _is_harmless(row: Row) -> bool:
    """Whether a row has only integers, which are too small for any tolerance to matter."""
    return row.is_whole and row.largest_whole() <= HARMLESS_COEFFICIENT and _is_within(row.limit, HARMLESS_NUMBER)


def _is_within(value: Any, size: int) -> bool:
    return isinstance(value, int) and -size <= value <= size


def _refusal(reason: str, origin: Span | None, advice: str) -> Fault:
    return Fault(f"a MIP solver may get this wrong from a file: {reason}", origin, [advice, IN_PROCESS])


def _subject(matrix: Matrix, number: int) -> str:
    column = matrix.columns[number]
    if number == matrix.objective:
        return "the objective"
    return "an expression" if column.introduced else f"`{column.name}`"


def _check_sizes(matrix: Matrix, rows: list[Row]) -> None:
    for number, column in enumerate(matrix.columns):
        if column.is_integer and _is_within(column.low, HARMLESS_NUMBER) and _is_within(column.high, HARMLESS_NUMBER):
            continue
        for end in (column.low, column.high):
            if LARGEST_BOUND < abs(end) < math.inf:
                reason = f"{_subject(matrix, number)} can reach {end:g}, which is past 10^10"
                raise _refusal(reason, matrix.origin_of(number), SMALLER)
        if 0 < column.high - column.low < NARROWEST_RANGE:
            reason = f"all values of {_subject(matrix, number)} are within its tolerance of each other"
            raise _refusal(reason, matrix.origin_of(number), LARGER)
    for row in rows:
        floats = _float_sizes(matrix, row).values()
        if abs(row.limit) > LARGEST_LIMIT * max(floats, default=1):
            raise _refusal(f"it needs the number {row.limit:g}, which is past 10^9", row.origin, SMALLER)
        if floats and max(floats) > WIDEST_ROW * min(floats):
            raise _refusal("its coefficients are more than 10^6 times each other", row.origin, SMALLER)


def _check_differences(matrix: Matrix, rows: list[Row]) -> None:
    """Refuse a row that can be off by a whole unit, by a strict gap, or by a difference between its constants."""
    columns, steps, gaps = matrix.columns, _finest_steps(matrix, rows), _nearest_gaps(matrix, rows)
    for row in rows:
        floats = _float_sizes(matrix, row)
        whole = [abs(each) for number, each in row.terms().items() if columns[number].is_integer]
        largest = max(whole, default=0)
        slip = SAFETY * (INTEGER_TOLERANCE * largest + ROW_TOLERANCE + RELATIVE_TOLERANCE * abs(row.limit))
        unit = max(floats.values(), default=1)
        main = [number for number, size in floats.items() if size == unit]
        gap, strict = min((gaps[number] for number in floats if number in gaps), key=_size, default=(math.inf, row))
        if row.less_than is not None and not floats:
            gap, strict = row.less_than - row.limit, row
        if slip >= unit * min([1, *[steps[number] for number in main]]):
            if SAFETY * INTEGER_TOLERANCE * largest < slip / 2:
                reason = "it rests on a difference that is as small as its tolerance"
                raise _refusal(reason, row.origin, LARGER)
            reason = f"it has a coefficient or big-M of {largest / unit:,.0f}, and an integer may be off by 0.00001"
            raise _refusal(reason, row.origin, SMALLER)
        if slip >= unit * gap:
            times = 10 * _power_of_ten(slip / gap / unit)
            advice = f"make the gap {times:,.0f} times as wide with `--strict-gap`, or use `<=` with a margin"
            raise _refusal("its tolerances are as large as the strict gap", strict.origin, advice)
        if gap < math.inf and any(steps[number] <= min(gap, NARROWEST_RANGE) for number in main):
            raise _refusal("the strict gap is wider than a difference that the model makes", strict.origin, LARGER)


def _size(pair: tuple[float, Row]) -> float:
    return pair[0]


def _finest_steps(matrix: Matrix, rows: list[Row]) -> dict[int, float]:
    """Find for each float the least change in it that the model's constants tell apart."""
    columns = matrix.columns
    marks = {
        number: {0.0} if column.introduced else {0.0, column.low, column.high}
        for number, column in enumerate(columns)
        if not column.is_integer
    }
    steps = dict.fromkeys(marks, math.inf)
    for row in rows:
        floats = _float_sizes(matrix, row)
        if not floats:
            continue
        whole = {number: each for number, each in row.terms().items() if number not in floats}
        flags = {number: each for number, each in whole.items() if columns[number].high - columns[number].low <= 1}
        # The limit where no big-M lifts it.
        limit = (row.limit if row.less_than is None else row.less_than) - _greatest(matrix, flags)
        if abs(limit) < 1e-12 * abs(row.limit):
            limit = 0.0
        constants = [abs(each) for each in (limit, *whole.values()) if each]
        main = max(floats, key=floats.__getitem__)
        steps[main] = min([steps[main], *[each / floats[main] for each in constants]])
        if len(floats) == 1 and len(flags) == len(whole) and not row.is_equation:
            marks[main].add(limit / row.terms()[main])
    for number, values in marks.items():
        for lower, upper in itertools.pairwise(sorted(values)):
            if upper - lower > 1e-12 * abs(upper):
                steps[number] = min(steps[number], upper - lower)
    return steps


def _nearest_gaps(matrix: Matrix, rows: list[Row]) -> dict[int, tuple[float, Row]]:
    """Find, for each float that rows link to a strict comparison, the narrowest such gap and its row."""
    uses: dict[int, list[Row]] = {}
    strict: list[tuple[float, Row]] = []
    for row in rows:
        floats = _float_sizes(matrix, row)
        for number in floats:
            uses.setdefault(number, []).append(row)
        if floats and row.less_than is not None:
            strict.append(((row.less_than - row.limit) / max(floats.values()), row))
    gaps: dict[int, tuple[float, Row]] = {}
    seen: set[Row] = set()
    for pair in sorted(strict, key=_size):
        pending = [pair[1]]
        while pending:
            row = pending.pop()
            for number in [] if row in seen else row.numbers:
                if number in uses and number not in gaps:
                    gaps[number] = pair
                    pending += uses[number]
            seen.add(row)
    return gaps


def _state_close_bounds(matrix: Matrix, rows: list[Row]) -> bool:
    """Give a float the bound that the rows imply where GLPK would ignore it, as that of `2 * x >= 0.001` over `0..1`.

    Returns False if a float is left without a value.
    """
    columns = matrix.columns
    if all(column.is_integer for column in columns):
        return True
    bounds = ImpliedBounds(matrix)
    close: set[tuple[int, bool]] = set()
    for _ in range(ROUNDS):
        before = [*bounds.lows, *bounds.highs]
        for row in rows:
            for number, is_upper, end in bounds.implied_by(row):
                known = (bounds.highs if is_upper else bounds.lows)[number]
                if 1e-12 * abs(end) < abs(end - known) < SAFETY * (IGNORED_CHANGE[0] + IGNORED_CHANGE[1] * abs(end)):
                    close.add((number, is_upper))
                if not bounds.narrow(number, is_upper, end):
                    return False
        if before == [*bounds.lows, *bounds.highs]:
            break
    for number, is_upper in close:
        if not columns[number].is_integer:
            low, high = (-math.inf, bounds.highs[number]) if is_upper else (bounds.lows[number], math.inf)
            columns[number].narrow(low, high)
    return True
