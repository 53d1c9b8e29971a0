"""Find the bounds that a finished model's constraints imply for the integers that are declared without any."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.view import Variable, View
from mznflat.values.numbers import GREATEST, LEAST, SMALL
from mznflat.values.sets import IntSet

# An end is an `int`, or a `float` if it is infinite or belongs to a float variable.
Range = tuple[Any, Any]
OPEN: Final[Range] = (-math.inf, math.inf)
# Bounds can creep, so the rounds are few.
MOST_ROUNDS: Final = 10
# Each trial propagates through all the constraints, so few factors are tried, in small models only.
MOST_TRIED: Final = 8
LARGEST_TRIED: Final = 200
TRIED_LIMITS: Final = (100, 10_000)
DIFFERENCES: Final[dict[str, Range]] = {
    **dict.fromkeys(["int_eq", "bool2int", "int2float", "float_eq"], (0, 0)),
    **dict.fromkeys(["int_le", "float_le", "float_lt"], (-math.inf, 0)),
    "int_lt": (-math.inf, -1),
}
SUMS: Final = ("int_lin_eq", "int_lin_le", "bool_lin_eq", "float_lin_eq", "float_lin_le", "float_lin_lt")
# Far more than rounding can take from a sum of floats, as a share of its terms.
ROUNDING: Final = 1e-9


def implied_bounds(view: View, assumed: dict[Variable, Range] | None = None) -> dict[Variable, Range]:
    """Bounds that every solution keeps to, or every one that keeps to the `assumed` bounds."""
    open = [each for each in view.variables if each.domain is None and each.type == "int"]
    ranges = _propagated(view, assumed or {}).ranges if open else {}
    return {variable: ranges[variable] for variable in open}


def bounds_of_factors(view: View, implied: dict[Variable, Range]) -> dict[Variable, Range]:
    """Bound the factors of products by trial. With `x * x = 5 * x - 6`, `x > 100` would take `x` past 64 bits."""
    factors = [factor for each in view.constraints if each.predicate == "int_times" for factor in each.arguments[:2]]
    open = [each for each in dict.fromkeys(factors) if each in implied and math.inf in map(abs, implied[each])]
    found: dict[Variable, Range] = {}
    for factor in open[: MOST_TRIED if len(view.constraints) <= LARGEST_TRIED else 0]:
        low, high = OPEN
        for limit in TRIED_LIMITS:
            if low == -math.inf and _propagated(view, {**found, factor: (-math.inf, -limit)}).has_failed:
                low = -limit
            if high == math.inf and _propagated(view, {**found, factor: (limit, math.inf)}).has_failed:
                high = limit
        found[factor] = low, high
    return found


def _propagated(view: View, assumed: dict[Variable, Range]) -> _Narrower:
    ranges = {each: OPEN for each in view.variables if each.domain is None and each.type == "int"}
    narrower = _Narrower(ranges)
    for each in view.variables:
        if each.type == "float":
            ranges[each] = OPEN if each.domain is None else narrower.of(each)
    for variable, (low, high) in assumed.items():
        ranges[variable] = narrower.of(variable)
        narrower.narrow(variable, low, high)
    relevant = [
        posted
        for posted in view.constraints
        if not posted.predicate.endswith(("_reif", "_imp"))
        and any(isinstance(item, Variable) and item in ranges for item in leaves(posted.arguments))
    ]
    for _ in range(MOST_ROUNDS):
        narrower.has_changed = False
        for posted in relevant:
            try:
                narrower.apply(posted.predicate, posted.arguments)
            except (TypeError, ValueError, AttributeError, IndexError, OverflowError):
                continue  # In a foreign file, the solver says what is wrong with it.
        if not narrower.has_changed:
            break
        relevant.reverse()
    return narrower


def leaves(arguments: list[Any]) -> list[Any]:
    """The arguments of a constraint, with the items of each array in its place."""
    found: list[Any] = []
    for argument in arguments:
        if isinstance(argument, list):
            found += argument
        else:
            found.append(argument)
    return found


def _times(left: Any, right: Any) -> Any:
    return left * right if left and right else 0


class _Narrower:
    def __init__(self, ranges: dict[Variable, Range]) -> None:
        self.ranges = ranges
        self.has_changed = False
        # Whether some variable is left without a 64-bit value.
        self.has_failed = False

    def of(self, value: Any) -> Range:
        if not isinstance(value, Variable):
            return value, value
        if value in self.ranges:
            return self.ranges[value]
        domain: Any = value.domain
        return (0, 1) if domain is None else (domain.low, domain.high)

    def reach(self, value: Any) -> Any:
        return max(map(abs, self.of(value)))

    def narrow(self, value: Any, low: Any, high: Any) -> None:
        """Bounds that cross are left out, as are those that CP-SAT cannot hold. The constraints still say the same."""
        if isinstance(value, Variable) and value in self.ranges:
            old = self.ranges[value]
            is_whole = value.type == "int"
            self.has_failed |= low > old[1] or high < old[0] or (is_whole and (low > GREATEST or high < LEAST))
            low = max(old[0], math.ceil(low) if is_whole else low) if abs(low) <= SMALL else old[0]
            high = min(old[1], math.floor(high) if is_whole else high) if abs(high) <= SMALL else old[1]
            if low > high:
                low = high = min(max(low, old[0]), old[1])
            self.has_changed |= (low, high) != old
            self.ranges[value] = low, high

    def hull(self, result: Any, values: list[Any]) -> None:
        ranges = list(map(self.of, values))
        self.narrow(result, min(low for low, _ in ranges), max(high for _, high in ranges))

    def linear(self, coefficients: list[Any], terms: list[Any], least: Any, most: Any, has_floats: bool) -> None:
        for sign, limit in ((1, most), (-1, -least)):
            factors = [sign * coefficient for coefficient in coefficients]
            lows = [_times(factor, self.of(term)[factor < 0]) for factor, term in zip(factors, terms, strict=True)]
            infinite = lows.count(-math.inf)
            total: Any = sum([low for low in lows if low != -math.inf])
            if has_floats:
                total -= ROUNDING * (1 + sum([abs(low) for low in lows if low != -math.inf]))
            for factor, term, low in zip(factors, terms, lows, strict=True):
                if factor and limit != math.inf and infinite == (low == -math.inf):
                    room = limit - total + (0 if infinite else low)
                    room = room / abs(factor) if has_floats else room // abs(factor)
                    self.narrow(term, *((-math.inf, room) if factor > 0 else (-room, math.inf)))

    def apply(self, name: str, arguments: list[Any]) -> None:
        first, last, has_floats = arguments[0], arguments[-1], "float" in name
        if name in DIFFERENCES:
            self.linear([1, -1], arguments, DIFFERENCES[name][0], DIFFERENCES[name][1], has_floats)
        elif name in SUMS:
            self.linear([*first, -1], [*arguments[1], last], 0 if name.endswith("eq") else -math.inf, 0, has_floats)
        elif name in ("int_plus", "float_plus"):
            self.linear([1, 1, -1], arguments, 0, 0, has_floats)
        elif name == "int_times":
            corners = [_times(left, right) for left in self.of(first) for right in self.of(arguments[1])]
            self.narrow(last, max(0, min(corners)) if first is arguments[1] else min(corners), max(corners))
            for factor, other in (arguments[:2], arguments[1::-1]):
                if factor is other or any(low > 0 or high < 0 for low, high in (self.of(other), self.of(last))):
                    self.narrow(factor, -self.reach(last), self.reach(last))
        elif name in ("int_div", "int_mod"):
            reach = min(map(self.reach, arguments[: 1 if name == "int_div" else 2]))
            self.narrow(last, -reach, reach)
        elif name == "int_abs":
            self.narrow(last, 0, self.reach(first))
            self.narrow(first, -self.reach(last), self.reach(last))
        elif name in ("int_max", "int_min"):
            self.extremum(last, arguments[:2], name == "int_max")
        elif name in ("array_int_maximum", "array_int_minimum"):
            self.extremum(first, last, name.endswith("maximum"))
        elif name.startswith("array_") and name.endswith("_element"):
            self.narrow(first, 1, len(arguments[1]))
            if "_int_" in name:
                self.hull(last, arguments[1])
        elif name in ("set_in", "set_card"):
            holder = last if name == "set_in" else first
            values: Any = holder if isinstance(holder, IntSet) else holder.domain
            self.narrow(*((first, values.low, values.high) if name == "set_in" else (last, 0, values.size())))

    def extremum(self, result: Any, values: list[Any], greatest: bool) -> None:
        choose, ranges = max if greatest else min, list(map(self.of, values))
        self.narrow(result, choose(low for low, _ in ranges), choose(high for _, high in ranges))
        low, high = self.of(result)
        for value in values:
            self.narrow(value, *((-math.inf, high) if greatest else (low, math.inf)))
