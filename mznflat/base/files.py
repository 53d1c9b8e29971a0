"""Write files whole or not at all, and find the user's cache."""

from __future__ import annotations

import os
import time
from mznflat.base.lean import Iterable, Iterator, Sequence, re

from mznflat.base import ON_WINDOWS
from mznflat.base.diagnostics import CompileError, Diagnostic

CHUNK_CHARACTERS = 65_536
# How much of a solver's output is read at once.
CHUNK_BYTES = 32_768
# Windows cannot replace a file that is open, as it is for a moment in a virus scanner or a parallel run.
RETRY_SECONDS = (0.01, 0.05, 0.2, 0.7)


def cache_folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME") or (os.environ.get("LOCALAPPDATA") if ON_WINDOWS else None)
    return os.path.join(home or os.path.join(os.path.expanduser("~"), ".cache"), "mznflat")


def chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    """Encode text as UTF-8, a part at a time. Bytes that were read as surrogates become those bytes again."""
    waiting: list[str] = []
    size = 0
    for piece in pieces:
        waiting.append(piece)
        size += len(piece)
        if size >= CHUNK_CHARACTERS:
            yield "".join(waiting).encode(errors="surrogateescape")
            waiting, size = [], 0
    if waiting:
        yield "".join(waiting).encode(errors="surrogateescape")


def _is_special(path: str) -> bool:
    """Whether the path is a device or a pipe, which is written to and not replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _is_same(path: str, other: str) -> bool:
    """Whether two paths name one file, also through a link or in another case, or will once it is written."""
    try:
        return os.path.samefile(path, other)
    except OSError:
        return os.path.normcase(os.path.realpath(path)) == os.path.normcase(os.path.realpath(other))


def _replace(source: str, destination: str) -> None:
    for seconds in RETRY_SECONDS if ON_WINDOWS else ():
        try:
            return os.replace(source, destination)
        except PermissionError:
            time.sleep(seconds)
    os.replace(source, destination)


def _refuse_overwriting(path: str, others: Sequence[str], role: str) -> None:
    if any(_is_same(path, other) for other in others) and not _is_special(path):
        raise CompileError([Diagnostic(f"cannot write {path}: it is also {role}")])


def write_files(contents: Sequence[tuple[str, Iterable[str]]], inputs: Sequence[str]) -> None:
    """Write each path's text, unless that would overwrite an input or another of the paths."""
    for at, (path, _) in enumerate(contents):
        _refuse_overwriting(path, inputs, "an input")
        _refuse_overwriting(path, [earlier for earlier, _ in contents[:at]], "another output")
    replace_files([(path, chunks(pieces)) for path, pieces in contents])


def replace_files(contents: Sequence[tuple[str, Iterable[bytes]]]) -> None:
    """Write each file beside its path, and replace none until all are written.

    Importing `tempfile` for this would add a quarter to a small compile.
    """
    staged: dict[str, str] = {}
    try:
        try:
            for path, data in contents:
                if not _is_special(path):
                    folder = os.path.dirname(os.path.realpath(path))
                    staged[path] = os.path.join(folder, f".mznflat-{os.urandom(6).hex()}")
                with open(staged.get(path, path), "wb") as file:
                    file.writelines(data)
            for path, temporary in staged.items():
                _replace(temporary, os.path.realpath(path))
        finally:
            for temporary in filter(os.path.exists, staged.values()):
                os.remove(temporary)
    except OSError as error:
        raise _cannot_write(path, error) from None


class GrowingFile:
    """A file of solutions, which is written as they come so that none is lost. The first write empties it."""

    def __init__(self, path: str, inputs: Sequence[str]) -> None:
        self.path = path
        _refuse_overwriting(path, inputs, "an input or another output")
        self._is_new = not _is_special(path)
        try:
            self._file = open(path, "ab")
        except OSError as error:
            raise _cannot_write(path, error) from None

    def write(self, lines: Sequence[str]) -> None:
        try:
            if self._is_new:
                self._is_new = False
                self._file.truncate(0)
            self._file.writelines(chunks(lines))
            self._file.flush()
        except OSError as error:
            raise _cannot_write(self.path, error) from None


def _cannot_write(path: str, error: OSError) -> CompileError:
    return CompileError([Diagnostic(f"cannot write {path}: {(error.strerror or str(error)).lower()}")])


def dependency_rules(targets: Sequence[str], sources: Sequence[str]) -> list[str]:
    """Make a Makefile rule, and an empty one for each source so that deleting a file does not stop `make`."""
    needed = [_for_make(path) for path in sources]
    rule = f"{' '.join(map(_for_make, targets))}: {' '.join(needed)}\n"
    return [rule, *(f"{path}:\n" for path in needed)]


def _for_make(path: str) -> str:
    if any(character in path for character in "\n\r\t;=|%") or path.endswith(("\\", ")")):
        raise CompileError([Diagnostic(f"a dependency file cannot name {path!r}")])
    return re.sub(r"(\\*)([ #:*?\[\]])", r"\1\1\\\2", path).replace("$", "$$")
