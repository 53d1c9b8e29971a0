"""Enums at run time: a member is its position, and the enum knows its name."""

from __future__ import annotations

from mznflat.values.sets import EMPTY, IntSet, int_range


class EnumPart:
    """Named members, or a constructor applied to each of `arguments`; the constructor `_` is anonymous."""

    def __init__(self, names: list[str], constructor: str = "", arguments: IntSet = EMPTY, inner: str = "") -> None:
        self.names = names
        self.constructor = constructor
        self.arguments = arguments
        self.inner = inner
        self.size = arguments.size() if constructor else len(names)

    def argument(self, offset: int) -> int:
        return self.arguments.low + offset if self.arguments.is_range() else self.arguments.members()[offset]


class Enumeration:
    def __init__(self, name: str, parts: list[EnumPart]) -> None:
        self.name = name
        self.parts = parts
        self.size = sum([part.size for part in parts])

    def members(self) -> IntSet:
        return int_range(1, self.size)

    def find(self, member: int) -> tuple[EnumPart | None, int]:
        """The part that holds a member, and the member's offset in it."""
        offset = member - 1
        for part in self.parts:
            if 0 <= offset < part.size:
                return part, offset
            offset -= part.size
        return None, 0
