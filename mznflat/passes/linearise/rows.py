"""The rows of the linear model, and what each one asks of the columns that have a definition."""

from __future__ import annotations

import math
from typing import Any, Final

from mznflat.base.diagnostics import Fault, Inconsistent
from mznflat.base.source import Span
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import TRUE, Constraint, Family, FloatVar, IntVar, Var, Vector, current
from mznflat.flat.linear import AT_MOST, EQUAL, Linear
from mznflat.flat.operations import FLOAT_LIN_EQ, FLOAT_LIN_LE, INT2FLOAT
from mznflat.flat.ranges import operands_of
from mznflat.flat.sums import Sum
from mznflat.passes.linearise.expressions import Expression, Number, end_of, of_column
from mznflat.passes.linearise.float_bounds import FloatBounds
from mznflat.values.annotations import Annotation
from mznflat.values.numbers import checked, overflows

# What a row can need of a column: that it is no less than its definition's value, or no greater.
NO_LESS: Final = 1
NO_GREATER: Final = 2
EXACT: Final = 3
# A float big-M is rounded up to this many binary places, or more in a row of small numbers, to keep sums with it exact.
BIG_M_PLACES: Final = 10
# Rounding can move a sum of floats by this share of its terms, which is no contradiction.
FLOAT_NOISE: Final = 1e-14
# The same for a definition whose operands are all fixed, where only the difference of its sides is known.
DEFINITION_NOISE: Final = 1e-9
# On a row with a strict gap. Its argument is the number that the sum really has to be less than.
LESS_THAN: Final = "mznflat_less_than"


class Rows:
    def __init__(self, model: FlatModel, bounds: FloatBounds) -> None:
        self.model = model
        self.bounds = bounds
        # The column that is being defined, of which its own rows ask nothing.
        self.owner: Var | None = None
        self.needs: dict[Var, int] = {}
        self.unmet: list[tuple[Var, int]] = []
        self.float_twins: dict[Var, FloatVar] = {}
        self.excuse_columns: dict[tuple[Any, ...], Expression] = {}
        self.selectors = model.family("choice", True)

    def integer(self, family: Family, low: int, high: int) -> IntVar:
        return IntVar(self.model.next_serial(), family, checked(low), checked(high))

    def binary(self, family: Family) -> Expression:
        return of_column(IntVar(self.model.next_serial(), family, 0, 1))

    def one_of(self, family: Family, count: int) -> list[Expression]:
        """Make `count` 0/1 expressions of which exactly one is 1."""
        if count == 1:
            return [Expression(1)]
        if count == 2:
            second = self.binary(family)
            return [second.complement(), second]
        flags = [self.binary(family) for _ in range(count)]
        total = Expression(-1)
        for flag in flags:
            total.add(flag, 1)
        self.write(total, EQUAL)
        return flags

    def need(self, column: Var, wanted: int) -> None:
        definition = column.definition
        if definition is not None and not definition.dead:
            known = self.needs.get(column, 0)
            if wanted & ~known:
                self.needs[column] = known | wanted
                self.unmet.append((column, wanted & ~known))

    def rely_on(self, expression: Expression, wanted: int) -> None:
        for column, coefficient in expression.terms.items():
            if column.definition is not None and column is not self.owner:
                self.need(column, wanted if wanted == EXACT or coefficient > 0 else EXACT - wanted)

    def at_most_zero(self, expression: Expression) -> None:
        if self.bounds.declared_high(expression) > 0:
            self.rely_on(expression, NO_LESS)
            self.write(expression, AT_MOST)

    def zero(self, expression: Expression) -> None:
        self.rely_on(expression, EXACT)
        self.write(expression, EQUAL)

    def unless(self, excuse: Expression, expression: Expression) -> None:
        """Require `expression <= 0` wherever `excuse`, a whole number that is never negative, is zero."""
        if not excuse.terms and expression.terms:
            if excuse.constant == 0:
                self.at_most_zero(expression)
        elif (least := expression.low()) > 0 and least > FLOAT_NOISE * _float_size(expression):
            self.at_most_zero(excuse.complement())
        elif excuse.low() < 1:
            self.with_big_m(excuse, expression, expression.high())

    def with_big_m(self, excuse: Expression, expression: Expression, reach: Number) -> None:
        """Require `expression <= 0` wherever `excuse` is zero, given that it is at most `reach` in every solution."""
        self.at_most_zero(self._excused(excuse, expression, reach))

    def negative_unless(self, excuse: Expression, expression: Expression) -> None:
        """Require `expression < 0` wherever `excuse` is zero. The row keeps the strict gap, and says so."""
        if excuse.low() >= 1 or self.bounds.declared_high(expression) < 0:
            return
        if expression.low() >= 0:
            self.at_most_zero(excuse.complement())
            return
        model = self.model
        gap = max(model.strict_gap * _smallness(expression), FLOAT_NOISE * abs(expression.constant))
        row = self._excused(excuse, expression, expression.high() + gap) if excuse.terms else expression
        self.rely_on(row, NO_LESS)
        model.gap_origin = model.gap_origin or model.origin
        call = self._write_floats(row.scaled(1, max(gap, FLOAT_NOISE * abs(row.constant))), AT_MOST)
        call.reannotate([Annotation(LESS_THAN, [0.0 - float(row.constant)])])

    def _excused(self, excuse: Expression, expression: Expression, reach: Number) -> Expression:
        """Subtract a big-M times the excuse from the expression."""
        if reach == math.inf:
            raise self.unbounded(expression)
        if reach <= 0:
            return expression
        if isinstance(reach, float):
            step = math.ldexp(1.0, min(0, math.frexp(_float_size(expression))[1]) - BIG_M_PLACES)
            reach += -reach % step
            shift = reach * excuse.constant
            if expression.constant - shift + shift != expression.constant or abs(shift) > 2**20:
                excuse = self._column_for(excuse)
        return expression.plus(excuse, -reach)

    def _column_for(self, excuse: Expression) -> Expression:
        """Make a column for an excuse such as `1 - b`, whose constant times a big-M would round away the row's."""
        key = (excuse.constant, *excuse.terms.items())
        column = self.excuse_columns.get(key)
        if column is None:
            column = self.excuse_columns[key] = of_column(self.integer(self.selectors, 0, max(1, excuse.high())))
            self.write(column.plus(excuse, -1), EQUAL)
        self.rely_on(excuse, NO_GREATER)
        return column

    def unbounded(self, expression: Expression) -> Fault:
        """Make the error for an expression that has no upper bound."""
        for column, coefficient in expression.terms.items():
            if abs(end_of(column, coefficient > 0)) == math.inf:
                return self.needs_bounds(column)
        return Fault("this cannot be made linear: a number in it is infinite", self.model.origin)

    def needs_bounds(self, column: Var) -> Fault:
        culprit = _unbounded_source(column)
        name = "an expression in it" if culprit.family.introduced else f"`{culprit.family.stem}`"
        example = "var 0..1000" if isinstance(culprit, IntVar) else "var 0.0..1000.0"
        message = f"this cannot be made linear without bounds on {name}"
        return Fault(message, self.model.origin, [f"give it a domain, as in `{example}`; the tighter, the better"])

    def write(self, expression: Expression, relation: int) -> None:
        """Add a row, without asking anything of the definitions of its columns."""
        model = self.model
        if not expression.terms:
            if (abs(expression.constant) if relation == EQUAL else expression.constant) > DEFINITION_NOISE:
                raise Inconsistent("this constraint cannot hold")
        elif expression.is_integer():
            model.step()
            total = Sum(MIXED)
            for column, coefficient in expression.terms.items():
                assert isinstance(column, IntVar)
                total.variables.append(column)
                total.coefficients.append(coefficient)
            if model.has_wide_numbers:
                check_row_fits(expression, model.origin)
            model.add(Linear(relation, total, -expression.constant, TRUE), None)
        else:
            self._write_floats(expression, relation)

    def _write_floats(self, expression: Expression, relation: int) -> FlatCall:
        self.model.step()
        coefficients: list[Any] = [float(coefficient) for coefficient in expression.terms.values()]
        columns: list[Any] = [self._as_float(column) for column in expression.terms]
        arguments = [Vector(coefficients), Vector(columns), 0.0 - float(expression.constant)]
        call = FlatCall(FLOAT_LIN_EQ if relation == EQUAL else FLOAT_LIN_LE, arguments, TRUE)
        self.model.add(call, None)
        return call

    def _as_float(self, column: Var) -> FloatVar:
        """Return a float column, or an integer's float twin: FlatZinc has no sums of both kinds."""
        if isinstance(column, FloatVar):
            self.bounds.note(column)
            return column
        twin = self.float_twins.get(column)
        if twin is None:
            low, high = float(end_of(column, False)), float(end_of(column, True))
            twin = self.float_twins[column] = self.model.new_float(self.model.floats, low, high)
            twin.redeclare(low, high, True)
            call = FlatCall(INT2FLOAT, [column, twin], TRUE)
            self.model.add(call, twin)
            self.model.oblige(call)
        return twin


