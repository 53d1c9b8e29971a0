"""Solutions as Python sees them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

from mznflat.builtins.showing import member_name, show
from mznflat.check.types import BOOL, RECORD, Type
from mznflat.flatten.run import Run
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet


class Solution(Mapping[str, Any]):
    """The shown variables by name. `str()` gives the text that the output mode asks for."""

    def __init__(self, values: dict[str, Any], objective: Any, text: str) -> None:
        self._values = values
        self._text = text
        self.objective = objective

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Solution({self._values!r}, objective={self.objective!r})"


def to_python(run: Run, value: Any, type: Type) -> Any:
    """Arrays become nested lists, sets frozensets, records dicts, and enum members their names."""
    if isinstance(value, Array):
        items = [to_python(run, item, type.element()) for item in value.items]
        for at in range(value.dimensions() - 1, 0, -1):
            extent, groups = value.extent(at), math.prod(value.extent(outer) for outer in range(at))
            items = [items[group * extent : (group + 1) * extent] for group in range(groups)]
        return items
    if isinstance(value, IntSet):
        element = type.element()
        return frozenset(
            bool(member) if element.kind == BOOL else to_python(run, member, element) for member in value.members()
        )
    if isinstance(value, tuple):
        fields = [to_python(run, field, part) for field, part in zip(value, type.parts, strict=True)]
        return dict(zip(type.names, fields, strict=True)) if type.kind == RECORD else tuple(fields)
    if isinstance(value, FloatSet):
        return list(value.intervals)
    if isinstance(value, int) and type.name:
        return member_name(run, type.name, value)
    return value if value is None or isinstance(value, int | float | str) else show(run, value, type)
