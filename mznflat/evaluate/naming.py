"""Name the members of enums, and describe values in messages."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.check.types import quoted
from mznflat.flat.core.variables import FloatVar, IntVar, current
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.enums import Enumeration
from mznflat.values.numbers import show_float, show_int
from mznflat.values.sets import FloatSet, IntSet

MOST_SHOWN: Final = 8


class Naming:
    def __init__(self) -> None:
        # Those that have been evaluated so far.
        self.enums: Final[dict[str, Enumeration]] = {}
        self.spell_float: Callable[[float], str] = show_float

    def member_name(self, enum: str, member: int, as_source: bool = False) -> str:
        """Name a member of an enum, or show the number if `enum` is empty. `as_source` quotes odd names."""
        definition = self.enums.get(enum)
        if definition is None:
            return show_int(member)
        part, offset = definition.find(member)
        if part is None or part.constructor == "_":
            return f"to_enum({quoted(enum)},{member})"
        name = part.constructor or part.names[offset]
        name = quoted(name) if as_source else name
        return f"{name}({self.member_name(part.inner, part.argument(offset), as_source)})" if part.constructor else name

    def describe(self, value: Any, enum: str = "") -> str:
        """Word a value briefly for a message: `[1, 2, ...]`, or `in 1..5` for a variable."""
        value = current(value)
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return self.member_name(enum, value)
        if isinstance(value, IntVar):
            return f"in {self.describe(value.domain(), enum)}"
        if isinstance(value, FloatVar):
            return f"in {show_float(value.low)}..{show_float(value.high)}"
        if isinstance(value, IntSet) and enum and not value.is_empty():
            ends = [self.member_name(enum, bound) for bound in value.bounds[:MOST_SHOWN]]
            ranges = zip(ends[::2], ends[1::2], strict=True)
            return " union ".join([f"{{{low}}}" if low == high else f"{low}..{high}" for low, high in ranges])
        if isinstance(value, (Array, tuple)):
            items = value.items if isinstance(value, Array) else list(value)
            listed = ", ".join([self.describe(item, enum) for item in items[:MOST_SHOWN]])
            listed += ", ..." if len(items) > MOST_SHOWN else ""
            return f"[{listed}]" if isinstance(value, Array) else f"({listed})"
        if isinstance(value, float):
            return show_float(value)
        if isinstance(value, (IntSet, FloatSet, str)):
            text = f'"{value}"' if isinstance(value, str) else value.show()
            return text if len(text) < 70 else text[:65] + "..."
        return "<>" if value is None else value.name if isinstance(value, Annotation) else "a variable"
