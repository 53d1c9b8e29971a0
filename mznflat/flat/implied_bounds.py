"""Find the bounds that a finished model's constraints imply for the integers that are declared without any."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat import operations
from mznflat.flat.core.variables import Family, FloatVar, IntVar, Lit, Vector
from mznflat.flat.operations import FLOAT, FLOATS, INT, INT_LT, INT_TIMES, Operation
from mznflat.flat.ranges import leaves
from mznflat.values.numbers import GREATEST, LEAST, SMALL, is_infinite
from mznflat.values.sets import int_range

# An end is an `int`, or a `float` if it is infinite or belongs to a float variable.
Range = tuple[Any, Any]
# Constraints that are not reified, each with its arguments.
Calls = list[tuple[Operation, list[Any]]]
OPEN: Final[Range] = (-math.inf, math.inf)
# Bounds can creep, so the rounds are few.
MOST_ROUNDS: Final = 10
# Each trial propagates through all the constraints, so few factors are tried.
MOST_TRIED: Final = 8
TRIED_LIMITS: Final = (100, 10_000)
# These are linear: the first arguments less the last are zero, or at most zero if the symbol says so.
SUMS: Final = (operations.INT_PLUS, operations.FLOAT_PLUS, operations.BOOL2INT, operations.INT2FLOAT)
# Far more than rounding can take from a sum of floats, as a share of its terms.
ROUNDING: Final = 1e-9


def implied_bounds(calls: Calls, assumed: dict[Any, Range] | None = None) -> dict[IntVar, Range]:
    """Find bounds that every solution keeps to, or every one that keeps to the `assumed` bounds."""
    copies = _Narrower(calls, assumed or {}).copies
    return {each: _range(copy) for each, copy in copies.items() if isinstance(each, IntVar) and not each.bounded}


def bounds_of_factors(calls: Calls, implied: dict[IntVar, Range]) -> dict[IntVar, Range]:
    """Bound the factors of products by trial. With `x * x = 5 * x - 6`, `x > 100` would take `x` past 64 bits."""
    factors = leaves(
        [each for operation, arguments in calls if operation.builtin is INT_TIMES for each in arguments[:2]]
    )
    open = [each for each in dict.fromkeys(factors) if each in implied and math.inf in map(abs, implied[each])]
    found: dict[IntVar, Range] = {}
    for factor in open[:MOST_TRIED]:
        low, high = OPEN
        for limit in TRIED_LIMITS:
            if low == -math.inf and _Narrower(calls, {**found, factor: (-math.inf, -limit)}).has_failed:
                low = -limit
            if high == math.inf and _Narrower(calls, {**found, factor: (limit, math.inf)}).has_failed:
                high = limit
        found[factor] = low, high
    return found


def _range(value: Any) -> Range:
    if isinstance(value, IntVar):
        return -math.inf if is_infinite(value.low) else value.low, math.inf if is_infinite(value.high) else value.high
    return (
        (value.low, value.high) if isinstance(value, FloatVar) else (0, 1) if isinstance(value, Lit) else (value, value)
    )


def _times(left: Any, right: Any) -> Any:
    return left * right if left and right else 0


def _total(numbers: list[Any]) -> Any:
    """Add integers or floats. Compiled code takes the result of `sum` to be an integer."""
    total: Any = 0
    for number in numbers:
        total += number
    return total


class _Narrower:
    """Propagates bounds on copies of the floats and of the open or assumed integers, so the model stays as it is."""

    def __init__(self, calls: Calls, assumed: dict[Any, Range]) -> None:
        self.family = Family("copy", True)
        self.assumed = assumed
        self.copies: dict[Any, Any] = {}
        self.has_changed = False
        # Whether some variable is left without a 64-bit value.
        self.has_failed = False
        for variable, (low, high) in assumed.items():
            self.narrow(self.copy(variable), low, high)
        pending = [(operation.builtin, [self.copy(each) for each in arguments]) for operation, arguments in calls]
        for _ in range(MOST_ROUNDS):
            self.has_changed = False
            for operation, arguments in pending:
                try:
                    self.apply(operation, arguments)
                except (TypeError, ValueError, AttributeError, IndexError, OverflowError):
                    continue  # In a foreign file, the solver says what is wrong with it.
            if not self.has_changed:
                break
            pending.reverse()

    def copy(self, value: Any) -> Any:
        if isinstance(value, Vector):
            return Vector([self.copy(item) for item in value.items]) if value.has_variables() else value
        if not isinstance(value, FloatVar) and not (
            isinstance(value, IntVar) and (not value.bounded or value in self.assumed)
        ):
            return value
        if value not in self.copies:
            kind: Any = type(value)
            self.copies[value] = kind(0, self.family, value.low, value.high)
        return self.copies[value]

    def narrow(self, value: Any, low: Any, high: Any) -> None:
        """Narrow a copy. Bounds that cross, or that CP-SAT cannot hold, are left to the constraints."""
        if not isinstance(value, (IntVar, FloatVar)) or value.family is not self.family:
            return
        is_whole = isinstance(value, IntVar)
        least: Any = value.low
        most: Any = value.high
        self.has_failed |= low > most or high < least or (is_whole and (low > GREATEST or high < LEAST))
        low = max(least, math.ceil(low) if is_whole else low) if abs(low) <= SMALL else least
        high = min(most, math.floor(high) if is_whole else high) if abs(high) <= SMALL else most
        if low > high:
            low = high = min(low, most)
        self.has_changed |= low != least or high != most
        if isinstance(value, IntVar):
            value.redeclare(int_range(low, high))
        else:
            value.infer(float(low), float(high))

    def apply(self, operation: Operation, arguments: list[Any]) -> None:
        if operation.bounds is not None and operation.signature[operation.result] == INT:
            self.narrow(arguments[operation.result], *operation.bounds(*operation.operands(arguments)))
        if operation.narrow is not None:
            operation.narrow(self.narrow, *arguments)
        elif operation.symbol in ("eq", "le", "lt") or operation in SUMS or operation is operations.BOOL_LIN_EQ:
            if isinstance(arguments[0], Vector):
                self.linear(operation, [*arguments[0].items, -1], [*arguments[1].items, arguments[2]])
            else:
                self.linear(operation, [*[1] * (len(arguments) - 1), -1], arguments)

    def linear(self, operation: Operation, coefficients: list[Any], terms: list[Any]) -> None:
        """Narrow the terms of a sum that the operation compares with zero."""
        has_floats = FLOAT in operation.signature or FLOATS in operation.signature
        for sign in (1,) if operation.symbol in ("le", "lt") else (1, -1):
            factors = [sign * coefficient for coefficient in coefficients]
            lows = [_times(factor, _range(term)[factor < 0]) for factor, term in zip(factors, terms, strict=True)]
            infinite = lows.count(-math.inf)
            finite = [low for low in lows if low != -math.inf]
            total = _total(finite) + (operation is INT_LT)
            if has_floats:
                total -= ROUNDING * (1 + _total([abs(low) for low in finite]))
            for factor, term, low in zip(factors, terms, lows, strict=True):
                if factor and infinite == (low == -math.inf):
                    room = (0 if infinite else low) - total
                    room = room / abs(factor) if has_floats else room // abs(factor)
                    if factor > 0:
                        self.narrow(term, -math.inf, room)
                    else:
                        self.narrow(term, -room, math.inf)
