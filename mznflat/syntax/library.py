"""The standard library, parsed one item at a time as names are reached."""

from __future__ import annotations

import marshal
import os
from mznflat.base.lean import Any

from mznflat.base.source import Source
from mznflat.syntax import ast
from mznflat.syntax.grammar import Grammar
from mznflat.syntax.index import prebuilt_index
from mznflat.syntax.parser import parse

INCLUDED = ("globals/", "solvers/")


class Library:
    def __init__(self, index: dict[str, Any]) -> None:
        self.grammar = Grammar(index["grammar"], index)
        self.includes: dict[str, list[str]] = index["includes"]
        # Where each name's declarations start.
        self.entries: dict[str, int] = index["offsets"]
        self.declarations: Any = memoryview(index["declarations"])
        self.unpacked: dict[str, list[tuple[str, int, int, str]]] = {}
        self.parsed: dict[tuple[str, int], ast.Item] = {}

    def _entries(self, name: str) -> list[tuple[str, int, int, str]]:
        """A name's declarations, each as its file, line, number of parameters (-1 for no function) and text."""
        if name in self.entries and name not in self.unpacked:
            self.unpacked[name] = marshal.loads(self.declarations[self.entries[name] :])
        return self.unpacked.get(name, [])

    def has_atom(self, name: str) -> bool:
        """Whether it declares an annotation of this name without parameters. This parses nothing."""
        return any(arity == 0 and text.startswith("annotation") for _, _, arity, text in self._entries(name))

    def has_file(self, name: str) -> bool:
        return f"globals/{name}" in self.includes

    def has_solver_file(self, name: str) -> bool:
        """Whether there is a stand-in for a file of a solver's own library, such as `gecode.mzn`."""
        return f"solvers/{name}" in self.includes

    def visible_through(self, names: list[str]) -> set[str]:
        """The files whose declarations a model sees once it has included these."""
        visible: set[str] = set()
        pending = [file for file in self.includes if file.startswith("core/")]
        pending += [f"solvers/{name}" if self.has_solver_file(name) else f"globals/{name}" for name in names]
        while pending:
            file = pending.pop()
            if file not in visible:
                visible.add(file)
                pending.extend(self.includes.get(file, []))
        return visible

    def items(self, name: str, visible: set[str] | None, least_arity: int = -1) -> list[ast.Item]:
        """The declarations of a name; library code passes None, and sees every file."""
        found = []
        for file, line, arity, text in self._entries(name):
            if arity >= least_arity and (visible is None or file in visible):
                item = self.parsed.get((file, line))
                if item is None:
                    item = parse(self.grammar, Source(f"stdlib/{file}", text, True, line))[0]
                    item = self.parsed.setdefault((file, line), item)
                found.append(item)
        return found

    def file_declaring(self, name: str) -> str | None:
        files = [os.path.basename(entry[0]) for entry in self._entries(name) if entry[0].startswith(INCLUDED)]
        return min(files, key=len) if files else None


def load_index() -> dict[str, Any]:
    index = prebuilt_index()
    if index is not None:
        return index
    from mznflat.syntax.indexing import cached_index

    return cached_index()


_loaded: list[Library] = []


def standard_library() -> Library:
    if not _loaded:
        _loaded.append(Library(load_index()))
    return _loaded[0]
