"""Read files of settings: solver configurations, preferences and parameter files."""

from __future__ import annotations

from mznflat.base.lean import re

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span
from mznflat.syntax.decoding import read_source


class Word(str):
    """An argument that came from a file of settings, with its place there for messages."""

    settings: Settings
    key: str

    @property
    def span(self) -> Span:
        return self.settings.span(self.key)


class Settings:
    """The values of one file: a JSON object or, in older solver configurations, assignments of literals."""

    def __init__(self, path: str, may_be_dzn: bool = False) -> None:
        try:
            self.source = source = read_source(path)
            is_dzn = may_be_dzn and "=" in source.text.partition("{")[0] and not source.text.lstrip().startswith("//")
            self.values = _read_dzn(source) if is_dzn else _read_json(source)
        except Fault as fault:
            raise fault.of_kind("configuration error") from None

    def span(self, key: str) -> Span:
        text = self.source.text
        found = re.search(rf'"{re.escape(key)}"(?=\s*:)|\b{re.escape(key)}(?=\s*=)', text)
        found = found or re.search(f'"{re.escape(key)}"', text)
        return Span(self.source, found.start(), found.end()) if found else Span(self.source, 0, 1)

    def fault(self, key: str, problem: str) -> Fault:
        return Fault(f"`{key}` {problem}", self.span(key)).of_kind("configuration error")

    def word(self, key: str, text: str) -> Word:
        word = Word(text)
        word.settings, word.key = self, key
        return word

    def text(self, key: str) -> str:
        value = self.values.get(key)
        if isinstance(value, list | dict):
            raise self.fault(key, "must be a string")
        return "" if value is None else spelled(value)

    def texts(self, key: str) -> list[str]:
        value = self.values.get(key) or []
        items = value if isinstance(value, list) else [value]
        if not all(isinstance(item, str) for item in items):
            raise self.fault(key, "must be a list of strings")
        return list(map(str, items))

    def rows(self, key: str, fewest: int, form: str) -> list[list[str]]:
        rows = self.values.get(key) or []
        if not isinstance(rows, list) or not all(
            isinstance(row, list) and len(row) >= fewest and not any(isinstance(cell, list | dict) for cell in row)
            for row in rows
        ):
            raise self.fault(key, f"must be a list of {form}")
        return [[spelled(cell) for cell in row] for row in rows]


def spelled(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _read_json(source: Source) -> dict[str, object]:
    """Read a JSON object, with the comments and trailing commas that such files often have."""
    from mznflat.syntax.json_files import blanked, load_json

    content = load_json(blanked(blanked(source, r"//.*|/\*[\s\S]*?(?:\*/|\Z)"), r",(?=\s*+[\]}])"))
    if not isinstance(content, dict):
        raise Fault("this file must hold one JSON object", Span(source, 0, 1))
    return content


def _read_dzn(source: Source) -> dict[str, object]:
    from mznflat.syntax import ast
    from mznflat.syntax.library import standard_library
    from mznflat.syntax.parser import try_to_parse

    def literal(written: ast.Expression, in_array: bool = False) -> object:
        if isinstance(written, ast.Literal):
            return written.value
        if in_array or not isinstance(written, ast.ArrayLiteral):
            raise Fault("a configuration holds only strings, numbers, Booleans and arrays of them", written.span)
        items, width = [literal(item, True) for item in written.items], written.extents[-1]
        return (
            items if len(written.extents) == 1 else [items[at : at + width] for at in range(0, len(items), width or 1)]
        )

    values = {}
    items, faults = try_to_parse(standard_library().grammar, source)
    if faults:
        raise faults[0]
    for item in items:
        if not isinstance(item, ast.Assignment):
            raise Fault('a configuration holds only assignments such as `id = "org.example.solver";`', item.span)
        values[item.name] = literal(ast.spelled_out(item.value))
    return values
