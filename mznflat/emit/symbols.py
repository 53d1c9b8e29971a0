"""Write values as FlatZinc."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.core.names import identifier
from mznflat.flat.core.selection import unwritable
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, Opt, SetVar, Var, Vector, current
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import SMALL_NUMBERS, is_infinite
from mznflat.values.sets import FloatSet, IntSet
from mznflat.values.strings import show_string

LARGEST_LISTED_SET: Final = 20_000_000
# A power of two.
REMEMBERED_NAMES: Final = 8192


def number(value: int) -> str:
    if -1024 <= value < 1024:
        return SMALL_NUMBERS[value + 1024]
    if is_infinite(value):
        raise unwritable(value)
    return str(value)


def real(value: float) -> str:
    if math.isinf(value) or math.isnan(value):
        raise unwritable(value)
    return repr(value)


def check_set(members: IntSet) -> None:
    """Refuse a set that is too large to write."""
    if not members.is_finite() or (not members.is_range() and members.size() > LARGEST_LISTED_SET):
        raise unwritable(members)


def set_literal(members: IntSet) -> str:
    check_set(members)
    if len(members.bounds) == 2:
        return f"{number(members.low)}..{number(members.high)}"
    return "{" + ",".join([number(member) for member in members.members()]) + "}"


def coefficients(values: list[int], sign: int) -> str:
    return "[" + ",".join([number(value if sign > 0 else -value) for value in values]) + "]"


def string_literal(text: str) -> str:
    """Write a string. Gecode and Chuffed end one at any quote, even an escaped one, so that goes by its code."""
    shown = show_string(text)[1:-1].replace('\\"', "\\x22")
    return '"' + "".join([f"\\x{ord(each):02x}" if each < " " else each for each in shown]) + '"'


class Symbols:
    def __init__(self, kept: dict[object, str]) -> None:
        # The texts or names of the arrays and annotations that have been written before.
        self.kept: Final = kept
        # By the last bits of the serial number.
        self._named: Final[list[Var | None]] = [None] * REMEMBERED_NAMES
        self._names: Final = [""] * REMEMBERED_NAMES

    def name(self, variable: Var) -> str:
        """Spell a variable's name. Its uses mostly stand close together, so recent names are remembered."""
        at = variable.serial & (REMEMBERED_NAMES - 1)
        if self._named[at] is not variable:
            self._named[at], self._names[at] = variable, variable.name
        return self._names[at]

    def integer(self, variable: IntVar) -> str:
        """Write an integer variable. Only one that is neither fixed nor an alias is declared."""
        if not variable.is_declared:
            variable = variable.find()
        return self.name(variable) if variable.is_declared else number(variable.low)

    def value(self, value: Any) -> str:
        if isinstance(value, IntVar):
            return self.integer(value)
        if isinstance(value, Lit):
            return self.name(value.find())
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return number(value)
        if isinstance(value, Vector):
            return self.kept.get(value) or self.listed(value.items)
        if isinstance(value, (FloatVar, SetVar)):
            now = current(value)
            return self.name(value) if now is value else self.value(now)
        if isinstance(value, float):
            return real(value)
        if isinstance(value, IntSet):
            return set_literal(value)
        if isinstance(value, Array):
            return self.listed(value.items)
        if isinstance(value, str):
            return string_literal(value)
        if isinstance(value, Annotation):
            return self.kept.get(value) or self._annotation(value)
        if isinstance(value, FloatSet) and len(value.intervals) == 1:
            return f"{real(value.low)}..{real(value.high)}"
        if isinstance(value, Opt):
            return self.value(value.value)
        if isinstance(value, tuple):
            return self.listed(list(value))
        raise unwritable(value)

    def listed(self, items: list[Any]) -> str:
        return "[" + ",".join([self.value(item) for item in items]) + "]"

    def _annotation(self, annotation: Annotation) -> str:
        arguments = ",".join([self.value(argument) for argument in annotation.arguments])
        return f"{identifier(annotation.name)}({arguments})" if arguments else identifier(annotation.name)

    def annotations(self, annotations: list[Annotation]) -> str:
        return "".join([" :: " + self.value(annotation) for annotation in annotations])
