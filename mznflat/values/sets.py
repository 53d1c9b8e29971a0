"""Sets of integers and of floats, as sorted disjoint ranges."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.base.diagnostics import Fault
from mznflat.values.numbers import INFINITY, MINUS_INFINITY, is_infinite, show_float, show_int, to_float

MOST_MEMBERS: Final = 100_000_000
LISTED_VALUES_PER_RANGE: Final = 100


class IntSet:
    """`bounds` is low, high, low, high...; the ranges are not empty and do not touch.

    It is never changed once it is shared: see `remove_in_place`.
    """

    def __init__(self, bounds: list[int]) -> None:
        self.bounds: Final = bounds
        self.low = bounds[0] if bounds else 1
        self.high = bounds[-1] if bounds else 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntSet) and self.bounds == other.bounds

    def __hash__(self) -> int:
        return hash(tuple(self.bounds))

    def __reduce__(self) -> tuple[Any, ...]:
        return IntSet, (self.bounds,)

    def is_empty(self) -> bool:
        return not self.bounds

    def is_range(self) -> bool:
        return len(self.bounds) <= 2

    def is_finite(self) -> bool:
        return not is_infinite(self.low) and not is_infinite(self.high)

    def size(self) -> int:
        if not self.is_finite():
            return INFINITY
        total = 0
        for at in range(0, len(self.bounds), 2):
            total += self.bounds[at + 1] - self.bounds[at] + 1
        return total

    def is_listable(self) -> bool:
        """FlatZinc writes a set as one range or value by value. Whether that is about as short as its ranges."""
        return len(self.bounds) <= 2 or self.size() <= LISTED_VALUES_PER_RANGE * len(self.bounds) // 2

    def ranges(self) -> list[IntSet]:
        return [IntSet(self.bounds[at : at + 2]) for at in range(0, len(self.bounds), 2)]

    def holes(self) -> IntSet:
        return int_range(self.low, self.high).diff(self)

    def contains(self, value: int) -> bool:
        if value < self.low or value > self.high:
            return False
        return len(self.bounds) == 2 or self.bounds[self._first_range_reaching(value)] <= value

    def _first_range_reaching(self, value: int) -> int:
        first = 0
        last = (len(self.bounds) >> 1) - 1
        while first < last:
            middle = (first + last) >> 1
            if self.bounds[2 * middle + 1] < value:
                first = middle + 1
            else:
                last = middle
        return 2 * first

    def meets(self, low: int, high: int) -> bool:
        return low <= self.high and low <= high and self.bounds[self._first_range_reaching(low)] <= high

    def excerpt(self, low: int, high: int) -> IntSet:
        """Keep the ranges that meet `low..high`, the one on either side of those, and the first and the last."""
        bounds = self.bounds
        start = max(2, self._first_range_reaching(low) - 2)
        end = max(start, min(len(bounds) - 2, self._first_range_reaching(high) + 4))
        return IntSet(bounds[:2] + bounds[start:end] + bounds[max(2, len(bounds) - 2) :])

    def remove_in_place(self, low: int, high: int) -> None:
        """For the only holder of a long set, to whom a copy for each hole would cost quadratic time.

        The range meets the set, and leaves some of it.
        """
        bounds, first, last = self.bounds, self._first_range_reaching(low), self._first_range_reaching(high)
        if bounds[last] > high:
            last -= 2
        before = [bounds[first], low - 1] if bounds[first] < low else []
        bounds[first : last + 2] = [*before, high + 1, bounds[last + 1]] if bounds[last + 1] > high else before
        self.low, self.high = bounds[0], bounds[-1]

    def members(self) -> list[int]:
        if self.size() > MOST_MEMBERS:
            advice = [] if self.is_finite() else ["if it comes from a variable without bounds, give that a domain"]
            raise Fault(f"the set {self.show()} is too large to list", notes=advice)
        values: list[int] = []
        for at in range(0, len(self.bounds), 2):
            for value in range(self.bounds[at], self.bounds[at + 1] + 1):
                values.append(value)
        return values

    def union(self, other: IntSet) -> IntSet:
        left, right = self.bounds, other.bounds
        if not left or not right:
            return self if left else other
        merged: list[int] = []
        i = j = 0
        while i < len(left) or j < len(right):
            if j == len(right) or (i < len(left) and left[i] <= right[j]):
                _extend(merged, left[i], left[i + 1])
                i += 2
            else:
                _extend(merged, right[j], right[j + 1])
                j += 2
        return IntSet(merged)

    def intersect(self, other: IntSet) -> IntSet:
        left, right = self.bounds, other.bounds
        common: list[int] = []
        i = j = 0
        while i < len(left) and j < len(right):
            left_high, right_high = left[i + 1], right[j + 1]
            low, high = max(left[i], right[j]), min(left_high, right_high)
            if low <= high:
                common.append(low)
                common.append(high)
            if left_high < right_high:
                i += 2
            else:
                j += 2
        return IntSet(common)

    def diff(self, other: IntSet) -> IntSet:
        removed = other.bounds
        kept: list[int] = []
        j = 0
        for i in range(0, len(self.bounds), 2):
            low, high = self.bounds[i], self.bounds[i + 1]
            while j < len(removed) and removed[j + 1] < low:
                j += 2
            while j < len(removed) and removed[j] <= high:
                if removed[j] > low:
                    kept.append(low)
                    kept.append(removed[j] - 1)
                low = removed[j + 1] + 1
                if low > high:
                    break
                j += 2
            if low <= high:
                kept.append(low)
                kept.append(high)
        return IntSet(kept)

    def is_subset(self, other: IntSet) -> bool:
        if not self.bounds:
            return True
        if self.low < other.low or self.high > other.high:
            return False
        for at in range(0, len(self.bounds) if len(other.bounds) > 2 else 0, 2):
            first = other._first_range_reaching(self.bounds[at])
            if other.bounds[first] > self.bounds[at] or other.bounds[first + 1] < self.bounds[at + 1]:
                return False
        return True

    def shifted(self, offset: int) -> IntSet:
        return IntSet([bound if is_infinite(bound) else bound + offset for bound in self.bounds])

    def precedes(self, other: IntSet) -> bool:
        """The order of the sorted lists of members."""
        mine, theirs = self.diff(other), other.diff(self)
        if theirs.bounds and (not mine.bounds or theirs.low < mine.low):
            return not self.bounds or self.high < theirs.low
        return bool(mine.bounds) and bool(other.bounds) and other.high > mine.low

    def show(self) -> str:
        if len(self.bounds) == 2:
            return f"{show_int(self.low)}..{show_int(self.high)}"
        if self.size() <= 1_000_000:
            return "{" + ",".join([str(value) for value in self.members()]) + "}"
        ranges = self.ranges()
        middle = IntSet([bound for part in ranges if part.is_finite() for bound in part.bounds])
        if middle.size() > 1_000_000:
            return " union ".join([part.show() for part in ranges])
        parts = [] if ranges[0].is_finite() else [ranges[0].show()]
        parts += ["{" + ",".join([str(value) for value in middle.members()]) + "}"] if middle.bounds else []
        return " union ".join(parts + ([] if ranges[-1].is_finite() else [ranges[-1].show()]))


def _extend(bounds: list[int], low: int, high: int) -> None:
    if bounds and low <= bounds[-1] + 1:
        if high > bounds[-1]:
            bounds[-1] = high
    else:
        bounds.append(low)
        bounds.append(high)


EMPTY: Final = IntSet([])
INTEGERS: Final = IntSet([MINUS_INFINITY, INFINITY])


def int_range(low: int, high: int) -> IntSet:
    return IntSet([low, high]) if low <= high else EMPTY


def int_set(values: list[int]) -> IntSet:
    if not values:
        return EMPTY
    bounds: list[int] = []
    low = high = values[0]
    for value in values:
        if value < high:
            return int_set(sorted(values))
        if value > high + 1:
            bounds.append(low)
            bounds.append(high)
            low = value
        high = value
    bounds.append(low)
    bounds.append(high)
    return IntSet(bounds)


class FloatSet:
    """Closed intervals, sorted and disjoint."""

    def __init__(self, intervals: list[tuple[float, float]]) -> None:
        self.intervals: Final[list[tuple[float, float]]] = []
        for low, high in sorted(intervals):
            if low > high:
                continue
            if self.intervals and low <= self.intervals[-1][1]:
                self.intervals[-1] = (self.intervals[-1][0], max(high, self.intervals[-1][1]))
            else:
                self.intervals.append((low, high))
        self.low = self.intervals[0][0] if self.intervals else math.inf
        self.high = self.intervals[-1][1] if self.intervals else -math.inf

    def __reduce__(self) -> tuple[Any, ...]:
        return FloatSet, (self.intervals,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FloatSet) and self.intervals == other.intervals

    def __hash__(self) -> int:
        return hash(tuple(self.intervals))

    def contains(self, value: float) -> bool:
        return any(low <= value <= high for low, high in self.intervals)

    def is_discrete(self) -> bool:
        return all(low == high for low, high in self.intervals)

    def union(self, other: FloatSet) -> FloatSet:
        return FloatSet(self.intervals + other.intervals)

    def intersect(self, other: FloatSet) -> FloatSet:
        return FloatSet([(max(a, c), min(b, d)) for a, b in self.intervals for c, d in other.intervals])

    def diff(self, other: FloatSet) -> FloatSet:
        ends = [-math.inf]
        for low, high in other.intervals:
            ends += [math.nextafter(low, -math.inf), math.nextafter(high, math.inf)]
        ends.append(math.inf)
        gaps = [(ends[at], ends[at + 1]) for at in range(0, len(ends), 2)]
        return self.intersect(FloatSet([(low, high) for low, high in gaps if low < math.inf and high > -math.inf]))

    def is_subset(self, other: FloatSet) -> bool:
        return self.intersect(other).intervals == self.intervals

    def show(self, spell: Callable[[float], str] = show_float) -> str:
        if len(self.intervals) != 1 and self.is_discrete():
            return "{" + ",".join([spell(low) for low, _ in self.intervals]) + "}"
        return " union ".join([f"{spell(low)}..{spell(high)}" for low, high in self.intervals])


def to_float_set(integers: IntSet) -> FloatSet:
    """Each range of integers becomes an interval."""
    bounds = integers.bounds
    return FloatSet([(to_float(bounds[at]), to_float(bounds[at + 1])) for at in range(0, len(bounds), 2)])
