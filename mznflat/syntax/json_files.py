"""Read JSON files, and find the places of its values again for messages."""

from __future__ import annotations

import json
import re
from mznflat.base.lean import Any, Callable, Final, Iterator, i64

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span
from mznflat.syntax import ast
from mznflat.syntax.bulk import Integers
from mznflat.syntax.scanning import (
    BACKSLASH,
    CLOSING_BRACE,
    CLOSING_BRACKET,
    COLON,
    OPENING_BRACE,
    OPENING_BRACKET,
    QUOTE,
    after_blanks,
    code_at,
)

DEEPEST_JSON: Final = 400
LONG_TEXT: Final = 500_000
STRING = r'"(?:[^"\\]++|\\.)*+"'
# What stands where the reader stopped, and what that means.
CAUSES = [
    (r"'", "JSON's strings have double quotes; write the file with `json.dump`, not with `print` or `str`"),
    (r"(?i:true|false|none|null|nan|inf)\b", "JSON spells these `true`, `false`, `null`, `NaN` and `Infinity`"),
    (r"//|/\*|#|%", "JSON has no comments"),
    (r"```", "remove the Markdown code fence"),
    (r"[“”„]", "write straight double quotes"),
    (r"\w+\s*=", "this looks like MiniZinc data, whose files end in .dzn"),
    (r"\w+\s*:", "a key needs double quotes"),
    (r";", "values are separated by commas"),
    (r"[−–]", "write `-` for a negative number"),
    (r"(?<=\d,)\d|(?<=\d)[ '_]?\d|(?<= )\d{3}\b|[+.]\d", "write a number like `-1234.5`, with no other marks or zeros"),
]


class _Objects:
    """Sees each object that is read. A repeated key shows as one that is missing from their count."""

    def __init__(self) -> None:
        self.keys = 0
        # There is one `{"e": name}` for each member of an enum, however often it is named.
        self.members: dict[str, Any] = {}

    def take(self, made: dict[str, Any]) -> Any:
        self.keys += len(made)
        name = made.get("e") if len(made) == 1 else None
        return self.members.setdefault(name, made) if isinstance(name, str) else made


def blanked(source: Source, pattern: str) -> Source:
    """Put blanks in place of what matches outside strings, so that all lines and positions stay."""
    text = re.sub(rf"({STRING}?)|{pattern}", lambda found: found[1] or re.sub(".", " ", found[0]), source.text)
    return Source(source.name, text)


def load_json(source: Source, take: Callable[[Any], Any] | None = None, read: Callable[[str], Any] = int) -> Any:
    """Call `json.loads`, and give its errors a place and a likely cause. `take` gets objects, and `read` integers."""
    if source.text.count("[") + source.text.count("{") > DEEPEST_JSON:
        _survey(source)
    try:
        return json.loads(source.text, object_hook=take, parse_int=read)
    except json.JSONDecodeError as error:
        place = Span(source, error.pos, error.pos + 1)
        raise Fault(f"invalid JSON: {error.msg.lower()}", place, _cause(source.text, error)) from None
    except (ValueError, RecursionError) as error:
        raise Fault(f"invalid JSON: {error}", Span(source, 0, 1)) from None


def read_json(source: Source) -> list[ast.Assignment]:
    if not source.text.isascii():
        # JSON has no no-break spaces, which people paste between its tokens.
        source = blanked(source, r"[^\S\x00-\x7f]")
    objects = _Objects()
    values = load_json(source, objects.take, Integers(source.text).read if len(source.text) > LONG_TEXT else int)
    if objects.keys < source.text.count(":") and objects.keys < _survey(source):
        raise _repeated_key(source)
    # A sheet with one row of parameters is saved as a list of one object.
    if isinstance(values, list) and len(values) == 1:
        values = values[0]
    if not isinstance(values, dict):
        notes = ['put a table under the name of its array, as in {"items": [...]}'] if isinstance(values, list) else []
        raise Fault("JSON data must be one object, with a key for each parameter", Span(source, 0, 1), notes)
    assignments, position = [], 0
    for name, value in values.items():
        span = _key(source, f'"{name}"', position)
        position = span.start
        assignments.append(ast.Assignment(span, name, ast.Json(span, value)))
    return assignments


