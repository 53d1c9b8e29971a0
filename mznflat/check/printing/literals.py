"""Numbers, strings and sets, as source text that is read back as the same value."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.check.printing import forms
from mznflat.check.printing.layout import Doc, text
from mznflat.values.numbers import show_float, show_int
from mznflat.values.sets import IntSet

ESCAPES: Final = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"}


def escaped(characters: str) -> str:
    """The inside of a string literal."""
    if characters.isprintable() and "\\" not in characters and '"' not in characters:
        return characters
    return "".join([ESCAPES.get(each) or (each if each.isprintable() else _bytes(each)) for each in characters])


def _bytes(character: str) -> str:
    return "".join([f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape")])


def literal(value: Any) -> Doc:
    if value is None:
        return text("<>")
    if isinstance(value, bool):
        return text("true" if value else "false")
    if isinstance(value, str):
        return text(f'"{escaped(value)}"')
    if isinstance(value, IntSet):
        if value.is_range() and value.low < value.high:
            return forms.binary("..", literal(value.low), literal(value.high))
        return forms.bracketed("{", forms.commas([literal(member) for member in value.members()]), "}")
    digits = show_int(value) if isinstance(value, int) else show_float(value) if "inf" in repr(value) else repr(value)
    return forms.at_level(text(digits), forms.PREFIX) if digits.startswith("-") else text(digits)
