"""Array literals, array access, and the fields of tuples and records."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Undefined
from mznflat.base.source import Span
from mznflat.evaluate.naming import Naming
from mznflat.evaluate.node import Frame, Node, chain
from mznflat.evaluate.run import Run
from mznflat.flat.clauses import all_of
from mznflat.flat.core.model import MIXED, FlatModel
from mznflat.flat.core.variables import IntVar, Lit, Opt, Vector, current
from mznflat.flat.elements import choose, element, occurs, optional, position_of, safe_index
from mznflat.flat.sums import Sum
from mznflat.values.arrays import Array


class ArrayOf(Node):
    def __init__(self, items: list[Node], extents: list[int]) -> None:
        self.items: Final = items
        self.bounds: Final = [bound for extent in extents for bound in (1, extent)]

    def value(self, frame: Frame, context: int) -> Any:
        return Array([item.value(frame, context) for item in self.items], self.bounds)


class Site:
    """An access in the source, with the enums of the array's index sets."""

    def __init__(self, span: Span | None, enums: list[str]) -> None:
        self.span = span
        self.enums: Final = enums

    def out_of_range(self, naming: Naming, array: Array, dimension: int, index: int) -> Undefined:
        enum = self.enums[dimension] if self.enums else ""
        where = f" in dimension {dimension + 1}" if array.dimensions() > 1 else ""
        index_set = naming.describe(array.index_set(dimension), enum)
        return Undefined(
            f"the index {naming.describe(index, enum)} is outside the array's index set {index_set}{where}", self.span
        )


class Access1(Node):
    """An array access with one fixed index."""

    def __init__(self, array: Node, index: Node, site: Site) -> None:
        self.array: Final = array
        self.index: Final = index
        self.site: Final = site

    def value(self, frame: Frame, context: int) -> Any:
        array: Array = self.array.value(frame, context)
        index = self.index.integer(frame, context)
        if index < array.low or index > array.high:
            raise self.site.out_of_range(frame.run.naming, array, 0, index)
        return array.items[index - array.low]

    def integer(self, frame: Frame, context: int) -> int:
        # The same as a node's, but compiled to a direct call.
        result: int = self.value(frame, context)
        return result


class Access2(Node):
    def __init__(self, array: Node, row: Node, column: Node, site: Site) -> None:
        self.array: Final = array
        self.row: Final = row
        self.column: Final = column
        self.site: Final = site

    def value(self, frame: Frame, context: int) -> Any:
        array: Array = self.array.value(frame, context)
        row, column = self.row.integer(frame, context), self.column.integer(frame, context)
        if row < array.low or row > array.high:
            raise self.site.out_of_range(frame.run.naming, array, 0, row)
        if column < array.first_column or column > array.last_column:
            raise self.site.out_of_range(frame.run.naming, array, 1, column)
        return array.items[
            (row - array.low) * (array.last_column - array.first_column + 1) + column - array.first_column
        ]

    def integer(self, frame: Frame, context: int) -> int:
        result: int = self.value(frame, context)
        return result


class FixedAccess(Node):
    def __init__(self, array: Node, indices: list[Node], site: Site) -> None:
        self.array: Final = array
        self.indices = chain(indices)
        self.site: Final = site

    def value(self, frame: Frame, context: int) -> Any:
        array: Array = self.array.value(frame, context)
        bounds = array.bounds
        position = at = 0
        operand = self.indices
        while operand is not None:
            index = operand.node.integer(frame, context)
            low, high = bounds[at], bounds[at + 1]
            if index < low or index > high:
                raise self.site.out_of_range(frame.run.naming, array, at >> 1, index)
            position = position * (high - low + 1) + (index - low)
            operand = operand.next
            at += 2
        return array.items[position]


class Field(Node):
    def __init__(self, structure: Node, position: Node) -> None:
        self.structure: Final = structure
        self.position: Final = position

    def value(self, frame: Frame, context: int) -> Any:
        fields: tuple[Any, ...] = self.structure.value(frame, context)
        return fields[self.position.integer(frame, context)]


class VariableAccess(Node):
    def __init__(self, array: Node, indices: list[Node], site: Site) -> None:
        self.array: Final = array
        self.indices = indices
        self.site: Final = site

    def value(self, frame: Frame, context: int) -> Any:
        array: Array = self.array.value(frame, context)
        return access(frame.run, context, array, [index.value(frame, context) for index in self.indices], self.site)


def access(run: Run, context: int, array: Array, indices: list[Any], site: Site) -> Any:
    """Look up an element. Fixed indices pick a part of the array, and the others become one position in it."""
    offset = 0
    stride = len(array.items)
    varying: list[int] = []
    for at in range(len(indices)):
        index = current(indices[at])
        if index is None or isinstance(index, Opt):
            return _optional_access(run, context, array, indices, site)
        low, high = array.bounds[at + at], array.bounds[at + at + 1]
        if low > high:
            raise Undefined("this array is empty, so no index is in range", site.span)
        if isinstance(index, IntVar):
            index = current(safe_index(run.model, context, index, low, high))
        stride //= high - low + 1
        indices[at] = index
        if isinstance(index, IntVar):
            varying.append(at)
        elif low <= index <= high:
            offset += (index - low) * stride
        else:
            raise site.out_of_range(run.naming, array, at, index)
    if not varying:
        return array.items[offset]
    choices = _part(run.model, array, offset, varying)
    total = Sum(MIXED)
    total.constant = 1
    stride = len(choices.items)
    for at in varying:
        stride //= array.extent(at)
        total.add(indices[at], stride)
        total.constant -= stride * array.bounds[at + at]
    return element(run.model, choices, position_of(run.model, total, len(choices.items)))


def _part(model: FlatModel, array: Array, offset: int, varying: list[int]) -> Vector:
    parts = array.derived()
    key = (offset, *varying)
    vector: Vector | None = parts.get(key)
    if vector is None:
        positions = [offset]
        stride = len(array.items)
        for at in range(array.dimensions()):
            extent = array.extent(at)
            stride //= extent
            if at in varying:
                positions = [start + step * stride for start in positions for step in range(extent)]
        vector = parts[key] = model.vector([current(array.items[position]) for position in positions])
    return vector


def _optional_access(run: Run, context: int, array: Array, indices: list[Any], site: Site) -> Any:
    """Look up an element with optional indices: it is absent if any of them is."""
    present: list[Lit] = [occurs(index) for index in indices]
    all_present = all_of(run.model, present)
    if any(index is None for index in indices):
        return None
    if not array.items:
        run.model.require(context, all_present.negated(), "this array is empty, so no index is in range")
        return None
    values = [index.value if isinstance(index, Opt) else index for index in indices]
    found = access(
        run,
        context,
        array,
        [choose(run.model, all_present, values[at], array.bounds[2 * at]) for at in range(len(values))],
        site,
    )
    return optional(all_of(run.model, [all_present, occurs(found)]), found.value if isinstance(found, Opt) else found)
