"""Write values as FlatZinc, and name the long arrays that are used more than once."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.flat.core.names import identifier
from mznflat.flat.core.selection import type_name, unwritable
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, Opt, SetVar, Vector, current
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import SMALL_NUMBERS, is_infinite
from mznflat.values.sets import FloatSet, IntSet
from mznflat.values.strings import show_string

SHORTEST_NAMED_ARRAY: Final = 24
# Not every pass counts its uses of an array, so the text of a longer one is kept anyway.
LONGEST_REWRITTEN: Final = 8
LARGEST_LISTED_SET: Final = 20_000_000


def number(value: int) -> str:
    if -1024 <= value < 1024:
        return SMALL_NUMBERS[value + 1024]
    if is_infinite(value):
        raise unwritable(value)
    return str(value)


def integer(variable: IntVar) -> str:
    """Write an integer variable. Only one that is neither fixed nor an alias has a name."""
    if variable.name:
        return variable.name
    variable = variable.find()
    return variable.name or number(variable.low)


def real(value: float) -> str:
    if math.isinf(value) or math.isnan(value):
        raise unwritable(value)
    return repr(value)


def set_literal(members: IntSet) -> str:
    if not members.is_finite() or (not members.is_range() and members.size() > LARGEST_LISTED_SET):
        raise unwritable(members)
    if len(members.bounds) == 2:
        return f"{number(members.low)}..{number(members.high)}"
    return "{" + ",".join([number(member) for member in members.members()]) + "}"


def string_literal(text: str) -> str:
    """Write a string. Gecode and Chuffed end one at any quote, even an escaped one, so that goes by its code."""
    shown = show_string(text)[1:-1].replace('\\"', "\\x22")
    return '"' + "".join([f"\\x{ord(each):02x}" if each < " " else each for each in shown]) + '"'


class Symbols:
    def __init__(self, array_stem: str) -> None:
        self.constant_arrays: list[str] = []
        self.variable_arrays: list[str] = []
        self.array_stem = array_stem
        self.array_names: dict[str, str] = {}
        self.vector_texts: dict[Vector, str] = {}

    def value(self, value: Any) -> str:
        if isinstance(value, IntVar):
            return integer(value)
        if isinstance(value, Lit):
            return value.find().name
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return number(value)
        if isinstance(value, Vector):
            return self._vector(value)
        if isinstance(value, (FloatVar, SetVar)):
            now = current(value)
            return value.name if now is value else self.value(now)
        if isinstance(value, float):
            return real(value)
        if isinstance(value, IntSet):
            return set_literal(value)
        if isinstance(value, Array):
            return self.listed(value.items)
        if isinstance(value, str):
            return string_literal(value)
        if isinstance(value, Annotation):
            arguments = ",".join([self.value(argument) for argument in value.arguments])
            return f"{identifier(value.name)}({arguments})" if arguments else identifier(value.name)
        if isinstance(value, FloatSet) and len(value.intervals) == 1:
            return f"{real(value.low)}..{real(value.high)}"
        if isinstance(value, Opt):
            return self.value(value.value)
        if isinstance(value, tuple):
            return self.listed(list(value))
        raise unwritable(value)

    def listed(self, items: list[Any]) -> str:
        return "[" + ",".join([self.value(item) for item in items]) + "]"

    def _vector(self, vector: Vector) -> str:
        if vector.uses <= 1 and len(vector.items) <= LONGEST_REWRITTEN:
            return self.listed(vector.items)
        text = self.vector_texts.get(vector)
        if text is None:
            text = self.listed(vector.items)
            if vector.uses > 1 and len(text) >= SHORTEST_NAMED_ARRAY:
                text = self._named_array(text, vector.items, vector.has_variables())
            self.vector_texts[vector] = text
        return text

    def _named_array(self, text: str, items: list[Any], variable: bool) -> str:
        name = f"{self.array_stem}_{len(self.constant_arrays) + len(self.variable_arrays) + 1}"
        declaration = (
            f"array [1..{len(items)}] of {'var ' if variable else ''}{type_name(items[0])}: {name} = {text};\n"
        )
        (self.variable_arrays if variable else self.constant_arrays).append(declaration)
        return name

    def coefficients(self, values: list[int], sign: int) -> str:
        """Write the coefficients of a sum. A long list is written out once, and named when it comes again."""
        text = "[" + ",".join([number(value if sign > 0 else -value) for value in values]) + "]"
        if len(text) < SHORTEST_NAMED_ARRAY:
            return text
        name = self.array_names.get(text)
        if name is None:
            self.array_names[text] = ""
            return text
        if not name:
            name = self.array_names[text] = self._named_array(text, list(values), False)
        return name

    def annotations(self, annotations: list[Annotation]) -> str:
        return "".join([" :: " + self.value(annotation) for annotation in annotations])
