"""Gather a model's files, what they include, and its data."""

from __future__ import annotations

import os
from mznflat.base.lean import Any, Mapping, Sequence, re

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.limits import Limits
from mznflat.base.source import Source, Span
from mznflat.syntax import ast
from mznflat.syntax.decoding import read_source
from mznflat.syntax.library import Library
from mznflat.syntax.overlays import Overlay
from mznflat.syntax.parser import parse

DEEPEST_INCLUDES = 1000
CHECKER_SUFFIXES = (".mzc.mzn", ".mzc")
DRIVER_LIBRARIES = ("diversity.mzn", "experimental.mzn", "experimental/", "ide/")


class Program:
    """The items of a model and of its data, with includes followed."""

    def __init__(
        self, library: Library, search_dirs: Sequence[str] = (), solver_folder: str = "", library_only: bool = False
    ) -> None:
        self.solver_folder = solver_folder
        self.library_only = library_only
        self.library = library
        self.search_dirs = list(search_dirs)
        self.overlay = Overlay()
        self.limits = Limits()
        self.items: list[ast.Item] = []
        # Those of the items that are not the model's own.
        self.data: list[ast.Assignment] = []
        self.library_includes: list[str] = []
        self.files: list[str] = []
        # A second assignment to a name is then a constraint.
        self.allows_multiple_assignments = False
        # Whether `assert_dbg` and `trace_dbg` count.
        self.debug = False
        # Whether its expressions are going to be printed.
        self.is_shown = False
        # Whether it is compiled only once, so that each stage may free the constraints that it is done with.
        self.is_disposable = False
        # The names that a solution checker reads, which the output model has to hold.
        self.checked_names: list[str] = []
        self.warnings: list[Diagnostic] = []
        # The text of each file, by its path, so that a pipe is read only once.
        self.texts: dict[str, str] = {}
        self._seen: set[str] = set()
        self._open: list[str] = []

    def copy(self) -> Program:
        """Another program with the same model, for other data."""
        other = Program(self.library, self.search_dirs, self.solver_folder)
        other.overlay, other.limits, other.warnings = self.overlay, self.limits, list(self.warnings)
        other.items, other.files = list(self.items), list(self.files)
        other.library_includes = list(self.library_includes)
        return other

    def add_model_file(self, path: str) -> None:
        real = os.path.realpath(path)
        if len(self._open) > DEEPEST_INCLUDES:
            raise Fault(f"includes are nested more than {DEEPEST_INCLUDES} deep, at {path}")
        if real not in self._seen:
            self._seen.add(real)
            self.files.append(path)
            self._open.append(real)
            self.add_model(self._read(path), os.path.dirname(path))
            self._open.pop()

    def add_model(self, source: Source, folder: str = "") -> None:
        items = self._parse(source)
        if not items and len(self._open) < 2:
            self.warnings.append(Diagnostic("the model is empty: it has no items", Span(source, 0, 0), "warning"))
        for item in items:
            if isinstance(item, ast.Include):
                self._include(item, folder)
            else:
                self.items.append(item)

    def _read(self, path: str) -> Source:
        if path not in self.texts:
            self.texts[path] = read_source(path).text
        return Source(path, self.texts[path])

    def _parse(self, source: Source) -> list[ast.Item]:
        items = parse(self.library.grammar, source)
        # Only the last item may lack its `;`, so only there is `x % 2;` no syntax error.
        end = items[-1].span.end if items else 0
        if items and source.text[end : end + 2].lstrip(" ").startswith("%"):
            from mznflat.syntax.advice import percent_for_mod

            for advice in percent_for_mod(source.text[end - 1 :].partition("\n")[0]):
                self.warnings.append(Diagnostic(advice, Span(source, end, end + 2), "warning"))
        return items

    def _include(self, item: ast.Include, folder: str) -> None:
        library_file = _library_name(item.file)
        in_library = self.library.has_file(library_file)
        for directory in (
            [] if self.library_only else [folder, *self.search_dirs, *([] if in_library else ["", self.solver_folder])]
        ):
            # In a locale that cannot spell the name, its UTF-8 bytes still find the file.
            path = os.path.join(directory, os.fsdecode(item.file.encode(errors="surrogateescape")))
            if path not in self.texts and not os.path.isfile(path):
                continue
            if os.path.realpath(path) not in self._open:
                self.add_model_file(path)
                return
            # A model named like a global may include that global.
            if not in_library:
                message = f'"{item.file}" includes itself, directly or through other files'
                raise Fault(message, item.span).of_kind("cyclic include error")
        if item.file.startswith(DRIVER_LIBRARIES):
            raise Fault(f'"{item.file}" is not supported, since it needs MiniZinc\'s own driver or IDE', item.span)
        if not in_library and not self.library.has_solver_file(item.file):
            message = f'cannot find the included file "{item.file}"'
            raise Fault(message, item.span, self._similar_file(item, folder)).of_kind("include error")
        self.library_includes.append(library_file if in_library else item.file)

    def _similar_file(self, item: ast.Include, folder: str) -> list[str]:
        import difflib
        from contextlib import suppress

        known = [file.removeprefix("globals/") for file in self.library.includes if file.startswith("globals/")]
        with suppress(OSError):
            known += os.listdir(folder or ".")
        stems = {file[:-4].lower(): file for file in sorted(known) if file.endswith(".mzn")}
        close = difflib.get_close_matches(item.file.lower().removesuffix(".mzn"), list(stems), 1, 0.8)
        return [f'did you mean "{stems[stem]}"?' for stem in close]

    def add_solver_library(self, overlay: Overlay) -> None:
        """Add a solver library's parameters and constraints, but for those of files that the model has included."""
        self.overlay = overlay
        included = {os.path.realpath(path) for path in self.files} if overlay.files else set()
        # MiniZinc's library has switches that this one lacks.
        switches = [each for each in overlay.assignments if each.name in self.library.entries]
        own = [each for each in (*overlay.items, *switches) if os.path.realpath(each.span.source.name) not in included]
        self.items = own + self.items
        self.files += [path for path in overlay.files if os.path.realpath(path) not in included]

    def lacks_enums(self) -> bool:
        assigned = {item.name for item in self.items if isinstance(item, ast.Assignment)}
        return any(
            isinstance(item, ast.Enum) and item.value is None and item.name not in assigned for item in self.items
        )

    def declare_assigned_annotations(self) -> None:
        """Turn `annotation a; a = ...;` into `ann: a; a = ...;`."""
        assigned = {item.name for item in self.items if isinstance(item, ast.Assignment)}
        for at, item in enumerate(self.items):
            if isinstance(item, ast.Function) and item.name in assigned and item.result.base == "ann":
                if not item.parameters and item.body is None:
                    self.items[at] = ast.Declaration(item.span, item.result, item.name, item.annotations, None)

    def declare_assigned_switches(self) -> None:
        """Make each `mzn_` option of the library that is given a value one of the model's own parameters."""
        declared = {item.name for item in self.items if isinstance(item, ast.Declaration)}
        for item in list(self.items):
            if isinstance(item, ast.Assignment) and item.name.startswith("mzn_") and item.name not in declared:
                declared.add(item.name)
                self.items += [
                    each for each in self.library.items(item.name, None) if isinstance(each, ast.Declaration)
                ]
                if item.name == "mzn_min_version_required":
                    self.items.append(
                        ast.Constraint(item.span, ast.Call(item.span, "mzn_has_required_version", []), None)
                    )

    def add_data_file(self, path: str) -> None:
        self.files.append(path)
        if path.lower().endswith(".json"):
            self.add_json(self._read(path))
        else:
            self.add_data(self._read(path))

    def add_data(self, source: Source) -> None:
        if source.text[:100].lstrip().startswith("{") and re.match(r'\s*\{\s*"', source.text):
            raise Fault("this looks like JSON, whose files have to end in .json", Span(source, 0, 1))
        for item in self._parse(source):
            if not isinstance(item, ast.Assignment):
                declares = isinstance(item, ast.Declaration | ast.Enum)
                notes = ["the model declares the type, so leave it out here"] if declares else []
                raise Fault("data may only hold assignments such as `n = 8;`", item.span, notes)
            self._add_datum(item)

    def _add_datum(self, item: ast.Assignment) -> None:
        self.items.append(item)
        self.data.append(item)

    def add_json(self, source: Source) -> None:
        from mznflat.syntax.json_files import read_json

        for item in read_json(source):
            self._add_datum(item)

    def add_values(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            span = Span(Source("<data>", f"{name} = ..."), 0, len(str(name)))
            self._add_datum(ast.Assignment(span, name, ast.Json(span, value)))


def _library_name(file: str) -> str:
    """The library's file for an include: `fzn_x_reif.mzn` is part of `fzn_x.mzn`."""
    file = file.removeprefix("./")
    return file.replace("_reif.mzn", ".mzn") if file.startswith("fzn_") else file