def _key(source: Source, quoted: str, position: int) -> Span:
    start = source.text.find(quoted, position)
    while start >= 0 and code_at(source.text, after_blanks(source.text, start + len(quoted))) != COLON:
        start = source.text.find(quoted, start + 1)
    return Span(source, start, start + len(quoted)) if start >= 0 else Span(source, position, position)


def _cause(text: str, error: json.JSONDecodeError) -> list[str]:
    if not text.strip():
        return ["the file is empty"]
    before = text[: error.pos].strip()
    if before.startswith("{") and before.count("{") == before.count("}") and text.startswith("{", error.pos):
        return ["the file holds several objects (JSON Lines); write one, with the rows as a list under a name"]
    # From Python 3.13 on, the error is at the comma.
    closing = after_blanks(text, error.pos + 1) if text.startswith(",", error.pos) else error.pos
    if text[closing : closing + 1] in ("]", "}") and text[:closing].rstrip().endswith(","):
        return ["JSON allows no comma after the last element"]
    return [cause for pattern, cause in CAUSES if re.compile(pattern).match(text, error.pos)][:1]


def _tokens(text: str) -> Iterator[re.Match[str]]:
    return re.finditer(rf"({STRING})\s*:|{STRING}|[\[\]{{}},]|[^\s\[\]{{}},]+", text)


def _repeated_key(source: Source) -> Fault:
    objects: list[dict[str, int]] = []
    for token in _tokens(source.text):
        if token[0] == "{":
            objects.append({})
        elif token[0] == "}":
            objects.pop()
        elif token[1]:
            first = objects[-1].setdefault(json.loads(token[1]), token.start())
            if first != token.start():
                message = f"the key {token[1]} is given twice; it already has a value at line {source.line_at(first)}"
                return Fault(message, Span(source, token.start(), token.end(1)))
    raise AssertionError("the reader met a repeated key")


def locate(key: Span, path: list[str | int]) -> Span:
    """Find the place of a value, from the keys and positions that lead to it. The first is the parameter's name."""
    steps: list[str | int] = []
    outer = 1 if key.source.text.lstrip().startswith("[") else 0
    for token in _tokens(key.source.text):
        if token[1]:
            steps[-1] = json.loads(token[1])
        elif token[0] == ",":
            steps[-1] = steps[-1] + 1 if isinstance(steps[-1], int) else ""
        elif token[0] in "]}":
            steps.pop()
        elif steps[outer:] == path:
            return Span(key.source, token.start(), token.end())
        elif token[0] in "[{":
            steps.append(0 if token[0] == "[" else "")
    return key


def _survey(source: Source) -> i64:
    """Count the keys, and refuse nesting that would overflow the C stack, on which Python's reader recurses."""
    text = source.text
    size: i64 = len(text)
    at: i64 = 0
    depth: i64 = 0
    keys: i64 = 0
    while at < size:
        code = code_at(text, at)
        at += 1
        if code == QUOTE:
            code = code_at(text, at)
            while code != QUOTE and at < size:
                if code == BACKSLASH:
                    at += 1
                at += 1
                code = code_at(text, at)
            at += 1
        elif code == COLON:
            keys += 1
        elif code == CLOSING_BRACKET or code == CLOSING_BRACE:
            depth -= 1
        elif code == OPENING_BRACKET or code == OPENING_BRACE:
            depth += 1
            if depth > DEEPEST_JSON:
                raise Fault(f"invalid JSON: it is nested more than {DEEPEST_JSON} deep", Span(source, at - 1, at))
    return keys
