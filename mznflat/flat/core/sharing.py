"""What has been made or worked out once, by the operation and operands that it came from."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, SetVar, Var, Vector
from mznflat.values.sets import IntSet

Key = tuple[Any, ...]


class Shared:
    """A literal here serves any context, except that of an `_imp` form, which is part of its key.

    Sums, clauses and products have a table of their own.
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
