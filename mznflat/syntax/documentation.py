"""The library's doc comments, and the reference page that is made of them.

python -m mznflat.syntax.documentation > docs/library.md
"""

from __future__ import annotations

import os
import re
import sys
import textwrap

from mznflat.base.source import Source
from mznflat.syntax import ast
from mznflat.syntax.decoding import read_source
from mznflat.syntax.indexing import ROOT
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse

INTRODUCTION = """\
# Global constraints

`include "globals.mzn";` brings all of these, and the file named with each brings that one. Each works at the root,
implied, negated and under `<->`. [Language support](language.md) lists where a meaning differs from MiniZinc 2.10.

This page is generated from the doc comments in `stdlib/globals`:
`python -m mznflat.syntax.documentation > docs/library.md`.
"""


class Entry:
    """A doc comment, and the overloads from there to the next one."""

    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.text = text
        self.signatures: list[str] = []


def signature(function: ast.Function) -> str:
    source = function.span.source.text
    end = function.body.span.start if function.body is not None else function.span.end
    head = re.sub(r"%[^\n]*|::\s*promise_\w+", "", source[function.span.start : end])
    return " ".join(head.split()).removesuffix("=").strip().replace("( ", "(").replace(" )", ")")


def _read_file(file: str, source: Source, entries: dict[str, list[Entry]]) -> None:
    position = 0
    for item in parse(standard_library().grammar, source):
        comments = re.findall(r"/\*\*(.*?)\*/", source.text[position : item.span.start], re.S)
        position = item.span.end
        if not isinstance(item, ast.Function) or item.name.startswith(("mzn_", "fzn_")):
            continue
        known = entries.setdefault(item.name, [])
        if comments or not known or known[-1].file != file:
            first, _, rest = comments[-1].partition("\n") if comments else ("", "", "")
            known.append(Entry(file, f"{first.strip()}\n{textwrap.dedent(rest)}".strip()))
        known[-1].signatures.append(signature(item))


def public_globals() -> dict[str, list[Entry]]:
    entries: dict[str, list[Entry]] = {}
    folder = os.path.join(ROOT, "stdlib", "globals")
    for file in sorted(os.listdir(folder)):
        _read_file(file, read_source(os.path.join(folder, file)), entries)
    return dict(sorted(entries.items()))


def reference_page() -> str:
    sections = [INTRODUCTION]
    for name, entries in public_globals().items():
        files = ", ".join(dict.fromkeys(f"`{entry.file}`" for entry in entries))
        sections.append(f"## {name}\n\nIn {files}.\n")
        for entry in entries:
            signatures = "\n".join(entry.signatures)
            sections.append(f"```minizinc\n{signatures}\n```\n" + (f"\n{entry.text}\n" if entry.text else ""))
    return "\n".join(sections)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference_page().encode())
