"""Read a whole array of number literals at once, far faster than token by token."""

from __future__ import annotations

import re
from typing import Any, Final

from mznflat.source import Source, Span
from mznflat.syntax.ast import Numbers
from mznflat.values.numbers import SMALL

NUMBER_RUN: Final = re.compile(r"(?:[-0-9,\s|.eE+]++|%[^\n]*+)*+\]", re.ASCII)
SHORTEST_RUN: Final = 16


def read_numbers(source: Source, start: int) -> Numbers | None:
    """The array that opens at `start`; None for anything unusual, which the parser then reads."""
    run = NUMBER_RUN.match(source.text, start + 1)
    if run is None or run.end() - start < SHORTEST_RUN:
        return None
    text = source.text[start + 1 : run.end() - 1]
    is_matrix = text.startswith("|") and text.endswith("|")
    if "%" in text:
        text = re.sub(r"%[^\n]*", "", text)
    floats = "." in text or "e" in text or "E" in text
    # Python also reads `1.` and `.5` as floats, and keeps the sign of `-0`.
    if floats and re.search(r"\.(?:(?<!\d\.)|(?!\d))|-0+(?![\d.eE])|\d{19}", text):
        return None
    rows = text[1:-1].split("|") if is_matrix else [text]
    values: list[Any] = []
    width = -1
    for row in rows:
        cells = row.split(",")
        if len(cells) > 1 and not cells[-1].strip():
            cells.pop()
        if width != len(cells) and width >= 0:
            return None
        width = len(cells)
        try:
            values.extend(map(float, cells) if floats else map(int, cells))
        except ValueError:
            return None
    if max(values) > SMALL or min(values) < -SMALL:
        return None
    return Numbers(Span(source, start, run.end()), values, [len(rows), width] if is_matrix else [width], floats)
