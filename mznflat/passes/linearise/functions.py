"""State extrema, elements, products and quotients as rows: as much of each as is `wanted` of its result."""

from __future__ import annotations

import math
from typing import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat import operations
from mznflat.flat.arithmetic import ArrayExtremum
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.variables import FloatVar, IntVar, Var, current
from mznflat.flat.formulas import refuse_infinity
from mznflat.passes.linearise.encodings import weighted
from mznflat.passes.linearise.expressions import Expression, of_column
from mznflat.passes.linearise.logic import float_difference
from mznflat.passes.linearise.rows import EXACT, NO_GREATER, NO_LESS
from mznflat.passes.linearise.survey import ELEMENTS, FUNCTIONS, Image, definition_of, only_root
from mznflat.passes.linearise.terms import Terms

# The most values of an encoded factor for which a product is split by value, and not by binary digit.
MOST_SPLIT: Final = 64
MOST_LOOKED_UP: Final = 2000
MAXIMA: Final = (operations.INT_MAX, operations.FLOAT_MAX)
MINIMA: Final = (operations.INT_MIN, operations.FLOAT_MIN)
EQUATIONS: Final = (operations.FLOAT_LIN_EQ, operations.INT2FLOAT)
USE_INTEGERS: Final = "make one operand an integer with bounds, or approximate it with `piecewise_linear`"


