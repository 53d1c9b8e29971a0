"""Build the parser tables and the library's index: with the package, or into the cache for a checkout."""

from __future__ import annotations

import io
import marshal
import os
import zlib
from mznflat.base.lean import Any

from mznflat.base.diagnostics import CompileError
from mznflat.base.files import cache_folder, replace_files
from mznflat.base.source import Source
from mznflat.syntax import ast
from mznflat.syntax.grammar import Grammar
from mznflat.syntax.index import PACKAGE, packed, unpacked
from mznflat.syntax.parser import parse

# In a wheel, grammar/ and stdlib/ are inside the package; in a checkout they are beside it.
ROOT = PACKAGE if os.path.isdir(os.path.join(PACKAGE, "stdlib")) else os.path.dirname(PACKAGE)


def cached_index() -> dict[str, Any]:
    makers = ("index.py", "indexing.py", "tables.py")
    recipe = b"".join(_bytes(os.path.join(PACKAGE, "syntax", name)) for name in makers)
    path = os.path.join(cache_folder(), f"{zlib.crc32(recipe + os.fsencode(ROOT)):08x}.index")
    cached = _read_cache(path)
    index = build_index(cached)
    if index is not cached:
        try:
            data = packed(index)
            os.makedirs(os.path.dirname(path), exist_ok=True)
            replace_files([(path, [zlib.crc32(data).to_bytes(4), data])])
        except (OSError, CompileError):
            pass  # The cache only saves time.
    return index


def library_folders() -> list[str]:
    """The folders of `stdlib`. Those of the targets are listed from the disk, so that none can be left out."""
    with os.scandir(os.path.join(ROOT, "stdlib", "targets")) as entries:
        return ["core", "globals", "solvers", *sorted(f"targets/{each.name}" for each in entries if each.is_dir())]


def build_index(earlier: dict[str, Any] | None = None) -> dict[str, Any]:
    """Index every library item by name, or as `target:name`; return `earlier` if no text has changed."""
    grammar = _bytes(os.path.join(ROOT, "grammar", "minizinc.lark")).decode()
    texts = {
        f"{folder}/{name}": _bytes(os.path.join(ROOT, "stdlib", folder, name))
        for folder in library_folders()
        for name in sorted(os.listdir(os.path.join(ROOT, "stdlib", folder)))
        if name.endswith(".mzn")
    }
    checksum = zlib.crc32(marshal.dumps(texts, 2))
    if earlier is not None and (earlier["grammar"], earlier["checksum"]) == (grammar, checksum):
        return earlier
    from mznflat.syntax.tables import build_tables

    tables = build_tables(grammar)
    parser = Grammar(grammar, tables)
    includes: dict[str, list[str]] = {}
    items: dict[str, list[tuple[str, int, int, str]]] = {}
    for file in sorted(texts):
        parsed = parse(parser, Source(f"stdlib/{file}", texts[file].decode().replace("\r\n", "\n"), library=True))
        includes[file] = [f"globals/{item.file}" for item in parsed if isinstance(item, ast.Include)]
        for item in parsed:
            arity = len(item.parameters) if isinstance(item, ast.Function) else -1
            target = file.split("/")[1] + ":" if file.startswith("targets/") else ""
            for name in ast.declared_names(item):
                items.setdefault(target + name, []).append((file, item.span.line(), arity, item.span.text()))
    # Each name's are packed apart, so that a run only unpacks the names that it reaches.
    declarations, offsets = bytearray(), {}
    for name, entries in sorted(items.items()):
        offsets[name] = len(declarations)
        declarations += marshal.dumps(sorted(entries), 2)
    library = {"includes": includes, "offsets": offsets, "declarations": bytes(declarations)}
    return {"grammar": grammar, "checksum": checksum, **tables, **library}


def _read_cache(path: str) -> dict[str, Any] | None:
    try:
        data = _bytes(path)
        return unpacked(io.BytesIO(data[4:])) if data[:4] == zlib.crc32(data[4:]).to_bytes(4) else None
    except (OSError, ValueError, EOFError):
        return None


def _bytes(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()