def check_row_fits(row: Expression, origin: Span | None) -> None:
    """Refuse a row of integers that has a number beyond 64 bits. Its limit is the negation of its constant."""
    if any(map(overflows, [-row.constant, *row.terms.values()])):
        raise Fault("integer overflow: the linear form of this needs a number beyond 64 bits", origin)


def _float_size(expression: Expression) -> float:
    """Find the largest term in a bound of the expression, which scales its rounding errors. Zero for integers."""
    if expression.is_integer():
        return 0.0
    size = abs(float(expression.constant))
    for column, coefficient in expression.terms.items():
        for upper in (False, True):
            term = abs(float(coefficient * end_of(column, upper)))
            if size < term < math.inf:
                size = term
    return size


def _smallness(expression: Expression) -> float:
    """Find the share of the strict gap to use: 1, or less for numbers below a thousandth, which it would swamp."""
    largest = 0.0
    for column, coefficient in expression.terms.items():
        parts = column.terms if isinstance(column, FloatVar) and column.family.introduced else None
        inner = max([abs(each) for each in parts.values()]) if parts else 1.0
        largest = max(largest, abs(float(coefficient)) * inner)
    spread = float(expression.high() - expression.low())
    return min(1.0, 1000 * largest, 1000 * spread)


def _is_unbounded(value: Any) -> bool:
    return isinstance(value, (IntVar, FloatVar)) and (
        end_of(value, False) == -math.inf or end_of(value, True) == math.inf
    )


def _unbounded_source(column: Var) -> Var:
    """Find the variable of the model that leaves this one without bounds."""
    while column.family.introduced:
        definition: Constraint | None = column.definition
        operands = [] if definition is None else [current(each) for each in operands_of(definition)]
        older = [each for each in operands if _is_unbounded(each) and each.serial < column.serial]
        if not older:
            break
        column = older[0]
    return column