class Functions:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.rows = terms.rows
        self.digits: dict[IntVar, list[Expression]] = {}
        self.parts = terms.rows.model.family("part", True)

    def state(self, call: FlatCall, wanted: int) -> int:
        """Write the rows of a function. Returns what now holds of its result, which can be more than was wanted."""
        operation, arguments, number = call.operation, call.arguments, self.terms.number
        if operation in ELEMENTS:
            return self._element(arguments[0], arguments[1].items, arguments[2], wanted)
        if isinstance(call, ArrayExtremum):
            contenders = [number(item) for item in call.candidates]
            return self._extremum(number(arguments[0]), contenders, call.sign > 0, wanted)
        if operation in FUNCTIONS and self._tabulate(operation, arguments[:-1], arguments[-1]):
            return EXACT
        result, first = number(arguments[-1]), number(arguments[0])
        if operation in (operations.INT_ABS, operations.FLOAT_ABS):
            return self._extremum(result, [first, first.scaled(-1, 0)], True, wanted)
        if operation in MAXIMA or operation in MINIMA:
            return self._extremum(result, [first, number(arguments[1])], operation in MAXIMA, wanted)
        if operation is operations.INT_DIV:
            return self._quotient(arguments, wanted)
        if operation is operations.INT_TIMES:
            return self._integer_product(arguments[0], arguments[1], result, wanted)
        if operation is operations.FLOAT_TIMES:
            self.rows.zero(self._float_product(arguments[0], arguments[1], "a product of two").add(result, -1))
        elif operation is operations.FLOAT_DIV:
            self.rows.zero(self._float_product(arguments[1], arguments[2], "a quotient of two").add(first, -1))
        else:
            advice = "approximate it with `piecewise_linear`, or look it up in an array with an integer variable"
            raise Fault(f"`{operation.symbol}` of a variable cannot be made linear", call.origin, [advice])
        return EXACT

    def _tabulate(self, operation: operations.Operation, operands: list[Any], result: Any) -> bool:
        """State a function of one fully encoded variable as a look-up. Returns False if it is no such function."""
        root = only_root(operands)
        if root is None or not self.terms.survey.is_full(root) or root.count_values() > MOST_LOOKED_UP:
            return False
        flags = self.terms.flags(root)
        columns = [_values_at(current(operand), list(flags)) for operand in operands]
        if operation is operations.INT_DIV:
            # Other rows rule out a divisor that is not positive, so any result will do there.
            columns[1] = [max(divisor, 1) for divisor in columns[1]]
        self._look_up(list(flags.values()), list(map(operation.evaluate, *columns)), result)
        return True

    def _look_up(self, flags: list[Expression], entries: list[int], result: Any) -> None:
        rows, now = self.rows, current(result)
        if not flags:
            rows.zero(Expression(1))
            return
        if isinstance(now, IntVar) and now.low + 1 < now.high and self.terms.survey.is_encoded(Image(now).root):
            # Each segment of the result is taken exactly if one of its entries is.
            image = Image(now)
            encoding = self.terms.encoding(image.root)
            balances = [*[flag.scaled(-1, 0) for flag in encoding.flags], Expression(0)]
            for at, entry in enumerate(entries):
                shifted = entry - image.offset
                segment = -1 if shifted % image.scale else encoding.segment_of(shifted // image.scale)
                balances[segment].add(flags[at], 1)
            for balance in balances:
                rows.zero(balance)
            if encoding.lows == encoding.highs:
                return
        rows.zero(self.terms.add(weighted(flags, entries), result, -1))

    def _element(self, index: Any, items: list[Any], result: Any, wanted: int) -> int:
        rows, flags = self.rows, self.terms.flags(index)
        chosen = [current(items[position - 1]) for position in flags]
        if all(isinstance(item, int) for item in chosen):
            self._look_up(list(flags.values()), [int(item) for item in chosen], result)
            return EXACT
        if any(isinstance(item, float) and math.isinf(item) for item in chosen):
            raise refuse_infinity()
        entries, value = [self.terms.number(item) for item in chosen], self.terms.number(result)
        if not any(entry.terms for entry in entries):
            total = value.scaled(-1, 0)
            for at, flag in enumerate(flags.values()):
                total.add(flag, entries[at].constant)
            rows.zero(total)
            return EXACT
        for sign in _signs(wanted):
            signed = [entry.scaled(sign, 0) for entry in entries]
            self._reaches_chosen(value.scaled(sign, 0), signed, list(flags.values()))
        return wanted

    def _reaches_chosen(self, result: Expression, entries: list[Expression], flags: list[Expression]) -> None:
        """Require the result to be at least the entry whose flag is set. In every solution it is that entry."""
        rows = self.rows
        lows = [entry.low() for entry in entries]
        least = min(lows)
        has_floor = least > -math.inf
        if has_floor and least < max(lows):
            floor = result.scaled(-1, least)
            for at in range(len(flags)):
                floor.add(flags[at], lows[at] - least)
            rows.at_most_zero(floor)
        elif has_floor:
            rows.at_most_zero(result.scaled(-1, least))
        for at, entry in enumerate(entries):
            if entry.terms or not has_floor:
                shortfall = entry.plus(result, -1)
                reach = shortfall.high()
                if len(entries) == 2:
                    reach = min(reach, entry.plus(entries[1 - at], -1).high())
                if len(entries) == 1:
                    reach = 0
                rows.with_big_m(flags[at].complement(), shortfall, reach)

    def _extremum(self, value: Expression, operands: list[Expression], greatest: bool, wanted: int) -> int:
        """State a minimum, or a maximum as that of the negations. Only the direction that is not convex chooses."""
        rows, sign = self.rows, -1 if greatest else 1
        result, entries = value.scaled(sign, 0), [operand.scaled(sign, 0) for operand in operands]
        if wanted & (NO_LESS if greatest else NO_GREATER):
            for entry in entries:
                rows.at_most_zero(result.plus(entry, -1))
        if wanted & (NO_GREATER if greatest else NO_LESS):
            top = entries[0].high()
            if all(entry.is_integer() and entry.high() == top and entry.low() >= top - 1 for entry in entries):
                # As a conjunction does, it only drops if an operand does.
                total = result.scaled(-1, top)
                for entry in entries:
                    total.add(entry.scaled(1, -top), 1)
                rows.at_most_zero(total)
            else:
                self._reaches_chosen(result, entries, rows.one_of(rows.selectors, len(entries)))
        return wanted

    def _quotient(self, arguments: list[Any], wanted: int) -> int:
        """State an integer quotient, whose dividend is not negative and whose divisor is positive."""
        rows, number, divisor = self.rows, self.terms.number, current(arguments[1])
        if isinstance(divisor, IntVar):
            wanted, whole = EXACT, self._product(*self._ordered(divisor, arguments[2]))
        else:
            whole = number(arguments[2]).scaled(divisor, 0)
        rest = number(arguments[0]).plus(whole, -1)
        if wanted & NO_GREATER:
            rows.at_most_zero(rest.scaled(-1, 0))
        if wanted & NO_LESS:
            rows.at_most_zero(rest.scaled(1, 1).add(number(divisor), -1))
        return wanted

    def _ordered(self, left: Any, right: Any) -> tuple[Any, Expression]:
        """Return the factor that is cheaper to take apart, and then the other."""
        first, second = current(left), current(right)
        if self._cost(second) < self._cost(first):
            first, second = second, first
        return first, self.terms.number(second)

    def _cost(self, factor: Any) -> int:
        if not isinstance(factor, IntVar):
            return 0
        root = Image(factor).root
        return root.count_values() if self._is_split(root) else MOST_SPLIT + root.high - root.low

    def _is_split(self, root: IntVar) -> bool:
        return self.terms.survey.is_full(root) and root.count_values() <= MOST_SPLIT

    def _integer_product(self, left: Any, right: Any, result: Expression, wanted: int) -> int:
        factor, other = self._ordered(left, right)
        if isinstance(factor, IntVar) and Image(factor).root.count_values() == 2 and self.terms.survey.is_full(factor):
            flags = self.terms.flags(factor)
            if len(flags) == 2:
                for sign in _signs(wanted):
                    entries = [other.scaled(sign * value, 0) for value in flags]
                    self._reaches_chosen(result.scaled(sign, 0), entries, list(flags.values()))
                return wanted
        self.rows.zero(self._product(factor, other).add(result, -1))
        return EXACT

    def _product(self, factor: Any, other: Expression) -> Expression:
        """Build a new expression for an integer times anything."""
        rows = self.rows
        if not isinstance(factor, IntVar):
            return other.scaled(factor, 0)
        if not other.terms:
            return self.terms.add(Expression(0), factor, other.constant)
        image = Image(factor)
        root = image.root
        if not root.bounded:
            raise rows.needs_bounds(root)
        total = other.scaled(image.scale * root.low + image.offset, 0)
        if self._is_split(root) and root.count_values() > 2:
            # The other factor is the sum of one part for each value, of which only the chosen one is not zero.
            rest = other.scaled(-1, 0)
            for value, flag in self.terms.flags(root).items():
                part = self._part(flag, other)
                rest.add(part, 1)
                total.add(part, image.scale * (value - root.low))
            rows.zero(rest)
            return total
        for place, digit in enumerate(self._digits(root)):
            part = self._part(digit, other)
            rows.at_most_zero(part.plus(other, -1).add(digit.complement(), other.low()))
            rows.at_most_zero(other.plus(part, -1).add(digit.complement(), -other.high()))
            total.add(part, image.scale << place)
        return total

    def _part(self, flag: Expression, other: Expression) -> Expression:
        """Make a column that is zero unless the flag is set, and then lies within the bounds of `other`."""
        rows, low, high = self.rows, other.low(), other.high()
        if low == -math.inf or high == math.inf:
            raise rows.unbounded(other if high == math.inf else other.scaled(-1, 0))
        if other.is_integer():
            part = of_column(rows.integer(self.parts, min(low, 0), max(high, 0)))
        else:
            part = of_column(rows.model.new_float(self.parts, float(min(low, 0)), float(max(high, 0))))
        rows.at_most_zero(part.plus(flag, -high))
        rows.at_most_zero(flag.scaled(low, 0).add(part, -1))
        return part

    def _digits(self, root: IntVar) -> list[Expression]:
        """Return the binary digits of a variable's distance from its least value."""
        digits = self.digits.get(root)
        if digits is None:
            rows, distance = self.rows, self.terms.add(Expression(-root.low), root, 1)
            if root.low + 1 == root.high:
                return [distance]
            family = rows.model.family(root.family.stem + "_digit", True)
            digits = self.digits[root] = [rows.binary(family) for _ in range((root.high - root.low).bit_length())]
            for place, digit in enumerate(digits):
                distance.add(digit, -(1 << place))
            rows.need(root, EXACT)
            rows.zero(distance)
        return digits

    def _float_product(self, left: Any, right: Any, kind: str) -> Expression:
        """Build a product of floats, or refuse it if neither factor is a sum of integers."""
        for factor, other in ((left, right), (right, left)):
            integers = self._in_integers(factor)
            if integers is not None:
                second = self.terms.number(other)
                total = second.scaled(integers.constant, 0.0)
                for column, coefficient in integers.terms.items():
                    total.add(self._product(column, second), coefficient)
                return total
        raise Fault(f"{kind} float variables cannot be made linear", self.rows.model.origin, [USE_INTEGERS])

    def _in_integers(self, value: Any) -> Expression | None:
        total = self.terms.number(value)
        while True:
            reals: list[Var] = [column for column in total.terms if isinstance(column, FloatVar)]
            if not reals:
                return total
            newest = max(reals, key=lambda column: column.serial)
            definition = definition_of(newest)
            if not isinstance(definition, FlatCall) or definition.operation not in EQUATIONS:
                return None
            equation = float_difference(self.terms, definition)
            if newest not in equation.terms:
                return None
            total.add(equation, -total.terms[newest] / equation.terms[newest])
            total.terms.pop(newest, None)


def _signs(wanted: int) -> list[int]:
    return [1, -1] if wanted == EXACT else [1] if wanted == NO_LESS else [-1]


def _values_at(operand: Any, roots: list[int]) -> list[int]:
    if not isinstance(operand, IntVar):
        return [operand] * len(roots)
    image = Image(operand)
    return [image.scale * root + image.offset for root in roots]
