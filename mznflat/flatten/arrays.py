"""Array literals and array access."""

from __future__ import annotations

from typing import Any

from mznflat.diagnostics import Undefined
from mznflat.flat.clauses import all_of
from mznflat.flat.elements import choose, element, occurs, optional, position_of, safe_index
from mznflat.flat.model import MIXED
from mznflat.flat.sums import Sum
from mznflat.flat.variables import IntVar, Lit, Opt, Vector, current
from mznflat.flatten.node import Frame, Node, chain
from mznflat.flatten.run import Run
from mznflat.source import Span
from mznflat.values.arrays import Array


class ArrayOf(Node):
    def __init__(self, items: list[Node], extents: list[int]) -> None:
        self.items = items
        self.bounds = [bound for extent in extents for bound in (1, extent)]

    def value(self, frame: Frame) -> Any:
        return Array([item.value(frame) for item in self.items], self.bounds)


def out_of_range(array: Array, dimension: int, index: int, span: Span | None) -> Undefined:
    where = f" in dimension {dimension + 1}" if array.dimensions() > 1 else ""
    low, high = array.bounds[2 * dimension], array.bounds[2 * dimension + 1]
    return Undefined(f"the index {index} is outside the array's index set {low}..{high}{where}", span)


class Access1(Node):
    """One fixed index."""

    def __init__(self, array: Node, index: Node, span: Span) -> None:
        self.array = array
        self.index = index
        self.span = span

    def value(self, frame: Frame) -> Any:
        array: Array = self.array.value(frame)
        index = self.index.integer(frame)
        if index < array.low or index > array.high:
            raise out_of_range(array, 0, index, self.span)
        return array.items[index - array.low]


class Access2(Node):
    def __init__(self, array: Node, row: Node, column: Node, span: Span) -> None:
        self.array = array
        self.row = row
        self.column = column
        self.span = span

    def value(self, frame: Frame) -> Any:
        array: Array = self.array.value(frame)
        row, column = self.row.integer(frame), self.column.integer(frame)
        if row < array.low or row > array.high:
            raise out_of_range(array, 0, row, self.span)
        if column < array.first_column or column > array.last_column:
            raise out_of_range(array, 1, column, self.span)
        return array.items[
            (row - array.low) * (array.last_column - array.first_column + 1) + column - array.first_column
        ]


class FixedAccess(Node):
    def __init__(self, array: Node, indices: list[Node], span: Span) -> None:
        self.array = array
        self.indices = chain(indices)
        self.span = span

    def value(self, frame: Frame) -> Any:
        array: Array = self.array.value(frame)
        bounds = array.bounds
        position = at = 0
        operand = self.indices
        while operand is not None:
            index = operand.node.integer(frame)
            low, high = bounds[at], bounds[at + 1]
            if index < low or index > high:
                raise out_of_range(array, at >> 1, index, self.span)
            position = position * (high - low + 1) + (index - low)
            operand = operand.next
            at += 2
        return array.items[position]


class VariableAccess(Node):
    def __init__(self, array: Node, indices: list[Node], span: Span) -> None:
        self.array = array
        self.indices = indices
        self.span = span

    def value(self, frame: Frame) -> Any:
        array: Array = self.array.value(frame)
        return access(frame.run, array, [index.value(frame) for index in self.indices], self.span)


def access(run: Run, array: Array, indices: list[Any], span: Span | None) -> Any:
    """Fixed indices pick a part of the array, and the others become one position in that part."""
    offset = 0
    stride = len(array.items)
    varying: list[int] = []
    for at in range(len(indices)):
        index = current(indices[at])
        if index is None or isinstance(index, Opt):
            return _optional_access(run, array, indices, span)
        low, high = array.bounds[at + at], array.bounds[at + at + 1]
        if low > high:
            raise Undefined("this array is empty, so no index is in range", span)
        if isinstance(index, IntVar):
            index = current(safe_index(run, index, low, high))
        stride //= high - low + 1
        indices[at] = index
        if isinstance(index, IntVar):
            varying.append(at)
        elif low <= index <= high:
            offset += (index - low) * stride
        else:
            raise out_of_range(array, at, index, span)
    if not varying:
        return array.items[offset]
    choices = _part(run, array, offset, varying)
    total = Sum(MIXED)
    total.constant = 1
    stride = len(choices.items)
    for at in varying:
        stride //= array.extent(at)
        total.add(indices[at], stride)
        total.constant -= stride * array.bounds[at + at]
    return element(run, choices, position_of(run, total, len(choices.items)))


def _part(run: Run, array: Array, offset: int, varying: list[int]) -> Vector:
    parts = array.parts
    if parts is None:
        parts = array.parts = {}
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
        vector = parts[key] = run.vector([current(array.items[position]) for position in positions])
    return vector


def _optional_access(run: Run, array: Array, indices: list[Any], span: Span | None) -> Any:
    """An absent index gives an absent element."""
    present: list[Lit] = [occurs(index) for index in indices]
    all_present = all_of(run, present)
    if any(index is None for index in indices):
        return None
    if not array.items:
        run.require(all_present.negated(), "this array is empty, so no index is in range")
        return None
    values = [index.value if isinstance(index, Opt) else index for index in indices]
    found = access(
        run, array, [choose(run, all_present, values[at], array.bounds[2 * at]) for at in range(len(values))], span
    )
    return optional(all_of(run, [all_present, occurs(found)]), found.value if isinstance(found, Opt) else found)
