"""Arrays of any dimension and index base."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.values.sets import IntSet, int_range

LONGEST_SHORT: Final = 8
LABELLED: Final = "labelled"


class Array:
    """Row-major `items`; `bounds` is low, high for each dimension. Never changed."""

    def __init__(self, items: list[Any], bounds: list[int]) -> None:
        self.items: Final = items
        self.bounds: Final = bounds
        self.low: Final = bounds[0]
        self.high: Final = bounds[1]
        self.first_column: Final = bounds[-2]
        self.last_column: Final = bounds[-1]
        # What flattening has derived from this array, by the part of it that was used.
        self.parts: dict[object, Any] | None = None

    def derived(self) -> dict[object, Any]:
        parts = self.parts
        if parts is None:
            parts = self.parts = {}
        return parts

    def labelled(self) -> list[bool]:
        """For data that came with labels, which dimensions had them; those must not be given other indices."""
        parts = self.parts
        labelled: list[bool] = [] if parts is None else parts.get(LABELLED, [])
        return labelled

    def is_short(self) -> bool:
        """Whether working something out from it again is cheaper than remembering that."""
        return len(self.items) <= LONGEST_SHORT and (not self.items or not isinstance(self.items[0], (Array, tuple)))

    def forget_parts(self) -> None:
        """For a literal that another run is going to use."""
        self.parts = None
        if self.items and isinstance(self.items[0], Array):
            for item in self.items:
                item.forget_parts()

    def dimensions(self) -> int:
        return len(self.bounds) >> 1

    def extent(self, dimension: int) -> int:
        return max(0, self.bounds[2 * dimension + 1] - self.bounds[2 * dimension] + 1)

    def index_set(self, dimension: int) -> IntSet:
        return int_range(self.bounds[2 * dimension], self.bounds[2 * dimension + 1])

    def same_shape(self, other: Array) -> bool:
        if self.bounds == other.bounds:
            return True
        return len(self.bounds) == len(other.bounds) and not self.items and not other.items

    def show_index_sets(self) -> str:
        return (
            "[" + ", ".join([f"{self.bounds[at]}..{self.bounds[at + 1]}" for at in range(0, len(self.bounds), 2)]) + "]"
        )


def list_of(items: list[Any]) -> Array:
    return Array(items, [1, len(items)])
