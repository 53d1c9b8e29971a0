"""Strings as literals of MiniZinc and of JSON."""

from __future__ import annotations

from mznflat.base.lean import Final, re

ESCAPES: Final = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"}


def show_string(text: str) -> str:
    for character, escape in ESCAPES.items():
        text = text.replace(character, escape)
    return f'"{text}"'


def json_string(text: str) -> str:
    shown = show_string(text)
    return shown if shown.isprintable() else re.sub(r"[\x00-\x1f]", lambda found: f"\\u{ord(found[0]):04x}", shown)
