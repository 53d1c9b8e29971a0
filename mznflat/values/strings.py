"""Strings as literals of MiniZinc and of JSON."""

from __future__ import annotations

from mznflat.base.lean import Final, re

ESCAPES: Final = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"}


def show_string(text: str) -> str:
    for character, escape in ESCAPES.items():
        text = text.replace(character, escape)
    return f'"{text}"'


def json_string(text: str) -> str:
    """Spell a JSON string. Bytes that were not UTF-8 are escaped too, so that the JSON stays valid."""
    shown = show_string(text)
    if shown.isprintable():
        return shown
    return re.sub(r"[\x00-\x1f\udc80-\udcff]", lambda found: f"\\u{ord(found[0]):04x}", shown)
