"""What has been made or worked out once, by the operation and operands that it came from."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, SetVar, Var, Vector
from mznflat.values.sets import IntSet

Key = tuple[Any, ...]

DIGEST_MASK: Final = 0x7FFFFFFF
# Stands for the constraints of a variable that is the youngest operand of several.
_SEVERAL: Final = Constraint()


def mix(digest: int, value: int) -> int:
    return ((digest << 7) + (digest << 2) + digest + (digest >> 17) + value) & DIGEST_MASK


class ConstraintTable:
    """Finds sums, clauses and products by a digest of their operands. It chains them, which needs no key objects.

    Most variables are the youngest operand of one at most. That one stays out of the buckets, where a look is a cache
    miss, and is kept at half the variable's serial number.
    """

    def __init__(self) -> None:
        self._by_youngest: Final[list[Constraint | None]] = []
        self._buckets: list[Constraint | None] = [None] * 1024
        self._chained = 0

    def first_like(self, digest: int, youngest: Var) -> Constraint | None:
        """Find the first constraint with this digest and this youngest operand. `next_like` gives the others."""
        at = youngest.serial >> 1
        first = self._by_youngest[at] if at < len(self._by_youngest) else None
        if first is _SEVERAL:
            first = self._buckets[digest & (len(self._buckets) - 1)]
        while first is not None and first.digest != digest:
            first = first.next
        return first

    def add(self, constraint: Constraint, digest: int, youngest: Var) -> None:
        constraint.digest = digest
        at = youngest.serial >> 1
        while len(self._by_youngest) <= at:
            self._by_youngest.append(None)
        first = self._by_youngest[at]
        if first is None:
            self._by_youngest[at] = constraint
            return
        if self._chained > len(self._buckets):
            self._grow()
        if first is not _SEVERAL:
            self._by_youngest[at] = _SEVERAL
            self._link(first)
        self._link(constraint)

    def _link(self, constraint: Constraint) -> None:
        at = int(constraint.digest) & (len(self._buckets) - 1)
        constraint.next = self._buckets[at]
        self._buckets[at] = constraint
        self._chained += 1

    def _grow(self) -> None:
        old = self._buckets
        self._buckets = [None] * (4 * len(old))
        self._chained = 0
        for constraint in old:
            while constraint is not None:
                following = constraint.next
                self._link(constraint)
                constraint = following


class Shared:
    """A literal here serves any context, except that of an `_imp` form, which is part of its key.

    Sums, clauses and products are in the `ConstraintTable`.
    """

    def __init__(self) -> None:
        self.lits: dict[Key, Lit] = {}
        self.ints: dict[Key, IntVar] = {}
        self.floats: dict[Key, FloatVar] = {}
        self.sets: dict[Key, SetVar] = {}
        # The absolute values of sums with their definitions, by terms whose first coefficient is positive.
        self.distances: dict[Key, tuple[Constraint, IntVar]] = {}
        # Integers that may have come out fixed.
        self.numbers: dict[Key, int | IntVar] = {}
        # The entries of arrays whose items are of any other type.
        self.entries: dict[tuple[Vector, IntVar], object] = {}
        self.vectors: dict[Key, Vector] = {}
        # The list of terms of all comparisons of one variable.
        self.lone_terms: dict[IntVar, list[IntVar]] = {}
        # Equal arrays have one token, which stands for them in a key.
        self.array_tokens: dict[Key, object] = {}
        # For each global, what its calls have given.
        self.calls: dict[object, Any] = {}
        # From fixed data alone: sets of values, and tables of integers.
        self.value_sets: dict[Key, IntSet] = {}
        self.tables: dict[Key, Vector] = {}
        self.decimals: dict[Vector, tuple[Vector, int] | None] = {}

    def keep(self, key: Key, result: Var) -> None:
        if isinstance(result, IntVar):
            self.ints[key] = result
        elif isinstance(result, Lit):
            self.lits[key] = result
        elif isinstance(result, FloatVar):
            self.floats[key] = result
        elif isinstance(result, SetVar):
            self.sets[key] = result
